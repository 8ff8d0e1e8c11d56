"""Reusable widgets, and the theme."""
