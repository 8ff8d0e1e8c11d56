"""The checks on a frame that its types cannot make: ids, references, and numbers next to zero."""

from collections import Counter
from collections.abc import Container, Iterable
from itertools import chain
from operator import attrgetter
from typing import assert_never

from ..errors import ModelError
from ..fields import fields_of, not_negative
from ..values import LARGEST, SMALLEST
from .frame import Frame, Support, chords_of
from .loads import (
    Combination,
    LineLoad,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
)
from .member import REFERENCES, Member
from .restraints import LineRestraint

NOUNS = {
    "materials": "material",
    "sections": "section",
    "nodes": "joint",
    "members": "member",
    "supports": "support",
    "load_cases": "load case",
    "loads": "load",
    "combinations": "combination",
    "restraints": "restraint",
}

FINITE = "must be a finite number, at most 1e40 in size"
# Far below a load's round-off. Under a lighter one, the critical factor may overflow and pass for none.
_LIGHTEST = 1e-100
TOO_SMALL = "is too small: it must be at least 1e-40"


def check_consistency(frame: Frame, unchanged: Container[str] = ()) -> None:
    """Raises ModelError. The tables `unchanged` are known to have passed together."""

    def changed(*keys: str) -> bool:
        return not all(key in unchanged for key in keys)

    _check_ids(frame, unchanged)
    if changed("members", "nodes", "sections", "materials"):
        _check_members(frame)
    if changed("load_cases"):
        _check_loads(frame)
    elif changed("members", "nodes"):
        _check_places(frame)
    _check_factors(frame)
    if changed("restraints", "members", "nodes"):
        _check_restraints(frame)
    _check_vanishing(frame, unchanged)


def _check_ids(frame: Frame, unchanged: Container[str]) -> None:
    for key in ("materials", "sections", "nodes", "members", "load_cases", "combinations"):
        if key not in unchanged and (repeated := _repeated([item.id for item in getattr(frame, key)])):
            raise ModelError(f"More than one {NOUNS[key]} has the id '{repeated}'.")
    if repeated := _repeated([support.node for support in frame.supports]):
        raise ModelError(f"Joint '{repeated}' has more than one support.", nodes=[repeated])
    for support in frame.supports:
        if support.node not in frame.node_index:
            raise _dangling("A support", "joint", support.node)
    for section in () if "sections" in unchanged else frame.sections:
        if section.shape and (fault := section.shape.fault()):
            raise ModelError(f"Section '{section.id}': {fault}.")


def _repeated(ids: list[str]) -> str | None:
    if len(set(ids)) == len(ids):
        return None
    return next((name for name, times in Counter(ids).items() if times > 1), None)


def _dangling(owner: str, noun: str, name: str) -> ModelError:
    return ModelError(f"{owner} refers to {noun} '{name}', which does not exist.")


def _check_members(frame: Frame) -> None:
    known = {
        "section": {None, *(section.id for section in frame.sections)},
        "material": {None, *(material.id for material in frame.materials)},
    }
    used = set(chain.from_iterable(map(attrgetter("nodes"), frame.members)))
    if used <= frame.node_index.keys() and all(
        known[library].issuperset(map(attrgetter(key), frame.members)) for key, library in REFERENCES.items()
    ):
        return
    for member in frame.members:  # to name the first fault
        for name in member.nodes:
            if name not in frame.node_index:
                raise _dangling(f"Member '{member.id}'", "joint", name)
        for key, library in REFERENCES.items():
            if (name := getattr(member, key)) not in known[library]:
                raise _dangling(f"Member '{member.id}'", library, name)


def _check_vanishing(frame: Frame, unchanged: Container[str]) -> None:
    """A stiffness or a length may be zero, but next to zero its square underflows and it passes for rigid."""
    for material in frame.materials:
        _check_tiny(f"Material '{material.id}'", "'unit_weight'", [material.unit_weight or 0])
    members = () if "members" in unchanged else frame.members
    for kind, items, name in ((Support, frame.supports, "node"), (Member, members, "id")):
        for key in (key for key, field in fields_of(kind).items() if field.check is not_negative):
            if any(map(_vanishes, set(map(attrgetter(key), items)))):
                owner = next(getattr(item, name) for item in items if _vanishes(getattr(item, key)))
                raise ModelError(f"{kind.__name__} '{owner}', key '{key}': {TOO_SMALL}, or zero.")
    points = frame.coordinates
    if ((points != 0) & (abs(points) < 1e-20)).any():  # larger numbers cannot differ by so little
        runs = abs(chords_of(frame)).max(axis=1)
        for member, run in zip(frame.members, runs.tolist(), strict=True):
            if _vanishes(run):
                raise ModelError(f"Member '{member.id}' is shorter than 1e-40.", members=[member.id])


def _vanishes(value: object) -> bool:
    if isinstance(value, tuple):
        return any(map(_vanishes, value))
    return isinstance(value, float) and 0 < value < SMALLEST


def _check_places(frame: Frame) -> None:
    joints, members = frame.node_index, frame.member_index
    for case in frame.load_cases:
        for load in case.loads:
            if load.on == "joint" and load.node not in joints:
                raise _dangling(f"A load in case '{case.id}'", "joint", load.node)
            if load.on == "member" and load.member not in members:
                raise _dangling(f"A load in case '{case.id}'", "member", load.member)


def _check_loads(frame: Frame) -> None:
    _check_places(frame)
    for case in frame.load_cases:
        owner, passed = f"A load in case '{case.id}'", set()
        for load in case.loads:
            match load:
                case NodalLoad() | PointLoad():
                    _check_tiny(owner, "a force or moment", (load.fx, load.fy, load.mz))
                case LineLoad():
                    if (numbers := (load.qx, load.qy, load.span)) not in passed:  # most are alike
                        _check_line_load(load, f"{owner}, on member '{load.member}'")
                        passed.add(numbers)
                case Temperature():
                    _check_tiny(owner, "a temperature", (load.change, load.gradient))
                case Prestress():
                    if (load.force is None) == (load.elongation is None):
                        raise ModelError(
                            f"{owner}, on member '{load.member}': a prestress has either 'force' or "
                            "'elongation'.",
                            members=[load.member],
                        )
                    _check_tiny(owner, "a prestress", [load.force or load.elongation or 0])
                case Settlement():
                    _check_tiny(owner, "a settlement", (load.x, load.y, load.rz))
                case SelfWeight():
                    pass
                case _:
                    assert_never(load)


def _check_factors(frame: Frame) -> None:
    cases = {case.id for case in frame.load_cases}
    for combination in frame.combinations:
        _check_combination(combination, cases)
    for name, factor in frame.mass.items():
        if name not in cases:
            raise _dangling("The key 'mass'", "load case", name)
        if factor < 0:
            raise ModelError(f"The mass factor of load case '{name}' must be zero or more.")
        _check_tiny(f"Load case '{name}'", "the mass factor", [factor])


def _check_restraints(frame: Frame) -> None:
    for number, restraint in enumerate(frame.restraints or (), 1):
        owner = f"Restraint {number}"
        if restraint.on == "joint" and restraint.node not in frame.node_index:
            raise _dangling(owner, "joint", restraint.node)
        if restraint.on == "member" and restraint.member not in frame.member_index:
            raise _dangling(owner, "member", restraint.member)
        if isinstance(restraint, LineRestraint) and restraint.span[0] >= restraint.span[1]:
            cause = "'span' must run from a smaller fraction to a larger"
            raise ModelError(f"{owner}, on member '{restraint.member}': {cause}.", members=[restraint.member])
        for key, field in fields_of(type(restraint)).items():
            if field.check is not_negative and _vanishes(getattr(restraint, key)):
                raise ModelError(f"{owner}, key '{key}': {TOO_SMALL}, or zero.")


def _check_line_load(load: LineLoad, owner: str) -> None:
    if load.span[0] >= load.span[1]:
        raise ModelError(
            f"{owner}: 'span' must run from a smaller fraction to a larger.", members=[load.member]
        )
    for key, intensity in (("qx", load.qx), ("qy", load.qy)):
        if not all(abs(value) <= LARGEST for value in first_and_last(intensity)):
            raise ModelError(f"{owner}: '{key}' {FINITE}.", members=[load.member])
        _check_tiny(owner, f"'{key}'", first_and_last(intensity))


def _check_tiny(owner: str, what: str, values: Iterable[float]) -> None:
    for value in values:
        if value and abs(value) < _LIGHTEST:
            raise ModelError(f"{owner}: {what} is too small: it must be at least 1e-100 in size, or zero.")


def _check_combination(combination: Combination, cases: set[str]) -> None:
    owner = f"Combination '{combination.id}'"
    _check_tiny(owner, "a factor", combination.factors.values())
    for name in (*combination.factors, *combination.held):
        if name not in cases:
            raise _dangling(owner, "load case", name)
        if name not in combination.factors:
            raise ModelError(f"{owner} holds case '{name}' but gives it no factor.")
    if imperfection := combination.imperfection:
        given = tuple(v is not None for v in (imperfection.sway, imperfection.mode, imperfection.amplitude))
        bow_alone = imperfection.bow is not None and not any(given)
        if given not in ((True, False, False), (False, True, True)) and not bow_alone:
            raise ModelError(
                f"{owner}: an imperfection is either 'sway', or 'mode' with 'amplitude'. It may add a 'bow'."
            )
