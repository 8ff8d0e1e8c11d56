"""Equilibrium paths: large displacements and rotations, small strains."""
