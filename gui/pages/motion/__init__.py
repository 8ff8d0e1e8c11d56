"""The Motion page: natural frequencies, flutter, a pulsating load, and release after a push."""
