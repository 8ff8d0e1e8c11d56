"""The panel that shows and edits the selection."""

from .inspector import Inspector

__all__ = ["Inspector"]
