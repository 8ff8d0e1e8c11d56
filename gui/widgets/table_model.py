"""Columns, and the model that shows them in a chosen order."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from ...core.files.spreadsheet import written
from ...core.io.model_tables.columns import Cell
from ...core.units.quantities import format_number
from .basic import plain_tip
from .theme import colours

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
ROOT = QModelIndex()
_DIGITS = re.compile(r"\d+")
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Column:
    """Values are an array of numbers, NaN where there is none, or any cells."""

    title: str
    values: np.ndarray | Sequence[Cell]
    tip: str = ""
    show: Callable[[float], str] = format_number
    doubtful: np.ndarray | None = None  # numbers to grey out and put in brackets
    numeric: bool = False  # align as numbers, although the values are no array

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return _RIGHT if self.numeric or isinstance(self.values, np.ndarray) else _LEFT

    def text(self, item: int) -> str:
        value = self.values[item]
        if value is None or isinstance(value, str):
            return value or ""
        if isnan(value):
            return "–"
        return f"({self.show(value)})" if self.is_doubtful(item) else self.show(value)

    def is_doubtful(self, item: int) -> bool:
        return self.doubtful is not None and bool(self.doubtful[item])

    def cell(self, item: int, decimal: str) -> str:
        """For a spreadsheet."""
        value = self.values[item]
        return "" if isinstance(value, float) and isnan(value) else written(value, decimal)

    def order(self, descending: bool) -> np.ndarray:
        values = self.values
        if isinstance(values, np.ndarray):
            return np.argsort(-values if descending else values, kind="stable")
        keys = list(map(_natural, values))
        return np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=descending), int)


def _natural(cell: Cell) -> tuple[int, float | str]:
    """Numbers, then texts with M9 before M10, then empty cells."""
    if isinstance(cell, str) and cell:
        return 1, _DIGITS.sub(lambda digits: digits[0].zfill(12), cell.casefold())
    return (2, 0) if cell is None or cell == "" else (0, cell)


class ArrayModel(QAbstractTableModel):
    """An item is a position in the columns' arrays; `items` gives the item of each row."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self.items = np.zeros(0, int)
        self._sorting = (-1, False)

    def set_columns(self, columns: Sequence[Column]) -> None:
        self.beginResetModel()
        self.columns = columns
        column, descending = self._sorting
        if 0 <= column < len(columns):
            self.items = columns[column].order(descending)
        else:
            self.items = np.arange(len(columns[0].values) if columns else 0)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self.set_columns(self.columns)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        column, item = self.columns[index.column()], int(self.items[index.row()])
        if role == _Role.DisplayRole:
            return column.text(item)
        if role == _Role.TextAlignmentRole:
            return column.alignment
        if role == _Role.ForegroundRole and column.is_doubtful(item):
            return QColor(colours().muted)
        if role == _Role.ToolTipRole and column.alignment == _LEFT:
            return plain_tip(column.text(item))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _Role.DisplayRole:
            return column.title
        if role == _Role.TextAlignmentRole:
            return column.alignment
        return plain_tip(column.tip) if role == _Role.ToolTipRole else None
