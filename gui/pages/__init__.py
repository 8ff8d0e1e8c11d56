"""The result pages, and the panel that holds them."""

from .panel import Results

__all__ = ["Results"]
