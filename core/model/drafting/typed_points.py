"""Points as people type them: 3,4 or @0,3.5 or @5<30, or a length along the line being drawn."""

import re
from math import dist

from ...units.names import UNIT_PATTERN, plain
from ...units.parsing import (
    LONGEST_ENTRY,
    OUT_OF_RANGE,
    AmbiguousEntry,
    EntryError,
    parse_quantity,
    plain_number,
)
from ...units.quantities import Quantity
from ...units.systems import Units
from ...values import LARGEST
from ..geometry.points import Point, shifted
from ..geometry.transforms import direction

_FORMS = "Type a point as x,y or @dx,dy or @length<angle."
# Nobody writes a coordinate as 05, and 3,500 may be three and a half thousand.
_LIKE_ONE_NUMBER = re.compile(r"(?:\d+,0\d+|[1-9]\d{0,2},\d{3})(?![\d.])")


def parse_point(
    text: str,
    units: Units,
    last: Point | None = None,
    towards: Point | None = None,
    *,
    decimal_comma: bool = False,
) -> Point:
    """`@` measures from `last`, and a bare length runs from there in the direction of `towards`.

    `decimal_comma` says that the user is used to one, so that 3,4 might be a length.
    """
    if len(text) > LONGEST_ENTRY:
        raise EntryError(f"This is longer than the limit of {LONGEST_ENTRY} characters.")
    text = plain(text)
    sign = text[:1] if text[:1] in ("@", "#") else ""
    body = text.removeprefix(sign).strip()
    if sign == "@" and last is None:
        raise EntryError("@ measures from the last point, and there is none yet. Type x,y first.")
    origin = last if last and sign == "@" else (0.0, 0.0)
    if "<" in body:
        if not sign and last not in (None, origin):
            question = "Is it measured from the last point (@) or from 0, 0 (#)?"
            raise AmbiguousEntry(text, ("@" + body, "#" + body), question)
        length, angle = _values(sign, body, "<", Quantity.ANGLE, units)
        c, s = (value if abs(value) > 1e-15 else 0.0 for value in direction(angle))
        return _moved(origin, length * c, length * s)
    if ";" not in body and "," in body:
        may_be_length = last is not None and not sign
        body = _with_semicolon(
            sign, body, units, may_be_length and (decimal_comma or bool(_LIKE_ONE_NUMBER.match(body)))
        )
    if ";" in body:
        values = _values(sign, body, ";", Quantity.LENGTH, units)
        _ask_about_a_lone_unit(sign, body, units)
        return _moved(origin, *values)
    if sign or last is None:
        raise EntryError(f"A second number is missing. {_FORMS}")
    length = parse_quantity(body, Quantity.LENGTH, units)
    if towards is None or towards == last:
        raise EntryError("A length needs a direction: move the pointer that way, or type @length<angle.")
    span = dist(last, towards)
    return _moved(last, (towards[0] - last[0]) / span * length, (towards[1] - last[1]) / span * length)


def _moved(origin: Point, dx: float, dy: float) -> Point:
    point = shifted(origin, dx, dy)
    if not all(abs(value) <= LARGEST for value in point):
        raise EntryError(OUT_OF_RANGE)
    return point


def _values(sign: str, body: str, mark: str, second: Quantity, units: Units) -> Point:
    """The length before `mark` and the quantity after it."""
    parts = body.split(mark)
    if len(parts) != 2:
        raise EntryError(f"A point has two numbers. {_FORMS}")
    values = []
    for index, quantity in enumerate((Quantity.LENGTH, second)):
        try:
            values.append(parse_quantity(parts[index], quantity, units))
        except AmbiguousEntry as error:
            error.readings = tuple(
                sign + mark.join([*parts[:index], reading, *parts[index + 1 :]]) for reading in error.readings
            )
            raise
    return values[0], values[1]


def _with_semicolon(sign: str, body: str, units: Units, may_be_length: bool) -> str:
    """With a semicolon for the comma that parts x from y."""
    comma = ", " if body.count(", ") == 1 else ","
    pieces = body.split(comma)
    splits = [
        (comma.join(pieces[:at]).strip(), comma.join(pieces[at:]).strip()) for at in range(1, len(pieces))
    ]
    readable = ["; ".join(parts) for parts in splits if all(_is_length(part, units) for part in parts)]
    if len(readable) > 1:
        raise AmbiguousEntry(sign + body, (sign + form for form in readable), "Which comma parts x from y?")
    if readable and may_be_length and comma == "," and _is_length(body, units):
        lengths = [body.replace(",", ".")] + [body.replace(",", "")] * bool(
            re.match(r"[1-9]\d*,\d{3}\b", body)
        )
        raise AmbiguousEntry(body, readable + lengths, "Is it a point (x; y) or a length?")
    return readable[0] if readable else ";".join(pieces)


def _is_length(text: str, units: Units) -> bool:
    try:
        parse_quantity(text, Quantity.LENGTH, units)
    except EntryError as error:
        return isinstance(error, AmbiguousEntry)
    return True


def _ask_about_a_lone_unit(sign: str, body: str, units: Units) -> None:
    """In 3,4 ft the unit may be meant for both."""
    x, y = (part.strip() for part in body.split(";"))
    if plain_number(x) and (unit := re.search(UNIT_PATTERN + "$", y)):
        shared = f"{x} {unit[0]}"
        if parse_quantity(shared, Quantity.LENGTH, units) != parse_quantity(x, Quantity.LENGTH, units):
            readings = f"{sign}{shared}; {y}", f"{sign}{x} {units.length}; {y}"
            raise AmbiguousEntry(sign + body, readings, "Which unit has the first number?")
