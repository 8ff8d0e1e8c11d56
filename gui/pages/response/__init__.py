"""The first- and second-order response: its page, its drawing on the frame and its tables."""

from .page import ResponsePage

__all__ = ["ResponsePage"]
