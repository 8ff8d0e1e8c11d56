"""Perturb and release: the motion of the loaded frame after it is pushed aside and let go."""

from functools import partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, QSignalBlocker, QTimer

from ....core.analyses.motion.release.analysis import release
from ....core.analyses.motion.release.result import DAMPING, ReleaseResult
from ....core.fields import convert, not_negative
from ....core.model.frame import Frame, end_points, extent_of
from ....core.presentation.motion.release import describe_basis, describe_push, describe_verdict
from ....core.progress import Progress
from ....core.units.quantities import Quantity, format_number, shown_unit
from ...base.worker import Job
from ...drawing.overlay import Displaced
from ...widgets.basic import Text, holder, push_button, row, slider
from ...widgets.fields import QuantityField
from ...widgets.plots import CURVE_ROLES, Level, Plot, Series
from ..framework.topic import Topic, form
from .damping import damping_ratio

_PERIOD = 0.8  # seconds on the screen for one swing at a factor of 0
_SHORTEST = 3  # seconds on the screen for the whole motion
_POINTS = 17
_VISIBLE, _FARTHEST = 0.01, 0.08  # of the frame's size: a smaller motion is magnified, but not past this
_REACH = 150  # % of the critical factor, on the slider


def _release(
    frame: Frame,
    load: str | None,
    factor: float | None,
    push: float | None,
    damping: float,
    progress: Progress,
) -> ReleaseResult:
    return release(frame, factor, push, damping, load=load, progress=progress)


def _not_zero(value: float) -> str | None:
    return None if value else "Give a push other than zero. A negative one pushes the other way."


class PerturbAndRelease(Topic):
    title = "Perturb and release"
    about = "Push the loaded frame the way it would buckle, and let go."

    def build(self) -> None:
        self.result: ReleaseResult | None = None
        self._critical: float | None = None
        self._scale = self._pace = 1.0
        self._reach = np.zeros((0, 2))
        self._units = units = self.document.frame.units
        self.factor = self.factor_field("60 % of critical", not_negative)
        self.push = QuantityField(Quantity.DISPLACEMENT, units, check=_not_zero, blank="Gentle")
        self.push.setToolTip("How far the frame is held aside. A negative push is the other way.")
        self.damping = QuantityField(Quantity.NUMBER, units, check=damping_ratio, blank=f"{DAMPING:g}")
        self.damping.setToolTip("Of critical damping, for the pushed shape at a load factor of 0.")
        self.level = slider(_REACH, 60)
        self.level.setTracking(False)
        self.level.setAccessibleName("Load, in percent of the critical load")
        self.level.setToolTip(f"The load factor, from 0 to {_REACH} % of critical")
        self.critical = push_button("At critical", lambda: self._load_to(100))
        self.again = push_button("Play again", self._play)
        self.verdict, self.outcome = Text(bold=True, wrap=True), Text(wrap=True)
        self.basis = Text(tone="muted", wrap=True)
        fields = form({"Load factor": self.factor, "Push": self.push, "Damping ratio": self.damping}, 4)
        buttons = row((self.level, 1), self.critical, self.again)
        self.lay_out(fields, buttons, self.verdict, self.outcome, self.basis)
        self.motion_plot, self.energy_plot = Plot("Displacement against time"), Plot("Energy against time")
        self.detail = holder(row(self.motion_plot, self.energy_plot))
        self.timer, self._clock = QTimer(self, interval=25), QElapsedTimer()
        self.timer.timeout.connect(self._advance)
        self.level.valueChanged.connect(self._load_to)
        self.push.committed.connect(self.request_changed)
        self.damping.committed.connect(self.request_changed)
        self.document.replaced.connect(self._forget)
        self.document.changing.connect(self._follow_units)
        for plot in self.motion_plot, self.energy_plot:
            plot.picked.connect(self._pause_at)

    def _forget(self) -> None:
        self._critical = None
        if self.push.value() is not None:
            self.push.set_value(None)
            self.request_changed.emit()

    def _follow_units(self) -> None:
        if (units := self.document.frame.units) != (old := self._units):
            self._units, push = units, self.push.value()
            self.push.set_units(units)
            self.push.set_value(push and convert(push, Quantity.DISPLACEMENT, old, units))

    def _load_to(self, percent: int) -> None:
        if self._critical:
            self.factor.set_value(self._critical * percent / 100)
            self.request_changed.emit()

    def job(self) -> Job:
        self._follow_units()
        damping = DAMPING if self.damping.value() is None else self.damping.value()
        frame, load = self.document.frame, self.document.load
        return partial(_release, frame, load, self.factor.value(), self.push.value(), damping)

    def clear(self) -> None:
        super().clear()
        self.result = None
        self.timer.stop()
        self.again.setEnabled(False)
        self.motion_plot.empty()
        self.energy_plot.empty()

    def show_result(self, result: ReleaseResult) -> None:
        self.result, self.findings, self._critical = result, result.findings, result.critical_factor
        self.again.setEnabled(True)
        for control in self.level, self.critical:
            control.setEnabled(bool(self._critical))
        if self._critical and not self.level.isSliderDown():
            with QSignalBlocker(self.level):
                self.level.setValue(round(min(100 * result.factor / self._critical, _REACH)))
        self._choose_scales(result)
        statement = describe_verdict(result)
        self.verdict.say(statement.headline, statement.tone)
        self.outcome.say(f"{describe_push(result)} {statement.detail}".strip())
        drawn = "at true scale" if self._scale == 1 else f"{self._scale:,.0f} times too large"
        self.basis.say(
            f"{describe_basis(result)} It is drawn {drawn}, and one second on the screen is "
            f"{format_number(self._pace, 2)} s."
        )
        self._plot(result)
        self._play()

    def _choose_scales(self, result: ReleaseResult) -> None:
        extremes = result.times[[result.displacements.argmin(), result.displacements.argmax()]]
        shapes = np.array([result.pose(time, 3).shape for time in extremes])
        size, swing = extent_of(result.frame), max(np.ptp(shapes, axis=0).max(), abs(result.push))
        wanted = min(3 * _VISIBLE * size / swing, _FARTHEST * size / abs(shapes).max())
        self._scale = 1.0 if wanted < 3 else float(f"{wanted:.1g}")
        self._pace = min(result.period / _PERIOD, result.times[-1] / _SHORTEST)
        self._reach = (end_points(result.frame) + self._scale * shapes[:, :, ::2]).reshape(-1, 2)

    def _plot(self, result: ReleaseResult) -> None:
        units, times, point = result.frame.units, result.times, result.monitored
        unit, scale = shown_unit(Quantity.DISPLACEMENT, units)
        levels = [Level(scale * result.start, "Before the push", label_at=0.98)]
        if result.rest is not None and abs(result.rest - result.start) > 0.2 * np.ptp(result.displacements):
            levels.append(Level(scale * result.rest, "Other state", label_at=0.98))
        title = f"{point.name}, u{point.axis} ({unit})"
        self.motion_plot.draw("Time (s)", title, [Series(times, scale * result.displacements)], levels)
        unit, scale = shown_unit(Quantity.MOMENT, units)
        energies = {
            "Kinetic": result.kinetic,
            "Potential": result.potential,
            "Their sum": result.kinetic + result.potential,
        }
        series = [
            Series(times, scale * values, role, name=name, weight="normal" if name == "Their sum" else "thin")
            for (name, values), role in zip(energies.items(), CURVE_ROLES, strict=False)
        ]
        self.energy_plot.draw("Time (s)", f"Energy ({unit})", series)

    def _play(self) -> None:
        self._clock.start()
        self.timer.start()
        self._show(0.0)

    def _advance(self) -> None:
        self._show(self._clock.elapsed() / 1000 * self._pace)

    def _pause_at(self, time: float, _value: float) -> None:
        self.timer.stop()
        self._show(max(time, 0.0))

    def _show(self, time: float) -> None:
        if not (result := self.result):
            return
        if time >= result.times[-1]:
            time = float(result.times[-1])
            self.timer.stop()
        pose = result.pose(time, _POINTS)
        shape = Displaced(pose.shape, self._scale, slack=pose.slack, joints=pose.joints)
        self.canvas.show_overlays(shape, reach=self._reach)
        for plot in self.motion_plot, self.energy_plot:
            curve = plot.series[-1]
            plot.mark((time, float(np.interp(time, result.times, np.asarray(curve.y)))))
