"""The response at a glance, or why there is none."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout

from ....core.presentation.static.wording import (
    describe_amplification,
    describe_balance,
    describe_caution,
    describe_equilibrium,
    describe_first_yield,
    describe_stress,
)
from ....core.presentation.wording import Statement, describe_error, format_factor
from ....core.units.quantities import Quantity
from ...drawing.results.overlay import describe_level
from ...drawing.results.response import VIEWS, Response
from ...widgets.basic import Text, plain_tip
from .statics import Statics


class Summary(QFrame):
    def __init__(self, statics: Statics) -> None:
        super().__init__()
        self.setObjectName("card")
        self._statics = statics
        self.caption = Text(tone="muted", wrap=True)
        self.headline = Text(scale=1.6, bold=True, wrap=True)
        self.detail, self.amplification, self.stress, self.first_yield = (Text(wrap=True) for _ in range(4))
        self.caution = Text(tone="error", bold=True, wrap=True)
        self.balance = Text(tone="muted", wrap=True)
        self.amplification.setToolTip("Against the greatest first-order value, wherever that is")
        self.stress.setToolTip("|N|/A + |M|/W")
        self.again = QPushButton("Solve (F5)")
        self.again.clicked.connect(lambda: statics.solve())
        self._texts = (
            *(self.headline, self.detail, self.caution, self.amplification),
            *(self.stress, self.first_yield, self.balance),
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 10, 8)
        layout.setSpacing(3)
        for text in (self.caption, *self._texts):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(text)
        layout.addWidget(self.again)
        statics.changed.connect(self._refresh)
        statics.growing.changed.connect(self._refresh)

    def _refresh(self) -> None:
        statics, live, response = self._statics, self._statics.live, self._statics.response
        if not statics.in_front:
            return
        statement, old = self._statement(), live.outdated and bool(live.value or live.error)
        caption = "Next step" if statics.next_step else describe_level(response) if response else "Response"
        self.caption.say("Out of date" if old else caption, "warning" if old else "muted")
        self.headline.say(statement.headline, statement.tone)
        self.detail.say(statement.detail)
        results = [each.result for each in response.sampled] if response else []
        self.caution.say(
            describe_caution(results, response.envelope.refused if response and response.envelope else ())
        )
        self.amplification.say(_amplification(response) if response else "")
        self.stress.say(describe_stress(results) if results else "")
        self.first_yield.say(self._first_yield() if response and not response.envelope else "")
        equilibrium = describe_equilibrium(results) if results else Statement("")
        self.balance.say(equilibrium.headline, equilibrium.tone)
        self.balance.setToolTip(plain_tip(describe_balance(results[0])) if len(results) == 1 else "")
        self.again.setVisible(statics.waiting and not statics.next_step)
        for text in self._texts:
            text.setEnabled(not old)

    def _statement(self) -> Statement:
        statics, response = self._statics, self._statics.response
        if step := statics.next_step:
            return step
        if error := statics.live.error:
            return describe_error(error)
        if not response:
            stopped = "Cancelled" if statics.live.cancelled else "Not solved yet"
            return Statement(stopped if statics.waiting else "Solving…")
        if refusal := response.refusal:
            # The refusal speaks of the combination's own loads, which may well be safe.
            why = str(refusal) if response.request.factor == 1 else "From there on no equilibrium is stable."
            return Statement(f"Critical at {format_factor(refusal.factor)}", why, "error")
        if not response.sampled:
            return Statement("No result", tone="error")
        worst, (name, quantity) = response.governing, VIEWS[response.request.view]
        if not worst.trace.size:
            return Statement(worst.numbers.text(0, quantity), f"No {name} anywhere", "accent")
        row = int(abs(worst.greatest.value).argmax())
        value = worst.greatest.value[row]
        text = worst.numbers.text(abs(value) if quantity is Quantity.MOMENT else value, quantity)
        under = f" under '{worst.result.load}'" if response.envelope else ""
        return Statement(text, f"Greatest {name}, in '{response.frame.members[row].id}'{under}", "accent")

    def _first_yield(self) -> str:
        growing, curves = self._statics.growing, self._statics.curves
        if growing.outdated or not curves or not curves.first_yield:
            return "First yield: not known" if growing.current or growing.cancelled else "First yield: …"
        return describe_first_yield(curves.first_yield, 3)


def _amplification(response: Response) -> str:
    if not (response.first and response.first.trace.size):
        return ""
    sampled = response.sampled[0]
    ratio = sampled.trace.size / response.first.trace.size
    return describe_amplification(sampled.result, ratio, with_estimate=response.request.view != "axial")
