"""Geometrically nonlinear equilibrium paths, with snap-through and post-buckling. Strains are small."""
