"""The Path page, and what it puts on the canvas."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider, QWidget

from ....core.analyses.path.result import PathResult
from ....core.model.findings import Finding
from ....core.presentation.wording import describe_error, next_step
from ...base.document import Document
from ...canvas import Canvas
from ...drawing.overlay import Displaced
from ...widgets.basic import Text, flat_button, icon, row
from ...widgets.export_requests import ask_to_save
from ...widgets.plots import Plot
from ...widgets.table import Table, unseen_table
from ..buckling.analysis import Analysis
from ..page import DrawerTable, ResultPage
from . import curve
from .controls import Controls
from .run import PathRun


class PathPage(ResultPage):
    title = "Path"

    def __init__(self, document: Document, buckling: Analysis, canvas: Canvas) -> None:
        super().__init__()
        self._document, self._canvas = document, canvas
        self.run = run = PathRun(document, buckling, self)
        self.live = run.live
        self.controls = Controls(document, run)
        self._shown: PathResult | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Point on the path")
        self.play = flat_button(tip="Move the frame along the path", checkable=True)
        self.copy = flat_button(tip="Copy the points, for a spreadsheet")
        self.save = flat_button(tip="Save the points as CSV")
        self.save.setIcon(icon("mdi6.content-save-outline"))
        self._table = unseen_table(self, "Path")
        self.play.setIcon(icon("mdi6.play"))
        self.copy.setIcon(icon("mdi6.content-copy"))
        self.state, self.figures, self.critical = Text(wrap=True), Text(wrap=True), Text(wrap=True)
        self.plot, self.wide_plot = Plot("Equilibrium path"), Plot("Equilibrium path, wide")
        self.plot.setFixedHeight(230)
        self.tables = [
            DrawerTable("path_plot", self.wide_plot, "Path Plot", "mdi6.chart-line", "A wider plot", "Ctrl+7")
        ]
        scrubber = QWidget()
        scrubber.setLayout(row(self.play, self.slider, self.copy, self.save))
        self.lay_out([self.controls], [self.plot, scrubber, self.figures, self.state, self.critical])
        self._player = QTimer(self, interval=60)
        self._player.timeout.connect(self._advance)
        self.play.toggled.connect(lambda playing: self._player.start() if playing else self._player.stop())
        self.copy.clicked.connect(lambda: self._points().copy_all())
        self.save.clicked.connect(lambda: ask_to_save(self._points()))
        self.slider.valueChanged.connect(self._show_point)
        for plot in (self.plot, self.wide_plot):
            plot.picked.connect(self._pick)
        run.changed.connect(self._show)
        run.changed.connect(self.changed)
        document.replaced.connect(run.forget)

    def set_in_front(self, in_front: bool) -> None:
        if not in_front:
            self.play.setChecked(False)
            self._canvas.show_overlays()
            self._canvas.set_slack(())
        self.run.set_in_front(in_front)

    def solve(self) -> None:
        self.controls.start()

    def findings(self) -> Sequence[Finding]:
        return self.run.current.findings if self.run.current else ()

    def caution(self) -> str:
        """That the linearised factor is unsafe, if the path of the present model shows it."""
        return self.run.current.early_failure if self.run.current else ""

    def _state(self) -> tuple[str, str]:
        run, live, document = self.run, self.live, self._document
        if step := next_step(document.frame, document.load, refused=live.error is not None):
            return step.detail, "muted"
        if live.runner.busy:
            return "Following the path…", "muted"
        if live.current and live.error:
            statement = describe_error(live.error)
            return statement.detail, statement.tone
        if not run.current:
            return "Out of date. Press Run." if run.result else "Press Run to follow the path.", "muted"
        if not run.settled:
            return "Cancelled. The points so far have not been checked for accuracy.", "warning"
        return "", ""

    def _show(self) -> None:
        run, current = self.run, self.run.current
        if not run.in_front:
            return
        self.state.say(*self._state())
        self.critical.say(curve.critical_points(current) if current else "")
        for widget in (self.slider, self.play, self.copy):
            widget.setEnabled(current is not None)
        self.save.setEnabled(current is not None and self.live.current)
        for plot in (self.plot, self.wide_plot):
            curve.draw(plot, run.result, run.others, not run.fresh)
        if current and current is not self._shown:
            self.slider.setMaximum(len(current.points) - 1)
            self.slider.setValue(self.slider.maximum())
        self._shown = current
        self._show_point()

    def _show_point(self) -> None:
        result = self.run.current
        point = result.points[min(self.slider.value(), len(result.points) - 1)] if result else None
        for plot in (self.plot, self.wide_plot):
            plot.mark((point.displacement, point.factor) if point else None)
        self.figures.say(curve.figures(result, point) if result and point else "")
        if self.run.in_front:
            self._canvas.show_overlays(*([Displaced(point.shape(33), slack=point.slack)] if point else []))
            self._canvas.set_slack(point.slack if point else ())

    def _pick(self, x: float, y: float) -> None:
        if result := self.run.current:
            xy = curve.coordinates(result)
            span = np.ptp(xy, axis=0)
            self.slider.setValue(int((((xy - (x, y)) / np.where(span, span, 1)) ** 2).sum(1).argmin()))
            self.slider.setFocus()

    def _advance(self) -> None:
        self.slider.setValue((self.slider.value() + 1) % (self.slider.maximum() + 1))

    def _points(self) -> Table:
        current = self.run.current
        self._table.arrays.set_columns(curve.columns(current, self.run.others) if current else [])
        return self._table
