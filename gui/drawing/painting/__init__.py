"""Painting primitives: the camera, strokes, glyphs, labels and the grid. Knows nothing of frames."""
