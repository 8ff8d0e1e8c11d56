"""Factorisations, inertia counts, eigenvalue search and continuation. Knows nothing of frames."""
