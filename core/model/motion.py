"""Whether a model asks about motion."""

from .frame import Frame
from .loads import is_following


def concerns_motion(frame: Frame) -> bool:
    """It counts some load case as mass, or has a following load."""
    return any(frame.mass.values()) or has_following_loads(frame)


def has_following_loads(frame: Frame) -> bool:
    return any(is_following(load) for case in frame.load_cases for load in case.loads)
