"""The built-in problems with known answers."""
