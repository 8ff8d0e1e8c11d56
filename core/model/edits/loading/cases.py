"""Edits of load cases, combinations and their imperfections."""

from collections.abc import Callable

from msgspec.structs import replace

from ....errors import ModelError
from ...combinations import find_combination, load_names
from ...frame import MAX_MODES, Frame
from ...loads import Combination, Imperfection, LoadCase
from ..ids import check_name, fresh_ids, unique_id

# The two share their names, because either can be chosen for analysis.
_NOUN = "load case or combination"
LARGEST_SWAY = 0.1


def add_case(frame: Frame, like: LoadCase | None = None) -> tuple[Frame, str]:
    """An empty case, or a copy; and its id."""
    taken = load_names(frame)
    name = unique_id(like.id, taken) if like else next(fresh_ids("Case ", taken))
    return replace(frame, load_cases=(*frame.load_cases, LoadCase(name, like.loads if like else ()))), name


def rename_case(frame: Frame, old: str, new: str) -> Frame:
    check_name(new, _NOUN, set(load_names(frame)) - {old})

    def follow(item: Combination) -> Combination:
        factors = {new if case == old else case: factor for case, factor in item.factors.items()}
        return replace(item, factors=factors, held=tuple(new if case == old else case for case in item.held))

    cases = tuple(replace(case, id=new) if case.id == old else case for case in frame.load_cases)
    return replace(frame, load_cases=cases, combinations=tuple(map(follow, frame.combinations)))


def remove_case(frame: Frame, name: str) -> Frame:
    """With its loads, its place in every combination, and any combination of it alone."""
    return replace(
        frame,
        load_cases=tuple(case for case in frame.load_cases if case.id != name),
        combinations=tuple(
            _without(item, name) for item in frame.combinations if set(item.factors) != {name}
        ),
    )


def add_combination(frame: Frame, like: Combination | None = None) -> tuple[Frame, str]:
    """Every case once, or a copy; and its id."""
    taken = load_names(frame)
    name = unique_id(like.id, taken) if like else next(fresh_ids("Combination ", taken))
    new = replace(like, id=name) if like else Combination(name, {case.id: 1.0 for case in frame.load_cases})
    return replace(frame, combinations=(*frame.combinations, new)), name


def rename_combination(frame: Frame, old: str, new: str) -> Frame:
    check_name(new, _NOUN, set(load_names(frame)) - {old})
    return _change(frame, old, lambda item: replace(item, id=new))


def remove_combination(frame: Frame, name: str) -> Frame:
    return replace(frame, combinations=tuple(item for item in frame.combinations if item.id != name))


def set_factor(frame: Frame, name: str, case: str, factor: float | None) -> Frame:
    """None takes the case out of the combination."""
    if factor is None:
        return _change(frame, name, lambda item: _without(item, case))
    return _change(frame, name, lambda item: replace(item, factors={**item.factors, case: factor}))


def set_held(frame: Frame, name: str, case: str, held: bool) -> Frame:
    def change(item: Combination) -> Combination:
        return replace(item, held=tuple(c for c in item.factors if (held if c == case else c in item.held)))

    return _change(frame, name, change)


def _without(item: Combination, case: str) -> Combination:
    factors = {name: factor for name, factor in item.factors.items() if name != case}
    return replace(item, factors=factors, held=tuple(name for name in item.held if name != case))


def _change(frame: Frame, name: str, change: Callable[[Combination], Combination]) -> Frame:
    return replace(frame, combinations=tuple(change(c) if c.id == name else c for c in frame.combinations))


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
