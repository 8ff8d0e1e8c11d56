"""Perturb and release: the motion of a loaded frame that is pushed aside and let go."""
