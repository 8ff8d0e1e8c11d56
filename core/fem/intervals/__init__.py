"""Members cut into intervals, and piecewise polynomials along them."""
