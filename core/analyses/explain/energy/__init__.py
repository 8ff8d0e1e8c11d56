"""Stability as energy."""
