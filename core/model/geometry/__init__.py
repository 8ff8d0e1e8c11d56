"""Plane geometry: points, segments and transforms. Knows nothing of frames."""
