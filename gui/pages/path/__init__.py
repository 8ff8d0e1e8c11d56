"""The Path page: nonlinear analysis through snap-through and post-buckling."""
