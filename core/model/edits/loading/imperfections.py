"""Edits of a combination's imperfection."""

from msgspec.structs import replace

from ....errors import ModelError
from ...combinations import find_combination, load_names
from ...frame import MAX_MODES, Frame
from ...loads import Imperfection
from ..ids import unique_id

STEEPEST_LEAN = 0.1


def set_imperfection(frame: Frame, load: str | None, flaw: Imperfection | None) -> tuple[Frame, str]:
    """The frame, and the combination that has `flaw`. A bare case is first given a combination of itself."""
    if flaw and abs(flaw.sway or 0) > STEEPEST_LEAN:
        raise ModelError("A lean is a slope such as 1/200 or 0.005, and no steeper than 1/10.")
    if flaw and (flaw.mode or 0) > MAX_MODES:
        raise ModelError(f"The highest mode is {MAX_MODES}.")
    old = find_combination(frame, load)
    new = replace(old, imperfection=flaw)
    if old in frame.combinations or flaw is None:
        return replace(frame, combinations=tuple(new if c == old else c for c in frame.combinations)), old.id
    name = unique_id(f"{old.id}, imperfect", load_names(frame))
    return replace(frame, combinations=(*frame.combinations, replace(new, id=name))), name
