"""The ways in which the frame fails, lowest first, or why there are none."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from ....core.analyses.summary.failures import KINDS, Outcome
from ....core.analyses.summary.result import Failure
from ....core.model.combinations import (
    describe_scaling,
    design_loads,
    find_combination,
    limit_state_of,
    load_names,
)
from ....core.model.edits.properties import change_supports, lowest_joints
from ....core.presentation.wording import Statement
from ...widgets.basic import Line, Text, column, flat_button, push_button, row
from ..framework.page import Context
from ..framework.summary import IN_PLANE
from .navigator import Navigator
from .rung import Rung

LOOKING = "Looking for lower failures…"


class Ladder(QFrame):
    generate_asked = Signal()

    def __init__(self, context: Context, navigator: Navigator) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document, self._navigator = context.document, navigator
        self._analysis, self._summary = context.buckling, context.summary
        self._kinds: list[str] = []  # of the rungs on show
        self.caption, self.showing = Line(tone="muted"), Line(tone="muted")
        self.headline, self.detail = Text(scale=1.4, bold=True, wrap=True), Text(wrap=True)
        self.gap = Text(tone="warning", wrap=True)
        for text in (self.headline, self.detail, self.gap):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        tip = "Solve after every change. When this is off, F5 solves."
        self.live = flat_button("Live", tip, run=context.scheduler.toggle_live_solve, checkable=True)
        self.live.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.again = push_button("Solve (F5)", self._analysis.solve)
        self.search = push_button("Look for lower failures", self._summary.ask)
        self.generate = push_button("Generate a frame…", self.generate_asked.emit)
        self.pin = push_button("Pin the lowest joints", self._pin_feet)
        for button in (self.generate, self.pin):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # the keys stay with the drawing
        self._rungs = [Rung(first=not number) for number in range(len(KINDS))]
        for number, rung in enumerate(self._rungs):
            rung.clicked.connect(partial(self._choose, number))
            rung.stepped.connect(lambda step, number=number: self._choose(number + step))
        above = column(row((self.caption, 1), self.live), self.headline, self.detail, margins=(6, 0, 0, 1))
        below = column(
            self.showing, self.gap, self.search, self.again, self.generate, self.pin, margins=(6, 1, 4, 0)
        )
        for layout in (above, below):
            layout.setSpacing(3)
        lines = {page.ladder_line: page for page in context.pages if page.ladder_line}
        for line, page in lines.items():
            line.clicked.connect(lambda _=False, page=page: navigator.show_page(page))
        self.setLayout(column(above, *self._rungs, below, *lines, spacing=1, margins=(4, 4, 4, 5)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._document.replaced.connect(self._start_afresh)
        for signal in (
            self._analysis.changed,
            self._summary.changed,
            self._summary.invalidated,
            self._document.load_changed,
            navigator.changed,
            context.scheduler.live_solve_changed,
            *(page.controller.changed for page in context.pages if page.second_view()),
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def rungs(self) -> list[Rung]:
        return self._rungs[: len(self._kinds)]

    def _choose(self, number: int, _checked: bool = False) -> None:
        if 0 <= number < len(self.rungs):
            rung = self.rungs[number]
            rung.setFocus()
            self._navigator.show_failure(rung.kind, rung.failure.load if rung.failure else None)

    def _pin_feet(self) -> None:
        frame = self._document.committed
        self._document.apply(
            "Set support", change_supports(frame, lowest_joints(frame), x="fixed", y="fixed")
        )

    def _start_afresh(self) -> None:
        self._kinds = []
        self._refresh()

    def _refresh(self) -> None:
        analysis, summary = self._analysis, self._summary
        gap = summary.why_incomplete()
        self._fill(self._live_failures(), awaited=summary.pending)
        old = analysis.outdated and bool(analysis.value or analysis.error) and not summary.complete
        statement = self._statement()
        self.headline.say(statement.headline, statement.tone)
        self.detail.say(statement.detail)
        for text in (self.headline, self.detail):
            text.setEnabled(not old)
        self.caption.say(*self._caption(old=old))
        self.showing.say(self._showing() if self._kinds else "")
        self.gap.say("" if analysis.error and summary.error else gap)
        self.search.setVisible(bool(gap) and not (summary.current or analysis.waiting))
        self.again.setVisible(analysis.waiting and not analysis.next_step)
        frame = self._document.committed
        self.generate.setVisible(not frame.members)
        self.pin.setVisible(bool(analysis.next_step) and not frame.supports and len(lowest_joints(frame)) > 1)
        self.live.setChecked(analysis.scheduler.live_solve)

    def _live_failures(self) -> list[tuple[Failure, bool]]:
        """Under the analysed load, without waiting for the summary. With each, whether it is outdated."""
        solution, page, found = self._analysis.value, self._navigator.page, []
        if solution and solution.exact.modes and not self._analysis.next_step:
            mode = solution.exact.modes[0]
            failure = Failure(mode.factor, IN_PLANE, solution.exact.load, Outcome(mode.factor, mode.drivers))
            found.append((failure, self._analysis.outdated))
        if failure := page.live_failure():
            found.append((failure, page.controller.outdated))
        return found

    def _fill(self, live: list[tuple[Failure, bool]], *, awaited: bool) -> None:
        """While more is `awaited`, the kinds that were on the ladder keep their rungs, so nothing jumps."""
        result = None if self._summary.unfinished else self._summary.result
        found = {each.kind: each for each in result.ladder} if result else {}
        for failure, _ in () if self._summary.complete else live:
            found[failure.kind] = min(found.get(failure.kind, failure), failure, key=lambda each: each.factor)
            found = dict(sorted(found.items(), key=lambda item: item[1].factor))
        slots, rising = list(dict.fromkeys([*self._kinds, *found] if awaited else found)), iter(found)
        self._kinds = [next(rising) if kind in found else kind for kind in slots]
        frame = self._document.frame
        sure = bool(self._summary.complete) and not any(each.outcome.unheld_joints for each in found.values())
        for number, (rung, kind) in enumerate(zip(self._rungs, self._kinds, strict=False)):
            if failure := found.get(kind):
                known = failure.load in load_names(frame)
                rung.present(
                    failure,
                    lowest=not number and sure,
                    only_load=len(load_names(frame)) == 1,
                    outdated=any(failure is each and outdated for each, outdated in live),
                    scaling=describe_scaling(find_combination(frame, failure.load)) if known else "",
                )
            else:
                rung.await_(kind)
            rung.select(self._navigator.shows(kind, failure.load if failure else self._document.load))
        for number, rung in enumerate(self._rungs):
            rung.setVisible(number < len(self._kinds))

    def _statement(self) -> Statement:
        """What stands in place of the rungs, or why the analysed load has no result."""
        analysis = self._analysis
        if analysis.next_step or analysis.error:
            return analysis.why_no_value()
        if self._kinds:
            return Statement("")
        if not analysis.result:
            return analysis.why_no_value()
        if not analysis.result.conservative:
            return Statement(
                "It may flutter",
                "No buckling factor was found, but following loads can make it unstable without one.",
                "warning",
            )
        return Statement("No combination fails" if analysis.mode else "Does not buckle under these loads")

    def _caption(self, *, old: bool) -> tuple[str, str]:
        analysis, summary = self._analysis, self._summary
        if old:
            why = ": cancelled" if analysis.cancelled else "" if analysis.waiting else ": solving…"
            return f"Out of date{why}", "warning"
        if analysis.next_step:
            return "Next step", "muted"
        if summary.pending and not analysis.waiting:
            return LOOKING, "warning"
        return "Critical load factor αcr" if self._kinds == [IN_PLANE] else "Load factor at failure", "muted"

    def _showing(self) -> str:
        frame, load, result = self._document.frame, self._document.load, self._summary.complete
        loads = design_loads(frame)
        if self._navigator.page.ladder_line:  # the line stays, or the buttons below it would jump
            return f"Showing every {'combination' if frame.combinations else 'case'}" * (len(loads) > 1)
        if load not in loads and limit_state_of(frame, load) != "ultimate":
            return "Of the ultimate ones; an SLS is shown"
        if load not in loads:
            return "Of the combinations; one case is shown" if result else "One case is shown"
        if len(loads) < 2:
            return ""
        if not (result and result.lowest):
            return f"Showing '{load}'"
        if result.lowest.load == load:
            return f"Showing the governing {'combination' if frame.combinations else 'case'}"
        return f"Showing '{load}', which does not govern"
