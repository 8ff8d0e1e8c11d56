"""A plot's gestures, which are the canvas's, and its menu."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QMenu, QScrollArea

from ..basic import flat_button
from .chart import Chart
from .cursor import Reading, draw_reading, read

_CLICK = 4  # pixels that the pointer may slip in a click
_BUTTON = 24  # pixels
_SPANS = 1e-5, 100  # the least and the greatest, as multiples of the whole plot's
_TIP = (
    "Zoom, copy or save this plot. The wheel zooms, with Ctrl where the panel scrolls; over an axis it "
    "zooms that alone. Drag with the right or middle button to pan."
)
_EXPORTS = {
    "picture": "Copy &Picture",
    "numbers": "Copy &Numbers",
    "png": "Save as PN&G…",
    "svg": "Save as &SVG…",
    "csv": "Save as &CSV…",
}


class PlotRequests(QObject):
    """Carries a plot's request to the export commands. It is found among the main window's children."""

    asked = Signal(object, str)  # the plot; and "picture" or "numbers" to copy, or a file's extension


class Plot(Chart):
    picked = Signal(float, float)  # x and y under the pointer, as it is pressed or dragged

    def __init__(self, name: str, height: int = 0) -> None:
        self._buttons = []  # pyqtgraph resizes it as it is made
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumHeight(150)
        if height:
            self.setFixedHeight(height)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self._pointer: np.ndarray | None = None  # while it hovers
        self._pan_from: np.ndarray | None = None
        self._panned, self._whole = 0.0, np.ones(2)
        self.menu_button = flat_button("", _TIP, "mdi6.dots-horizontal", self._open_menu)
        self.fit_button = flat_button("", "Show the whole plot", "mdi6.fit-to-screen-outline", self.fit)
        self._buttons = [self.menu_button, self.fit_button]
        for button, purpose in zip(self._buttons, ("Plot menu", "Show the whole plot"), strict=True):
            button.setParent(self)
            button.setAccessibleName(purpose)
            button.setFixedSize(_BUTTON, _BUTTON)
            button.setProperty("tight", True)
            button.setIconSize(QSize(18, 18))
        self._redraw()

    def fit(self) -> None:
        self.look(None)

    def look(self, zoom: np.ndarray | None) -> None:
        super().look(zoom)
        self.menu_button.setVisible(bool(self.series))
        self.fit_button.setVisible(zoom is not None)

    def reading(self) -> Reading | None:
        box = self._box.sceneBoundingRect()
        if self._pointer is None or not box.contains(QPointF(*self._pointer)):
            return None
        return read(self, self._pointer, box)

    def pick(self, pixel: np.ndarray, *, pressed: bool) -> None:
        """The left button was pressed, or is being dragged."""
        self.picked.emit(*self.points_at(pixel).tolist())

    def paintEvent(self, ev: QPaintEvent) -> None:
        super().paintEvent(ev)
        if reading := self.reading():
            with QPainter(self.viewport()) as painter:
                painter.setFont(self._small)
                draw_reading(painter, reading, self._box.sceneBoundingRect(), self.rect().toRectF())

    def resizeEvent(self, ev: QResizeEvent | None) -> None:
        super().resizeEvent(ev)
        for place, button in enumerate(self._buttons):  # in the corner that the axes leave empty
            button.move(place * _BUTTON, self.height() - _BUTTON)

    def mousePressEvent(self, ev: QMouseEvent) -> None:
        self._hover(None)
        if self.series and ev.button() == Qt.MouseButton.LeftButton:
            self.pick(_pixel(ev), pressed=True)
        elif self.series:
            self._pan_from, self._panned = _pixel(ev), 0.0
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, ev: QMouseEvent) -> None:
        pixel = _pixel(ev)
        if self._pan_from is not None:
            self._panned = max(self._panned, float(abs(pixel - self._pan_from).sum()))
            if self._panned > _CLICK:
                shift, self._pan_from = self.points_at(self._pan_from) - self.points_at(pixel), pixel
                self.look(self._view() + shift[:, None])
        elif not ev.buttons() & Qt.MouseButton.LeftButton:
            self._hover(pixel)
        elif self.series:
            self.pick(pixel, pressed=False)

    def mouseReleaseEvent(self, ev: QMouseEvent) -> None:
        if self._pan_from is not None:
            self._pan_from = None
            self.viewport().unsetCursor()
            if ev.button() == Qt.MouseButton.RightButton and self._panned <= _CLICK:
                self._open_menu(ev.globalPosition().toPoint())

    def leaveEvent(self, ev: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, ev: QWheelEvent) -> None:
        held, steps = ev.modifiers() & Qt.KeyboardModifier.ControlModifier, ev.angleDelta().y() / 120
        if not (self.series and steps) or (self._scrolls() and not held):
            ev.ignore()
            return
        pixel, box = _pixel(ev), self._box.sceneBoundingRect()
        axes = np.array([pixel[0] >= box.left(), pixel[1] <= box.bottom()])
        self._magnify(1.2 ** (steps * axes), self.points_at(pixel))
        ev.accept()

    def _scrolls(self) -> bool:
        """Whether it is in a panel that needs the wheel."""
        widget = self
        while widget := widget.parentWidget():
            if isinstance(widget, QScrollArea) and widget.verticalScrollBar().maximum():
                return True
        return False

    def _hover(self, pixel: np.ndarray | None) -> None:
        self._pointer = pixel
        self.viewport().update()

    def _view(self) -> np.ndarray:
        view = np.array(self._box.viewRange())
        if self.zoom is None:
            self._whole = np.ptp(view, axis=1)
        return view

    def _magnify(self, factors: np.ndarray | float, about: np.ndarray | None = None) -> None:
        view = self._view()
        spans, centre = np.ptp(view, axis=1), (view.mean(1) if about is None else about)[:, None]
        wanted = np.clip(spans / factors, *np.outer(_SPANS, self._whole))
        self.look(centre + (view - centre) * (wanted / spans)[:, None])

    def _open_menu(self, place: QPoint | None = None) -> None:
        menu, wheel = QMenu(self), "Ctrl+Wheel" if self._scrolls() else "Wheel"
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(f"Zoom &In\t{wheel}", lambda: self._magnify(1.5))
        menu.addAction("Zoom &Out", lambda: self._magnify(1 / 1.5))
        menu.addAction("&Fit", self.fit).setEnabled(self.zoom is not None)
        if requests := self.window().findChild(PlotRequests):
            menu.addSeparator()
            for kind, text in _EXPORTS.items():
                menu.addAction(text, partial(requests.asked.emit, self, kind))
        menu.popup(place or self.menu_button.mapToGlobal(QPoint(0, _BUTTON)))


def _pixel(event: QMouseEvent | QWheelEvent) -> np.ndarray:
    return np.array(event.position().toTuple())
