"""The results: solving by itself after each change, and the views of what was found."""

from .panel import Results

__all__ = ["Results"]
