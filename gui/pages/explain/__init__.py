"""Why the frame buckles, what to change, and how the answer was reached."""

from .page import ExplainPage

__all__ = ["ExplainPage"]
