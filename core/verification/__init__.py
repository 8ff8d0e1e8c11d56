"""Solves the built-in problems, and records how the results compare with their known answers."""
