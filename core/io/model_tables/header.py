"""The header of pasted cells: which columns of a model table it names, and in which units."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import FileError
from ...files.delimited import is_number
from ...units.parsing import LONGEST_ENTRY, EntryError, parse_quantity
from ...units.quantities import Quantity
from ..importing.tables.heading_words import names_no_unit, unit_in_title, unit_named, word_and_unit
from ..importing.tables.headings import names_a_joint, roles_of
from ..importing.tables.unread_columns import coordinate_doubt
from .columns import ModelColumn
from .table import ModelTable

_TITLE = re.compile(r"(.*?)\s*(?:[(\[\uff08](.*)[)\]\uff09])?", re.DOTALL)
_REMARK = re.compile("(?:comment|note|remark|description)s?|guid")
_MOST_TITLES, _WIDEST = 5, 200

Cells = tuple[str, ...]
Columns = list[tuple[ModelColumn, str]]  # each with the unit that its header gave, if any
_Named = dict[int, tuple[ModelColumn, str]]  # the same, by place among the pasted cells


@dataclass(frozen=True)
class Header:
    rows: int  # with the titles above it and the units under it
    width: int
    places: list[int]  # of `columns` among the pasted cells
    columns: Columns
    skipped: tuple[str, ...]

    def kept(self, cells: Cells) -> Cells:
        """The cells of `columns`, and then any that stand past the header's end."""
        return (*(_cell(cells, place) for place in self.places), *cells[self.width :])


def find_header(listing: ModelTable, rows: list[Cells]) -> Header | None:
    """Raises FileError for a header that might be misread."""
    for at, cells in enumerate(rows[: min(len(rows) - 1, _MOST_TITLES + 1)]):
        titles = list(cells[:_WIDEST])
        while titles and not titles[-1]:
            titles.pop()
        if len(titles) > bool(at) and (named := _named(listing, titles, at + 1)):
            return _header(listing, rows, at, titles, named)
        if sum(map(bool, titles)) > 1 or any(map(is_number, titles)):  # no title either
            break
    return None


def _cell(cells: Cells, place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _name_and_unit(title: str) -> tuple[str, str]:
    match = _TITLE.fullmatch(title[:LONGEST_ENTRY])
    return (match[1], match[2] or "") if match else (title, "")


class _Claim(NamedTuple):
    vague: bool  # such as "No." beside "Joint", or "I" beside "Start"
    place: int
    unit: str


def _known(listing: ModelTable) -> dict[str, str]:
    """The key of the column for each of the table's own headings."""
    known = dict.fromkeys(("id", "name"), listing.identity) if listing.identity else {}
    return known | {each.name.casefold(): each.key for each in listing.headings.values()} | listing.aliases


def _is_geometry(listing: ModelTable) -> bool:
    """Joints and members, whose many headings the import knows."""
    return listing.identity == "id"


def _claims(listing: ModelTable, titles: list[str]) -> dict[str, list[_Claim]]:
    known, claims = _known(listing), dict[str, list[_Claim]]()
    for place, (title, role, word) in enumerate(zip(titles, *roles_of(titles), strict=True)):
        name, unit = _name_and_unit(title)
        key = known.get(name.casefold())
        if _is_geometry(listing) and role in listing.headings:
            if role == "id":
                clear = word == listing.noun or (listing.noun == "joint" and names_a_joint(word))
            else:
                clear = len(word) > 1 or key == role
            found = word_and_unit(title)[1]
            unit = unit_named(found) or (found and unit) or found  # as written, for "kN" is not "kn"
            claims.setdefault(role, []).append(_Claim(not clear, place, unit))
        elif key and not (_is_geometry(listing) and key in ("x", "y")):  # those yield to global ones
            claims.setdefault(key, []).append(_Claim(False, place, unit))
    return claims


def _named(listing: ModelTable, titles: list[str], line: int) -> _Named:
    """The table's column and the unit for each place that names one; nothing if this is no header."""
    known, claims = _known(listing), _claims(listing, titles)
    own = sum(_name_and_unit(title)[0].casefold() in known for title in titles)
    if 2 * own <= len(titles):
        # A member's row may look like a header, as its joints may be named A and B, or N1 and N2.
        joints = listing.frame.node_index if titles[0].casefold() not in known else ()
        data = any(is_number(title) or title in joints for title in titles)
        complete = _is_geometry(listing) and claims.keys() >= {*listing.required}
        if data or not (complete or 2 * sum(map(len, claims.values())) > len(titles)):
            return {}
        if listing.noun == "member" and "id" not in claims and all(len(title) < 3 for title in titles[1:3]):
            return {}
    named = {}
    for key, found in claims.items():
        first, *others = sorted(found)
        if others and others[0].vague == first.vague and not (key == "id" and first.vague):
            raise FileError(f"Row {line}, column '{listing.headings[key].name}': It is there twice.")
        named[first.place] = (listing.headings[key], first.unit)
    return dict(sorted(named.items()))


def _header(listing: ModelTable, rows: list[Cells], at: int, titles: list[str], named: _Named) -> Header:
    units = {place: "" if names_no_unit(unit) else unit for place, (_, unit) in named.items()}
    first = at + 1
    if first + 1 < len(rows) and (below := _units_row(listing, rows[first], named)) is not None:
        first += 1
        for place, unit in below.items():
            if units[place] not in ("", unit):
                raise FileError(f"Row {first}: the unit is {unit} here but {units[place]} in the heading.")
            units[place] = unit
    # As in an import, a coordinate without a unit takes its neighbour's, or else the title's.
    lengths = [place for place, (heading, _) in named.items() if heading.quantity is Quantity.LENGTH]
    given = [units[place] for place in lengths if units[place]]
    given += [unit for cells in rows[:at] if (unit := unit_in_title(" ".join(cells)))]
    units |= {place: given[0] for place in lengths if given and not units[place]}
    columns = [
        (heading, "" if units[place] == heading.unit(listing.frame.units) else units[place])
        for place, (heading, _) in named.items()
    ]
    skipped = _skipped(listing, titles, named, rows[first:], at + 1)
    return Header(first, len(titles), list(named), columns, skipped)


def _units_row(listing: ModelTable, cells: Cells, named: _Named) -> dict[int, str] | None:
    units = {}
    for place, (heading, _) in named.items():
        if names_no_unit(text := _cell(cells, place)):
            continue
        unit = unit_named(text) or (text[1:-1] if text[0] in "([" else text)
        if not heading.quantity or (not unit[:1].isalpha() and unit != "°"):
            return None
        try:
            parse_quantity(f"1 {unit}", heading.quantity, listing.frame.units)
        except EntryError:
            return None
        units[place] = unit
    return units if units or (len(named) > 1 and all(_cell(cells, place) for place in named)) else None


def _skipped(
    listing: ModelTable, titles: list[str], named: _Named, rows: list[Cells], line: int
) -> tuple[str, ...]:
    """The filled columns that the table lacks. Raises FileError for one that may be needed."""
    read = {heading.key: [_cell(cells, place) for cells in rows] for place, (heading, _) in named.items()}
    axes = {key: read[key] for key in "xy" if key in read} if listing.noun == "joint" else {}
    roles, words = roles_of(titles)
    are_global = all("global" in words[place] for place, (heading, _) in named.items() if heading.key in axes)
    skipped = []
    for place, title in enumerate(titles):
        cells = [] if place in named else [_cell(each, place) for each in rows]
        if not any(cells):
            continue
        zero = not any(cell.strip("-0.,") for cell in cells)
        # A column of supports or loads may hold a restraint or a force, and z may be the frame's height.
        needed = (
            not _is_geometry(listing)
            or not read.keys() >= {*listing.required}
            or (axes and roles[place] == "z")
        )
        if needed and not zero and not _REMARK.fullmatch(words[place]):
            names = ", ".join(each.name for each in listing.headings.values())
            advice = " For a frame that stands along z, use File > Import Pasted Table." * (
                bool(axes) and roles[place] == "z"
            )
            raise FileError(
                f"Row {line}: there is no column '{_name_and_unit(title)[0]}'. The table has {names}.{advice}"
            )
        if axes and not zero and (cause := coordinate_doubt(title, cells, axes, are_global=are_global)):
            raise FileError(f"Row {line}: {cause}")
        skipped.append(title[:30] or f"column {place + 1}")
    return tuple(skipped)
