"""The static analyses and load-displacement curves that run on the worker thread."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ....core.analyses.static.analysis import StaticAnalysis
from ....core.analyses.static.envelope import Envelope, envelope
from ....core.analyses.static.first_yield import FirstYield, first_yield
from ....core.analyses.static.load_curve import CurvePoint, load_curve
from ....core.errors import ModelError, PastCritical
from ....core.fem.prepared import PreparedModel
from ....core.model.frame import Frame
from ....core.progress import Progress
from ...drawing.results.response import (
    MAX_FACTOR_WITHOUT_BUCKLING,
    VIEWS,
    Response,
    ResponseRequest,
    SampledResult,
    View,
)
from ...drawing.results.traces import trace


class ResponseSolver:
    """One frame under one load. Keeps what the next request can use, so call it from one thread at a time."""

    def __init__(self, frame: Frame, load: str | None) -> None:
        self.frame, self.load = frame, load
        self._analysis: StaticAnalysis | None = None
        self._envelopes: dict[int, Envelope] = {}
        self._references: dict[View, float] = {}

    def solve(self, request: ResponseRequest, progress: Progress) -> Response:
        if request.envelope:
            return self._envelope(request, progress)
        analysis = self._analysis = self._analysis or StaticAnalysis(
            PreparedModel(self.frame, self.load, progress)
        )
        analysis.progress.target = progress
        try:
            result = analysis.at(request.factor, request.order)
        except PastCritical as refusal:
            return Response(self.frame, request, critical=analysis.critical_factor, refusal=refusal)
        progress("Drawing the diagrams")
        view, critical = request.view, result.critical_factor
        first = SampledResult(analysis.at(request.factor, 1), view) if request.order == 2 else None
        if request.factor != 1 and view not in self._references:
            self._references[view] = SampledResult(
                analysis.at(critical or MAX_FACTOR_WITHOUT_BUCKLING, 1), view
            ).trace.size
        reference = self._references[view] if request.factor != 1 else 0.0
        return Response(
            self.frame, request, [SampledResult(result, view)], first, critical, reference=reference
        )

    def _envelope(self, request: ResponseRequest, progress: Progress) -> Response:
        if request.order not in self._envelopes:
            self._envelopes[request.order] = envelope(self.frame, request.order, progress)
        found, view = self._envelopes[request.order], request.view
        progress("Drawing the diagrams")
        sampled, bounds = [SampledResult(result, view) for result in found.results], []
        if sampled and view != "shape":
            numbers = max(sampled, key=lambda each: each.trace.size).numbers
            bounds = [trace(bound, numbers, VIEWS[view][1]) for bound in found.bounds(view)]
        return Response(self.frame, request, sampled, envelope=found, bounds=bounds)


@dataclass(frozen=True, eq=False)
class LoadCurves:
    """The load-displacement curves and first yield, which do not depend on the chosen load factor."""

    frame: Frame
    critical: float | None
    by_order: dict[int, list[CurvePoint]]
    first_yield: FirstYield | None  # None if it could not be found


def load_curves(frame: Frame, load: str | None, order: int, progress: Progress) -> LoadCurves:
    analysis = StaticAnalysis(PreparedModel(frame, load, progress))
    critical, yielding = analysis.critical_factor, None
    # Evenly spaced, then closer where the amplification climbs.
    factors = (critical or MAX_FACTOR_WITHOUT_BUCKLING) * np.r_[0:0.75:0.075, 0.75:0.96:0.025]
    curves = {1: load_curve(analysis, 1, factors[[0, 2, 5, 9, -1]].tolist())}
    if order == 2:
        curves[2] = load_curve(analysis, 2, factors.tolist())
    with suppress(ModelError):
        yielding = first_yield(analysis, order)
    return LoadCurves(frame, critical, curves, yielding)
