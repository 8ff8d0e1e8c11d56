"""Plane geometry for drawing: segments, snapping and typed points."""
