"""What every analysis verb does first."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..core.errors import ModelError
from ..core.io.project import load
from ..core.model.checks import check_model
from ..core.model.frame import Frame
from .console import complain


@contextmanager
def checked_frame(file: str) -> Iterator[tuple[Frame, list[str]]]:
    """The frame and the model check's warnings, which are printed if the analysis then refuses it."""
    frame = load(file)
    warnings = [finding.message for finding in check_model(frame)]
    try:
        yield frame, warnings
    except ModelError:
        for warning in warnings:  # a missed connection is often why a frame is a mechanism
            complain(f"Warning: {warning}")
        raise
