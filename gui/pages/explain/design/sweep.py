"""A parameter sweep: the critical factor against a spring, a section, a haunch or a joint's position."""

from dataclasses import replace
from math import inf

from .....core.analyses.explain.design.parameters import Parameter, parameters
from .....core.analyses.explain.design.sweep import FLAT, SweepPoint, SweepResult, sweep
from .....core.analyses.explain.design.volume import sections_at
from .....core.errors import named
from .....core.units.quantities import Quantity, format_number, format_quantity
from ....base.worker import Job
from ....drawing.overlay import Caption, Displaced
from ....widgets.basic import Text, plain_tip, push_button
from ....widgets.controls import Choice, Tick
from ....widgets.fields import QuantityField
from ....widgets.plots import Plot
from ...framework.topic import Topic, form
from . import sweep_plot


class Sweep(Topic):
    title = "Sweep"
    about = "The factor against a spring, section, haunch or position. Select what varies; click to read."
    follows_selection = True

    def build(self) -> None:
        self._chosen: Parameter | None = None
        self._ranged: object = None  # what the range in the fields was made for
        self._typed = False
        self._asked: object = None
        self._last: tuple[object, SweepResult] | None = None
        self.swept: SweepResult | None = None
        self.point: SweepPoint | None = None

        self.vary = Choice()
        self.low, self.high = (QuantityField(Quantity.NUMBER, self.document.frame.units) for _ in range(2))
        self.modes = Choice([(count, str(count)) for count in range(1, 6)])
        self.modes.set_value(3)
        fields = form({"Vary": self.vary, "From": self.low, "To": self.high, "Modes": self.modes}, spacing=4)
        self.volume = Tick("Constant volume of material")
        self.verdict, self.reading = Text(wrap=True), Text(bold=True, wrap=True)
        self.notes = Text(tone="warning", wrap=True)
        self.use = push_button("Use this value", self._apply)
        self.lay_out(fields, self.volume, self.reading, self.use, self.verdict, self.notes)
        self.detail = self.plot = Plot("Critical factors against the swept value")

        self.vary.committed.connect(self._choose)
        self.modes.committed.connect(self.request_changed)
        self.volume.committed.connect(self.request_changed)
        self.low.committed.connect(self._retype)
        self.high.committed.connect(self._retype)
        self.plot.picked.connect(self._pick)
        self.document.replaced.connect(self._forget)

    def job(self) -> Job | str:
        frame, selection, load = self.document.frame, self.document.selection, self.document.load
        offered = parameters(frame, selection.nodes, selection.members)
        alike = (
            p for p in offered if self._chosen and (p.kind, p.key) == (self._chosen.kind, self._chosen.key)
        )
        parameter = self._chosen if self._chosen in offered else next(alike, next(iter(offered), None))
        self.vary.set_options([(each, each.name) for each in offered])
        self.vary.set_value(parameter)
        self.vary.setToolTip(plain_tip(parameter.name if parameter else ""))
        for widget in (self.vary, self.low, self.high):
            widget.setEnabled(parameter is not None)
        self.volume.setVisible(bool(parameter and parameter.moves_joints))
        if parameter is None:
            return "Select a joint or a member."
        self._set_range(parameter)
        if parameter.moves_joints and self.volume.isChecked():
            parameter = replace(parameter, constant_volume=True)
        ends, modes = (self.low.value(), self.high.value()), self.modes.value()
        self._asked = (frame, load, parameter, ends, modes)
        if (last := self._last) and last[0] == self._asked:
            return lambda progress: last[1]
        return lambda progress: sweep(frame, parameter, ends, modes, load=load, progress=progress)

    def _set_range(self, parameter: Parameter) -> None:
        """It stays while the same thing is varied, unless the model's value leaves a range not typed."""
        frame = self.document.frame
        if self._ranged == (parameter, frame.units):
            now = parameter.value(frame)
            if self._typed or now is None or now in (0, inf) or self.low.value() <= now <= self.high.value():
                return
        self._ranged, self._typed = (parameter, frame.units), False
        for field, value in zip((self.low, self.high), parameter.default_range(frame), strict=True):
            field.quantity = parameter.quantity
            field.set_units(frame.units)
            field.setTextMargins(0, 0, field.fontMetrics().horizontalAdvance(field.unit()) + 4, 0)
            field.set_value(value)
            field.revert()
            field.update()

    def _choose(self, parameter: Parameter) -> None:
        self._chosen = parameter
        self.request_changed.emit()

    def _retype(self) -> None:
        self._typed = True
        self.request_changed.emit()

    def _forget(self) -> None:
        self._chosen = self._ranged = self._last = None
        self.volume.setChecked(False)
        if self.isVisible():
            self.request_changed.emit()

    def clear(self) -> None:
        super().clear()
        self.swept = self.point = None
        self.plot.empty()
        self.use.setEnabled(False)

    def show_result(self, swept: SweepResult) -> None:
        self.swept = swept
        sweep_plot.draw(self.plot, swept, self.modes.value())
        self.verdict.say(_verdict(swept))
        self._last = (self._asked, swept)
        self._read(swept, swept.threshold or swept.peak or swept.present)

    def _pick(self, x: float) -> None:
        if self.swept:
            self._read(self.swept, sweep_plot.nearest(self.swept, x))

    def _read(self, swept: SweepResult, point: SweepPoint | None) -> None:
        self.point = point
        self.use.setEnabled(bool(point and point is not swept.present and not point.refusal))
        self.notes.say(" ".join(point.notes) if point else "")
        if point is None:
            self.reading.say("Click the plot to read a value.")
            return
        text = f"At {_reading(swept, point)}"
        if swept.parameter.constant_volume and not point.refusal:
            text += f", with A × {format_number(swept.parameter.area_ratio(swept.frame, point.value))}"
        self.reading.say(text)
        self.plot.mark(
            (float(sweep_plot.abscissa(swept, point.value)), point.lowest if len(point.factors) else 0.0)
        )
        caption = Caption(f"Mode 1 at {_value(swept, point)}")
        shown = [] if point.shape is None else [Displaced(point.shape, joints=point.joints), caption]
        self.canvas.show_overlays(*shown)

    def _apply(self) -> None:
        swept, point = self.swept, self.point
        if swept and point and swept.frame == self.document.frame:
            parameter = swept.parameter
            self._chosen = replace(parameter, constant_volume=False)  # as it is offered
            self.document.apply("Use swept value", parameter.applied(swept.frame, point.value))


def _value(swept: SweepResult, point: SweepPoint) -> str:
    text = format_quantity(point.value, swept.parameter.quantity, swept.frame.units, 5)
    if not (angles := sweep_plot.angles(swept, point)):
        return text
    shown = [f"'{name}' {angle}" for name, angle in angles.items()]
    if len(shown) > len(alike := set(angles.values())):
        shown = [f"both {alike.pop()}"]
    return f"{text} ({' and '.join(shown)} from horizontal)"


def _reading(swept: SweepResult, point: SweepPoint) -> str:
    factor = f"factor {format_number(point.lowest)}" if len(point.factors) else "no factor"
    return f"{_value(swept, point)}: {factor}"


def _verdict(swept: SweepResult) -> str:
    lines, parameter = [], swept.parameter
    if point := swept.threshold:
        lines.append(f"Past {_value(swept, point)} another mode governs, and more gains nothing.")
    if point := swept.peak:
        lines.append(f"Highest in this range at {_value(swept, point)}.")
    if swept.plateau:
        first, last = (_value(swept, point) for point in swept.plateau)
        lines.append(f"Highest in this range, and level, from {first} to {last}.")
    if swept.flat:
        lines.append(f"No value is best: the factor changes by less than {FLAT:.1%} in this range.")
    if point := swept.present:
        lines.append(f"Now {_reading(swept, point)}.")
    else:
        states = {0: "free, with no spring", inf: "rigid"} if parameter.logarithmic else {}
        now = parameter.value(swept.frame)
        lines.append(
            "Their values differ now." if now is None else f"Now {states.get(now, 'out of this range')}."
        )
    if parameter.kind == "section":
        lines.append("Every member of this section changes. Its other properties stay as they are.")
    if parameter.constant_volume:
        sections = named("section", sections_at(swept.frame, parameter.owners))
        lines.append(
            f"To keep the volume, every member of {sections} is scaled in proportion: A by one ratio, and I "
            "by its square. Rigid members and springs have no volume."
        )
    return "\n".join(lines)
