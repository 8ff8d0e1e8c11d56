"""Edits of a combination's imperfection."""

from msgspec.structs import replace

from ....errors import ModelError
from ...combinations import find_combination, load_names
from ...frame import MAX_MODES, Frame
from ...loads import Imperfection
from ..ids import unique_id

LARGEST_SWAY = 0.1


def set_imperfection(frame: Frame, load: str | None, imperfection: Imperfection | None) -> tuple[Frame, str]:
    """The frame, and the combination that has it. A bare case is first given a combination of itself."""
    if imperfection and abs(imperfection.sway or 0) > LARGEST_SWAY:
        raise ModelError("A sway imperfection is a slope such as 1/200 or 0.005, and at most 1/10.")
    if imperfection and (imperfection.mode or 0) > MAX_MODES:
        raise ModelError(f"The highest mode is {MAX_MODES}.")
    old = find_combination(frame, load)
    new = replace(old, imperfection=imperfection)
    if old in frame.combinations or imperfection is None:
        return replace(frame, combinations=tuple(new if c == old else c for c in frame.combinations)), old.id
    name = unique_id(f"{old.id}, imperfect", load_names(frame))
    return replace(frame, combinations=(*frame.combinations, replace(new, id=name))), name
