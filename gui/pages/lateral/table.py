"""Each member's out-of-plane factor, the lowest first."""

import numpy as np

from ....core.analyses.lateral.result import ASSUMPTIONS, LateralResult, unheld_warning
from ....core.model.edits.restraints import inner_restraints
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...base.document import Document
from ...widgets.table_model import Column
from ..framework.linked_table import LinkedTable


class LateralTable(LinkedTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._wanted: tuple[LateralResult | None, list[int]] = (None, [])
        self._shown = self._wanted
        self._status, self._outdated = "", False

    def present(self, result: LateralResult | None, early: list[int], status: str, *, outdated: bool) -> None:
        """`early` are the members that come before the in-plane factor; `status` replaces the title."""
        self._status, self._outdated = status, outdated and result is not None
        if not self._outdated:
            self._wanted = result, early
        self.refresh()

    def show_rows(self) -> None:
        result, early = self._wanted
        if self._shown != self._wanted:
            self._shown = self._wanted
            order = np.argsort(result.factors, kind="stable").tolist() if result else []
            self.fill(_columns(result, order, set(early)) if result else [])
        count = len(result.not_checked) if result else 0
        unchecked = f"{count:,} of {self.table.arrays.rowCount():,} not checked. " if count else ""
        unheld = f"{unheld_warning(result.unheld_joints)} " if result and result.unheld_joints else ""
        self.describe(self._status or unheld + unchecked + ASSUMPTIONS, outdated=self._outdated)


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
