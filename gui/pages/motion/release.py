"""Perturb and release: the damped vibration of the loaded frame after a small push."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, QTimer

from ....core.analyses.buckling.analysis import buckle
from ....core.analyses.explain.theory.vibration import DAMPING, NOMINAL_MASS, REACH, Release, Vibration
from ....core.model.frame import Frame, extent_of
from ....core.progress import Progress
from ....core.units.quantities import format_number
from ...base.worker import Job
from ...drawing.overlay import Displaced
from ...widgets.basic import Text, holder, push_button, row, slider
from ...widgets.plots import Level, Plot, Series
from ..framework.topic import Topic

_PERIOD = 0.8  # seconds on the screen for one swing without the growing loads
_SWINGS, _POINTS = 20, 17
_NUDGE, _GONE = 0.05, 6  # of the frame's size; and times that, at which it has run away
_VERDICTS = {
    "stable": ("Stable: it rings down and returns.", "accent"),
    "neutral": ("Neutral: it stays displaced.", "warning"),
    "unstable": ("Unstable: it runs away.", "error"),
}


@dataclass(frozen=True, eq=False)
class _Motion:
    vibration: Vibration
    shapes: np.ndarray
    joints: np.ndarray
    factors: np.ndarray
    frequencies: np.ndarray


def _solve(frame: Frame, load: str | None, progress: Progress) -> _Motion:
    vibration = Vibration(buckle(frame, 1, load=load, progress=progress), progress)
    factors = vibration.critical_factor * (1 - np.linspace(1, 0, 50) ** 2)  # closer where the curve is steep
    frequencies = np.array([vibration.release(factor).frequency for factor in factors])
    return _Motion(vibration, vibration.shapes(_POINTS), vibration.joint_shapes(), factors, frequencies)


class PerturbAndRelease(Topic):
    title = "Perturb and release"
    about = "Choose a load factor, nudge the frame, and watch its small damped motion."

    def build(self) -> None:
        self._motion: _Motion | None = None
        self._release: Release | None = None
        self.level = slider(round(100 * REACH), 60)
        self.level.setAccessibleName("Load, in percent of the critical load")
        self.factor, self.verdict = Text(wrap=True), Text(bold=True, wrap=True)
        self.figures, self.basis = Text(wrap=True), Text(tone="muted", wrap=True)
        self.caveat = Text(tone="warning", wrap=True)
        self.nudge = push_button("Nudge", self._let_go)
        self.critical = push_button("At critical", lambda: self.level.setValue(100))
        buttons = row(self.nudge, self.critical)
        self.lay_out(self.factor, self.level, buttons, self.verdict, self.figures, self.caveat, self.basis)
        self.frequency_plot, self.motion_plot = Plot("Frequency against load"), Plot("Motion against time")
        self.detail = holder(row(self.frequency_plot, self.motion_plot))
        self.timer, self._clock = QTimer(self, interval=25), QElapsedTimer()
        self._times = self._trace = np.zeros(0)
        self.timer.timeout.connect(self._move)
        self.level.valueChanged.connect(self._let_go)
        self.frequency_plot.picked.connect(self._pick)

    def job(self) -> Job:
        return partial(_solve, self.document.frame, self.document.load)

    def clear(self) -> None:
        super().clear()
        self._motion = None
        self.timer.stop()
        self.setEnabled(False)
        self.frequency_plot.empty()
        self.motion_plot.empty()

    def show_result(self, motion: _Motion) -> None:
        self._motion, vibration = motion, motion.vibration
        self.findings = vibration.result.findings
        self.setEnabled(True)
        critical = Level(vibration.critical_factor, "", vertical=True)
        self.frequency_plot.draw(
            "Load factor", "Lowest frequency (Hz)", [Series(motion.factors, motion.frequencies)], [critical]
        )
        count, nominal = len(vibration.nominal), ""
        if count:
            members = f"{count} members have" if count > 1 else "1 member has"
            nominal = f"; {members} no weight, so {NOMINAL_MASS:g} kg/m is assumed"
        self.basis.say(
            f"The mass is the members' own{nominal}. The loads add none. Damping is {100 * DAMPING:g} % of "
            f"critical. One second on the screen is {format_number(self._slowing(motion), 2)} s."
        )
        self.caveat.say(
            "Ties and supports act here as at the critical factor. Below a factor of "
            f"{format_number(vibration.true_from, 3)} others are slack or lifted, so the frequencies there "
            "are not the frame's own." * bool(vibration.true_from)
        )
        self._let_go()

    def _slowing(self, motion: _Motion) -> float:
        return 1 / (motion.frequencies[0] * _PERIOD)

    def _pick(self, factor: float, _frequency: float) -> None:
        if self._motion:
            self.level.setValue(round(100 * factor / self._motion.vibration.critical_factor))

    def _let_go(self) -> None:
        if not (motion := self._motion):
            return
        factor = motion.vibration.critical_factor * self.level.value() / 100
        release = self._release = motion.vibration.release(factor)
        self.factor.say(f"Load factor {format_number(factor)}, {self.level.value()} % of critical")
        self.verdict.say(*_VERDICTS[release.verdict])
        self.figures.say(
            f"Lowest frequency {format_number(release.frequency)} Hz; "
            f"{format_number(motion.frequencies[0])} Hz at a factor of 0."
        )
        self.frequency_plot.mark((factor, release.frequency))
        rows = motion.shapes.reshape(-1, motion.shapes.shape[-1])
        times = np.linspace(0, _SWINGS / motion.frequencies[0], 40 * _SWINGS)
        amplitudes = release.amplitudes(times)
        start = rows @ amplitudes[:, 0]
        trace = rows[abs(start).argmax()] @ amplitudes / start[abs(start).argmax()]
        kept = np.cumsum(abs(trace) > _GONE) == 0
        self._times, self._trace = times[kept], trace[kept]
        self.motion_plot.draw(
            "Time (s)", "Movement over the nudge", [Series(self._times, self._trace)], [Level(0, "")]
        )
        self._clock.start()
        self.timer.start()
        self._move()

    def _move(self) -> None:
        if not (self._motion and self._release):
            return
        time = min(self._clock.elapsed() / 1000 * self._slowing(self._motion), self._times[-1])
        if time == self._times[-1]:
            self.timer.stop()
        amplitudes = self._release.amplitudes(np.array([time]))[:, 0]
        shape, joints = self._motion.shapes @ amplitudes, self._motion.joints @ amplitudes
        size = extent_of(self._motion.vibration.result.frame)
        self.canvas.show_overlays(Displaced(shape, _NUDGE * size, joints=joints))
        self.motion_plot.mark((time, float(np.interp(time, self._times, self._trace))))
