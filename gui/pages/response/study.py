"""The worker's part: the analyses, and all that would be slow on the GUI thread."""

from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ....core.analyses.static.analysis import StaticAnalysis
from ....core.analyses.static.diagrams import Extremes
from ....core.analyses.static.envelope import Envelope, envelope
from ....core.analyses.static.first_yield import FirstYield, first_yield
from ....core.analyses.static.load_curve import CurvePoint, load_curve, travel
from ....core.analyses.static.result import StaticResult
from ....core.errors import ModelError, PastCritical
from ....core.model.frame import Frame
from ....core.presentation.static.number_format import NumberFormat
from ....core.progress import Progress
from ....core.units.quantities import Quantity
from .traces import Trace, points_for, trace

View = Literal["shape", "axial", "shear", "moment"]
VIEWS: dict[View, tuple[str, Quantity]] = {
    "shape": ("displacement", Quantity.DISPLACEMENT),
    "axial": ("axial force", Quantity.FORCE),
    "shear": ("shear force", Quantity.FORCE),
    "moment": ("bending moment", Quantity.MOMENT),
}
_WITHOUT_CRITICAL = 2.0  # where the slider ends if nothing buckles


@dataclass(frozen=True)
class Question:
    view: View = "shape"
    order: int = 2
    factor: float = 1.0
    envelope: bool = False

    @property
    def order_name(self) -> str:
        return "Second order" if self.order == 2 else "First order"


class Worked:
    """A result, with what it leaves until asked already worked out."""

    def __init__(self, result: StaticResult, view: View) -> None:
        self.result, self.peaks = result, CurvePoint.of(result)
        self.numbers = NumberFormat(result)
        points = points_for(len(result.frame.members))
        self.shape, self.initial = result.shape(points), result.initial_shape(points)
        diagram = travel(result) if view == "shape" else getattr(result, view)
        self.greatest: Extremes = diagram.peak
        self.trace = trace(diagram, self.numbers, VIEWS[view][1])
        self.slack, self.reactions = result.slack, result.reactions
        _ = result.findings, result.bar_buckling, result.balance, result.shear.peak

    def arrays_only(self) -> "Worked":
        """Enough to draw, but without `result`, which holds the whole analysis."""
        light = copy(self)
        del light.result
        return light


@dataclass(frozen=True, eq=False)
class Answer:
    frame: Frame
    question: Question
    worked: list[Worked] = field(default_factory=list)  # one, or an envelope's; none after a refusal
    first: Worked | None = None  # beside a second-order result
    critical: float | None = None
    refusal: PastCritical | None = None
    envelope: Envelope | None = None
    bounds: list[Trace] = field(default_factory=list)  # of an envelope of forces
    reference: float = 0.0  # the value that is drawn at full size, where the scale is fixed

    @property
    def top(self) -> float:
        """The greatest load factor that can be chosen."""
        return self.critical or _WITHOUT_CRITICAL

    @property
    def governing(self) -> Worked:
        return max(self.worked, key=lambda each: each.trace.size)


class Study:
    """One frame under one load. Keeps what the next question can use, so ask from one thread at a time."""

    def __init__(self, frame: Frame, load: str | None) -> None:
        self.frame, self.load = frame, load
        self._analysis: StaticAnalysis | None = None
        self._envelopes: dict[int, Envelope] = {}
        self._references: dict[View, float] = {}

    def answer(self, question: Question, progress: Progress) -> Answer:
        if question.envelope:
            return self._envelope(question, progress)
        analysis = self._analysis = self._analysis or StaticAnalysis(self.frame, self.load, progress)
        analysis.progress = progress
        try:
            result = analysis.at(question.factor, question.order)
        except PastCritical as refusal:
            return Answer(self.frame, question, critical=analysis.critical_factor, refusal=refusal)
        progress("Drawing the diagrams")
        view, critical = question.view, result.critical_factor
        first = Worked(analysis.at(question.factor, 1), view) if question.order == 2 else None
        if question.factor != 1 and view not in self._references:
            self._references[view] = Worked(analysis.at(critical or _WITHOUT_CRITICAL, 1), view).trace.size
        reference = self._references[view] if question.factor != 1 else 0.0
        return Answer(self.frame, question, [Worked(result, view)], first, critical, reference=reference)

    def _envelope(self, question: Question, progress: Progress) -> Answer:
        if question.order not in self._envelopes:
            self._envelopes[question.order] = envelope(self.frame, question.order, progress)
        found, view = self._envelopes[question.order], question.view
        progress("Drawing the diagrams")
        worked, bounds = [Worked(result, view) for result in found.results], []
        if worked and view != "shape":
            numbers = max(worked, key=lambda each: each.trace.size).numbers
            bounds = [trace(bound, numbers, VIEWS[view][1]) for bound in found.bounds(view)]
        return Answer(self.frame, question, worked, envelope=found, bounds=bounds)


@dataclass(frozen=True, eq=False)
class Growth:
    """What does not depend on the chosen load factor."""

    frame: Frame
    critical: float | None
    curves: dict[int, list[CurvePoint]]  # by order
    first_yield: FirstYield | None  # None if it could not be found


def growth(frame: Frame, load: str | None, order: int, progress: Progress) -> Growth:
    analysis = StaticAnalysis(frame, load, progress)
    critical, yielding = analysis.critical_factor, None
    # Evenly spaced, then closer where the amplification climbs.
    factors = (critical or _WITHOUT_CRITICAL) * np.r_[0:0.75:0.075, 0.75:0.96:0.025]
    curves = {1: load_curve(analysis, 1, factors[[0, 2, 5, 9, -1]].tolist())}
    if order == 2:
        curves[2] = load_curve(analysis, 2, factors.tolist())
    with suppress(ModelError):
        yielding = first_yield(analysis, order)
    return Growth(frame, critical, curves, yielding)
