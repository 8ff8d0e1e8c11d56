"""Reading the curve that is nearest the pointer."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ....core.units.quantities import format_number
from ..theme import colours
from .chart import Chart
from .series import Series

_REACH, _SNAP = 50, 12  # pixels: to a curve; and along it, to a computed point
_PULL = 6  # pixels by which a dot beats the line that it is on


@dataclass(frozen=True, eq=False)
class Reading:
    series: Series
    pixel: np.ndarray
    lines: list[str]


def read(chart: Chart, pointer: np.ndarray, box: QRectF) -> Reading | None:
    """A value between two computed points is only interpolated, and is marked so."""
    found = [(series, *near) for series in chart.series if (near := _nearest(chart, series, pointer, box))]
    if not found:
        return None
    series, _, point, computed = min(found, key=lambda each: each[1])
    sign, digits = ("=", 5) if computed else ("≈", 4)
    values = zip(chart.titles, chart.as_read(point[None])[0].tolist(), strict=True)
    lines = [f"{title} {sign} {format_number(value, digits)}" for title, value in values]
    return Reading(series, chart.pixels(point), [series.name] * bool(series.name) + lines)


def _nearest(
    chart: Chart, series: Series, pointer: np.ndarray, box: QRectF
) -> tuple[float, np.ndarray, bool] | None:
    """The gap in pixels, the point, and whether it is one of the series' own."""
    points, dots = series.points, series.style == "dots"
    ends = np.stack([points, points] if dots else [points[:-1], points[1:]], axis=1)
    ends = ends[np.isfinite(ends).all((1, 2))]
    pixels, (low, high) = chart.pixels(ends), np.array(box.getCoords()).reshape(2, 2)
    start, run = pixels[:, 0], pixels[:, 1] - pixels[:, 0]
    shares = np.clip(((pointer - start) * run).sum(1) / ((run**2).sum(1) + 1e-12), 0, 1)
    feet = start + shares[:, None] * run
    seen = ((feet >= low - 1) & (feet <= high + 1)).all(1)
    gaps = np.where(seen, np.linalg.norm(feet - pointer, axis=1), np.inf) - _PULL * dots
    if gaps.min(initial=np.inf) > _REACH:
        return None
    index = gaps.argmin()
    share, (first, last) = shares[index], ends[index]
    if min(share, 1 - share) * np.linalg.norm(run[index]) <= _SNAP:
        return gaps[index], first if share < 0.5 else last, True
    return gaps[index], first + share * (last - first), False


def draw_reading(painter: QPainter, reading: Reading, box: QRectF, room: QRectF) -> None:
    """Hairs to the axes, a ring, and a card of values beside it."""
    theme, metrics, (x, y) = colours(), painter.fontMetrics(), reading.pixel.tolist()
    painter.setPen(QPen(QColor(theme.ghost), 1, Qt.PenStyle.DotLine))
    painter.drawPolyline([QPointF(box.left(), y), QPointF(x, y), QPointF(x, box.bottom())])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(QColor(theme.background))
    painter.setPen(QPen(reading.series.colour(), 1.5))
    painter.drawEllipse(QPointF(x, y), 3.5, 3.5)
    widest = int(min(room.width() - 14, 300))
    lines = [
        metrics.elidedText(" ".join(line.split()), Qt.TextElideMode.ElideMiddle, widest)
        for line in reading.lines
    ]
    width, height = max(map(metrics.horizontalAdvance, lines)) + 12, metrics.height() * len(lines) + 6
    left = x + 14 if x + 14 + width < room.right() else max(x - 14 - width, 1)
    top = y - 10 - height if y - 10 - height > 0 else y + 18
    card = QRectF(left, top, width, height)
    painter.setPen(QColor(theme.ghost))
    painter.drawRoundedRect(card, 4, 4)
    painter.setPen(QColor(theme.text))
    painter.drawText(card.adjusted(6, 3, 0, 0), Qt.TextFlag.TextDontClip, "\n".join(lines))
