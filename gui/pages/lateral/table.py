"""Each member's out-of-plane factor, the lowest first."""

import numpy as np
from PySide6.QtGui import QShowEvent

from ....core.analyses.lateral.result import ASSUMPTIONS, LateralResult, unheld_warning
from ....core.model.edits.restraints import inner_restraints
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...base.document import Document, Selection
from ...widgets.table_model import Column
from ...widgets.table_page import TablePage


class LateralTable(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._wanted: tuple[LateralResult | None, list[int]] = (None, [])
        self._shown = self._wanted
        self._status, self._outdated = "", False
        self._names: list[str] = []  # of the frame in the table, which may be older than the document's
        self.table.picked.connect(self._select)
        document.selection_changed.connect(self._follow_selection)

    def present(self, result: LateralResult | None, early: list[int], status: str, *, outdated: bool) -> None:
        """`early` are the members that come before the in-plane factor; `status` replaces the title."""
        self._status, self._outdated = status, outdated and result is not None
        if not self._outdated:
            self._wanted = result, early
        if self.isVisible():
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result, early = self._wanted
        if self._shown != self._wanted:
            self._shown = self._wanted
            order = np.argsort(result.factors, kind="stable").tolist() if result else []
            self._names = [result.frame.members[index].id for index in order] if result else []
            self.table.fill(_columns(result, order, set(early)) if result else [], self._selected())
        count = len(result.not_checked) if result else 0
        unchecked = f"{count:,} of {len(self._names):,} not checked. " if count else ""
        unheld = f"{unheld_warning(result.unheld_joints)} " if result and result.unheld_joints else ""
        self.describe(self._status or unheld + unchecked + ASSUMPTIONS, outdated=self._outdated)

    def _selected(self) -> list[int]:
        chosen = self._document.selection.members
        return [item for item, name in enumerate(self._names) if name in chosen]

    def _follow_selection(self) -> None:
        self.table.mark(self._selected())

    def _select(self, items: list[int]) -> None:
        names = frozenset(self._names[item] for item in items)
        self._document.select(Selection(members=names.intersection(self._document.frame.member_index)))


def _columns(result: LateralResult, order: list[int], early: set[int]) -> list[Column]:
    members, factors = [result.frame.members[index] for index in order], result.factors[order]
    kinds, notes, bounded = [], [], set(result.upper_bounds)
    for index, member in zip(order, members, strict=True):
        if reason := result.not_checked.get(member.id):
            kinds.append("Not checked")
            notes.append(reason)
            continue
        otherwise = "Under held loads" if result.factors[index] == 0 else "Does not buckle"
        kind = result.kinds[index] or otherwise
        kinds.append(f"Unsafe unless braced ({kind})" if member.id in bounded else kind.capitalize())
        first = "Before the in-plane factor. " if index in early else ""
        notes.append((first + result.notes.get(member.id, "")).strip())
    unit, scale = shown_unit(Quantity.MOMENT, result.frame.units)
    restraints = np.array([len(inner_restraints(member.lateral_restraints)) for member in members], float)
    return [
        Column("Member", [member.id for member in members]),
        Column(
            "Factor",
            np.where(np.isfinite(factors), factors, np.nan),
            "The load factor at which the member buckles out of the frame's plane",
            format_factor,
        ),
        Column("Buckling", kinds),
        Column(f"Mcr ({unit})", result.critical_moments[order] * scale, "The greatest moment at that factor"),
        Column("Restraints", restraints, "Lateral restraints between its ends", "{:.0f}".format),
        Column("Note", notes),
    ]
