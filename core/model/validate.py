"""What makes a frame consistent. An unfinished frame is consistent; a dangling id or a NaN is not."""

import re
from collections import Counter
from collections.abc import Iterable
from math import isfinite
from operator import attrgetter
from typing import Any, assert_never, get_args

import msgspec

from ..design.settings import DesignCode
from ..errors import ModelError, enumerated
from ..fields import fields_of, not_negative
from ..sections.shapes import Shape
from ..units.systems import ForceUnit, LengthUnit
from ..values import LARGEST, SMALLEST
from .frame import MAX_MEMBERS, Frame, Support, chords_of
from .loads import (
    Action,
    Code,
    Combination,
    LineLoad,
    Load,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
)
from .member import MEMBER_FIELDS, REFERENCES, Kind, Member
from .restraints import FORM, JointRestraint, LineRestraint, PointRestraint

_NOUNS = {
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

_CHOICES = {
    "length": enumerated(get_args(LengthUnit), "or"),
    "force": enumerated(get_args(ForceUnit), "or"),
    "kind": enumerated(get_args(Kind), "or"),
    "action": enumerated(get_args(Action), "or"),
    "generated": enumerated((f"'{code}'" for code in get_args(Code)), "or"),
    "code": enumerated((f"'{code}'" for code in get_args(DesignCode)), "or"),
    "lateral_case": "rolled or general",
    "modify_LT": "yes or no",
    "limit_state": "ultimate or serviceability",
    "axes": "global, local or (for a distributed load) projected",
    "shape": enumerated((kind.__struct_config__.tag for kind in get_args(Shape)), "or"),
    "loads": enumerated((kind.__struct_config__.tag for kind in get_args(Load)), "or"),
    **{
        key: enumerated([*field.words, "a stiffness"] if field.quantity else field.words, "or")
        for key, field in (
            MEMBER_FIELDS | fields_of(Support) | fields_of(JointRestraint) | fields_of(PointRestraint)
        ).items()
        if field.words
    },
    "height": "+y, -y or a distance from the shear centre",
}
_FINITE = "must be a finite number, at most 1e40 in size"
# Far below a load's round-off. Under a lighter one, the critical factor may overflow and pass for none.
_LIGHTEST = 1e-100
_TOO_SMALL = "is too small: it must be at least 1e-40"
_PLAIN_WORDS = (
    (r"Object contains unknown field `(.*)`", r"unknown key '\1'"),
    (r"Object missing required field `(.*)`", r"the key '\1' is missing"),
    (r"Expected `float` >= 1e-40", "must be greater than zero"),
    (r"Expected `float` >= 0\.0", "must be zero or more"),
    (r"Expected `float` <= 1\.0", "must be a fraction from 0 to 1"),
    (r"Expected `float` [<>]= -?1e\+40|Number out of range", _FINITE),
    (r"Expected `str` of length >= 1", "must not be empty"),
    (r"Invalid (?:enum )?value (.*)", r"\1 is not known"),
    (r" \| null", ""),
    (r"\b(float|int)\b", "number"),
    (r"\bstr\b", "text"),
    (r"\barray\b", "list"),
    (r"^Expected", "expected"),
    ("`", ""),
)


def frame_from_data(data: dict[str, Any]) -> Frame:
    """A consistent frame from plain dicts and lists, or a ModelError that names the fault."""
    members = data.get("members")
    if isinstance(members, list | tuple) and len(members) > MAX_MEMBERS:
        raise ModelError(f"The model has {len(members):,} members; the limit is {MAX_MEMBERS:,}.")
    if isinstance(restraints := data.get("restraints"), list | tuple):
        data = {**data, "restraints": [_with_form(entry, n) for n, entry in enumerate(restraints, 1)]}
    try:
        frame = msgspec.convert(data, Frame)
    except msgspec.ValidationError as error:
        raise ModelError(_in_plain_words(str(error), data)) from None
    _check_ids(frame)
    _check_members(frame)
    _check_loads(frame)
    _check_restraints(frame)
    _check_vanishing(frame)
    vars(frame)["_consistent"] = True
    return frame


def _with_form(entry: object, number: int) -> object:
    """An entry of a file's restraints, with the form that its keys show."""
    if not isinstance(entry, dict):
        return entry
    if ("node" in entry) == ("member" in entry):
        given = "both" if "node" in entry else "neither"
        raise ModelError(f"Restraint {number}: it needs either 'node' or 'member', and has {given}.")
    kind = JointRestraint if "node" in entry else PointRestraint if "at" in entry else LineRestraint
    if unknown := [key for key in entry if key not in kind.__struct_fields__]:
        where = {JointRestraint: "at a joint", PointRestraint: "with 'at'", LineRestraint: "without 'at'"}
        raise ModelError(
            f"Restraint {number}: unknown key '{str(unknown[0])[:60]}'. "
            f"One {where[kind]} takes {enumerated(kind.__struct_fields__, 'and')}."
        )
    return {**entry, FORM: kind.__struct_config__.tag}


def frame_data(frame: Frame) -> dict[str, Any]:
    """The frame as plain dicts and tuples, NumPy's numbers included."""
    data = msgspec.to_builtins(frame, enc_hook=_plain)
    for entry in data.get("restraints") or ():
        entry.pop(FORM, None)
    return data


def validate(frame: Frame) -> None:
    """Raise ModelError unless the frame is consistent. A frame is immutable, so one pass is enough."""
    if "_consistent" not in vars(frame):
        frame_from_data(frame_data(frame))
        vars(frame)["_consistent"] = True


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise ModelError(f"A model cannot hold a {type(value).__name__}.")
    return value.tolist()


def _in_plain_words(message: str, data: Any) -> str:
    cause, _, path = message.partition(" - at ")
    cause = cause if len(cause) < 400 else f"{cause[:200]}…{cause[-20:]}"
    places, choices, value = [], None, _value_at(path, data)
    for key, index in re.findall(r"\.(\w+)(?:\[(\d+)\])?", path):
        choices = choices if key == "type" else _CHOICES.get(key)
        inside = data.get(key) if isinstance(data, dict) else None
        if key in _NOUNS and index and inside and len(places) == (key == "loads"):
            data = inside[int(index)]
            name = data.get("id", data.get("node")) if isinstance(data, dict) and key != "loads" else None
            named = isinstance(name, str) and name
            places.append(f"{_NOUNS[key]} '{name}'" if named else f"{_NOUNS[key]} {int(index) + 1}")
        else:
            places.append(f"key '{key}'")
    if isinstance(value, float) and cause.startswith("Expected `float` ") and "got" not in cause:
        if not isfinite(value):
            cause = _FINITE
        elif 0 < value < SMALLEST:
            cause = _TOO_SMALL
    for pattern, words in _PLAIN_WORDS:
        cause = re.sub(pattern, words, cause)
    if cause.endswith("is not known") and choices:
        cause += f"; use {choices}"
    text = f"{', '.join(places)}: {cause}." if places else f"{cause}."
    return text[0].upper() + text[1:]


def _value_at(path: str, data: Any) -> Any:
    try:
        for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
            data = data[key or int(index)]
    except (LookupError, TypeError):
        return None
    return data


def _check_ids(frame: Frame) -> None:
    for key in ("materials", "sections", "nodes", "members", "load_cases", "combinations"):
        if repeated := _repeated(item.id for item in getattr(frame, key)):
            raise ModelError(f"More than one {_NOUNS[key]} has the id '{repeated}'.")
    if repeated := _repeated(support.node for support in frame.supports):
        raise ModelError(f"Joint '{repeated}' has more than one support.", nodes=[repeated])
    for support in frame.supports:
        if support.node not in frame.node_index:
            raise _dangling("A support", "joint", support.node)
    for section in frame.sections:
        if section.shape and (fault := section.shape.fault()):
            raise ModelError(f"Section '{section.id}': {fault}.")


def _repeated(ids: Iterable[str]) -> str | None:
    return next((name for name, times in Counter(ids).items() if times > 1), None)


def _dangling(owner: str, noun: str, name: str) -> ModelError:
    return ModelError(f"{owner} refers to {noun} '{name}', which does not exist.")


def _check_members(frame: Frame) -> None:
    known = {
        "section": {None, *(section.id for section in frame.sections)},
        "material": {None, *(material.id for material in frame.materials)},
    }
    for member in frame.members:
        for name in member.nodes:
            if name not in frame.node_index:
                raise _dangling(f"Member '{member.id}'", "joint", name)
        for key, library in REFERENCES.items():
            if (name := getattr(member, key)) not in known[library]:
                raise _dangling(f"Member '{member.id}'", library, name)


def _check_vanishing(frame: Frame) -> None:
    """A stiffness or a length may be zero, but next to zero its square underflows and it passes for rigid."""
    for material in frame.materials:
        _check_tiny(f"Material '{material.id}'", "'unit_weight'", [material.unit_weight or 0])
    for kind, items, name in ((Support, frame.supports, "node"), (Member, frame.members, "id")):
        for key in (key for key, field in fields_of(kind).items() if field.check is not_negative):
            if any(map(_vanishes, set(map(attrgetter(key), items)))):
                owner = next(getattr(item, name) for item in items if _vanishes(getattr(item, key)))
                raise ModelError(f"{kind.__name__} '{owner}', key '{key}': {_TOO_SMALL}, or zero.")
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


def _check_loads(frame: Frame) -> None:
    for case in frame.load_cases:
        owner = f"A load in case '{case.id}'"
        for load in case.loads:
            if load.on == "joint" and load.node not in frame.node_index:
                raise _dangling(owner, "joint", load.node)
            if load.on == "member" and load.member not in frame.member_index:
                raise _dangling(owner, "member", load.member)
            match load:
                case NodalLoad() | PointLoad():
                    _check_tiny(owner, "a force or moment", (load.fx, load.fy, load.mz))
                case LineLoad():
                    _check_line_load(load, f"{owner}, on member '{load.member}'")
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
                raise ModelError(f"{owner}, key '{key}': {_TOO_SMALL}, or zero.")


def _check_line_load(load: LineLoad, owner: str) -> None:
    if load.span[0] >= load.span[1]:
        raise ModelError(
            f"{owner}: 'span' must run from a smaller fraction to a larger.", members=[load.member]
        )
    for key, intensity in (("qx", load.qx), ("qy", load.qy)):
        if not all(abs(value) <= LARGEST for value in first_and_last(intensity)):
            raise ModelError(f"{owner}: '{key}' {_FINITE}.", members=[load.member])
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
