"""A plot in the colours of the theme."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Literal

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QWheelEvent

from . import theme

CURVE_ROLES = ("shape", "load", "support", "held", "member", "warning")  # told apart in both themes


@dataclass(frozen=True, eq=False)
class Series:
    """NaN breaks the line. A region is a filled outline, and NaN starts another."""

    x: ArrayLike
    y: ArrayLike
    role: str = "shape"  # a colour of the theme
    style: Literal["solid", "dashed", "dots", "region"] = "solid"
    name: str = ""  # for the legend
    weight: Literal["normal", "thin", "faint"] = "normal"  # faint is thin and pale


@dataclass(frozen=True)
class Level:
    """A labelled line across the plot."""

    value: float
    name: str
    role: str = "muted"
    vertical: bool = False
    label_at: float = 0.02  # along the line, from 0 to 1


class Plot(pg.PlotWidget):
    """Always shows all of its data. Titles and names are plain text."""

    picked = Signal(float, float)  # x and y under the pointer, as it is pressed or dragged

    def __init__(self, name: str, height: int = 0) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setMinimumHeight(150)
        if height:
            self.setFixedHeight(height)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.series: Sequence[Series] = ()
        self.levels: Sequence[Level] = ()
        self._titles = ("", "")
        self._ranges: tuple[tuple[float, float] | None, ...] = (None, None)
        self._curves: list[pg.PlotDataItem] = []
        self._plot: pg.PlotItem = self.getPlotItem()  # pyright: ignore[reportAttributeAccessIssue]
        self._box: pg.ViewBox = self._plot.getViewBox()  # pyright: ignore[reportAttributeAccessIssue]
        self._plot.hideButtons()
        # Once, before there is a range: a later call rescales the ticks, so that 0.6 reads 600.
        for side in ("bottom", "left"):
            self._plot.getAxis(side).enableAutoSIPrefix(False)
        self._plot.setContentsMargins(0, 4, 8, 0)
        self._legend = self._plot.addLegend(offset=(-1, -1), verSpacing=-8, labelTextSize="8pt")
        self._marker = pg.ScatterPlotItem(size=9)
        self._marker.setZValue(1)
        self._small = QFont(self.font())
        self._small.setPixelSize(11)
        theme.signals().changed.connect(self._redraw)
        self._redraw()

    def draw(
        self,
        x_title: str,
        y_title: str,
        series: Sequence[Series],
        levels: Sequence[Level] = (),
        x_range: tuple[float, float] | None = None,
        y_range: tuple[float, float] | None = None,
    ) -> None:
        """An axis without a range fits the data."""
        self._ranges = x_range, y_range
        self._titles, self.series, self.levels = (x_title, y_title), series, levels
        self._redraw()

    def empty(self) -> None:
        self.draw("", "", [])
        self.mark(None)

    def reshape(self, index: int, x: ArrayLike, y: ArrayLike) -> None:
        """Give one of the series other points. Much quicker than `draw`."""
        self.series = [*self.series[:index], replace(self.series[index], x=x, y=y), *self.series[index + 1 :]]
        self._curves[index].setData(np.asarray(x, float), np.asarray(y, float))

    def mark(self, point: tuple[float, float] | None, size: int = 9) -> None:
        """Move the dot that shows where the user is. Much quicker than `draw`."""
        self._marker.setData(pos=[point] if point else [], size=size)

    def _redraw(self) -> None:
        colours, plot = theme.colours(), self._plot
        plot.clear()
        self.setBackground(colours.background)
        self._legend.setLabelTextColor(colours.muted)
        for side, title in zip(("bottom", "left"), self._titles, strict=True):
            axis = plot.getAxis(side)
            axis.setPen(colours.ghost)
            axis.setTextPen(colours.muted)
            axis.setStyle(tickFont=self._small, maxTickLevel=1, maxTextLevel=1)
            axis.setLabel(escape(title), **{"color": colours.muted, "font-size": "11px"})
            axis.setVisible(bool(self.series))
        self._curves = [_curve(series, getattr(colours, series.role)) for series in self.series]
        for curve in self._curves:
            plot.addItem(curve)
        for level in self.levels:
            plot.addItem(self._line(level, getattr(colours, level.role)))
            if not level.vertical:  # unseen, to make room for the name
                plot.addItem(pg.InfiniteLine(1.1 * level.value, 0, pg.mkPen(None)))
        corner = _emptiest_corner(self.series, self.levels)
        self._legend.anchor(corner, corner)
        self._marker.setBrush(colours.accent)
        self._marker.setPen(colours.background)
        plot.addItem(self._marker)
        self._box.setDefaultPadding(0.06)
        self._box.enableAutoRange()
        if any(self._ranges):
            self._box.setRange(xRange=self._ranges[0], yRange=self._ranges[1], padding=0)

    def _line(self, level: Level, colour: str) -> pg.InfiniteLine:
        side = round(level.label_at)
        label = {"color": colour, "position": level.label_at, "anchors": [(side, 0.85)] * 2}
        pen = pg.mkPen(colour, style=Qt.PenStyle.DotLine)
        text = level.name.replace("{", "{{").replace("}", "}}")  # pyqtgraph takes it as a format
        line = pg.InfiniteLine(level.value, 90 if level.vertical else 0, pen, label=text, labelOpts=label)
        line.label.setFont(self._small)
        return line

    def mousePressEvent(self, ev: QMouseEvent) -> None:
        self.mouseMoveEvent(ev)

    def mouseMoveEvent(self, ev: QMouseEvent) -> None:
        if ev.buttons() & Qt.MouseButton.LeftButton and self.series:
            point = self._box.mapSceneToView(self.mapToScene(ev.position().toPoint()))
            self.picked.emit(point.x(), point.y())

    def wheelEvent(self, ev: QWheelEvent) -> None:
        ev.ignore()  # for the page to scroll


def _emptiest_corner(all_series: Sequence[Series], levels: Sequence[Level]) -> tuple[int, int]:
    """For the legend: 0 is left or top, and 1 right or bottom."""
    corners = [(1, 1), (1, 0), (0, 0), (0, 1)]
    if not any(series.name for series in all_series):
        return corners[0]
    lines = [np.array([series.x, series.y], float).T for series in all_series]
    points = np.vstack([*lines, *((line[1:] + line[:-1]) / 2 for line in lines)])
    if not len(points := points[np.isfinite(points).all(1)]):
        return corners[0]
    places = abs((0, 1) - (points - points.min(0)) / (np.ptp(points, axis=0) + 1e-300))
    named_at_top = {round(level.label_at) for level in levels if not level.vertical}
    return min(
        corners,
        key=lambda corner: (
            corner[1] == 0 and corner[0] in named_at_top,
            (abs(places - corner) < (0.2, 0.35)).all(1).sum(),
        ),
    )


def _curve(series: Series, hue: str) -> pg.PlotDataItem:
    colour, thin = QColor(hue), series.weight != "normal"
    colour.setAlphaF(0.4 if series.weight == "faint" else 1)
    x, y, name = np.asarray(series.x, float), np.asarray(series.y, float), escape(series.name) or None
    if series.style == "dots":
        return pg.PlotDataItem(
            x,
            y,
            pen=None,
            symbol="o",
            symbolSize=4 if thin else 7,
            symbolBrush=colour,
            symbolPen=None,
            name=name,
        )
    if series.style == "region":
        wash = QColor(hue)
        wash.setAlphaF(0.28 * colour.alphaF())
        return _Region(
            x, y, pen=pg.mkPen(colour), fillBrush=wash, antialias=True, connect="finite", name=name
        )
    dashed = series.style == "dashed"
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    pen = pg.mkPen(colour, width=1 if thin else 1.3 if dashed else 2, style=style)
    return pg.PlotDataItem(x, y, pen=pen, antialias=True, connect="finite", name=name)


class _Region(pg.PlotDataItem):
    def paint(self, painter: QPainter, *_: object) -> None:
        painter.fillPath(self.curve.getPath(), self.opts["fillBrush"])

    def boundingRect(self) -> QRectF:
        return self.curve.boundingRect()

    def updateItems(self, styleUpdate: bool = True) -> None:
        self.setFlag(self.GraphicsItemFlag.ItemHasNoContents, False)
        self.prepareGeometryChange()
        super().updateItems(styleUpdate)
