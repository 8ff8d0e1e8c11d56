"""The topics for a student or checker: stability functions, matrices and convergence."""
