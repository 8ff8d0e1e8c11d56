"""The out-of-plane check in the window."""

from .check import OutOfPlane

__all__ = ["OutOfPlane"]
