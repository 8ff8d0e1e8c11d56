"""Lateral-torsional and flexural buckling of each member alone, out of the frame's plane."""
