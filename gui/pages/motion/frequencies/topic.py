"""The list of modes, the load factor and the mass, with the chosen mode on the canvas."""

from dataclasses import replace
from functools import partial
from math import floor, log10

from PySide6.QtWidgets import QSpinBox

from .....core.analyses.motion.result import VibrationResult
from .....core.fields import not_negative
from .....core.model.frame import MAX_MODES
from .....core.presentation.motion.critical import describe_instability
from .....core.presentation.motion.tables import mode_table
from .....core.presentation.motion.wording import (
    describe_count,
    describe_links,
    describe_mass,
    format_frequency,
)
from .....core.presentation.wording import format_factor
from .....core.units.quantities import format_number
from ....base.worker import Job
from ....editors.dialogs.load_cases import edit_mass
from ....widgets.basic import Text, column, flat_button, holder, icon, push_button, row
from ....widgets.plots import Plot
from ....widgets.table import Table
from ...framework.topic import Topic
from . import curves
from .growing import GrowingMotion
from .job import Solution, Sweep, solve

_SHORT_TITLES = ("#", "f (Hz)", "T (s)", "Mass x", "Mass y")
_ROWS = 8  # in sight at once


class NaturalFrequencies(Topic):
    title, about = "Natural frequencies", ""
    needs_loads = False

    def build(self) -> None:
        self.player, self.playing, self.shown = self, True, True
        self.mode = 0
        self.at_critical = False  # in place of the field's factor
        self._solution: Solution | None = None
        self._sweep: Sweep | None = None
        self._was_playing: bool | None = None  # the canvas's state, while the topic uses it
        self.factor = self.factor_field("1", not_negative)
        self.factor.setAccessibleName("Load factor")
        self.factor.setToolTip("On the loads that are not held; 0 takes them off. Or click in the plot.")
        self.number = QSpinBox(minimum=1, maximum=MAX_MODES, value=5)
        self.number.setKeyboardTracking(False)
        self.number.setAccessibleName("Modes to find")
        self.number.setToolTip("How many modes to find")
        self.play = flat_button("Play or pause", "Play or pause (P)", "mdi6.pause", self.toggle_playing)
        self.verdict, self.remark = Text(bold=True, wrap=True), Text(wrap=True)
        self.count, self.mass = Text(tone="muted", wrap=True), Text(wrap=True)
        self.table = Table(sortable=False, single=True)
        self.table.setAccessibleName("Frequencies")
        self.table.setShowGrid(False)
        self.table.horizontalHeader().setMinimumSectionSize(18)
        self.change_mass = push_button("Change the Mass…", lambda: edit_mass(self.document, self))
        self.change_mass.setToolTip("Choose the load cases whose weight counts as mass")
        self._answer = holder(column(self.verdict, self.remark, self.table, self.count, self.mass, spacing=4))
        controls = row(Text("Load factor"), (self.factor, 1), Text("Find", "muted"), self.number, self.play)
        self.lay_out(controls, self._answer, row(self.change_mass, None))
        self.detail = self.plot = Plot("Frequency squared against the load factor")
        self.growing = GrowingMotion(self.canvas, self)
        self.number.valueChanged.connect(self.request_changed)
        self.table.picked.connect(lambda items: items and self._choose(items[0]))
        self.plot.picked.connect(self._pick)
        self.factor.textEdited.connect(self._leave_critical)
        self.document.replaced.connect(self._forget)

    def job(self) -> Job:
        typed = self.factor.value()
        factor = None if self.at_critical else 1.0 if typed is None else typed
        frame, load = self.document.frame, self.document.load
        return partial(solve, frame, load, self.number.value(), factor, self._known_sweep())

    def go_to_critical(self, wanted: bool) -> None:
        """To the factor at which stability is lost, wherever edits move it; or back to 1."""
        if wanted != self.at_critical:
            self.at_critical = wanted
            self.factor.set_value(None)
            self.request_changed.emit()

    def clear(self) -> None:
        """While only the factor changes, the plot stays and the numbers are greyed, not to blink."""
        super().clear()
        self._solution = None
        self.growing.timer.stop()
        self._answer.setEnabled(False)
        if self._was_playing is not None:
            self.canvas.set_playing(self._was_playing)
            self._was_playing = None
        if not self._known_sweep():
            self._sweep = None
            self._answer.hide()
            self.plot.empty()

    def show_result(self, solution: Solution) -> None:
        self._solution, self._sweep, result = solution, solution.sweep, solution.result
        answer = result or solution.lost
        self.findings = tuple(
            dict.fromkeys((*(answer.findings if answer else ()), *self._sweep.curves.findings))
        )
        if self.at_critical:
            self.factor.set_value(solution.factor)
        self._answer.setEnabled(True)
        self._answer.show()
        self._list(result)
        verdict, remark = _describe(solution)
        self.verdict.say(verdict, "" if result else "error")
        self.remark.say(remark)
        self.count.say(describe_count(result) if result else "")
        self.mass.say(describe_mass(result) if result else "")
        self._choose(self.mode)

    def caption(self) -> str:
        if not (self._solution and (result := self._solution.result) and self.shown):
            return ""
        frequency = format_frequency(result.modes[self.mode].frequency)
        return f"Mode {self.mode + 1}, {frequency} at load factor {format_factor(result.factor)}"

    def toggle_playing(self) -> None:
        self.playing = not self.playing
        self.play.setIcon(icon("mdi6.pause" if self.playing else "mdi6.play"))
        self._animate()

    def toggle_shown(self) -> None:
        self.shown = not self.shown
        self._animate()

    def has_modes(self) -> bool:
        return bool(self._solution and self._solution.result)

    def step_mode(self, step: int) -> None:
        self._choose(self.mode + step)

    def _known_sweep(self) -> Sweep | None:
        sweep, document = self._sweep, self.document
        return sweep if sweep and sweep.frame is document.frame and sweep.load == document.load else None

    def _forget(self) -> None:
        self.mode = 0
        self.go_to_critical(False)

    def _leave_critical(self) -> None:
        self.at_critical = False
        self.left_failure.emit()

    def _list(self, result: VibrationResult | None) -> None:
        self.table.setVisible(result is not None)
        if result:
            named = zip(mode_table(result), _SHORT_TITLES, strict=True)
            columns = [replace(each, title=title, tip=each.tip or each.title) for each, title in named]
            columns[3:] = [replace(each, show="{:z.1f} %".format) for each in columns[3:]]
            columns[2] = replace(columns[2], show=partial(format_number, digits=3))
            self.table.fill(columns)
            header = self.table.horizontalHeader()
            for share in (3, 4):
                header.setSectionResizeMode(share, header.ResizeMode.Stretch)
            rows = min(len(result.modes), _ROWS) * self.table.verticalHeader().defaultSectionSize()
            self.table.setFixedHeight(rows + header.sizeHint().height() + 2)

    def _choose(self, mode: int) -> None:
        if not (solution := self._solution):
            return
        swept, marked = solution.sweep.curves, 0
        if solution.result:
            marked = self.mode = max(min(mode, len(solution.shapes) - 1), 0)
            self.table.mark([self.mode])
        elif swept.merged.any():
            marked = int(swept.merged.any(0).argmax())
        curves.draw(self.plot, swept, self.mode)
        curves.mark(self.plot, swept, marked, solution.factor)
        self._animate()

    def _pick(self, factor: float, _square: float) -> None:
        if not (sweep := self._known_sweep()):
            return
        # As many digits as a pixel can tell, so that the field holds a round number.
        left, right = self.plot.points_at([(0, 0), (1, 0)])[:, 0].tolist()
        factor = round(max(factor, 0.0), -floor(log10(right - left)))
        curves.mark(self.plot, sweep.curves, self.mode, factor)
        self.factor.set_value(factor)
        self._leave_critical()
        self.request_changed.emit()

    def _animate(self) -> None:
        self.state_changed.emit()
        if not (solution := self._solution):
            return
        self.growing.timer.stop()
        self.canvas.clear_results()
        if result := solution.result:
            if self._was_playing is None:
                self._was_playing = self.canvas.playing
            self.canvas.set_playing(self.playing)
            self.canvas.set_slack(set(result.slack) - set(result.tightened), result.lifted)
            if self.shown:
                self.canvas.show_shape(
                    solution.shapes[self.mode], joints=result.modes[self.mode].nodes[:, :2]
                )
        elif solution.lost and solution.lost.critical and self.shown:
            self.growing.show(solution.lost.critical, playing=self.playing)


def _describe(solution: Solution) -> tuple[str, str]:
    """A headline, and what goes with it."""
    if result := solution.result:
        lowest = format_frequency(result.modes[0].frequency)
        return f"Lowest frequency {lowest}", describe_links(result)
    if not (solution.lost and (critical := solution.lost.critical)):
        return "No natural frequencies", solution.refusal
    verb = "flutters" if critical.kind == "flutter" else "buckles"
    detail = f"{describe_instability(solution.lost).detail} Type or click a lower factor for the modes."
    return f"It {verb} at a factor of {format_factor(critical.factor)}", detail
