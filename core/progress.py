"""How long work reports its progress, and is cancelled."""

from collections.abc import Callable

# Called between steps with what is being done. It may raise Cancelled to stop the work.
Progress = Callable[[str], None]


def no_progress(step: str) -> None:
    """For a caller that does not show progress."""
