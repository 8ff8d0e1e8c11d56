"""The Response page: first-order and second-order (P-Δ) static analysis."""
