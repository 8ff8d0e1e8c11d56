"""A table over columns, which sorts and copies to a spreadsheet."""

from collections.abc import Iterable, Sequence

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QLocale, QObject, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QTableView

from ...core.files.spreadsheet import joined
from ...core.presentation.columns import Column
from ...core.presentation.spreadsheet import spreadsheet_rows
from .table_model import ArrayModel

_Keys = QKeySequence.StandardKey


class TableRequests(QObject):
    """Carries a table's request to the export commands. It is found among the main window's children."""

    asked = Signal(object)  # the table


class Table(QTableView):
    picked = Signal(list)  # the items that the user has selected

    # These belong to the table while it has the focus, not to the window's commands.
    own_keys: tuple[_Keys, ...] = (
        _Keys.Copy,
        _Keys.SelectAll,
        _Keys.MoveToNextPage,
        _Keys.MoveToPreviousPage,
    )

    def __init__(
        self, model: ArrayModel | None = None, *, sortable: bool = True, single: bool = False
    ) -> None:
        super().__init__()
        self.setObjectName("results")
        self.arrays = model or ArrayModel()
        self.arrays.setParent(self)
        self.setModel(self.arrays)
        self._marked: list[int] = []
        self._marking = False
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        if single:
            self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        # Or each repaint asks, row by row, whether a whole column is selected.
        header.setSelectionModel(QItemSelectionModel(self.arrays, self))
        header.setStretchLastSection(True)
        header.setResizeContentsPrecision(30)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        header.sortIndicatorChanged.connect(self._make_room_for_arrow)
        self.arrays.modelReset.connect(self._restore_marks)
        self.selectionModel().selectionChanged.connect(self._pick)

    def fill(self, columns: Sequence[Column], marked: Iterable[int] = ()) -> None:
        self._marked = list(marked)
        self.arrays.set_columns(columns)
        if columns and columns[-1].right_aligned:  # numbers would stand far off
            self.horizontalHeader().setStretchLastSection(False)
        self.fit_columns()

    def fit_columns(self) -> None:
        header = self.horizontalHeader()
        for column in range(len(self.arrays.columns) - header.stretchLastSection()):
            # Qt keeps room for the sorting arrow in every column, which pushes the last out of sight.
            spare = header.isSortIndicatorShown() and column != header.sortIndicatorSection()
            title = header.sectionSizeHint(column) - spare * header.fontMetrics().height()
            self.setColumnWidth(column, min(max(self.sizeHintForColumn(column) + 2, title), 260))

    def _make_room_for_arrow(self, column: int) -> None:
        if 0 <= column < len(self.arrays.columns):
            wanted = self.horizontalHeader().sectionSizeHint(column)
            self.setColumnWidth(column, max(self.columnWidth(column), wanted))

    def mark(self, items: Iterable[int]) -> None:
        """Select these items without reporting them as picked."""
        items = list(items)
        if set(items) != set(self._marked):
            self._marked = items
            self._restore_marks()

    def selectAll(self) -> None:
        if self.selectionMode() != QTableView.SelectionMode.SingleSelection:
            self.mark(())  # comparing with a scattered selection takes very long
            super().selectAll()

    def copy(self) -> None:
        self._copy(self.selected_items() or self.arrays.items.tolist(), self.arrays.columns)

    def copy_all(self) -> None:
        self._copy(self.arrays.items.tolist(), self.arrays.columns)

    def export(self) -> None:
        if requests := self.window().findChild(TableRequests):
            requests.asked.emit(self)

    def _copy(self, items: list[int], columns: Sequence[Column], *, titled: bool = True) -> None:
        rows = spreadsheet_rows(columns, items, QLocale().decimalPoint(), titled=titled)
        QApplication.clipboard().setText(joined(rows))

    def claims(self, event: QKeyEvent) -> bool:
        return any(map(event.matches, self.own_keys))

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and self.claims(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(_Keys.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("&Copy\tCtrl+C", self.copy)
        menu.addAction("Copy &All", self.copy_all)
        if self.window().findChild(TableRequests):
            menu.addAction("&Export as CSV…", self.export)

    def selected_rows(self) -> list[int]:
        spans = self.selectionModel().selection().toList()
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def selected_items(self) -> list[int]:
        items = self.arrays.items
        return items[[row for row in self.selected_rows() if row < len(items)]].tolist()

    def _pick(self) -> None:
        if not self._marking:
            self._marked = self.selected_items()
            self.picked.emit(self._marked)

    def _restore_marks(self) -> None:
        model, selection = self.arrays, QItemSelection()
        marked = np.isin(model.items, self._marked).astype(int)
        runs = np.flatnonzero(np.diff(marked, prepend=0, append=0)).reshape(-1, 2).tolist()
        for first, past in runs:
            selection.select(model.index(first, 0), model.index(past - 1, model.columnCount() - 1))
        flags = QItemSelectionModel.SelectionFlag
        self._marking = True
        self.selectionModel().clearSelection()  # comparing two scattered selections takes very long
        self.selectionModel().select(selection, flags.Select)
        if runs:
            self.selectionModel().setCurrentIndex(model.index(runs[0][0], 0), flags.NoUpdate)
        self._marking = False
