"""The Qt model that shows columns in a chosen order."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from ...core.presentation.columns import Column
from .basic import plain_tip
from .theme import colours

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
ROOT = QModelIndex()
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def alignment(column: Column) -> Qt.AlignmentFlag:
    return _RIGHT if column.right_aligned else _LEFT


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
            return alignment(column)
        if role == _Role.ForegroundRole and column.is_doubtful(item):
            return QColor(colours().muted)
        if role == _Role.ToolTipRole and not column.right_aligned:
            return plain_tip(column.text(item))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _Role.DisplayRole:
            return column.title
        if role == _Role.TextAlignmentRole:
            return alignment(column)
        return plain_tip(column.tip) if role == _Role.ToolTipRole else None
