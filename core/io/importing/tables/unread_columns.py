"""Columns that are not read, but may change what the others mean."""

import re
from collections.abc import Mapping, Sequence

from ....files.delimited import is_number
from ....units.parsing import plain_number
from .heading_words import is_length_unit, lower, role, word_and_unit

_POSITION = re.compile("elev|height|altitude|hohe|hauteur|altura|vertical|horizontal|absciss|[ck]oord")
# Headings of what often stands beside coordinates and is none.
_OTHER = re.compile(
    r"[fmrupqkd][xyz]$|.*(?:load|force|mass|moment|weight|restrain|support|fix|spring|stiff|disp|react|rot"
    r"|length|area|angle|section|material|group|type|stor(?:e?y)|floor|dof|bc|temp|centroid|offset|toler)"
)
_NOT_CARTESIAN = re.compile(r"(?:[xyz]\W*)?(?:cylindri|spheri|polar|zylind)")
_SYSTEM = re.compile(r"[ck]oord(?:inaten?)?sys(?:tem)?|csys")
_GLOBAL = re.compile(r"global.*|cartesian|kartesisch|[01]?|1\W.*(?:global|xyz).*|-+")
_RELATIVE = re.compile(r"(?:ref|reference|parent)(?:node|joint)(?:no)?|bezugsknoten")


def _varies(cells: Sequence[str]) -> bool:
    values = (plain_number(cell[:60]) for cell in dict.fromkeys(cells) if cell)
    first = next(values, None)
    return any(value != first for value in values)


def coordinate_doubt(
    heading: str,
    cells: Sequence[str],
    read: Mapping[str, Sequence[str]],
    *,
    are_global: bool,
    in_its_place: bool = False,
) -> str:
    """Why an unread column keeps the coordinates in `read`, by role, from being trusted; else nothing.

    `are_global` says that their headings call them so, and `in_its_place` that the column stands
    where the missing axis would.
    """
    word, unit = word_and_unit(heading)
    name = f"the column '{heading[:40]}'" if heading else "a column without a heading"
    if not are_global and (cause := _system_doubt(word, name, cells)):
        return cause
    missing = [axis for axis in "xyz" if not any(key[0] == axis for key in read)]
    given = [cell for cell in cells if cell]
    if not missing or not given or 2 * sum(map(is_number, given[:200])) <= len(given[:200]):
        return ""
    own_axis = role(word)[:1] in missing  # of one end only
    if role(word) in ("id", "start", "end") or _OTHER.match(word):
        return ""
    if not own_axis and (list(cells) in map(list, read.values()) or not _varies(given)):
        return ""
    narrow = not all(_varies([c for key in read if key[0] == axis for c in read[key]]) for axis, *_ in read)
    lettered = re.search(rf"(?<![a-z])[{''.join(missing)}](?![a-z])", lower(heading)) or word[:1] in missing
    worded = _POSITION.search(word)
    if own_axis or narrow or lettered or worded or in_its_place or is_length_unit(unit) or "x" in missing:
        return (
            f"{name} may hold coordinates, as none is headed {missing[0]}{' for both ends' * own_axis}. "
            "If it does, head it with its axis; if not, remove it."
        )
    return ""


def _system_doubt(word: str, name: str, cells: Sequence[str]) -> str:
    remedy = "Give global x, y and z, and remove that column."
    about_system = re.search("[ck]oord|sys|type", word) or not word
    for cell in dict.fromkeys(cells if about_system or _RELATIVE.fullmatch(word) else ()):
        text = lower(cell[:60])
        if (about_system and _NOT_CARTESIAN.match(text)) or (
            _SYSTEM.fullmatch(word) and not _GLOBAL.fullmatch(text)
        ):
            return f"{name} says '{cell[:40]}', so the coordinates may not be global and Cartesian. {remedy}"
        if _RELATIVE.fullmatch(word) and text.strip("0-"):
            return f"{name} says that coordinates are measured from joint '{cell[:40]}'. {remedy}"
    return ""
