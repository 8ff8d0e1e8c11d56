"""The place of a failure, marked on the frame."""

from dataclasses import dataclass

import numpy as np

from ....core.analyses.summary.result import Failure
from ....core.presentation.wording import format_factor
from ...drawing.figure import Figure
from ...drawing.overlay import Overlay
from ...drawing.painting.labels import Label, Notes, around
from ...drawing.painting.sheet import Sheet, faded


@dataclass(frozen=True)
class FailureMark(Overlay):
    failure: Failure
    text: str = ""  # in place of the name of its kind
    at: float | None = None  # the point of its first member, as a fraction of the length

    def draw(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        outcome, colour = self.failure.outcome, sheet.colours.error
        if outcome.members:
            chords = sheet.camera.to_screen(figure.chords[figure.member_rows(outcome.members)])
            sheet.lines(chords, faded(colour, 0.3), 13)
            at = 0.5 if self.at is None else self.at
            point = np.array([1 - at, at]) @ chords[0]
        elif outcome.nodes:
            point = sheet.camera.to_screen(figure.frame.coordinates[figure.node_rows(outcome.nodes)])[0]
        else:
            return
        if self.at is not None or not outcome.members:
            sheet.dots(point[None], 7, faded(colour, 0.3), colour)
        text = f"{self.text or self.failure.title} at {format_factor(self.failure.factor)}"
        notes.labels.insert(0, Label(text, colour, around(point, 10), essential=True))
