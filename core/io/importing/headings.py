"""What a table's headings and titles say: which column holds what, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ...errors import FileError
from ...model.frame import LengthUnit
from ..delimited import Row

_JOINT = "node|joint|point|pt|jt|nd|knoten|punkt|noeud|nœud|nodo|nudo|knoop|n"
_MEMBER = "member|element|elem|beam|bar|frame|line|stab|barre|barra|asta|staaf"
_NUMBER = "id|no|nr|num|number|nummer|numero|name|nom|label|tag|index|ref|mark"
_FILLER = rf"(?:{_JOINT}|{_NUMBER}|[ck]?oord(?:inate|inaat|onnee|enada)?[sn]?|ordinate|global|pos|position)*"
_SIDES = {
    "1": "start|from|begin|first|source|von|anfangs?|debut|origine|inicio|inicial|(?:end)?[1ia](?:end)?|s",
    "2": "end|to|second|finish|target|bis|ende|fin|final|extremite|(?:end)?[2jb](?:end)?|e",
}
_UNIT_WORDS: dict[LengthUnit, str] = {
    "mm": "mm|millimet(?:er|re)s?",
    "cm": "cm|centimet(?:er|re)s?",
    "m": "m|met(?:er|re)s?",
    "ft": "ft|feet|foot",
    "in": "in|inch|inches",
}
_UNIT = "|".join(_UNIT_WORDS.values())
_LONGEST = 40
_FROM_ZERO = re.compile(rf"(?:[xyz]|{_JOINT})0")
_NO_HEADING = re.compile(r"[03-9]|\d\d")  # a quick way out for most ids


@dataclass(frozen=True)
class Layout:
    """The column of each role: id, section, and x, y, z or start, end or x1, y1, z1, x2, y2, z2."""

    kind: str  # joints, members or ends
    columns: dict[str, int]
    units: dict[int, LengthUnit] = field(default_factory=dict)


def _lower(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).lower()


def unit_named(text: str) -> LengthUnit | None:
    word = _lower(text).strip("()[]. ")
    return next((unit for unit, pattern in _UNIT_WORDS.items() if re.fullmatch(pattern, word)), None)


def unit_in_title(text: str) -> LengthUnit | None:
    """As in "Joints (mm)", "Units: kN, m" or "coordinates in feet"."""
    before = r"\bunits?\b[\s:=]*(?:(?:kn|n|kips?)\b[\s,/-]*)?(?:in\s+)?|\bin\s+"
    found = re.search(rf"[(\[]({_UNIT})[)\]]|(?:{before})({_UNIT})(?![\w/])", _lower(text[:200]))
    return unit_named(found[1] or found[2]) if found else None


def topic(title: str, *, exact: bool = True) -> str:
    """What a caption or a file's name announces: joints, members, other, or nothing."""
    words = re.findall(r"[a-zœ]+", re.sub(r"\(.*?\)", "", _lower(title[:200])))
    words = [word for word in words if not re.fullmatch(f"table|list|of|data|coordinates|{_UNIT}", word)]
    patterns = {
        "joints": "(?:node|joint|point|noeud|nœud|nodo|nudo)s?|knoten",
        "members": "(?:member|element|bar|barre|barra)s?|beams|stabe|connectivity",
        "other": "(?:support|restraint|load|section|material|reaction)s?",
    }
    found = [kind for kind, pattern in patterns.items() if any(re.fullmatch(pattern, word) for word in words)]
    if exact and "other" in found and len(words) == len(found):  # such as "Joint loads"
        return "other"
    return found[0] if len(found) == 1 and (len(words) == 1 or not exact) else ""


@lru_cache(1024)
def _split(heading: str) -> tuple[str, str]:
    """A heading's letters and digits, and what may be its unit."""
    text = _lower(heading).strip()
    found = re.search(rf"[(\[]\s*(?:in )?([^)\]]*)[)\]]$|(?:\sin\s|[\s_/,-]+)({_UNIT}|km|dm|yd)$", text)
    unit = (found[1] or found[2] or "") if found else ""
    if re.fullmatch("|".join(_SIDES.values()), unit):  # as in "Node (i)"
        return re.sub(r"[\W_]", "", text), ""
    return re.sub(r"[\W_]", "", text[: found.start()] if found else text), unit.strip()


@lru_cache(1024)
def _role(word: str) -> str:
    if _NO_HEADING.search(word):
        return ""
    if found := re.fullmatch(rf"{_FILLER}([xyz]){_FILLER}", word):
        return found[1]
    for number, side in _SIDES.items():
        either = rf"{_FILLER}(?:([xyz]){_FILLER}(?:{side})|(?:{side}){_FILLER}([xyz])){_FILLER}"
        if found := re.fullmatch(either, word):
            return (found[1] or found[2]) + number
    if re.fullmatch(rf"(?:{_JOINT}|{_MEMBER})s?(?:{_NUMBER})?|{_NUMBER}", word):
        return "id"
    for number, side in _SIDES.items():
        if word not in ("s", "e", "1", "2") and re.fullmatch(rf"{_FILLER}(?:{side}){_FILLER}", word):
            return "start" if number == "1" else "end"
    if re.fullmatch(rf"(?:(?:cross)?section|profile?|querschnitt)(?:{_NUMBER})?", word):
        return "section"
    return {"easting": "x", "northing": "y"}.get(word, "")


def layouts(row: Row) -> list[Layout]:
    """The tables that this row heads: none, one, or joints and members side by side."""
    words, units = zip(*(_split(cell if len(cell) <= _LONGEST else "") for cell in row.cells), strict=True)
    if any(map(_FROM_ZERO.fullmatch, words)):  # counted from 0
        words = [word.replace("1", "2").replace("0", "1") for word in words]
    roles = ["id" if cell == "#" else _role(word) for cell, word in zip(row.cells, words, strict=True)]
    if not {"x", "y", "z", "x1", "y1", "start"} & set(roles):
        return []
    if all(roles.count(axis) in (0, 2) for axis in "xyz"):  # x, y, x, y
        roles = [f"{r}{roles[: i + 1].count(r)}" if r in ("x", "y", "z") else r for i, r in enumerate(roles)]
    found = []
    for kind, sides in (("joints", ("",)), ("ends", ("1", "2"))):
        names = [axis + side for side in sides for axis in "xyz" if all(axis + s in roles for s in sides)]
        if len(names) >= 2 * len(sides):
            if twice := [name for name in names if roles.count(name) > 1]:
                raise FileError(f"Line {row.line}: more than one column is headed {twice[0]}.")
            columns = {name: roles.index(name) for name in names}
            declared: dict[int, LengthUnit] = {
                column: unit for column in columns.values() if (unit := _unit(row, column, units[column]))
            }
            found.append(Layout(kind, columns, declared))
    if pair := _end_joints(roles, words):
        found.append(Layout("members", {"start": pair[0], "end": pair[1]}))
    for layout in found:
        _add_names(layout, roles, row, found)
    return found


def _unit(row: Row, column: int, text: str) -> LengthUnit | None:
    if text in ("km", "dm", "yd", "um", "μm"):
        raise FileError(f"Line {row.line}: the unit of '{row.cells[column]}' must be m, cm, mm, ft or in.")
    return unit_named(text)


def _end_joints(roles: Sequence[str], words: Sequence[str]) -> tuple[int, int] | None:
    """A, I and J are also section properties, so longer headings and neighbours come first."""
    starts, ends = ([i for i, role in enumerate(roles) if role == name][:5] for name in ("start", "end"))
    pairs = [(start, end) for start in starts for end in ends if start + 1 == end or len(words[start]) > 1]
    return min(pairs, key=lambda p: (sum(len(words[i]) == 1 for i in p), abs(p[1] - p[0] - 1)), default=None)


def _add_names(layout: Layout, roles: list[str], row: Row, neighbours: list[Layout]) -> None:
    first = min(layout.columns.values())
    beside = [other for other in neighbours if (other.kind == "joints") != (layout.kind == "joints")]
    taken = [column for other in beside for role, column in other.columns.items() if role != "section"]
    left = max((column + 1 for column in taken if column < first), default=0)
    ids = [column for column in range(left, first if beside else len(roles)) if roles[column] == "id"]
    unnamed_before = first > left and not roles[first - 1]  # that column may hold the ids
    if ids and (ids[0] < first or not unnamed_before or layout.kind == "joints"):
        layout.columns["id"] = ids[0]
    elif unnamed_before and not any(row.cells[left : first - 1]):
        layout.columns["id"] = first - 1
    if layout.kind != "joints" and "section" in roles:
        layout.columns["section"] = roles.index("section")
