"""The topics for a student or checker: vibration, stability functions, matrices and convergence."""
