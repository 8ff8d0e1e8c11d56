"""Mouse and key gestures on a canvas, at model coordinates, sent as real events."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from widget_gestures import LEFT, PLAIN


def pixel(canvas, point):
    """A model point (x, y) in pixels. A QPoint is in pixels already."""
    return point if isinstance(point, QPoint) else canvas.to_screen(*point)


def hover(canvas, point, buttons=Qt.MouseButton.NoButton, modifiers=PLAIN):
    # QTest.mouseMove moves the system's pointer, which not every platform allows.
    at, viewport = QPointF(pixel(canvas, point)), canvas.viewport()
    kind, no_button = QEvent.Type.MouseMove, Qt.MouseButton.NoButton
    event = QMouseEvent(kind, at, viewport.mapToGlobal(at), no_button, buttons, modifiers)
    QApplication.sendEvent(viewport, event)


def click(canvas, *points, button=LEFT, modifiers=PLAIN):
    """Click each point in turn: click(canvas, (0, 0), (0, 4))."""
    for point in points:
        hover(canvas, point, modifiers=modifiers)
        QTest.mouseClick(canvas.viewport(), button, modifiers, pixel(canvas, point))


def drag(canvas, start, end, button=LEFT, modifiers=PLAIN, before_release=None):
    first, last = pixel(canvas, start), pixel(canvas, end)
    hover(canvas, first)
    QTest.mousePress(canvas.viewport(), button, modifiers, first)
    for point in ((first + last) / 2, last):
        hover(canvas, point, button, modifiers)
    if before_release:
        before_release()
    QTest.mouseRelease(canvas.viewport(), button, modifiers, last)


def scroll(canvas, point, notches):
    at, viewport = QPointF(pixel(canvas, point)), canvas.viewport()
    turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
    no_button = Qt.MouseButton.NoButton
    event = QWheelEvent(at, viewport.mapToGlobal(at), QPoint(), turn, no_button, PLAIN, phase, False)
    QApplication.sendEvent(viewport, event)


def press(canvas, key, modifiers=PLAIN):
    """A key with the focus on the drawing. The window's shortcuts fire only if the window is active."""
    QTest.keyClick(canvas.viewport().parentWidget(), key, modifiers)
