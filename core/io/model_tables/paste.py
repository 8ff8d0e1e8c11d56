"""Pasting a spreadsheet's cells into a model table, all or nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

from ...errors import SideswayError
from ...files.spreadsheet import split, unescaped
from ...model.frame import Frame
from ...units.parsing import LONGEST_ENTRY, EntryError, number_readings, parse_quantity
from ...units.quantities import Quantity
from ...units.systems import Units
from .columns import Entry, ModelColumn
from .header import Cells, Columns, find_header
from .table import CellError, ModelTable

# As a sum it would be positive, but a spreadsheet's accounting format shows a negative number so.
_IN_BRACKETS = re.compile(r"\(\s*[\d.,][\d.,\s']*(?:[eE][-+]?\d+)?\s*\)")


class PasteError(SideswayError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"Nothing was pasted. {cause}")


@dataclass(frozen=True)
class Target:
    """Where the user pastes. Rows count as they are shown; `order` gives the item of each."""

    order: Sequence[int]
    rows: Sequence[int] = ()  # the selected ones, ascending
    columns: Sequence[int] = ()


@dataclass(frozen=True)
class Pasted:
    frame: Frame
    rows: int
    added: int
    skipped: tuple[str, ...] = ()  # the headings of columns that the table lacks


def paste(listing: ModelTable, text: str, target: Target, decimal: str = ".") -> Pasted:
    """Raises PasteError. `decimal` is the user's mark, which decides where the pasted numbers do not.

    A header row says which columns are meant; without one they start at the selection. Rows that bring
    their id, or for loads their place, go to the row that matches or are added. Others start at the
    selection and run on past the end.
    """
    try:
        rows = split(text)
        header = find_header(listing, rows)
    except SideswayError as error:
        raise PasteError(str(error)) from None
    first_line = header.rows + 1 if header else 1
    rows = rows[first_line - 1 :]
    if header:
        columns, rows = header.columns, [header.kept(cells) for cells in rows]
    else:
        columns = _columns_from(listing, target, max(map(len, rows)))
    if not header and len(rows) == len(rows[0]) == 1 and target.rows:  # one value fills the selection
        headings = list(listing.headings.values())
        columns = [(headings[column], "") for column in target.columns]
        rows = [rows[0] * len(columns)] * len(target.rows)
    for line, cells in enumerate(rows, first_line):
        if any(cells[len(columns) :]):
            raise PasteError(f"Row {line} has more cells than the table has room for.")
    rows = [cells + ("",) * (len(columns) - len(cells)) for cells in rows]
    rows = _without_empty_end(listing, columns, rows)
    lines: dict[int, int] = {}
    for line, item in enumerate(_items(listing, target, columns, rows), first_line):
        if item in lines:
            raise _refusal(line, listing, listing.identity or "", f"Row {lines[item]} has this name too.")
        if item is not None:
            lines[item] = line
    reader = _Numbers(columns, rows, decimal, listing.frame.units)
    try:
        frame = listing.edited(
            {item: reader.entries(item, rows[n - first_line]) for item, n in lines.items()}
        )
    except CellError as error:
        raise _refusal(lines[error.item], listing, error.key, str(error)) from None
    added = sum(item >= len(listing.items) for item in lines)
    return Pasted(frame, len(lines), added, header.skipped if header else ())


def _refusal(line: int, listing: ModelTable, key: str, cause: str) -> PasteError:
    return PasteError(f"Row {line}, column '{listing.headings[key].name}': {cause}")


def _without_empty_end(listing: ModelTable, columns: Columns, rows: list[Cells]) -> list[Cells]:
    """A template's last rows have a number and nothing else, which makes no new joint or member."""
    keys = [heading.key for heading, _ in columns]
    if len(keys) < 2 or listing.identity not in keys or listing.identity in listing.required:
        return rows
    column, end = keys.index(listing.identity), len(rows)
    names = set(map(listing.headings[listing.identity].get, listing.items))
    while (
        end > 1
        and rows[end - 1][column] not in names
        and not any(cell for at, cell in enumerate(rows[end - 1]) if at != column)
    ):
        end -= 1
    return rows[:end]


def _columns_from(listing: ModelTable, target: Target, width: int) -> Columns:
    headings = list(listing.headings.values())
    first = target.columns[0] if target.columns and width < len(headings) else 0
    return [(heading, "") for heading in headings[first : first + width]]


def _items(listing: ModelTable, target: Target, columns: Columns, rows: list[Cells]) -> list[int | None]:
    """The item that each row goes to; None for an empty row that goes nowhere."""
    size = len(listing.items)
    keys, new = [heading.key for heading, _ in columns], count(size)
    if listing.identity in keys and len(keys) > 1:
        column, get = keys.index(listing.identity), listing.headings[listing.identity].get
        names = [str(get(each)) for each in listing.items]
        known = {name.strip(): item for item, name in enumerate(names)}
        known |= {name: item for item, name in enumerate(names)}

        def item_of(name: str) -> int:
            if name and name not in known:
                known[name] = next(new)
            return known[name] if name else next(new)

        return [item_of(unescaped(cells[column])) if any(cells) else None for cells in rows]
    if not (target.rows and target.rows[0] >= size):  # on the empty last row, everything is added
        found = listing.matches([dict(zip(keys, map(unescaped, cells), strict=False)) for cells in rows])
        if found is not None:
            return [
                next(new) if item is None and any(cells) else item
                for item, cells in zip(found, rows, strict=True)
            ]
    if size and not target.rows:
        raise PasteError("First click the cell to start at; the empty last row adds rows.")
    first = target.rows[0] if target.rows else 0
    places = target.rows if len(target.rows) == len(rows) else range(first, first + len(rows))
    return [
        int(target.order[place]) if place < size else next(new) if any(cells) else None
        for place, cells in zip(places, rows, strict=True)
    ]


class _Numbers:
    """Reads the plain numbers of a paste with one decimal mark. The rest is left as if it were typed."""

    def __init__(self, columns: Columns, rows: list[Cells], decimal: str, units: Units) -> None:
        self._columns, self._decimal, self._units = columns, decimal, units
        numeric = [at for at, (heading, _) in enumerate(columns) if heading.quantity]
        texts = {cells[at] for cells in rows for at in numeric}
        self._readings = {text: number_readings(text) if len(text) <= LONGEST_ENTRY else {} for text in texts}
        self._marks = {next(iter(each)) for each in self._readings.values() if len(each) == 1}

    def entries(self, item: int, cells: Iterable[str]) -> dict[str, Entry]:
        entries: dict[str, Entry] = {}
        for (heading, unit), text in zip(self._columns, cells, strict=False):
            if heading.derived:
                continue
            if heading.quantity and _IN_BRACKETS.fullmatch(text[:LONGEST_ENTRY]):
                doubt = f"'{text}' may be a negative number. Write it without brackets, with its sign."
                raise CellError(item, heading.key, doubt)
            if not (heading.quantity and self._readings[text]):
                entries[heading.key] = self._typed(heading, unescaped(text), unit)
                continue
            try:
                value = self._number(text)
            except EntryError as error:
                raise CellError(item, heading.key, error) from None
            entries[heading.key] = f"{value!r} {unit}" if unit else value
        return entries

    def _typed(self, heading: ModelColumn, text: str, unit: str) -> str:
        """A sum such as 3*1500 is in its header's unit too, unless it has one of its own."""
        if not (heading.quantity and unit):
            return text
        try:
            parse_quantity(text, Quantity.NUMBER, self._units)
        except EntryError:
            return text
        return f"({text.removeprefix('=')}) * 1 {unit}"

    def _number(self, text: str) -> float:
        readings = self._readings[text]
        values = sorted(set(readings.values()), key=abs)
        if len(values) == 1:
            return values[0]
        if len(self._marks) == 1:
            return readings[next(iter(self._marks))]
        if self._decimal in text:
            return readings[self._decimal]
        raise EntryError(
            f"'{text}' can mean {values[0]:g} or {values[1]:g}. Copy it without a thousands separator "
            "and with other than three decimals."
        )
