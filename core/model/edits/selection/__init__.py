"""Edits of a selected part of a frame: move, copy, paste and match properties."""
