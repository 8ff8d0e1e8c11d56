"""The topics for a designer: what drives buckling, what to change, and where a deflection comes from."""
