"""What makes a frame consistent. An unfinished frame is consistent; a dangling id or a NaN is not."""

import re
from contextlib import suppress
from math import isfinite
from typing import Any, get_args

import msgspec
from msgspec.structs import replace

from ..design.settings import DesignCode
from ..errors import ModelError, enumerated
from ..fields import fields_of
from ..sections.shapes import Shape
from ..units.systems import ForceUnit, LengthUnit
from ..values import SMALLEST
from .consistency import FINITE, NOUNS, TOO_SMALL, check_consistency
from .frame import MAX_MEMBERS, Frame, Support
from .loads import (
    Action,
    Code,
    Load,
)
from .member import MEMBER_FIELDS, Kind
from .restraints import FORM, JointRestraint, LineRestraint, PointRestraint

_TABLES = ("materials", "sections", "nodes", "members", "load_cases", "restraints")
_passed: list[dict[str, Any]] = [{}]  # the tables of the last frame that `validate` passed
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
_PLAIN_WORDS = (
    (r"Object contains unknown field `(.*)`", r"unknown key '\1'"),
    (r"Object missing required field `(.*)`", r"the key '\1' is missing"),
    (r"Expected `float` >= 1e-40", "must be greater than zero"),
    (r"Expected `float` >= 0\.0", "must be zero or more"),
    (r"Expected `float` <= 1\.0", "must be a fraction from 0 to 1"),
    (r"Expected `float` [<>]= -?1e\+40|Number out of range", FINITE),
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
    check_consistency(frame := _converted(data))
    vars(frame)["_consistent"] = True
    return frame


def _converted(data: dict[str, Any]) -> Frame:
    """With each value of the right type and in its range."""
    members = data.get("members")
    if isinstance(members, list | tuple) and len(members) > MAX_MEMBERS:
        raise ModelError(f"The model has {len(members):,} members; the limit is {MAX_MEMBERS:,}.")
    if isinstance(restraints := data.get("restraints"), list | tuple):
        data = {**data, "restraints": [_with_form(entry, n) for n, entry in enumerate(restraints, 1)]}
    try:
        return msgspec.convert(data, Frame)
    except msgspec.ValidationError as error:
        raise ModelError(_in_plain_words(str(error), data)) from None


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
    """Raise ModelError unless the frame is consistent. A frame is immutable, so one pass is enough.

    An edit shares most of its tables with the frame that passed last, and those are not read again.
    """
    if "_consistent" in vars(frame):
        return
    same = {key: table for key, table in _passed[0].items() if getattr(frame, key) is table}
    checked = replace(_converted(frame_data(replace(frame, **dict.fromkeys(same, ())))), **same)
    check_consistency(checked, same)
    vars(frame)["_consistent"] = True
    # A table that a script has made of lists or arrays differs from its converted copy, and may yet change.
    with suppress(ValueError):
        tables = {key: getattr(frame, key) for key in _TABLES}
        _passed[0] = {
            key: each for key, each in tables.items() if key in same or each == getattr(checked, key)
        }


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
        if key in NOUNS and index and inside and len(places) == (key == "loads"):
            data = inside[int(index)]
            name = data.get("id", data.get("node")) if isinstance(data, dict) and key != "loads" else None
            named = isinstance(name, str) and name
            places.append(f"{NOUNS[key]} '{name}'" if named else f"{NOUNS[key]} {int(index) + 1}")
        else:
            places.append(f"key '{key}'")
    if isinstance(value, float) and cause.startswith("Expected `float` ") and "got" not in cause:
        if not isfinite(value):
            cause = FINITE
        elif 0 < value < SMALLEST:
            cause = TOO_SMALL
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
