"""The critical load factor αcr at a glance, or why there is none."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from ....core.analyses.buckling.governing import SwayFactor, lowest_sway_factor
from ....core.analyses.buckling.result import BucklingResult
from ....core.presentation.buckling.wording import describe_change, describe_result, describe_ties
from ....core.presentation.wording import Statement, format_difference, format_factor
from ...widgets.basic import Text, column, flat_button, push_button, row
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
        if not (result and result.modes):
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


class Summary(QFrame):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__()
        self.setObjectName("card")
        self._analysis, self._search = analysis, SwaySearch(analysis)
        self.caption = Text(tone="muted")
        self.factor = Text(scale=2.9, bold=True)
        self.headline = Text(scale=1.4, bold=True, wrap=True)
        self.kind = Text(tone="warning", tip="By finite elements, and how far that is from the exact factor")
        self.detail = Text(wrap=True)
        self.scaling = Text(tone="muted", wrap=True)
        self.sway = Text(bold=True, wrap=True, tip="The lowest mode in which the joints move")
        self.slack = Text(tone="muted", wrap=True)
        self.change = Text(wrap=True, tip="Against the factor before the last edit or drag")
        self.live = flat_button(
            "Live", "Solve after every change. When this is off, F5 solves.", checkable=True
        )
        self.live.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.live.clicked.connect(analysis.scheduler.toggle_live_solve)
        self.again = push_button("Solve (F5)", analysis.solve)
        self._texts = (
            self.factor,
            self.headline,
            self.change,
            self.sway,
            self.detail,
            self.scaling,
            self.slack,
        )
        for text in self._texts:
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        heading = row(self.caption, None, self.kind, self.live)
        self.setLayout(column(heading, *self._texts, self.again, spacing=4, margins=(10, 8, 10, 10)))
        analysis.changed.connect(self._refresh)
        analysis.scheduler.live_solve_changed.connect(self._refresh)
        self._search.changed.connect(self._show_sway)
        self._refresh()

    def _refresh(self) -> None:
        analysis = self._analysis
        self.live.setChecked(analysis.scheduler.live_solve)
        self.again.setVisible(analysis.waiting and not analysis.next_step)
        old = analysis.outdated and bool(analysis.value or analysis.error)
        for text in (*self._texts, self.kind):
            text.setEnabled(not old)
        caption = "Next step" if analysis.next_step else "Buckling"
        if (result := analysis.result) and not analysis.next_step:
            if result.modes:  # the difference from the exact factor leaves less room
                caption = "Factor αcr" if self._mesh_error() else "Critical load factor αcr"
            self._state(describe_result(result), result)
        else:
            self._state(analysis.why_no_value())
        if old:
            why = ": cancelled" if analysis.cancelled else "" if analysis.waiting else ": solving…"
            self.caption.say(f"Out of date{why}", "warning")
        else:
            self.caption.say(caption, "muted")

    def _state(self, statement: Statement, result: BucklingResult | None = None) -> None:
        is_number = bool(result and result.modes)
        change = self._analysis.change if is_number else None
        self.change.say(describe_change(*change) if change else "")
        self.factor.say(statement.headline if is_number else "", statement.tone)
        self.headline.say("" if is_number else statement.headline, statement.tone)
        self.detail.say(statement.detail)
        self.kind.say(self._mesh_error() if is_number else "")
        self.scaling.say(result.scaling if result else "")
        self.slack.say(describe_ties(result, self._analysis.mode) if result else "")
        self._show_sway()

    def _mesh_error(self) -> str:
        solution = self._analysis.value
        if solution and not solution.fe and self._analysis.options.method == "fe":
            return "Exact"
        if not (solution and solution.fe and solution.fe.modes and solution.exact.modes):
            return ""
        return f"FE: {format_difference(solution.fe.modes[0].factor, solution.exact.modes[0].factor)}"

    def _show_sway(self) -> None:
        self.sway.say(self._search.describe())
