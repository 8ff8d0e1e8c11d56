"""Edits of load cases, combinations and their imperfections."""

import re
from collections.abc import Callable
from contextlib import suppress

from msgspec.structs import replace

from ....errors import ModelError
from ...actions.kinds import usual_group
from ...actions.rules import code_rows, row_key
from ...combinations import find_combination, load_names
from ...frame import MAX_MODES, Frame
from ...loads import Action, Combination, Imperfection, LimitState, LoadCase
from ..ids import check_name, fresh_ids, unique_id
from .generate import generated_with

# The two share their names, because either can be chosen for analysis.
_NOUN = "load case or combination"
LARGEST_SWAY = 0.1


def add_case(frame: Frame, like: LoadCase | None = None) -> tuple[Frame, str]:
    """An empty case, or a copy; and its id."""
    taken = load_names(frame)
    name = unique_id(like.id, taken) if like else next(fresh_ids("Case ", taken))
    new = replace(like, id=name) if like else LoadCase(name, ())
    return replace(frame, load_cases=(*frame.load_cases, new)), name


def rename_case(frame: Frame, old: str, new: str) -> Frame:
    """The names of generated combinations follow."""
    taken = set(load_names(frame)) - {old}
    check_name(new, _NOUN, taken)
    mention = re.compile(rf"(?<=[:+] ){re.escape(old)}(?= \+ |, |$)")

    def follow(item: Combination) -> Combination:
        factors = {new if case == old else case: factor for case, factor in item.factors.items()}
        held = tuple(new if case == old else case for case in item.held)
        name = mention.sub(lambda _: new, item.id) if item.generated else item.id
        return replace(item, id=item.id if name in taken | {new} else name, factors=factors, held=held)

    cases = tuple(replace(case, id=new) if case.id == old else case for case in frame.load_cases)
    mass = {new if case == old else case: factor for case, factor in frame.mass.items()}
    return replace(frame, load_cases=cases, combinations=tuple(map(follow, frame.combinations)), mass=mass)


def remove_case(frame: Frame, name: str) -> Frame:
    """With its loads, its place in every combination, and the combinations that were there only for it."""
    cases = tuple(case for case in frame.load_cases if case.id != name)
    wanted = set()
    if choices := generated_with(frame):
        with suppress(ModelError):
            wanted = set(map(row_key, code_rows(cases, *choices)))
    wanted -= {row_key(item) for item in frame.combinations if item.generated}
    kept = []
    for item in frame.combinations:
        rest = _without(item, name)
        if name not in item.factors or (row_key(rest) in wanted if item.generated else rest.factors):
            kept.append(rest)
            wanted -= {row_key(rest)} if item.generated else set()
    return replace(set_mass(frame, name, None), load_cases=cases, combinations=tuple(kept))


def set_mass(frame: Frame, case: str, factor: float | None) -> Frame:
    """The share of a case's downward loads that counts as mass. With None or 0 none does."""
    if not factor:
        return replace(frame, mass={name: each for name, each in frame.mass.items() if name != case})
    if factor < 0:
        raise ModelError(f"The mass factor of load case '{case}' must be zero or more.")
    return replace(frame, mass={**frame.mass, case: factor})


def set_action(frame: Frame, name: str, action: Action | None) -> Frame:
    """A group that only went with the old kind of action gives way to the usual one of the new."""

    def change(case: LoadCase) -> LoadCase:
        usual = case.action != action and case.group == usual_group(name, case.action)
        return replace(case, action=action, group=usual_group(name, action) if usual else case.group)

    return replace(frame, load_cases=tuple(change(c) if c.id == name else c for c in frame.load_cases))


def set_group(frame: Frame, name: str, group: str | None) -> Frame:
    cases = (replace(case, group=group or None) if case.id == name else case for case in frame.load_cases)
    return replace(frame, load_cases=tuple(cases))


def add_combination(frame: Frame, like: Combination | None = None) -> tuple[Frame, str]:
    """An empty combination, or a copy; and its id."""
    taken = load_names(frame)
    name = unique_id(like.id, taken) if like else next(fresh_ids("Combination ", taken))
    new = replace(like, id=name, generated=None) if like else Combination(name, {})
    return replace(frame, combinations=(*frame.combinations, new)), name


def rename_combination(frame: Frame, old: str, new: str) -> Frame:
    check_name(new, _NOUN, set(load_names(frame)) - {old})
    return _by_hand(frame, old, lambda item: replace(item, id=new))


def remove_combination(frame: Frame, name: str) -> Frame:
    return replace(frame, combinations=tuple(item for item in frame.combinations if item.id != name))


def set_factor(frame: Frame, name: str, case: str, factor: float | None) -> Frame:
    """None takes the case out of the combination."""
    if factor is None:
        return _by_hand(frame, name, lambda item: _without(item, case))
    return _by_hand(frame, name, lambda item: replace(item, factors={**item.factors, case: factor}))


def set_limit_state(frame: Frame, name: str, state: LimitState) -> Frame:
    return _by_hand(frame, name, lambda item: replace(item, limit_state=state))


def set_held(frame: Frame, name: str, case: str, held: bool) -> Frame:
    def change(item: Combination) -> Combination:
        return replace(item, held=tuple(c for c in item.factors if (held if c == case else c in item.held)))

    return _change(frame, name, change)


def _without(item: Combination, case: str) -> Combination:
    factors = {name: factor for name, factor in item.factors.items() if name != case}
    return replace(item, factors=factors, held=tuple(name for name in item.held if name != case))


def _change(frame: Frame, name: str, change: Callable[[Combination], Combination]) -> Frame:
    return replace(frame, combinations=tuple(change(c) if c.id == name else c for c in frame.combinations))


def _by_hand(frame: Frame, name: str, change: Callable[[Combination], Combination]) -> Frame:
    """A generated combination becomes the user's own, so that generating again cannot undo the change."""
    return _change(frame, name, lambda c: c if (new := change(c)) == c else replace(new, generated=None))


def set_imperfection(frame: Frame, load: str | None, imperfection: Imperfection | None) -> tuple[Frame, str]:
    """The frame, and the combination that has it. A bare case is first given a combination of itself."""
    if imperfection and abs(imperfection.sway or 0) > LARGEST_SWAY:
        raise ModelError("A sway imperfection is a slope such as 1/200 or 0.005, and at most 1/10.")
    if imperfection and abs(imperfection.bow or 0) > LARGEST_SWAY:
        raise ModelError("A bow is a fraction of the member's length such as 1/250, and at most 1/10.")
    if imperfection and (imperfection.mode or 0) > MAX_MODES:
        raise ModelError(f"The highest mode is {MAX_MODES}.")
    old = find_combination(frame, load)
    generated = None if imperfection and imperfection.mode else old.generated
    new = replace(old, imperfection=imperfection, generated=generated)
    if old in frame.combinations or imperfection is None:
        return replace(frame, combinations=tuple(new if c == old else c for c in frame.combinations)), old.id
    name = unique_id(f"{old.id}, imperfect", load_names(frame))
    return replace(frame, combinations=(*frame.combinations, replace(new, id=name))), name
