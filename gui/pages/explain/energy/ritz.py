"""Rayleigh-Ritz: a trial shape, picked or sketched, beside the exact mode."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtWidgets import QSpinBox

from .....core.analyses.explain.energy.ritz import TERMS, RitzResult, TrialSeries, rayleigh_ritz
from .....core.analyses.explain.energy.ritz_space import POINTS, Trial, largest_movement
from .....core.model.frame import Frame, extent_of
from .....core.presentation.energy import ritz as words
from ....base.worker import Job
from ....drawing.figure import Figure
from ....drawing.overlay import Displaced, Overlay
from ....drawing.painting.labels import Notes
from ....drawing.painting.sheet import Sheet
from ....widgets.basic import Text, push_button, row
from ....widgets.controls import Choice
from ....widgets.plots import Level, Plot, Series
from ...framework.page import joined_alike
from ...framework.topic import Topic, form
from .ritz_sketch import Place, SketchTool

_OF_MEMBER, _OF_FRAME = 0.25, 0.05  # a picked shape is drawn to move by the greater of these
_EXACT = "support"  # the colour of the exact mode and factor


@dataclass(frozen=True)
class _Key(Overlay):
    key_lines = 2

    def draw(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        notes.key.append(("Trial shape", sheet.colours.shape))
        notes.key.append(("Exact mode (dashed)", getattr(sheet.colours, _EXACT)))


class RayleighRitz(Topic):
    title = "Rayleigh-Ritz"
    about = "Any shape that the frame can take gives a factor no lower than the exact one."

    def build(self) -> None:
        self._result: RitzResult | None = None
        self._sketch: dict[Place, np.ndarray] = {}
        self._sketched_on: Frame = self.document.frame
        self._tool: SketchTool | None = None
        self.series: TrialSeries | None = None
        self.family = Choice(list(words.FAMILIES.items()))
        self.terms = QSpinBox(minimum=1, maximum=TERMS)
        self.sketch = push_button("Sketch", self._start_sketch)
        self.sketch.setToolTip("Drag points of the frame into a trial shape. The model stays as it is.")
        self.erase = push_button("Clear sketch", self._erase)
        self.headline, self.energies = Text(bold=True, wrap=True), Text(wrap=True)
        self.shape, self.caveats = Text(tone="muted", wrap=True), Text(tone="warning", wrap=True)
        self.detail = self.plot = Plot("Estimate against the number of terms")
        fields = form({"Trial shape": self.family, "Terms": self.terms}, spacing=4)
        buttons = row(self.sketch, self.erase)
        self.lay_out(fields, buttons, self.headline, self.energies, self.shape, self.caveats)
        self.family.committed.connect(self._choose)
        self.terms.valueChanged.connect(self._show)
        self.plot.picked.connect(self._pick)
        self.document.replaced.connect(self._start_afresh)

    @property
    def trial(self) -> Trial | None:
        return self.series and self.series.trials[self.terms.value() - 1]

    def job(self) -> Job:
        study = partial(rayleigh_ritz, self.document.frame, load=self.document.load)
        return lambda progress: study(progress=progress)

    def clear(self) -> None:
        super().clear()
        self._result = self.series = None
        self._end_sketch()
        self.plot.empty()
        self.sketch.setEnabled(False)
        self.erase.setEnabled(False)

    def show_result(self, result: RitzResult) -> None:
        self._result, self.findings = result, result.exact.findings
        frame, old = result.exact.frame, self._sketched_on
        if not (joined_alike(frame, old) and frame.units == old.units):
            self._sketch.clear()
        self._sketched_on = frame
        self.sketch.setEnabled(True)
        self._estimate()

    def _start_afresh(self) -> None:
        self._result = self.series = None
        self._sketch.clear()
        self.family.set_value("polynomial")
        self.terms.setValue(1)

    def _choose(self) -> None:
        if self.family.value() == "sketch":
            self._start_sketch()
        else:
            self._end_sketch()
            self._estimate()

    def _pick(self, x: float) -> None:
        self.terms.setValue(round(min(max(x, 1), TERMS)))

    def _start_sketch(self) -> None:
        self.family.set_value("sketch")
        if self._result and not self._tool:
            self._tool = SketchTool(self.canvas.stage, self._sketch)
            self._tool.sketched.connect(self._follow_sketch)
            self._tool.ended.connect(self._forget_tool)
            self.canvas.use_once(self._tool)
        self._follow_sketch()

    def _follow_sketch(self) -> None:
        self.terms.setValue(1)  # only the first term passes through the points
        self._estimate()

    def _erase(self) -> None:
        self._sketch.clear()
        self._start_sketch()

    def _end_sketch(self) -> None:
        if self._tool:
            self._tool.cancel()

    def _forget_tool(self) -> None:
        self._tool = None

    def _estimate(self) -> None:
        if result := self._result:
            self.series = result.picked.get(self.family.value()) or result.sketched(self._sketch)
            self.erase.setEnabled(bool(self._sketch))
            self._show()

    def _show(self) -> None:
        result, series, trial = self._result, self.series, self.trial
        if not (result and series and trial):
            return
        blank = series.family == "sketch" and not self._sketch
        start = "Drag a point of the frame." if self._tool else "Press Sketch, and drag a point of the frame."
        self.headline.say(start if blank else words.headline(result, trial))
        self.energies.say(words.energies(result, trial))
        self.shape.say(words.describe_shape(result, series, self.terms.value()))
        self.caveats.say(words.caveats(result, series))
        self._draw_plot(result, series)
        self._draw_shapes(result, series, trial)

    def _draw_plot(self, result: RitzResult, series: TrialSeries) -> None:
        counts, exact, estimates = np.arange(1, TERMS + 1), result.mode.factor, series.estimates
        chosen = estimates[self.terms.value() - 1]
        # A first term that is far too high would flatten the rest, so it is in view only while it is chosen.
        seen = estimates[estimates <= np.fmax(3 * exact, chosen)]
        rise = max(seen.max(initial=exact) - exact, 1e-3 * exact)
        name = words.FAMILIES[series.family]
        self.plot.getAxis("bottom").setTicks([[(count, str(count)) for count in counts]])
        self.plot.draw(
            "Number of terms",
            "Critical factor",
            [Series(counts, estimates, name=name), Series(counts, estimates, style="dots", name=name)],
            [Level(exact, "Exact", _EXACT)],
            (0.5, TERMS + 0.5),
            (exact - 0.2 * rise, exact + 1.15 * rise),
        )
        self.plot.mark(None if np.isnan(chosen) else (self.terms.value(), float(chosen)))

    def _draw_shapes(self, result: RitzResult, series: TrialSeries, trial: Trial) -> None:
        mode, first = result.mode, series.trials[0]
        exact, joints = mode.lean * mode.shape(POINTS), mode.lean * mode.nodes[:, :2]
        by_hand = series.family == "sketch"
        usual = max(_OF_MEMBER * mode.structure.size, _OF_FRAME * extent_of(result.exact.frame))
        size = first.size if by_hand else usual
        # A sketch keeps the side to which it was drawn, and the mode goes with it; otherwise the mode leads.
        scale = np.copysign(size / (trial.size or 1), np.vdot(trial.shape, first.shape if by_hand else exact))
        if self._tool:
            self._tool.shape = first.shape
        if not trial.size:
            self.canvas.show_overlays()
            return
        side = np.vdot(scale * trial.shape, exact) if by_hand else 1
        to_match = np.copysign(size / largest_movement(exact, joints), side)
        self.canvas.show_overlays(
            Displaced(trial.shape, float(scale), slack=mode.slack, joints=trial.joints),
            Displaced(exact, float(to_match), _EXACT, (4, 3), mode.slack, joints),
            _Key(),
        )
