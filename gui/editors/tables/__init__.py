"""The model as tables: joints, members, supports and loads."""

from .pages import ModelTables

__all__ = ["ModelTables"]
