"""Linearised buckling in the plane: critical load factors αcr and mode shapes."""
