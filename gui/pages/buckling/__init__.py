"""The Buckling page."""
