"""A model table as a Qt model: cells are read when drawn, and an empty last row takes new objects."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from ....core.files.spreadsheet import Cell
from ....core.io.model_tables.columns import ModelColumn
from ....core.io.model_tables.table import ModelTable
from ....core.presentation.columns import Column
from ....core.units.quantities import format_number
from ....core.units.systems import Units
from ...widgets.table_model import ROOT, ArrayModel, Index, alignment
from ...widgets.theme import colours

_Role = Qt.ItemDataRole
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_ROLES = frozenset(
    role.value
    for role in (
        _Role.DisplayRole,
        _Role.TextAlignmentRole,
        _Role.ToolTipRole,
        _Role.ForegroundRole,
        _Role.BackgroundRole,
    )
)


class TableItemModel(ArrayModel):
    def __init__(self, listing: ModelTable) -> None:
        super().__init__()
        self.listing = listing
        self.headings: list[ModelColumn] = []
        self.draft: dict[str, str] = {}  # typed into the last row, which is not complete yet

    def show(self, listing: ModelTable, *, grown: bool = False) -> bool:
        """Whether the rows were laid out anew. An edited row stays where it is, however they are sorted.

        `grown` says that any new rows come after the old ones, so that they too stay where they were typed.
        """
        self.listing, self.headings = listing, list(listing.headings.values())
        columns = [_column(listing, heading) for heading in self.headings]
        count, before = len(listing.items), len(self.items)
        if not self.columns or count < before or (count > before and not grown):
            self.set_columns(columns)
            return True
        self.columns = columns
        if count > before:
            self.beginInsertRows(ROOT, before + 1, count)
            self.items = np.append(self.items, np.arange(before, count))
            self.endInsertRows()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
        return False

    def item(self, row: int) -> int:
        return int(self.items[row]) if row < len(self.items) else len(self.items)

    def is_new(self, row: int) -> bool:
        return row == len(self.items)

    def takes_entry(self, row: int, column: int) -> bool:
        if self.headings[column].derived:
            return False
        return self.is_new(row) or self.columns[column].values[self.item(row)] is not None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.takes_entry(index.row(), index.column()) else _FIXED

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        row, column = index.row(), index.column()
        if role == _Role.BackgroundRole:
            return None if self.takes_entry(row, column) else QColor(colours().panel)
        if not self.is_new(row):
            return super().data(index, role)
        if role == _Role.DisplayRole:
            return self.draft.get(self.headings[column].key, "" if column else "New…")
        if role == _Role.TextAlignmentRole:
            return alignment(self.columns[column])
        return QColor(colours().muted) if role == _Role.ForegroundRole else None


class _Cells(Sequence[Cell]):
    def __init__(self, listing: ModelTable, heading: ModelColumn) -> None:
        self._items, self._get = listing.items, heading.get

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, item: Any) -> Any:
        return self._get(self._items[item])

    def __iter__(self) -> Iterator[Cell]:
        return map(self._get, self._items)


def _column(listing: ModelTable, heading: ModelColumn) -> Column:
    units = listing.frame.units
    return Column(
        heading.title(units),
        _Cells(listing, heading),
        _tip(heading, units),
        partial(format_number, digits=6),
        numeric=bool(heading.quantity and not heading.words),
    )


def _tip(heading: ModelColumn, units: Units) -> str:
    if not heading.words:
        return heading.tip
    stiffness = f", or a stiffness in {heading.unit(units)}" if heading.quantity else ""
    return f"{', '.join(heading.words).capitalize()}{stiffness}. The first letters are enough."
