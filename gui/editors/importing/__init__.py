"""Importing drawings and tables into the open model."""

from .commands import import_commands, import_files

__all__ = ["import_commands", "import_files"]
