"""The drawing of a plot: its axes, curves, levels and legend."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from math import ceil, floor
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QGraphicsItem

from ....core.units.quantities import format_number
from .. import theme
from .series import Level, Series, legend_place

Range = tuple[float, float] | None
_UNSEEN = QGraphicsItem.GraphicsItemFlag.ItemHasNoContents


class Chart(pg.PlotWidget):
    """Titles and names are plain text."""

    def __init__(self) -> None:
        self._x_axis = _Axis("bottom")
        super().__init__(enableMenu=False, axisItems={"bottom": self._x_axis})
        self.series: Sequence[Series] = ()
        self.levels: Sequence[Level] = ()
        self.titles = ("", "")
        self.zoom: np.ndarray | None = None  # the ranges of x and y that the user has chosen
        self._ranges: tuple[Range, Range] = (None, None)
        self._curves: list[pg.PlotDataItem] = []
        self._plot: pg.PlotItem = self.getPlotItem()  # pyright: ignore[reportAttributeAccessIssue]
        self._box: pg.ViewBox = self._plot.getViewBox()  # pyright: ignore[reportAttributeAccessIssue]
        self._box.setDefaultPadding(0.06)
        self._plot.hideButtons()
        # Once, before there is a range: a later call rescales the ticks, so that 0.6 reads 600.
        for side in ("bottom", "left"):
            self._plot.getAxis(side).enableAutoSIPrefix(False)
        self._plot.setContentsMargins(0, 4, 8, 0)
        self._legend = self._plot.addLegend(offset=(-1, -1), verSpacing=-8, labelTextSize="8pt")
        self._marker = pg.ScatterPlotItem()
        self._marker.setZValue(1)
        self._small = QFont(self.font())
        self._small.setPixelSize(11)
        theme.signals().changed.connect(self._redraw)

    def draw(
        self,
        x_title: str,
        y_title: str,
        series: Sequence[Series],
        levels: Sequence[Level] = (),
        x_range: Range = None,
        y_range: Range = None,
        *,
        log_x: bool = False,
    ) -> None:
        """An axis without a range fits the data. With `log_x`, every x is a logarithm to base 10.

        The user's zoom is kept while the titles are the same.
        """
        if (x_title, y_title) != self.titles:
            self.zoom = None
        self.titles, self.series, self.levels = (x_title, y_title), series, levels
        self._ranges, self._x_axis.logarithmic = (x_range, y_range), log_x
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

    def look(self, zoom: np.ndarray | None) -> None:
        """None shows the whole plot."""
        self.zoom = zoom
        x, y = self._ranges if zoom is None else zoom.tolist()
        if x or y:
            self._box.setRange(xRange=x, yRange=y, padding=0)
        self._box.enableAutoRange(x=not x, y=not y)

    def pixels(self, points: np.ndarray) -> np.ndarray:
        """Where points (n, 2) are on the widget."""
        corner, unit = self._mapping()
        return corner + unit * points

    def points_at(self, pixels: ArrayLike) -> np.ndarray:
        corner, unit = self._mapping()
        return (pixels - corner) / unit

    def as_read(self, points: np.ndarray) -> np.ndarray:
        """Points (n, 2) as the axes label them."""
        if not self._x_axis.logarithmic:
            return points
        return np.column_stack([[float(f"{x:.13g}") for x in 10 ** points[:, 0]], points[:, 1]])

    def annotate(self, painter: QPainter) -> None:
        """For a subclass to paint over the curves, in pixels, on the screen and in a picture."""

    def paintEvent(self, ev: QPaintEvent) -> None:
        super().paintEvent(ev)
        with QPainter(self.viewport()) as painter:
            self.annotate(painter)

    def paint_picture(self, painter: QPainter) -> None:
        """In pixels: pyqtgraph strokes in the data's coordinates, which readers of SVG get wrong."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_data(painter)
        box, margins = self._box.sceneBoundingRect(), QPainterPath()
        margins.addRect(self.rect().adjusted(-1, -1, 1, 1))
        margins.addRect(box)
        painter.fillPath(margins, pg.mkColor(theme.colours().background))  # Qt's SVG does not clip
        painter.restore()
        lines = [item for item in self._plot.items if isinstance(item, pg.InfiniteLine)]
        curves = [*self._curves, *(part for each in self._curves for part in (each.curve, each.scatter))]
        labels = [line.label for line in lines if hasattr(line, "label")]
        beyond = [
            each.textItem for each in labels if not box.adjusted(-1, -1, 1, 1).contains(each.scenePos())
        ]
        flags = {item: item.flags() for item in (*lines, *curves, *beyond, self._marker)}
        for item in flags:
            item.setFlag(_UNSEEN)
        self.scene().render(painter, QRectF(self.rect()), QRectF(self.rect()))
        for item, old in flags.items():
            item.setFlags(old)
        self.annotate(painter)

    def _paint_data(self, painter: QPainter) -> None:
        box, colours = self._box.sceneBoundingRect(), theme.colours()
        painter.setPen(Qt.PenStyle.NoPen)
        for series in self.series:
            pixels, pen = self.pixels(series.points), series.pen()
            pen.setCosmetic(False)
            if series.style == "dots":
                painter.setBrush(series.colour())
                for x, y in pixels[np.isfinite(pixels).all(1)].tolist():
                    painter.drawEllipse(QPointF(x, y), series.dot_size / 2, series.dot_size / 2)
            elif len(pixels):
                path = pg.arrayToQPath(*pixels.T, connect="finite")
                if series.style == "region":
                    painter.fillPath(path, series.wash())
                painter.strokePath(path, pen)
        for level in self.levels:
            x, y = self.pixels(np.full(2, level.value)).tolist()
            pen = level.pen()
            pen.setCosmetic(False)
            painter.setPen(pen)
            ends = (x, box.top(), x, box.bottom()) if level.vertical else (box.left(), y, box.right(), y)
            painter.drawLine(QLineF(*ends))
        painter.setPen(colours.background)
        painter.setBrush(pg.mkColor(colours.accent))
        for spot in self._marker.points():
            x, y = self.pixels(np.array(spot.pos())).tolist()
            painter.drawEllipse(QPointF(x, y), spot.size() / 2, spot.size() / 2)

    def _mapping(self) -> tuple[np.ndarray, np.ndarray]:
        """The pixel of the origin, and the pixels to a unit of x and y."""
        self._box.updateMatrix()
        matrix = self._box.childGroup.sceneTransform()
        return np.array([matrix.dx(), matrix.dy()]), np.array([matrix.m11(), matrix.m22()])

    def _redraw(self) -> None:
        colours, plot = theme.colours(), self._plot
        plot.clear()
        self.setBackground(colours.background)
        self._legend.setLabelTextColor(colours.muted)
        for side, title in zip(("bottom", "left"), self.titles, strict=True):
            axis = plot.getAxis(side)
            axis.setPen(colours.ghost)
            axis.setTextPen(colours.muted)
            axis.setStyle(tickFont=self._small, maxTickLevel=1, maxTextLevel=1)
            axis.setLabel(escape(title), **{"color": colours.muted, "font-size": "11px"})
            axis.setVisible(bool(self.series))
        names = [series.name for series in self.series]
        self._curves = [
            _curve(series, series.name * (series.name not in names[:index]))
            for index, series in enumerate(self.series)
        ]
        for curve in self._curves:
            plot.addItem(curve)
        for level in self.levels:
            plot.addItem(self._line(level))
            if not level.vertical:  # unseen, to make room for the name
                plot.addItem(pg.InfiniteLine(1.1 * level.value, 0, pg.mkPen(None)))
        spot = legend_place(self.series, self.levels, self._ranges)
        self._legend.anchor(spot, spot)
        self._marker.setBrush(colours.accent)
        self._marker.setPen(colours.background)
        plot.addItem(self._marker)
        self.look(self.zoom if self.series else None)

    def _line(self, level: Level) -> pg.InfiniteLine:
        side, pen = round(level.label_at), level.pen()
        label = {"color": pen.color(), "position": level.label_at, "anchors": [(side, 0.85)] * 2}
        if level.vertical:
            label["anchors"] = [(0, 0.85), (1, 0.85)]  # on the side towards the middle
        text = level.name.replace("{", "{{").replace("}", "}}")  # pyqtgraph takes it as a format
        line = pg.InfiniteLine(level.value, 90 if level.vertical else 0, pen, label=text, labelOpts=label)
        line.label.setFont(self._small)
        return line


class _Axis(pg.AxisItem):
    logarithmic = False

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list:
        if not self.logarithmic:
            return super().tickValues(minVal, maxVal, size)
        low, high = np.clip((minVal, maxVal), -300, 300).tolist()
        if high - low < 1:
            spacing, values = super().tickValues(10**low, 10**high, size)[0]
        else:
            spacing, step = 1, ceil((high - low) / 10)
            multiples = (1, 2, 5) if high - low < 3.5 else (1,)
            values = [
                each * 10.0**power for power in range(floor(low), ceil(high), step) for each in multiples
            ]
        return [(spacing, [np.log10(value) for value in values if 10**low <= value <= 10**high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if not self.logarithmic:
            return super().tickStrings(values, scale, spacing)
        return [format_number(10**value, 8) for value in values]


class _Region(pg.PlotDataItem):
    def paint(self, *args: Any) -> None:
        args[0].fillPath(self.curve.getPath(), self.opts["fillBrush"])

    def boundingRect(self) -> QRectF:
        return self.curve.boundingRect()

    def updateItems(self, styleUpdate: bool = True) -> None:
        self.setFlag(_UNSEEN, False)
        self.prepareGeometryChange()
        super().updateItems(styleUpdate)


def _curve(series: Series, name: str) -> pg.PlotDataItem:
    (x, y), label = series.points.T, escape(name) or None
    if series.style == "dots":
        size, colour = series.dot_size, series.colour()
        return pg.PlotDataItem(
            x, y, pen=None, symbol="o", symbolSize=size, symbolBrush=colour, symbolPen=None, name=label
        )
    kind = _Region if series.style == "region" else pg.PlotDataItem
    return kind(x, y, pen=series.pen(), fillBrush=series.wash(), antialias=True, connect="finite", name=label)
