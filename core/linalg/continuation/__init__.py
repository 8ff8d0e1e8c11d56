"""Following the solutions of nonlinear equations by arc length, through critical points."""
