"""The total potential energy against a mode's amplitude, with a ball in the well."""

from functools import partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, QTimer
from PySide6.QtWidgets import QSpinBox

from .....core.analyses.explain.energy.branches import MAX_MODES
from .....core.analyses.explain.energy.well import Section, Well, energy_well
from .....core.presentation.energy import well as words
from ....base.worker import Job
from ....widgets.basic import Text, push_button, row, slider
from ....widgets.plots import Plot, Series
from ...framework.path_drawing import displaced, reach
from ...framework.topic import Topic
from .ball import Ball

_STEPS, _CRITICAL, _START = 200, 150, 110  # places on the slider


class EnergyWell(Topic):
    title = "Energy well"
    about = (
        "The total potential energy. Slide the load through its critical value, or click to place the ball."
    )

    def build(self) -> None:
        self._well: Well | None = None
        self.section: Section | None = None
        self._usual = self._range = np.zeros(2)  # of the energy axis
        self._reach: np.ndarray | None = None
        self.ball, self.timer, self._clock = Ball(), QTimer(self, interval=25), QElapsedTimer()
        self.mode = QSpinBox(minimum=1, maximum=MAX_MODES)
        self.mode.setAccessibleName("Mode")
        self.level = slider(_STEPS, _START)
        self.level.setAccessibleName("Load factor")
        self.critical = push_button("At critical", lambda: self.level.setValue(_CRITICAL))
        self.kind, self.load, self.equilibria = Text(bold=True, wrap=True), Text(wrap=True), Text(wrap=True)
        self.caveats, self.basis = Text(tone="warning", wrap=True), Text(tone="muted", wrap=True)
        self.detail = self.plot = Plot("Energy against amplitude")
        # Nothing above the slider changes as it moves, so it stays under the pointer.
        controls = row(Text("Mode"), self.mode, self.critical)
        self.lay_out(controls, self.kind, self.level, self.load, self.equilibria, self.caveats, self.basis)
        self.mode.valueChanged.connect(self.request_changed)
        self.level.valueChanged.connect(self._reshape)
        self.plot.picked.connect(self._pick)
        self.timer.timeout.connect(self._roll)
        self.document.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self.mode.setValue(1)
        self.level.setValue(_START)

    def job(self) -> Job:
        study = partial(energy_well, self.document.frame, self.mode.value(), load=self.document.load)
        return lambda progress: study(progress=progress)

    def clear(self) -> None:
        super().clear()
        self._well = self.section = None
        self.timer.stop()
        self.level.setEnabled(False)
        self.critical.setEnabled(False)
        self.plot.empty()

    def show_result(self, well: Well) -> None:
        self._well, self.findings = well, well.findings
        self.level.setEnabled(True)
        self.critical.setEnabled(_passes_critical(well))
        self.kind.say(words.describe_kind(well))
        self.basis.say(words.describe_basis(well))
        self._usual = _usual_range([well.section(_factor(well, place)) for place in (_START, _STEPS)])
        ends = [well.point(well.factors[-1], amplitude) for amplitude in well.amplitudes[[0, -1]]]
        self._reach = reach(well.frame, ends)
        wells = well.section(self.factor).wells
        self.ball.amplitude = min(wells, key=abs, default=0.0)
        self._reshape()

    @property
    def factor(self) -> float:
        return _factor(self._well, self.level.value()) if self._well else 0.0

    def _reshape(self) -> None:
        if not (well := self._well):
            return
        section = self.section = well.section(factor := self.factor)
        self.load.say(words.describe_load(well, factor))
        self.equilibria.say(words.describe_section(well, factor, section))
        self.caveats.say(words.describe_caveats(well, section))
        x, y, units = section.amplitudes, section.energy, well.frame.units
        levels = np.append(self._usual, _levels(section))
        self._range = np.array([levels.min(), levels.max()])
        series = [
            Series(x, np.where(section.unstable, np.nan, y)),
            Series(x, np.where(section.unstable, y, np.nan), style="dashed"),
            Series(section.wells, np.interp(section.wells, x, y), "shape", "dots"),
            Series(section.humps, np.interp(section.humps, x, y), "error", "dots"),
        ]
        self.plot.draw(
            f"Amplitude of mode {well.mode} ({units.length})",
            f"Energy ({units.force}·{units.length})",
            series,
            y_range=tuple(self._range + np.ptp(self._range) * np.array([-0.1, 0.1])),
        )
        self._pick(self.ball.amplitude)

    def _pick(self, amplitude: float, _energy: float = 0.0) -> None:
        if self.section:
            self.ball.place(amplitude, self.section)
            self._clock.start()
            self.timer.start()
            self._show_ball()

    def _roll(self) -> None:
        if self.section and not self.ball.roll(
            self.section, self._range, min(self._clock.restart() / 1000, 0.2)
        ):
            self.timer.stop()
        self._show_ball()

    def _show_ball(self) -> None:
        if self._well and self.section:
            amplitude = self.ball.amplitude
            energy = float(np.interp(amplitude, self.section.amplitudes, self.section.energy))
            self.plot.mark((amplitude, max(energy, self._range[0] - 0.06 * np.ptp(self._range))), size=16)
            point = self._well.point(self.factor, amplitude)
            self.canvas.show_overlays(displaced(point), reach=self._reach)
            self.canvas.set_slack(point.slack, point.lifted)


def _levels(section: Section) -> np.ndarray:
    return np.interp(np.append(section.wells, section.humps), section.amplitudes, section.energy)


def _usual_range(sections: list[Section]) -> np.ndarray:
    """Of the energy axis, which holds still as the load moves. Steep flanks must not dwarf a shallow well."""
    energy = np.concatenate([section.energy for section in sections])
    levels = np.concatenate([[0], *map(_levels, sections)])
    room = max(1.5 * np.ptp(levels), 0.05 * np.ptp(energy))
    return np.clip([levels.min() - room, levels.max() + room], energy.min(), energy.max())


def _passes_critical(well: Well) -> bool:
    return well.kind != "leaning" and bool(well.factors[-1] > well.critical)


def _factor(well: Well, place: int) -> float:
    """The slider's steps are finest near the critical factor, where the well changes most."""
    lowest, highest = well.factors[[0, -1]]
    if not _passes_critical(well):
        return float(lowest + (highest - lowest) * place / _STEPS)
    step = (highest - well.critical) / (_STEPS - _CRITICAL)
    if place >= _CRITICAL:
        return float(well.critical + step * (place - _CRITICAL))
    below, span = 1 - place / _CRITICAL, well.critical - lowest
    even = min(step * _CRITICAL, span)
    return float(well.critical - even * below - (span - even) * below**5)
