"""The collapse load factor, or why there is none. Its caveats are on its rung and among the warnings."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QWidget

from ....core.analyses.collapse.result import CollapseResult
from ....core.model.combinations import find_combination
from ....core.presentation.collapse.wording import describe_collapse, describe_first_yield
from ....core.presentation.wording import describe_error, format_factor
from ....core.units.quantities import format_number
from ...widgets.basic import Text, column, plain_tip, push_button, row
from .controller import CollapseController


class Verdict(QWidget):
    def __init__(self, controller: CollapseController) -> None:
        super().__init__()
        self._controller = controller
        self.factor, self.meaning = Text(scale=2, bold=True), Text(wrap=True)
        self.bound = Text(tone="warning", bold=True)
        self.state = Text(wrap=True)
        self.state.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress = QProgressBar(maximum=0, textVisible=False)
        self.progress.setFixedSize(50, 10)
        self.button = push_button(
            "Run", lambda: controller.cancel() if controller.busy else controller.solve()
        )
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # the keys stay with the drawing
        self.setLayout(
            column(
                row(self.bound, self.factor, (self.meaning, 1), spacing=8),
                row((self.state, 1), self.progress, self.button),
                spacing=3,
            )
        )

    def refresh(self) -> None:
        controller, result = self._controller, self._controller.result
        self.state.say(*self._state())
        self.progress.setVisible(controller.busy and not controller.next_step)
        self.button.setText("Cancel" if controller.busy else "Run")
        self.button.setVisible(not (controller.current or controller.next_step))
        for text in (self.bound, self.factor, self.meaning):
            text.setEnabled(controller.current)
            text.setVisible(result is not None)
        if result:
            self._show(result)

    def _show(self, result: CollapseResult) -> None:
        statement, error = describe_collapse(result), result.error_estimate
        self.bound.say("" if result.complete else "At least")
        self.factor.say(format_factor(result.factor), statement.tone)
        if error is None:
            self.meaning.say("No peak was found")
        else:
            self.meaning.say(f"Collapse in the plane\nError about {format_number(100 * error, 2)} %")
        self.factor.setToolTip(plain_tip(f"{statement.detail}\n{result.scaling}"))

    def _state(self) -> tuple[str, str]:
        controller = self._controller
        if step := controller.next_step:
            return step.detail, "muted"
        if controller.busy:
            return ("Out of date: solving…", "warning") if controller.value else ("Solving…", "muted")
        if controller.current and controller.error:
            statement = describe_error(controller.error)
            return statement.detail, statement.tone
        if controller.current:
            return "", ""
        if controller.value:
            return "Out of date" + ": cancelled" * controller.cancelled, "warning"
        return "Cancelled" if controller.cancelled else "Not solved yet", "muted"


def describe_basis(result: CollapseResult) -> str:
    """What the factor multiplies unless that is every load, the imperfection, and first yield."""
    holds = bool(find_combination(result.frame, result.load).held)
    return " ".join(filter(None, (result.scaling * holds, result.imperfection, describe_first_yield(result))))
