"""The lowest eigenvalues of a matrix that depends on a parameter, with proof that none is missing."""
