"""The global equations: linear, linearised stability, and nonlinear."""
