"""An answer on the frame: the deflected shape or a diagram, the reactions, and the values at a point."""

from dataclasses import dataclass
from math import floor, log10

import numpy as np

from ....core.errors import listed
from ....core.model.frame import extent_of
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, format_number, shown_unit
from ...drawing.figure import Figure
from ...drawing.overlay import Displaced, Overlay
from ...drawing.painting.labels import Label, Notes, around
from ...drawing.painting.sheet import Sheet
from .diagrams import DASHES, DiagramPen
from .reactions import draw_reactions
from .study import VIEWS, Answer

_CONVENTIONS = {
    "axial": "tension positive (blue), compression negative (red)",
    "shear": "positive where it turns a piece clockwise",
    "moment": "drawn on the tension side",
}
_OVERSHOOT = 1.6  # how far a diagram may outgrow a fixed scale before the scale gives way


@dataclass(frozen=True, eq=False)
class ResponseOverlay(Overlay):
    answer: Answer
    compare: bool = True  # first order beside second
    reactions: bool = True
    outdated: bool = False

    def __post_init__(self) -> None:
        shaped = bool(self.answer.worked) and self.answer.question.view == "shape"
        object.__setattr__(self, "ghosts_frame", shaped)
        object.__setattr__(self, "fades_loads", bool(self.answer.worked))

    def draw(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        answer, colours = self.answer, sheet.colours
        if self.outdated:
            notes.key.append(("Out of date", colours.warning))
        if answer.refusal:
            text = f"No stable equilibrium: critical at a factor of {format_factor(answer.refusal.factor)}"
            notes.key.append((text, colours.error))
        if answer.envelope and answer.envelope.refused:
            notes.key.append(
                (f"Incomplete: without {listed(list(answer.envelope.refused), 3)}", colours.error)
            )
        if not answer.worked:
            return
        notes.key.append((describe_level(answer), colours.text))
        sheet.painter.setOpacity(0.4 if self.outdated else 1.0)
        (self._draw_shapes if answer.question.view == "shape" else self._draw_diagram)(sheet, figure, notes)
        if self.compare and answer.first:
            notes.key.append(("Dashed: first order", colours.muted))
        if self.reactions and not answer.envelope:
            draw_reactions(sheet, figure, answer.worked[0], notes)
        sheet.painter.setOpacity(1.0)

    def _full_size(self, size: float) -> float:
        """The value that is drawn at full size, for a drawing that reaches `size`."""
        answer = self.answer
        size = max(size, answer.first.trace.size if self.compare and answer.first else 0)
        return max(answer.reference, size / _OVERSHOOT) if answer.reference else size

    def _draw_shapes(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        answer, colours, worst = self.answer, sheet.colours, self.answer.governing
        flaw = max(float(abs(each.initial).max()) for each in answer.worked)
        size = max(self._full_size(worst.trace.size + flaw), flaw)
        scale = _rounded_down(0.6 * _depth(figure, 0.35) / size) if size else 1.0
        times = "at true scale" if scale == 1 else f"drawn × {format_number(scale)}"
        notes.key.append((f"Displacements {times}", colours.shape))
        if flaw and not answer.envelope:
            Displaced(worst.initial, scale, "warning", (1, 4)).draw(sheet, figure, notes)
            notes.key.append(("Dotted: the imperfect shape before loading", colours.warning))
        if self.compare and answer.first:
            Displaced(answer.first.shape, scale, "muted", DASHES, answer.first.slack).draw(
                sheet, figure, notes
            )
        for each in answer.worked:
            Displaced(each.initial + each.shape, scale, slack=each.slack).draw(sheet, figure, notes)
        if worst.trace.size:
            row = int(worst.greatest.value.argmax())
            lines = Displaced(worst.initial + worst.shape, scale).pixels(sheet, figure)
            point = lines[row, round(worst.greatest.at[row] * (lines.shape[1] - 1))]
            sheet.dots(point[None], 3.5, colours.shape)
            text = worst.numbers.text(worst.trace.size, Quantity.DISPLACEMENT)
            notes.labels.append(Label(text, colours.shape, around(point, 5)))

    def _draw_diagram(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        answer, view = self.answer, self.answer.question.view
        name, quantity = VIEWS[view]
        traces = answer.bounds or [answer.worked[0].trace]
        if not (size := self._full_size(max(each.size for each in traces))):
            notes.key.append((f"No {name} anywhere", sheet.colours.shape))
            return
        unit = shown_unit(quantity, answer.frame.units)[0]
        notes.key.append((f"{name.capitalize()} in {unit}, {_CONVENTIONS[view]}", sheet.colours.shape))
        pen = DiagramPen(sheet, figure, notes, view, _depth(figure, 0.15 if view == "axial" else 0.25) / size)
        for each in traces:
            pen.fill(each)
        if self.compare and answer.first:
            pen.dash(answer.first.trace)
        pen.label(traces)

    def probe(self, member: int, at: float) -> list[str]:
        answer = self.answer
        if self.outdated or not answer.worked:
            return []
        frame, text = answer.frame, answer.governing.numbers.text
        length = np.linalg.norm(np.diff(frame.coordinates[frame.connectivity[member]], axis=0))
        start, place = frame.members[member].nodes[0], (np.array([member]), np.array([at]))
        lines = [f"{frame.members[member].id}, {text(float(at * length), Quantity.LENGTH)} from {start}"]
        names = (("N", Quantity.FORCE), ("V", Quantity.FORCE), ("M", Quantity.MOMENT))
        names += (("ux", Quantity.DISPLACEMENT), ("uy", Quantity.DISPLACEMENT))
        beside = [answer.first] if self.compare and answer.first else []
        values = np.array(
            [
                [*(d.at(*place)[0] for d in (r.axial, r.shear, r.moment)), *r.displacement(*place)[0]]
                for r in (each.result for each in (*answer.worked, *beside))
            ]
        )
        for (name, quantity), column in zip(names, values.T, strict=True):
            if answer.envelope:
                lines.append(f"{name} {text(column.min(), quantity)} to {text(column.max(), quantity)}")
            else:
                plain = f" (first order {text(column[1], quantity)})" if beside else ""
                lines.append(f"{name} {text(column[0], quantity)}{plain}")
        return lines


def describe_level(answer: Answer) -> str:
    question = answer.question
    if answer.envelope:
        kind = "combination" if answer.frame.combinations else "load case"
        count = len(answer.worked)
        return f"{question.order_name}, envelope of {count} {kind}{'s' * (count != 1)}"
    level = "the design load" if question.factor == 1 else f"load factor {format_factor(question.factor)}"
    return f"{question.order_name} at {level}"


def _depth(figure: Figure, share: float) -> float:
    """A length for the largest ordinate: a share of a member, but in proportion to the whole frame."""
    extent = extent_of(figure.frame)
    return min(max(share * figure.typical_length, 0.1 * extent**2 / figure.lengths.sum()), share * extent / 3)


def _rounded_down(scale: float) -> float:
    decade = 10.0 ** floor(log10(scale))
    return decade * max((step for step in (1.5, 2, 3, 5, 8) if decade * step <= scale), default=1)
