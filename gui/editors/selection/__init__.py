"""The commands that act on the selection."""

from .commands import Editing

__all__ = ["Editing"]
