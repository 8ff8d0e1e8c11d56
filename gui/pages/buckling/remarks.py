"""What there is to say of the in-plane factor, beyond its rung."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ....core.analyses.buckling.governing import SwayFactor, lowest_sway_factor
from ....core.analyses.buckling.result import BucklingResult
from ....core.model.combinations import find_combination
from ....core.presentation.buckling.wording import describe_change, describe_no_modes, describe_ties
from ....core.presentation.wording import format_factor
from ...widgets.basic import Text, column
from ..framework.buckling import BucklingController
from ..framework.controller import FollowUp, Job


class SwaySearch(FollowUp[SwayFactor]):
    leader: BucklingController
    title = "Sway factor"

    def request(self) -> BucklingResult | None:
        return self.leader.result if self.leader.current else None

    def job(self) -> Job[SwayFactor] | None:
        result = self.request()
        if result and result.modes and all(mode.kind != "sway" for mode in result.modes):
            return partial(lowest_sway_factor, result)
        return None

    def describe(self) -> str:
        result, found = self.leader.result, self.value
        if not (result and result.modes) or result.modes[0].kind == "sway":
            return ""
        if swaying := next((mode for mode in result.modes if mode.kind == "sway"), None):
            return f"Lowest sway factor: {format_factor(swaying.factor)}"
        if self.cancelled or self.error:
            return "Lowest sway factor: not known"
        if self.outdated or not found:
            return f"Lowest sway factor: {'searching…' if self.busy else '…'}"
        if found.factor is not None:
            return f"Lowest sway factor: {format_factor(found.factor)}"
        return "No sway mode" if found.above is None else f"No sway mode below {format_factor(found.above)}"


def _outcome(result: BucklingResult | None) -> tuple[str, str]:
    """With its tone."""
    if result and not result.conservative:
        return "Under these following loads it may flutter first." if result.modes else describe_no_modes(
            result
        ), "warning"
    return f"No in-plane buckling under '{result.load}'." if result and not result.modes else "", ""


class Remarks(QWidget):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__()
        self._analysis, self._search = analysis, SwaySearch(analysis)
        self.outcome = Text(wrap=True)
        self.change = Text(wrap=True, tip="The in-plane factor, against that before the last edit or drag")
        self.sway = Text(wrap=True, tip="The lowest mode in which the joints move")
        self.scaling, self.slack = Text(tone="muted", wrap=True), Text(tone="muted", wrap=True)
        self._texts = self.outcome, self.change, self.sway, self.scaling, self.slack
        for text in self._texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(column(*self._texts, spacing=3))
        analysis.changed.connect(self._refresh)
        self._search.changed.connect(self._show_sway)
        self._refresh()

    def _refresh(self) -> None:
        analysis = self._analysis
        result, change = None if analysis.next_step else analysis.result, analysis.change
        for text in self._texts:
            text.setEnabled(not analysis.outdated)
        self.outcome.say(*_outcome(result))
        self.change.say(describe_change(*change) if result and change else "")
        holds = result and find_combination(result.frame, result.load).held
        self.scaling.say(result.scaling if result and holds else "")
        self.slack.say(describe_ties(result, analysis.mode) if result else "")
        self._show_sway()

    def _show_sway(self) -> None:
        self.sway.say(self._search.describe())
