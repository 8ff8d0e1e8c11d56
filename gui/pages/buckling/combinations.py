"""The critical factor of every combination."""

from functools import partial
from typing import cast

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent

from ....core.analyses.buckling.survey import LoadFactor, combination_factors
from ....core.model.combinations import describe_scaling, find_combination
from ....core.model.frame import Frame
from ....core.presentation.buckling.wording import describe_other_loads
from ....core.presentation.wording import format_factor
from ...base.document import Document
from ...widgets.table_model import Column
from ...widgets.table_page import TablePage
from ..live import Live
from .analysis import Analysis


class CombinationTable(TablePage):
    """Solves after the main analysis, so as never to hold it up."""

    changed = Signal()

    def __init__(self, document: Document, analysis: Analysis) -> None:
        super().__init__(single=True)
        self._document, self._analysis = document, analysis
        self.live = Live(self, secondary=True)
        self._surveyed: Frame | None = None
        self.live.changed.connect(self._refresh)
        self.table.picked.connect(self._choose)
        document.changing.connect(self._expire)
        document.replaced.connect(self._start_afresh)
        document.load_changed.connect(self._mark_analysed)
        analysis.changed.connect(self._survey)
        self._refresh()

    @property
    def factors(self) -> list[LoadFactor]:
        return cast(list[LoadFactor], self.live.value or [])

    def caution(self) -> str:
        """What someone who looks only at the analysed combination would miss."""
        if self.live.outdated or self._analysis.next_step:
            return ""
        return describe_other_loads(self.factors, self._document.load)

    def _expire(self) -> None:
        if self._document.frame is not self._surveyed:
            self._surveyed = None
            self.live.expire()

    def _start_afresh(self) -> None:
        self._surveyed = None
        self.live.clear()

    def _survey(self) -> None:
        frame = self._document.frame
        if self._analysis.at_rest and (frame is not self._surveyed or self.live.cancelled):
            self._surveyed = frame
            if len(frame.combinations) + len(frame.load_cases) > 1 or self.isVisible():
                self.live.submit(partial(combination_factors, frame))
            else:
                self._surveyed = None
                self.live.clear()
        elif self.isVisible() and not self.live.current:
            self._describe()

    def showEvent(self, event: QShowEvent) -> None:
        self._survey()

    def _refresh(self) -> None:
        live = self.live
        if not live.outdated and (self.factors or self.table.arrays.columns):
            self.table.fill(_columns(self._document.frame, self.factors) if self.factors else [])
            self._mark_analysed()
        self._describe()
        self.changed.emit()

    def _describe(self) -> None:
        live = self.live
        if live.cancelled:
            title = "Cancelled. F5 starts it anew."
        elif live.error:
            title = str(live.error)
        elif not live.current:
            title = "F5 solves." if self._analysis.waiting else "Solving…"
        elif self.factors:
            title = "The lowest critical factor of each, by the exact method. Click a row to analyse it."
        else:
            title = "The model has no loads."
        self.describe(title, outdated=live.outdated and bool(self.factors))

    def _mark_analysed(self) -> None:
        self.table.mark(index for index, item in enumerate(self.factors) if item.load == self._document.load)
        self.changed.emit()

    def _choose(self, items: list[int]) -> None:
        if items:
            self._document.choose_load(self.factors[items[0]].load)


def _columns(frame: Frame, factors: list[LoadFactor]) -> list[Column]:
    def outcome(item: LoadFactor) -> str:
        if item.governs:
            return "◀ Governs"
        return "No result" if item.refusal else "Does not buckle" if item.factor is None else ""

    return [
        Column("Combination" if frame.combinations else "Load case", [item.load for item in factors]),
        Column("Critical factor", np.array([item.factor for item in factors], float), show=format_factor),
        Column("Outcome", [outcome(item) for item in factors]),
        Column(
            "Note", [item.refusal or describe_scaling(find_combination(frame, item.load)) for item in factors]
        ),
    ]
