"""Small and large motion about a loaded state."""
