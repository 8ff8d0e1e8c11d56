"""The drawer's tables: each member in the chosen mode, and the critical factor of every combination."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent

from ....core.analyses.buckling.governing import LoadFactor, combination_factors
from ....core.analyses.buckling.mode import Mode
from ....core.presentation.buckling.tables import combination_table, member_table
from ....core.presentation.buckling.wording import describe_other_loads
from ....core.presentation.wording import format_factor
from ...widgets.table_page import TablePage
from ..framework.buckling import BucklingController
from ..framework.controller import FollowUp, Job
from ..framework.linked_table import LinkedTable


class MemberTable(LinkedTable):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__(analysis.document)
        self._analysis = analysis
        self._mode: Mode | None = None
        analysis.changed.connect(self.refresh)

    def show_rows(self) -> None:
        analysis = self._analysis
        result, mode = analysis.result, analysis.mode if analysis.shape is not None else None
        if mode is not self._mode:
            self._mode = mode
            self.fill(member_table(result.frame, mode) if result and mode else [])
        if result and mode:
            title = f"Mode {analysis.mode_index + 1} at factor {format_factor(mode.factor)}"
            title += f", with the forces at buckling. {result.scaling}"
        elif analysis.mode:
            title = "Computing the member results…"
        else:
            title = "Forces and effective lengths appear here once the frame has a buckling mode."
        self.describe(title, outdated=analysis.outdated)


class _CombinationFactors(FollowUp[list[LoadFactor]]):
    title = "Combinations"
    uses_load = False
    table_open = False  # a lone load case is solved again only for the table

    def job(self) -> Job[list[LoadFactor]] | None:
        several = len(self.frame.combinations) + len(self.frame.load_cases) > 1
        return partial(combination_factors, self.frame) if several or self.table_open else None


class CombinationTable(TablePage):
    changed = Signal()

    def __init__(self, analysis: BucklingController) -> None:
        super().__init__(single=True)
        self._document, self._analysis = analysis.document, analysis
        self.survey = _CombinationFactors(analysis)
        self.survey.changed.connect(self._refresh)
        self.table.picked.connect(self._choose)
        self._document.load_changed.connect(self._mark_analysed)
        analysis.changed.connect(self._describe)
        self._refresh()

    @property
    def factors(self) -> list[LoadFactor]:
        return self.survey.value or []

    def caution(self) -> str:
        """What someone who looks only at the analysed combination would miss."""
        if self.survey.outdated or self._analysis.next_step:
            return ""
        return describe_other_loads(self.factors, self._document.load)

    def showEvent(self, event: QShowEvent) -> None:
        self.survey.table_open = True
        self.survey.update()
        self._describe()

    def hideEvent(self, event: QHideEvent) -> None:
        self.survey.table_open = False

    def _refresh(self) -> None:
        if self.survey.current and self.factors:
            self.table.fill(combination_table(self._document.frame, self.factors))
        elif not self.factors and self.table.arrays.columns:
            self.table.fill([])
        self._describe()
        self._mark_analysed()

    def _describe(self) -> None:
        if self.isVisible():
            about = "The lowest critical factor of each, by the exact method. Click a row to analyse it."
            title = self.survey.status_line() or (about if self.factors else "The model has no loads.")
            self.describe(title, outdated=self.survey.outdated and bool(self.factors))

    def _mark_analysed(self) -> None:
        self.table.mark(index for index, item in enumerate(self.factors) if item.load == self._document.load)
        self.changed.emit()

    def _choose(self, items: list[int]) -> None:
        if items:
            self._document.choose_load(self.factors[items[0]].load)
