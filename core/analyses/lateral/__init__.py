"""Buckling of each member alone, out of the frame's plane."""
