"""Edits of loads, load cases and combinations."""
