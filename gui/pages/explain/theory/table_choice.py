"""A choice of tables in the drawer, and the load factor field, for the topics that show matrices."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isinf

import numpy as np
from PySide6.QtWidgets import QComboBox, QWidget

from .....core.analyses.explain.theory.condensation import CondensedStiffness, Matrices
from .....core.presentation.columns import Column
from .....core.units.quantities import format_number
from ....widgets.basic import Text, holder, row
from ....widgets.table_page import TablePage
from ...framework.topic import Topic

MATRICES = ("Elastic matrix", "Geometric matrix", "Exact matrix")


@dataclass(frozen=True)
class CaptionedTable:
    caption: str
    columns: Sequence[Column] = ()


class TableChoice(TablePage):
    """Shows the table that `chooser` names. The topic finds a place for the chooser."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("Table")
        self.chooser.addItems(list(names))
        self.chooser.currentIndexChanged.connect(self._turn)
        self.table.setSortingEnabled(False)  # a matrix's rows go with its columns
        header = self.table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(64)
        self.clear()

    def clear(self) -> None:
        self.offer(())

    def offer(self, tables: Sequence[CaptionedTable]) -> None:
        """One for each name, or none."""
        self._tables = tables
        self._turn()

    def _turn(self) -> None:
        table = self._tables[self.chooser.currentIndex()] if self._tables else CaptionedTable("")
        self.table.fill(table.columns)
        for index, column in enumerate(table.columns):
            if not isinstance(column.values, np.ndarray):  # a formula is wider than a table allows
                self.table.resizeColumnToContents(index)
        self.describe(table.caption)
        self.copy.setVisible(bool(table.columns))


class MatrixTopic(Topic):
    """A choice of tables for the selection, at the critical load factor or at one that is typed."""

    follows_selection = True

    def lay_out_tables(self, names: Sequence[str], *items: QWidget) -> None:
        self.factor = self.factor_field("Critical", _check_factor)
        self.factor.setAccessibleName("Load factor")
        self.detail = self.tables = TableChoice(names)
        self.lay_out(labelled("Load factor", self.factor), labelled("Table", self.tables.chooser), *items)


def _check_factor(factor: float) -> str | None:
    return None if factor >= 0 else "The load factor cannot be negative. Leave it empty for the critical one."


def labelled(caption: str, field: QWidget) -> QWidget:
    label = Text(caption)
    label.setFixedWidth(label.fontMetrics().horizontalAdvance("Load factor") + 6)
    return holder(row(label, field))


def format_value(value: float, digits: int = 5) -> str:
    return "∞" if isinf(value) else format_number(value, digits)


def at_factor(loaded: CondensedStiffness) -> str:
    if loaded.factor == loaded.critical:
        return f"At the critical factor, {format_value(loaded.factor)}"
    aside = f"critical: {format_value(loaded.critical)}" if loaded.critical else "nothing buckles"
    return f"At a factor of {format_value(loaded.factor)} ({aside})"


def in_units(loaded: CondensedStiffness) -> str:
    return f"in {loaded.frame.units.force}, {loaded.frame.units.length} and rad"


def matrix_table(caption: str, labels: Sequence[str], matrix: np.ndarray) -> CaptionedTable:
    if np.isinf(matrix).any():
        caption += " ∞: a member is at a critical load of its own with clamped ends."
    columns = [
        Column(label, values, show=format_value) for label, values in zip(labels, matrix.T, strict=True)
    ]
    return CaptionedTable(caption, [Column("DOF", labels), *columns] if columns else ())


def matrix_tables(loaded: CondensedStiffness, matrices: Matrices, whose: str) -> list[CaptionedTable]:
    """In the order of MATRICES."""
    factor, units = format_value(loaded.factor), in_units(loaded)
    return [
        matrix_table(caption, matrices.labels, matrix)
        for caption, matrix in (
            (f"Elastic stiffness of {whose}, {units}.", matrices.elastic),
            (f"Geometric stiffness of {whose} at a factor of {factor}, {units}.", matrices.geometric),
            (f"Exact stiffness of {whose} at a factor of {factor}, {units}.", matrices.exact),
        )
    ]
