"""The response at a glance, or why there is none."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout

from ....core.errors import listed
from ....core.units.quantities import Quantity, format_number
from ...widgets.basic import Text, plain_tip
from ..wording import Statement, describe_error, format_factor
from .drawing import describe_level
from .statics import Statics
from .study import VIEWS, Answer, Worked

_BALANCED = 1e-6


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
        statics, live, answer = self._statics, self._statics.live, self._statics.answer
        if not statics.in_front:
            return
        statement, old = self._statement(), live.outdated and bool(live.value or live.error)
        caption = "Next step" if statics.next_step else describe_level(answer) if answer else "Response"
        self.caption.say("Out of date" if old else caption, "warning" if old else "muted")
        self.headline.say(statement.headline, statement.tone)
        self.detail.say(statement.detail)
        self.caution.say(_caution(answer) if answer else "")
        self.amplification.say(_amplification(answer) if answer else "")
        worked = answer.worked if answer else []
        self.stress.say(_stress(worked) if worked else "")
        self.first_yield.say(self._first_yield() if answer and not answer.envelope else "")
        error = max((each.result.balance.error for each in worked), default=0)
        verdict = "Reactions balance" if error < _BALANCED else "Reactions miss the loads"
        self.balance.say(
            f"{verdict} (error {error:.0e})" if worked else "", "muted" if error < _BALANCED else "error"
        )
        self.balance.setToolTip(plain_tip(describe_balance(worked[0])) if len(worked) == 1 else "")
        self.again.setVisible(statics.waiting and not statics.next_step)
        for text in self._texts:
            text.setEnabled(not old)

    def _statement(self) -> Statement:
        statics, answer = self._statics, self._statics.answer
        if step := statics.next_step:
            return step
        if error := statics.live.error:
            return describe_error(error)
        if not answer:
            stopped = "Cancelled" if statics.live.cancelled else "Not solved yet"
            return Statement(stopped if statics.waiting else "Solving…")
        if refusal := answer.refusal:
            # The refusal speaks of the combination's own loads, which may well be safe.
            why = str(refusal) if answer.question.factor == 1 else "From there on no equilibrium is stable."
            return Statement(f"Critical at {format_factor(refusal.factor)}", why, "error")
        if not answer.worked:
            return Statement("No result", tone="error")
        worst, (name, quantity) = answer.governing, VIEWS[answer.question.view]
        if not worst.trace.size:
            return Statement(worst.numbers.text(0, quantity), f"No {name} anywhere", "accent")
        row = int(abs(worst.greatest.value).argmax())
        value = worst.greatest.value[row]
        text = worst.numbers.text(abs(value) if quantity is Quantity.MOMENT else value, quantity)
        under = f" under '{worst.result.load}'" if answer.envelope else ""
        return Statement(text, f"Greatest {name}, in '{answer.frame.members[row].id}'{under}", "accent")

    def _first_yield(self) -> str:
        growing, growth = self._statics.growing, self._statics.growth
        if growing.outdated or not growth or not growth.first_yield:
            return "First yield: not known" if growing.current or growing.cancelled else "First yield: …"
        found = growth.first_yield
        return f"{found.outcome(format_factor)} {found.omissions(3)}".strip()


def _caution(answer: Answer) -> str:
    if answer.envelope and answer.envelope.refused:
        return f"Incomplete: no result for {listed(list(answer.envelope.refused), 3)}."
    if buckled := [each.result for each in answer.worked if each.result.estimated_amplification is None]:
        factor = format_factor(buckled[0].critical_factor or 0)
        return f"Under '{buckled[0].load}' the frame buckles first, at a factor of {factor}."
    for result in (each.result for each in answer.worked):
        if (bar := result.bar_buckling) and bar.factor <= result.factor:
            factor = format_factor(bar.factor)
            return f"Under '{result.load}' bar '{bar.member}' buckles first, at a factor of about {factor}."
    return ""


def _amplification(answer: Answer) -> str:
    if not (answer.first and answer.first.trace.size):
        return ""
    worked = answer.worked[0]
    ratio, estimate = worked.trace.size / answer.first.trace.size, worked.result.estimated_amplification
    text = f"{format_number(ratio)} × first order"
    if estimate and answer.critical and answer.question.view != "axial":
        text += f"; 1/(1 − {'1' if answer.question.factor == 1 else 'λ'}/λcr) = {format_number(estimate)}"
    return text


def _stress(worked: list[Worked]) -> str:
    stresses = np.array([each.result.stress.highest.value for each in worked])
    if np.isnan(stresses).all():
        return "No stresses: the sections have no W."
    frame, worst = worked[0].result.frame, int(np.nanargmax(stresses)) % stresses.shape[1]
    unknown = any(frame.members[row].kind == "beam" for row in np.flatnonzero(np.isnan(stresses[0])))
    text = worked[0].numbers.text(np.nanmax(stresses), Quantity.STRESS)
    return f"{'Known stress' if unknown else 'Stress'} up to {text}, in '{frame.members[worst].id}'."


def describe_balance(worked: Worked) -> str:
    """The resultants that must cancel."""
    balance, text = worked.result.balance, worked.numbers.text
    parts = {"Loads": balance.loads, "Reactions": balance.reactions}
    if balance.foundation.any():
        parts["Foundations"] = balance.foundation
    lines = [
        f"{name}: Fx {text(x, Quantity.FORCE)}, Fy {text(y, Quantity.FORCE)}, M {text(m, Quantity.MOMENT)}."
        for name, (x, y, m) in parts.items()
    ]
    if worked.result.order == 2:
        lines.append(f"Axial forces on the sway: M {text(balance.second_order[2], Quantity.MOMENT)}.")
    return "\n".join([*lines, "Moments are about the origin."])
