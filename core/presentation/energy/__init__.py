"""Sentences about stability as energy."""
