"""A cross-section drawn to scale, with the axis that it bends about in the frame's plane."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QTransform
from PySide6.QtWidgets import QWidget

from ...core.sections.profiles import Profile
from ...core.sections.shapes import Box, Circle, IShape, Rectangle, Shape, Tube
from ..widgets.theme import colours

_SIZE = 100.0  # outlines are built at this size, because Qt's path arithmetic has absolute tolerances


class SectionPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.outline = QPainterPath()
        self.setFixedSize(170, 160)

    def show_shape(self, shape: Shape | None) -> None:
        match shape:
            case Rectangle(b, h):
                self._draw("rhs", h, b, 0, 0)
            case Box(h, b, t):
                self._draw("rhs", h, b, t, t)
            case Circle(d):
                self._draw("chs", d, d, 0, 0)
            case Tube(d, t):
                self._draw("chs", d, d, t, t)
            case IShape(h, b, tw, tf):
                self._draw("I", h, b, tw, tf)
            case None:
                self._clear()

    def show_profile(self, profile: Profile | None, weak: bool) -> None:
        if profile and profile.shape and profile.h and profile.b and profile.tw and profile.tf:
            self._draw(profile.shape, profile.h, profile.b, profile.tw, profile.tf, turned=weak)
        else:
            self._clear()

    def _clear(self) -> None:
        self.outline = QPainterPath()
        self.update()

    def _draw(self, kind: str, h: float, b: float, tw: float, tf: float, *, turned: bool = False) -> None:
        h, b, tw, tf = (size * _SIZE / max(h, b) for size in (h, b, tw, tf))
        outer, holes = QPainterPath(), QPainterPath()
        box = QRectF(-b / 2, -h / 2, b, h)
        add = QPainterPath.addEllipse if kind == "chs" else QPainterPath.addRect
        add(outer, box)
        if kind in ("I", "channel"):
            web = box.left() if kind == "channel" else -tw / 2
            holes.addRect(QRectF(web + tw, box.top() + tf, 2 * _SIZE, h - 2 * tf))
            holes.addRect(QRectF(web - 2 * _SIZE, box.top() + tf, 2 * _SIZE, h - 2 * tf))
            outer = outer.subtracted(holes)
        elif tw:
            add(outer, box.adjusted(tw, tf, -tw, -tf))
        self.outline = QTransform().rotate(90 if turned else 0).map(outer)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.outline.isEmpty():
            return
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.background))
            painter.setPen(QColor(theme.muted))
            bottom = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
            painter.drawText(self.rect().adjusted(0, 0, 0, -3), bottom, "Bends about the line")
            painter.translate(self.width() / 2, self.height() / 2 - 9)
            painter.scale(1.15, 1.15)
            painter.setPen(QPen(QColor(theme.member), 0))
            painter.setBrush(QColor(theme.ghost))
            painter.drawPath(self.outline)
            painter.setPen(QPen(QColor(theme.shape), 1, Qt.PenStyle.DashDotLine))
            painter.drawLine(QPointF(-0.66 * _SIZE, 0), QPointF(0.66 * _SIZE, 0))
