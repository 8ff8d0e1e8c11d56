"""Pulsating load: the unstable bands, their chart, and the motion at any point of it."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, QTimer
from PySide6.QtWidgets import QSpinBox

from ....core.analyses.motion.pulsating.analysis import MAX_BAND_MODES, bands_of
from ....core.analyses.motion.pulsating.chart import BandChart, band_chart
from ....core.analyses.motion.pulsating.response import Response, response
from ....core.analyses.motion.pulsating.result import PulsatingResult, UnstableBand
from ....core.errors import ModelError
from ....core.fem.prepared import PreparedModel
from ....core.fields import positive
from ....core.linalg.guard import analysis
from ....core.model.frame import Frame, extent_of
from ....core.presentation.motion.pulsating import (
    band_table,
    describe_amplitude,
    describe_principal,
    describe_response,
    describe_search,
)
from ....core.progress import Progress
from ....core.units.quantities import Quantity, format_number
from ...base.worker import Job
from ...drawing.overlay import Displaced
from ...widgets.basic import Text, column, flat_button, holder, row
from ...widgets.fields import QuantityField
from ...widgets.plots import Level, Plot, Series
from ...widgets.table import Table
from ..framework.topic import Topic, form
from .damping import damping_ratio

_SWING = 0.6  # seconds on the screen
_SIZE = 0.08  # of the greatest movement, over the frame's size
_ROWS = 6  # of the table, before it scrolls


@dataclass(frozen=True, eq=False)
class _Bands:
    result: PulsatingResult
    chart: BandChart
    shapes: np.ndarray  # (members, points, 2, shapes of the modal model)
    joints: np.ndarray


def _solve(
    frame: Frame, load: str | None, amplitude: float | None, damping: float, modes: int, progress: Progress
) -> _Bands:
    with analysis():
        result = bands_of(PreparedModel(frame, load, progress), amplitude, damping, modes)
    mesh, vectors = result.modal_model.mesh, result.modal_model.vectors
    shapes = mesh.shapes(vectors, 17 if len(frame.members) <= 500 else 5)
    return _Bands(result, band_chart(result, progress), shapes, mesh.joint_shapes(vectors))


class PulsatingLoad(Topic):
    title = "Pulsating load"
    about = (
        "The load factor swings as A cos Ωt. Held loads stay steady. Click in the chart to see the motion."
    )

    def build(self) -> None:
        self._bands: _Bands | None = None
        self.response: Response | None = None
        self._trace, self._scale = np.zeros(0), 1.0
        self.amplitude = self.factor_field("Automatic", positive)
        self.damping = QuantityField(Quantity.NUMBER, self.document.frame.units, check=damping_ratio)
        self.damping.set_value(0.02)
        self.modes = QSpinBox(minimum=1, maximum=MAX_BAND_MODES, value=1)
        self.modes.setKeyboardTracking(False)
        self.modes.setToolTip("The search goes past twice the natural frequency of this mode")
        fields = {"Amplitude A": self.amplitude, "Damping ratio": self.damping, "Up to mode": self.modes}
        self.headline, self.principal = Text(bold=True, wrap=True), Text(wrap=True)
        self.table, self.basis = Table(sortable=False, single=True), Text(tone="muted", wrap=True)
        self.table.setAccessibleName("Unstable bands")
        self.lay_out(form(fields, 4), self.headline, self.principal, self.table, self.basis)

        self.chart, self.history = Plot("Unstable bands against amplitude"), Plot("Motion against time")
        self.verdict = Text(wrap=True)
        self.replay = flat_button("Replay", "Play the motion again", "mdi6.replay", self._start)
        caption = row((self.verdict, 1), self.replay, margins=(8, 2, 4, 0))
        plots = holder(row((self.chart, 3), (self.history, 2)))
        self.detail = holder(column(caption, (plots, 1), spacing=0))
        self.timer, self._clock = QTimer(self, interval=25), QElapsedTimer()
        self.timer.timeout.connect(self._move)
        self.damping.committed.connect(self.request_changed)
        self.modes.valueChanged.connect(self.request_changed)
        self.chart.picked.connect(self._pick_point)
        self.table.picked.connect(self._pick_row)

    def job(self) -> Job:
        request = self.amplitude.value(), self.damping.value(), self.modes.value()
        return partial(_solve, self.document.frame, self.document.load, *request)

    def clear(self) -> None:
        super().clear()
        self._bands = None
        self._stop("")
        self.table.hide()
        self.chart.empty()
        self.amplitude.setPlaceholderText("Automatic")

    def _stop(self, reason: str) -> None:
        self.response = None
        self.timer.stop()
        self.history.empty()
        self.verdict.say(reason, "error")
        self.replay.setEnabled(False)

    def show_result(self, bands: _Bands) -> None:
        self._bands, result = bands, bands.result
        self.findings = result.findings
        self.amplitude.setPlaceholderText(f"Automatic: {format_number(result.amplitude)}")
        statement = describe_principal(result)
        self.headline.say(statement.headline, statement.tone)
        self.principal.say(statement.detail)
        self.basis.say(f"{describe_amplitude(result)} {describe_search(result)}")
        self.table.fill(band_table(result)[:3])
        rows = min(len(result.bands), _ROWS) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(rows + self.table.horizontalHeader().sizeHint().height() + 4)
        self.table.setVisible(bool(result.bands))
        outlines, (low, high) = bands.chart.outlines, result.searched
        self.chart.draw(
            "Frequency of the load (Hz)",
            "Amplitude A",
            [Series(outlines[:, 0], outlines[:, 1], "error", "region", "Unstable")],
            [Level(result.amplitude, f"A = {format_number(result.amplitude)}")],
            x_range=(low, min(high, 1.2 * np.nanmax(outlines[:, 0])) if len(outlines) else high),
            y_range=(0, bands.chart.top),
        )
        if band := result.principal_band or next(iter(result.bands), None):
            self._play_band(band)
        else:
            self._play(2 * result.frequencies[0], result.amplitude)

    def _pick_row(self, rows: list[int]) -> None:
        if self._bands and rows:
            self._play_band(self._bands.result.bands[rows[0]])

    def _play_band(self, band: UnstableBand) -> None:
        if self._bands:
            self.table.mark([self._bands.result.bands.index(band)])
            self._play((band.low + band.high) / 2, self._bands.result.amplitude)

    def _pick_point(self, frequency: float, amplitude: float) -> None:
        if bands := self._bands:
            self.table.mark(())
            low, high = bands.result.searched
            self._play(min(max(frequency, low), high), min(max(amplitude, 0.0), bands.chart.top))

    def _play(self, frequency: float, amplitude: float) -> None:
        if not (bands := self._bands):
            return
        self.chart.mark((frequency, amplitude))
        try:
            motion = self.response = response(bands.result, frequency, amplitude)
        except ModelError as error:
            self.canvas.show_overlays()
            self._stop(str(error))
            return
        statement = describe_response(motion)
        self.verdict.say(f"{statement.headline}. {statement.detail}", statement.tone)
        rows = bands.shapes.reshape(-1, bands.shapes.shape[-1])[:, : motion.coordinates.shape[1]]
        peak = motion.coordinates[np.linalg.norm(motion.coordinates, axis=1).argmax()]
        trace = motion.coordinates @ rows[abs(rows @ peak).argmax()]  # of the point that moves most
        self._scale = _SIZE * extent_of(bands.result.frame) / abs(trace).max()
        self._trace = trace / abs(trace[motion.times <= motion.swing / 2]).max()
        self.history.draw(
            "Time (s)", "Movement ÷ first swing", [Series(motion.times, self._trace, weight="thin")]
        )
        self.replay.setEnabled(True)
        self._start()

    def _start(self) -> None:
        self._clock.start()
        self.timer.start()
        self._move()

    def _move(self) -> None:
        if not (self._bands and (motion := self.response)):
            return
        at = int(np.searchsorted(motion.times, self._clock.elapsed() / 1000 / _SWING * motion.swing))
        if at >= len(motion.times):
            at = -1
            self.timer.stop()
        now = motion.coordinates[at]
        shape, joints = (each[..., : len(now)] @ now for each in (self._bands.shapes, self._bands.joints))
        self.canvas.show_overlays(
            Displaced(shape, self._scale, slack=self._bands.result.slack, joints=joints)
        )
        self.history.mark((motion.times[at], self._trace[at]))
