"""Buckling results as sentences, tables and JSON."""
