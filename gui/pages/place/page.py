"""Marks where the frame fails, and says how. It shows every kind of failure that no other page does."""

from ....core.presentation.summary.ladder import describe_failure
from ...widgets.basic import Text
from ..framework.marks import FailureMark
from ..framework.page import Context, ResultPage


class PlacePage(ResultPage):
    name = "place"
    marks_refusal = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, context.summary)
        self.note = Text(wrap=True)
        self.lay_out([self.note], [])

    def solve(self) -> None:
        self.context.summary.ask()

    def caption(self) -> str:
        text = describe_failure(self.failure) if self.failure else ""
        return text[:1].upper() + text[1:]

    def show_result(self) -> None:
        result = self.context.summary.result
        outcomes = result.outcomes.get(self.context.document.load or "", {}) if result else {}
        outcome = outcomes.get(self.kind or "")
        self.note.say(outcome.note if outcome else "")
        self.context.canvas.show_overlays(*([FailureMark(self.failure)] if self.failure else []))
