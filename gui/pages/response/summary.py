"""The response at a glance, or why there is none."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from ....core.model.motion import has_following_loads
from ....core.presentation.static.wording import (
    describe_amplification,
    describe_balance,
    describe_caution,
    describe_equilibrium,
    describe_first_yield,
    describe_stress,
)
from ....core.presentation.wording import Statement, format_factor
from ....core.units.quantities import Quantity
from ...drawing.results.overlay import describe_level
from ...drawing.results.response import VIEWS, Response
from ...widgets.basic import Text, column, plain_tip, push_button
from .controller import ResponseController


class Summary(QFrame):
    def __init__(self, controller: ResponseController, has_rung: Callable[[], bool]) -> None:
        """First yield is left to the ladder while `has_rung`."""
        super().__init__()
        self.setObjectName("card")
        self._controller, self._has_rung = controller, has_rung
        self.caption = Text(tone="muted", wrap=True)
        self.headline = Text(scale=1.6, bold=True, wrap=True)
        self.detail, self.first_yield = Text(wrap=True), Text(wrap=True)
        self.amplification = Text(wrap=True, tip="Against the greatest first-order value, wherever that is")
        self.stress = Text(wrap=True, tip="|N|/A + |M|/W")
        self.caution = Text(tone="error", bold=True, wrap=True)
        self.balance = Text(tone="muted", wrap=True)
        self.again = push_button("Solve (F5)", controller.solve)
        self._texts = (
            *(self.headline, self.detail, self.caution, self.amplification),
            *(self.stress, self.first_yield, self.balance),
        )
        for text in (self.caption, *self._texts):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(column(self.caption, *self._texts, self.again, spacing=3, margins=(10, 8, 10, 8)))
        controller.changed.connect(self.refresh)
        controller.curves.changed.connect(self.refresh)

    def refresh(self) -> None:
        controller, response = self._controller, self._controller.response
        if not controller.in_front:
            return
        statement, old = self._statement(), controller.outdated and bool(controller.value or controller.error)
        caption = (
            "Next step" if controller.next_step else describe_level(response) if response else "Response"
        )
        self.caption.say("Out of date" if old else caption, "warning" if old else "muted")
        self.headline.say(statement.headline, statement.tone)
        self.detail.say(statement.detail)
        results = [each.result for each in response.sampled] if response else []
        self.caution.say(
            describe_caution(results, response.envelope.refused if response and response.envelope else ())
        )
        self.amplification.say(_amplification(response) if response else "")
        self.stress.say(describe_stress(results) if results else "")
        tells = response and not (response.envelope or self._has_rung())
        self.first_yield.say(self._first_yield() if tells else "")
        equilibrium = describe_equilibrium(results) if results else Statement("")
        self.balance.say(equilibrium.headline, equilibrium.tone)
        self.balance.setToolTip(plain_tip(describe_balance(results[0])) if len(results) == 1 else "")
        self.again.setVisible(controller.waiting and not controller.next_step)
        for text in self._texts:
            text.setEnabled(not old)

    def _statement(self) -> Statement:
        if not (response := self._controller.response):
            return self._controller.why_no_value()
        if refusal := response.refusal:
            # The refusal speaks of the combination's own loads, which may well be safe.
            why = str(refusal) if response.request.factor == 1 else "From there on no equilibrium is stable."
            if response.request.factor != 1 and has_following_loads(self._controller.frame):
                why += " Second order takes following loads as keeping their direction."
            return Statement(f"Critical at {format_factor(refusal.factor)}", why, "error")
        if not response.sampled:
            return Statement("No result", tone="error")
        worst, (name, quantity) = response.governing, VIEWS[response.request.view]
        if not worst.trace.size:
            return Statement(worst.numbers.text(0, quantity), f"No {name} anywhere")
        row = int(abs(worst.greatest.value).argmax())
        value = worst.greatest.value[row]
        text = worst.numbers.text(abs(value) if quantity is Quantity.MOMENT else value, quantity)
        under = f" under '{worst.result.load}'" if response.envelope else ""
        return Statement(text, f"Greatest {name}, in '{response.frame.members[row].id}'{under}")

    def _first_yield(self) -> str:
        search, curves = self._controller.curves, self._controller.curves.value
        if search.outdated or not curves or not curves.first_yield:
            return "First yield: not known" if search.current or search.cancelled else "First yield: …"
        return describe_first_yield(curves.first_yield, 3)


def _amplification(response: Response) -> str:
    if not (response.first and response.first.trace.size):
        return ""
    sampled = response.sampled[0]
    ratio = sampled.trace.size / response.first.trace.size
    return describe_amplification(sampled.result, ratio, with_estimate=response.request.view != "axial")
