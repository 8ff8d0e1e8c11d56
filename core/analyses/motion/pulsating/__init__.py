"""Parametric resonance: the frequencies at which a pulsating load makes steady motion unstable."""
