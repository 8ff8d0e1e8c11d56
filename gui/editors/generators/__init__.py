"""Standard frames from a few numbers."""

from .commands import generator_commands

__all__ = ["generator_commands"]
