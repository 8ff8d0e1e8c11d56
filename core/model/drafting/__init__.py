"""Drafting aids: snapping and typed coordinates."""
