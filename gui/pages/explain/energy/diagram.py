"""The bifurcation diagram, and the peak load against the imperfection."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QSpinBox

from .....core.analyses.explain.energy.branches import MAX_MODES
from .....core.analyses.explain.energy.diagram import Diagram, bifurcation_diagram
from .....core.analyses.path.point import PathPoint
from .....core.presentation.energy import diagram as words
from ....base.worker import Job
from ....widgets.basic import Text, holder, row
from ....widgets.plots import Level, Plot, Series
from ...framework.path_drawing import coordinates, displaced, nearest, reach, stability_series
from ...framework.topic import Topic

_IMPERFECT = ("support", "load", "held")  # roles, from the smallest imperfection


class BifurcationDiagram(Topic):
    title = "Bifurcation diagram"
    about = "Solid is stable, dashed unstable, and a dot critical. Click a point to see its shape."

    def build(self) -> None:
        self.diagram: Diagram | None = None
        self.point: PathPoint | None = None  # on show
        self.count = QSpinBox(maximum=MAX_MODES)
        self.count.setSpecialValueText("Auto")
        self.count.setToolTip("Auto: up to three, within five times the lowest factor")
        self.count.setAccessibleName("Critical points")
        self.chosen, self.critical, self.peaks = Text(bold=True, wrap=True), Text(wrap=True), Text(wrap=True)
        self.gaps, self.basis = Text(tone="warning", wrap=True), Text(tone="muted", wrap=True)
        self.plot, self.peak_plot = Plot("Bifurcation diagram"), Plot("Peak load against imperfection")
        plots = row(self.plot, self.peak_plot)
        plots.setStretch(0, 2)
        plots.setStretch(1, 1)
        self.detail = holder(plots)
        controls = row(Text("Critical points"), self.count)
        self.lay_out(controls, self.chosen, self.critical, self.gaps, self.peaks, self.basis)
        self.count.valueChanged.connect(self.request_changed)
        self.plot.picked.connect(self._pick)
        self.peak_plot.picked.connect(self._pick_peak)

    def job(self) -> Job:
        study = partial(
            bifurcation_diagram, self.document.frame, self.count.value() or None, load=self.document.load
        )
        return lambda progress: study(progress=progress)

    def clear(self) -> None:
        super().clear()
        self.diagram = self.point = None
        self.plot.empty()
        self.peak_plot.empty()

    def show_result(self, diagram: Diagram) -> None:
        self.diagram, self.findings, unit = diagram, diagram.findings, diagram.frame.units.length
        self.critical.say(words.describe_critical_points(diagram))
        self.gaps.say(words.describe_gaps(diagram))
        self.peaks.say(words.describe_peaks(diagram))
        self.basis.say(words.describe_basis(diagram))
        series, title = list(_series(diagram)), f"{words.abscissa_name(diagram)} ({unit})"
        self.plot.draw(title, "Load factor", series, x_range=_beside_legend(series))
        peaks = list(_peak_series(diagram))
        self.peak_plot.setVisible(bool(peaks))
        levels = [Level(each.point.factor, "Perfect") for each in diagram.critical[:1] if peaks]
        self.peak_plot.draw(
            f"Imperfection e in mode {diagram.mode} ({unit})", "Peak load factor", peaks, levels
        )
        name, points = "Fundamental path", diagram.fundamental.points
        if diagram.critical and (sides := [side.points for side in diagram.critical[0].sides]):
            name, points = "Branch 1", min(sides, key=lambda side: round(side[-1].factor, 6))
        self._show(name, next((point for point in points[1:] if point.kind), points[-len(points) // 3]))

    def _pick(self, x: float, y: float) -> None:
        if self.diagram:
            named = [(name, point) for name, points in _curves(self.diagram) for point in points]
            xy = coordinates([point for _, point in named])
            self._show(*named[nearest(xy, x, y, _pixel_size(self.plot))])

    def _pick_peak(self, x: float, y: float) -> None:
        if self.diagram and (peaks := [(each, each.peak) for each in self.diagram.imperfect if each.peak]):
            xy = np.array([(each.amplitude, peak.factor) for each, peak in peaks])
            each, peak = peaks[nearest(xy, x, y, _pixel_size(self.peak_plot))]
            self._show(words.imperfection_name(self.diagram, each.amplitude), peak)

    def _show(self, name: str, point: PathPoint) -> None:
        if not (diagram := self.diagram):
            return
        self.point = point
        self.chosen.say(words.describe_point(diagram, name, point))
        self.plot.mark((point.displacement, point.factor))
        sizes = [each.amplitude for each in diagram.imperfect if each.peak is point]
        self.peak_plot.mark((sizes[0], point.factor) if sizes else None)
        self.canvas.show_overlays(displaced(point), reach=reach(diagram.frame, [point]))
        self.canvas.set_slack(point.slack, point.lifted)


def _beside_legend(series: list[Series]) -> tuple[float, float]:
    """A range that leaves the legend a margin of its own: the curves fill every corner."""
    x = np.concatenate([each.points[:, 0] for each in series])
    low, high = np.nanmin(x), np.nanmax(x)
    return low - 0.04 * (high - low), high + 0.4 * (high - low)


def _pixel_size(plot: Plot) -> np.ndarray:
    return abs(plot.points_at(np.ones(2)) - plot.points_at(np.zeros(2)))


def _curves(diagram: Diagram) -> Iterator[tuple[str, tuple[PathPoint, ...]]]:
    yield "Fundamental path", diagram.fundamental.points
    for number, critical in enumerate(diagram.critical, 1):
        yield from ((f"Branch {number}", side.points) for side in critical.sides)
    for each in diagram.imperfect:
        if each.is_whole:
            yield words.imperfection_name(diagram, each.amplitude), each.curve.points


def _series(diagram: Diagram) -> Iterator[Series]:
    whole = [each for each in diagram.imperfect if each.is_whole]
    roles = dict(zip(sorted({abs(each.amplitude) for each in whole}), _IMPERFECT, strict=True))
    for each in whole:
        size = abs(each.amplitude)
        name = f"e = ±{size:g} {diagram.frame.units.length}"
        for series in stability_series(each.curve.points, roles[size], name):
            yield replace(series, weight="thin", name=name)
    perfect = [("member", "Fundamental", diagram.fundamental)]
    perfect += [("shape", "Branches", side) for critical in diagram.critical for side in critical.sides]
    for role, name, curve in perfect:
        yield from (replace(series, name=name) for series in stability_series(curve.points, role, name))
    xy = coordinates([point for _, _, curve in perfect for point in curve.points if point.kind])
    if len(xy):
        yield Series(xy[:, 0], xy[:, 1], "error", "dots")


def _peak_series(diagram: Diagram) -> Iterator[Series]:
    xy = np.array([(each.amplitude, each.peak.factor if each.peak else np.nan) for each in diagram.imperfect])
    if np.isnan(xy[:, 1]).all():
        return
    middle = int(np.searchsorted(xy[:, 0], 0))
    first = diagram.critical[0] if diagram.critical else None
    # The peaks on a rising branch do not tend to its critical point.
    rises = first is not None and first.point.kind == "bifurcation"
    perfect = first.point.factor if first else np.nan
    joins = [[0, np.nan if rises and xy[side, 1] > perfect else perfect] for side in (middle - 1, middle)]
    line = np.insert(xy, middle, joins, axis=0)
    yield Series(line[:, 0], line[:, 1], weight="thin")
    yield Series(xy[:, 0], xy[:, 1], style="dots")
