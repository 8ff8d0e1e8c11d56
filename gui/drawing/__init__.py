"""Painting a frame and its results on any QPainter: the screen, an image or a PDF."""
