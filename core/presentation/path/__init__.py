"""Equilibrium paths as sentences, tables and JSON."""
