"""Edits of how members connect: splitting, merging and joining."""
