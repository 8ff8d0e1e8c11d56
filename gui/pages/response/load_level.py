"""The load slider, and a plot of the load against a displacement or a moment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QSizePolicy, QSlider, QVBoxLayout, QWidget

from ....core.analyses.static.load_curve import CurvePoint
from ....core.model.frame import Frame
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...base.document import Document, Selection
from ...widgets.basic import Text, flat_button, row
from ...widgets.plots import Level, Plot, Series
from .statics import Statics

_STEPS = 1000


@dataclass(frozen=True)
class Monitor:
    title: str
    quantity: Quantity
    read: Callable[[CurvePoint], float]


def _watches(frame: Frame, selection: Selection) -> Iterator[Monitor]:
    """Those of the whole frame, then those of a lone selected joint or member."""
    yield Monitor("Greatest displacement", Quantity.DISPLACEMENT, lambda point: point.travel.max())
    yield Monitor("Greatest moment", Quantity.MOMENT, lambda point: point.moment.max())
    if len(selection.members) == 1 and (name := min(selection.members)) in frame.member_index:
        member = frame.member_index[name]
        yield Monitor(f"Moment in {name}", Quantity.MOMENT, lambda point: point.moment[member])
        yield Monitor(f"Deflection of {name}", Quantity.DISPLACEMENT, lambda point: point.deflection[member])
    if len(selection.nodes) == 1 and (name := min(selection.nodes)) in frame.node_index:
        joint = frame.node_index[name]
        for axis, freedom in enumerate(("ux", "uy", "rz")):
            quantity = Quantity.ROTATION if axis == 2 else Quantity.DISPLACEMENT
            yield Monitor(f"{freedom} of {name}", quantity, lambda point, axis=axis: point.nodes[joint, axis])


class LoadLevel(QWidget):
    def __init__(self, document: Document, statics: Statics) -> None:
        super().__init__()
        self._document, self._statics = document, statics
        self._watches: list[Monitor] = []
        self.factor = Text(bold=True)
        self.design = flat_button("Back to design load", "Return to a load factor of 1")
        self.design.clicked.connect(lambda: statics.choose(factor=1.0))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, _STEPS)
        self.slider.setSingleStep(_STEPS // 100)
        self.slider.setPageStep(_STEPS // 10)
        self.slider.setAccessibleName("Load factor")
        self.slider.setToolTip("From zero to the critical load. Held cases stay in full.")
        self.slider.valueChanged.connect(lambda step: self._choose(step / _STEPS))
        self.watch = QComboBox()
        self.watch.setAccessibleName("What is plotted")
        self.watch.setToolTip("Select a joint or a member to plot its own values")
        self.watch.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.watch.activated.connect(self._draw)
        self.plot = Plot("Load factor against the chosen value")
        self.plot.setFixedHeight(175)
        self.plot.setToolTip("Beside second order, first order is dashed. Click to go to a load factor.")
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.plot.picked.connect(self._pick)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(row(self.factor, None, self.design))
        layout.addWidget(self.slider)
        self.chart = QWidget()  # the page places it
        layout = QVBoxLayout(self.chart)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.watch)
        layout.addWidget(self.plot)
        statics.changed.connect(self._refresh)
        statics.growing.changed.connect(self._list_watches)
        document.selection_changed.connect(self._follow_selection)

    def _choose(self, share: float) -> None:
        if response := self._statics.response:
            rounded = float(f"{max(share, 0) * response.top:.4g}")
            self._statics.choose(factor=response.top if share >= 1 else rounded)

    def _pick(self, _value: float, factor: float) -> None:
        if response := self._statics.response:
            self._choose(factor / response.top)

    def _refresh(self) -> None:
        response, factor = self._statics.response, self._statics.request.factor
        self.setVisible(response is not None and not response.envelope)
        self.chart.setVisible(not self.isHidden())
        self.factor.setText(f"Load factor {format_factor(factor)}")
        self.design.setEnabled(factor != 1)
        if response and not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(_STEPS * min(factor / response.top, 1)))
        self._mark()

    def _follow_selection(self) -> None:
        """Selecting an object plots it."""
        self._list_watches(to_selection=True)

    def _list_watches(self, *, to_selection: bool = False) -> None:
        curves, chosen = self._statics.curves, self.watch.currentText()
        frame = curves.frame if curves else self._document.frame
        self._watches = list(_watches(frame, self._document.selection))
        titles = [watch.title for watch in self._watches]
        self.watch.clear()
        self.watch.addItems(titles)
        kept = chosen in titles and not (to_selection and titles[2:])
        self.watch.setCurrentIndex(titles.index(chosen) if kept else 2 if titles[2:] else 0)
        if self._statics.in_front:
            self._draw()

    def showEvent(self, event: object) -> None:
        self._list_watches()

    def _draw(self) -> None:
        curves = self._statics.curves
        if not curves or self._statics.growing.outdated:
            self.plot.draw("", "Load factor", [])
            self._mark()
            return
        watch = self._watches[self.watch.currentIndex()]
        unit, scale = shown_unit(watch.quantity, curves.frame.units)
        series = []
        for order, points in curves.curves.items():
            values = np.array([watch.read(point) for point in points]) * scale
            factors, beside = [point.factor for point in points], order < len(curves.curves)
            style = ("muted", "dashed") if beside else ("shape", "solid")
            series.append(Series(values.round(10), factors, *style))
        levels = []
        if critical := curves.critical:
            levels.append(Level(critical, f"Critical {format_factor(critical)}", "error"))
        if (found := curves.first_yield) and (found.bar or (found.member and critical)):
            name, role = ("First yield", "warning") if found.member else ("A bar buckles", "error")
            levels.append(Level(found.factor, name, role, label_at=0.98))
        self.plot.draw(f"{watch.title} ({unit})", "Load factor", series, levels)
        self._mark()

    def _mark(self) -> None:
        response, curves = self._statics.response, self._statics.curves
        if response and curves and response.frame is curves.frame and response.sampled and self.plot.series:
            watch, sampled = self._watches[self.watch.currentIndex()], response.sampled[0]
            value = sampled.numbers.shown(watch.read(sampled.peaks), watch.quantity)
            self.plot.mark((float(value), sampled.peaks.factor))
        else:
            self.plot.mark(None)
