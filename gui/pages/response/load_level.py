"""The load slider, and a plot of the load against a displacement or a moment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from ....core.analyses.static.load_curve import CurvePoint
from ....core.model.frame import Frame
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...base.document import Selection
from ...widgets.basic import Text, column, flat_button, holder, row, slider
from ...widgets.plots import Level, Plot, Series
from .controller import ResponseController

_STEPS = 1000


@dataclass(frozen=True)
class PlottedValue:
    title: str
    quantity: Quantity
    read: Callable[[CurvePoint], float]


def _plotted_values(frame: Frame, selection: Selection) -> Iterator[PlottedValue]:
    """Those of the whole frame, then those of a lone selected joint or member."""
    yield PlottedValue("Greatest displacement", Quantity.DISPLACEMENT, lambda point: point.travel.max())
    yield PlottedValue("Greatest moment", Quantity.MOMENT, lambda point: point.moment.max())
    if len(selection.members) == 1 and (name := min(selection.members)) in frame.member_index:
        member = frame.member_index[name]
        yield PlottedValue(f"Moment in {name}", Quantity.MOMENT, lambda point: point.moment[member])
        yield PlottedValue(
            f"Deflection of {name}", Quantity.DISPLACEMENT, lambda point: point.deflection[member]
        )
    if len(selection.nodes) == 1 and (name := min(selection.nodes)) in frame.node_index:
        joint = frame.node_index[name]
        for axis, dof in enumerate(("ux", "uy", "rz")):
            quantity = Quantity.ROTATION if axis == 2 else Quantity.DISPLACEMENT
            yield PlottedValue(
                f"{dof} of {name}", quantity, lambda point, axis=axis: point.nodes[joint, axis]
            )


class LoadLevel(QWidget):
    def __init__(self, controller: ResponseController) -> None:
        super().__init__()
        self._document, self._controller = controller.document, controller
        self._values: list[PlottedValue] = []
        self.factor = Text(bold=True)
        self.design = flat_button("Back to design load", "Return to a load factor of 1")
        self.design.clicked.connect(lambda: controller.choose(factor=1.0))
        self.slider = slider(_STEPS)
        self.slider.setSingleStep(_STEPS // 100)
        self.slider.setPageStep(_STEPS // 10)
        self.slider.setAccessibleName("Load factor")
        self.slider.setToolTip("From zero to the critical load. Held cases stay in full.")
        self.slider.valueChanged.connect(lambda step: self._choose(step / _STEPS))
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("What is plotted")
        self.chooser.setToolTip("Select a joint or a member to plot its own values")
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chooser.activated.connect(self._draw)
        self.plot = Plot("Load factor against the chosen value")
        self.plot.setToolTip("Beside second order, first order is dashed. Click to go to a load factor.")
        self.plot.picked.connect(self._pick)
        self.setLayout(column(row(self.factor, None, self.design), self.slider, spacing=4))
        self.chart = holder(column(self.chooser, (self.plot, 1), spacing=4))  # the page places it
        controller.changed.connect(self._refresh)
        controller.curves.changed.connect(self._list_values)
        self._document.selection_changed.connect(self._follow_selection)

    def _choose(self, share: float) -> None:
        if response := self._controller.response:
            rounded = float(f"{max(share, 0) * response.top:.4g}")
            self._controller.choose(factor=response.top if share >= 1 else rounded)

    def _pick(self, _value: float, factor: float) -> None:
        if response := self._controller.response:
            self._choose(factor / response.top)

    def _refresh(self) -> None:
        response, factor = self._controller.response, self._controller.options.factor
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
        self._list_values(to_selection=True)

    def _list_values(self, *, to_selection: bool = False) -> None:
        curves, chosen = self._controller.curves.value, self.chooser.currentText()
        frame = curves.frame if curves else self._document.frame
        self._values = list(_plotted_values(frame, self._document.selection))
        titles = [plotted.title for plotted in self._values]
        self.chooser.clear()
        self.chooser.addItems(titles)
        kept = chosen in titles and not (to_selection and titles[2:])
        self.chooser.setCurrentIndex(titles.index(chosen) if kept else 2 if titles[2:] else 0)
        if self._controller.in_front:
            self._draw()

    def showEvent(self, event: object) -> None:
        self._list_values()

    def _draw(self) -> None:
        curves = self._controller.curves.value
        if not curves or self._controller.curves.outdated:
            self.plot.draw("", "Load factor", [])
            self._mark()
            return
        plotted = self._values[self.chooser.currentIndex()]
        unit, scale = shown_unit(plotted.quantity, curves.frame.units)
        series = []
        for order, points in curves.by_order.items():
            values = np.array([plotted.read(point) for point in points]) * scale
            factors, beside = [point.factor for point in points], order < len(curves.by_order)
            style = ("muted", "dashed") if beside else ("shape", "solid")
            series.append(Series(values.round(10), factors, *style))
        levels = []
        if critical := curves.critical:
            levels.append(Level(critical, f"αcr = {format_factor(critical)}", "error"))
        if (found := curves.first_yield) and (found.bar or (found.member and critical)):
            name, role = ("First yield", "warning") if found.member else ("A bar buckles", "error")
            levels.append(Level(found.factor, name, role, label_at=0.98))
        self.plot.draw(f"{plotted.title} ({unit})", "Load factor", series, levels)
        self._mark()

    def _mark(self) -> None:
        response, curves = self._controller.response, self._controller.curves.value
        if response and curves and response.frame is curves.frame and response.sampled and self.plot.series:
            plotted, sampled = self._values[self.chooser.currentIndex()], response.sampled[0]
            value = sampled.numbers.shown(plotted.read(sampled.peaks), plotted.quantity)
            self.plot.mark((float(value), sampled.peaks.factor))
        else:
            self.plot.mark(None)
