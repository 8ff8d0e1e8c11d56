"""A painter with a camera: batched strokes in pixels, for the screen or any other paint device."""

from collections.abc import Iterator

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPolygonF

from ...widgets.theme import colours
from .camera import FLIP, Camera

# Wide antialiased strokes cost about ten times as much as hairlines, so only this many get them.
FINE_STROKES = 2500
FINE_SYMBOLS = 400
MOST_LABELS = 160  # of one kind; with more in view nobody could read them
_THIN = 2.5

Colour = str | QColor


def faded(colour: Colour, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def between(one: Colour, other: Colour, share: float) -> QColor:
    ends = np.array([(each.redF(), each.greenF(), each.blueF()) for each in (QColor(one), QColor(other))])
    return QColor.fromRgbF(*((1 - share, share) @ ends).tolist())


def unit(vectors: np.ndarray) -> np.ndarray:
    lengths = np.hypot(vectors[..., :1], vectors[..., 1:])
    return vectors / np.where(lengths > 0, lengths, 1)


def left_of(directions: np.ndarray) -> np.ndarray:
    """Screen directions turned 90° counter-clockwise, as the eye sees it."""
    return directions[..., ::-1] * FLIP


def segments_of(lines: np.ndarray) -> np.ndarray:
    """Polylines (..., points, 2) as segments (n, 2, 2)."""
    if lines.shape[-2] == 2:
        return lines.reshape(-1, 2, 2)
    return np.stack([lines[..., :-1, :], lines[..., 1:, :]], axis=-2).reshape(-1, 2, 2)


def clipped(segments: np.ndarray, camera: Camera, margin: float = 20.0) -> np.ndarray:
    """The parts of segments (n, 2, 2) that are in view."""
    if not len(segments) or (
        segments.min() >= -margin
        and segments[..., 0].max() <= camera.width + margin
        and segments[..., 1].max() <= camera.height + margin
    ):
        return segments
    inside = camera.sees(segments[:, 0], margin) & camera.sees(segments[:, 1], margin)
    cut = segments[~inside & camera.overlaps(segments[:, 0], segments[:, 1], margin)]
    start, run = cut[:, 0], cut[:, 1] - cut[:, 0]
    safe = np.where(np.abs(run) < 1e-9, 1e-9, run)
    near, far = (-margin - start) / safe, (camera.size + margin - start) / safe
    enter = np.maximum(np.minimum(near, far).max(axis=1), 0)
    leave = np.minimum(np.maximum(near, far).min(axis=1), 1)
    seen = enter <= leave
    parts = start[seen, None] + np.stack([enter, leave], axis=1)[seen, :, None] * run[seen, None]
    return np.concatenate([segments[inside], parts])


def _in_turn(outlines: np.ndarray) -> Iterator[QPolygonF]:
    """One polygon, filled anew with each outline, which is twice as quick as making one for each."""
    if outlines.size:
        polygon = create_qpolygonf(outlines.shape[1])
        points = ndarray_from_qpolygonf(polygon)
        for outline in outlines:
            points[:] = outline
            yield polygon


class Sheet:
    def __init__(self, painter: QPainter, camera: Camera, *, draft: bool = False) -> None:
        """A draft has no labels and fewer smooth strokes, to keep up while a large frame is moved about."""
        self.painter, self.camera, self.colours = painter, camera, colours()
        self.draft, self.most_labels = draft, 0 if draft else MOST_LABELS
        self._fine_strokes = FINE_STROKES // 10 if draft else FINE_STROKES
        self.hairlines = False  # for a drawing so dense that it must be quick
        font = QFont(painter.font())
        font.setPixelSize(12)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def is_fine(self, strokes: int) -> bool:
        """Whether so many can be drawn wide and smooth."""
        return strokes <= self._fine_strokes

    def pen(self, colour: Colour, width: float = 1.0, dashes: tuple[float, ...] = ()) -> None:
        pen = QPen(QColor(colour), width)
        # Qt has a quick way with square ends, and on a thin solid line they look the same.
        quick = width <= _THIN and not dashes
        pen.setCapStyle(Qt.PenCapStyle.SquareCap if quick else Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if dashes:
            pen.setDashPattern([dash / width for dash in dashes])
        self.painter.setPen(pen)

    def lines(
        self,
        lines: np.ndarray,
        colour: Colour,
        width: float = 1.0,
        dashes: tuple[float, ...] = (),
        *,
        crisp: bool = False,
    ) -> None:
        """Polylines (..., points, 2), in one call to Qt."""
        if not len(lines):
            return
        segments = clipped(segments_of(lines), self.camera)
        if not len(segments):
            return
        fine = self.is_fine(len(segments)) and not (crisp or self.hairlines)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, fine)
        self.pen(colour, width if fine else 1 / self.painter.device().devicePixelRatioF(), dashes)
        batch = PrimitiveArray(QLineF, 4)
        batch.resize(len(segments))
        batch.ndarray()[:] = segments.reshape(-1, 4)
        self.painter.drawLines(*batch.drawargs())  # pyright: ignore[reportCallIssue, reportArgumentType]
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def curves(self, lines: np.ndarray, colour: Colour, width: float, dashes: tuple[float, ...]) -> None:
        """Dashed polylines (n, points, 2). In `lines` the pattern would start anew at every point."""
        lines = lines[self.camera.overlaps(lines.min(axis=1), lines.max(axis=1), 0)]
        if len(lines) > FINE_SYMBOLS or abs(lines).max(initial=0) > 10 * self.camera.size.max():
            self.lines(lines, colour, width, dashes)
            return
        self.pen(colour, width, dashes)
        for polygon in _in_turn(lines):
            self.painter.drawPolyline(polygon)

    def polygons(self, outlines: np.ndarray, fill: Colour) -> None:
        """Filled outlines (n, points, 2)."""
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill))
        for polygon in _in_turn(outlines):
            self.painter.drawPolygon(polygon)

    def dots(self, centres: np.ndarray, radius: float, fill: Colour, rim: Colour | None = None) -> None:
        centres = centres[self.camera.sees(centres, radius)]
        if len(centres) > FINE_SYMBOLS:
            self._squares(centres, 2 * radius + bool(rim), rim or fill)
            if rim:
                self._squares(centres, 2 * radius - 1, fill)
            return
        if rim:
            self.pen(rim, 1.5)
        else:
            self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill))
        for x, y in centres.tolist():
            self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def _squares(self, centres: np.ndarray, side: float, colour: Colour) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.setPen(QPen(QColor(colour), max(round(side), 1)))
        self.painter.drawPointsNp(*np.ascontiguousarray(centres.T))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def arrows(self, tails: np.ndarray, tips: np.ndarray, colour: Colour, width: float, head: float) -> None:
        seen = self.camera.sees(tips, 80)
        tails, tips = tails[seen], tips[seen]
        heads = np.minimum(np.linalg.norm(tips - tails, axis=1, keepdims=True), head)
        back = unit(tails - tips) * heads
        barbs = np.stack([tips + back + 0.36 * left_of(back), tips, tips + back - 0.36 * left_of(back)], 1)
        if len(tips) > FINE_SYMBOLS or self.hairlines:
            self.lines(np.concatenate([np.stack([tails, tips], 1), segments_of(barbs)]), colour, crisp=True)
        else:
            self.lines(np.stack([tails, tips + 0.8 * back], 1), colour, width)
            self.polygons(barbs, colour)
