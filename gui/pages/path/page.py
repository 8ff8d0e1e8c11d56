"""The Path page: the nonlinear equilibrium path, through snap-through and post-buckling."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider

from ....core.analyses.path.result import PathResult
from ....core.model.findings import Finding
from ....core.presentation.path.wording import describe_critical_points, describe_point
from ....core.presentation.wording import describe_error
from ...widgets.basic import Text, flat_button, holder, row
from ...widgets.plots import Plot
from ..framework.marks import FailureMark
from ..framework.page import Context, DrawerTable, ResultPage
from ..framework.path_drawing import coordinates, displaced, nearest, reach
from . import curve
from .controller import PathController
from .controls import Controls


class PathPage(ResultPage):
    name, title = "path", "Path"
    shows = ("snap_through", "nonlinear_buckling")
    tip = "Nonlinear analysis: snap-through and post-buckling"
    marks_refusal = False
    controller: PathController

    def __init__(self, context: Context) -> None:
        super().__init__(context, controller := PathController(context.scheduler))
        self.controls = Controls(controller)
        self._shown: PathResult | None = None
        self._reach: np.ndarray | None = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Point on the path")
        self.play = flat_button("", "Move the frame along the path", "mdi6.play", checkable=True)
        self.state, self.figures, self.critical = Text(wrap=True), Text(wrap=True), Text(wrap=True)
        self.plot, self.wide_plot = Plot("Equilibrium path", 170), Plot("Equilibrium path, wide")
        self.tables = [
            DrawerTable("path_plot", self.wide_plot, "Path plot", "mdi6.chart-line", "A wider plot", "Ctrl+7")
        ]
        scrubber = holder(row(self.play, self.slider))
        self.lay_out([self.controls], [self.plot, scrubber, self.figures, self.state, self.critical])
        self._player = QTimer(self, interval=60)
        self._player.timeout.connect(self._advance)
        self.play.toggled.connect(lambda playing: self._player.start() if playing else self._player.stop())
        self.slider.valueChanged.connect(self._show_point)
        for plot in (self.plot, self.wide_plot):
            plot.picked.connect(self._pick)
        controller.invalidated.connect(self.changed)

    def set_in_front(self, in_front: bool) -> None:
        self.play.setChecked(False)
        super().set_in_front(in_front)

    def open(self, kind: str | None) -> None:
        self._shown = None
        super().open(kind)
        self.changed.emit()
        if kind and self.controller.waiting:
            self.controller.solve()

    def solve(self) -> None:
        self.controls.start()

    def findings(self) -> Sequence[Finding]:
        """The rung that it shows says already that the path fails below the linearised factor."""
        if not (path := self.controller.path):
            return ()
        return [each for each in path.findings if not (self.kind and each.message == path.early_failure)]

    def _state(self) -> tuple[str, str]:
        controller = self.controller
        if step := controller.next_step:
            return step.detail, "muted"
        if controller.busy:
            return "Following the path…", "muted"
        if controller.current and controller.error:
            statement = describe_error(controller.error)
            return statement.detail, statement.tone
        if not controller.path:
            return "Out of date. Press Run." if controller.value else "Press Run to follow the path.", "muted"
        if not (controller.value and controller.value.converged):
            return "Cancelled. The points so far have not been checked for accuracy.", "warning"
        return "", ""

    def show_result(self) -> None:
        controller, current = self.controller, self.controller.path
        self.state.say(*self._state())
        self.critical.say(describe_critical_points(current) if current else "")
        for widget in (self.slider, self.play):
            widget.setEnabled(current is not None)
        for plot in (self.plot, self.wide_plot):
            curve.draw(plot, controller.value and controller.value.main, not current)
        if current and current is not self._shown:
            self._reach = reach(current.frame, current.points)
            self.slider.setMaximum(len(current.points) - 1)
            # Past a limit point a frame may hang inside out, which is no picture to begin with.
            wanted = ("limit", "bifurcation") if self.kind else ("limit",)
            critical = (number for number, point in enumerate(current.points) if point.kind in wanted)
            self.slider.setValue(next(critical, self.slider.maximum()))
        self._shown = current
        self._show_point()

    def _show_point(self) -> None:
        result = self.controller.path
        point = result.points[min(self.slider.value(), len(result.points) - 1)] if result else None
        for plot in (self.plot, self.wide_plot):
            plot.mark((point.displacement, point.factor) if point else None)
        self.figures.say(describe_point(result, point) if result and point else "")
        if self.controller.in_front:
            shapes = [displaced(point)] if point else []
            marks = [FailureMark(self.failure)] if self.failure else []
            self.context.canvas.show_overlays(*shapes, *marks, reach=self._reach if point else None)
            self.context.canvas.set_slack(point.slack if point else (), point.lifted if point else ())

    def _pick(self, x: float, y: float) -> None:
        if result := self.controller.path:
            self.slider.setValue(nearest(coordinates(result.points), x, y))
            self.slider.setFocus()

    def _advance(self) -> None:
        self.slider.setValue((self.slider.value() + 1) % (self.slider.maximum() + 1))
