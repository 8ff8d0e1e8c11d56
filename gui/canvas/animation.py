"""The timer that animates a mode shape."""

from math import cos, tau

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

PERIOD_MS = 2400


class ModeAnimation(QObject):
    """Runs between +1 and -1, and rests at +1. Its timer runs only while it swings."""

    moved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._clock = QElapsedTimer()
        self._timer = QTimer(self)
        self._timer.setInterval(20)
        self._timer.timeout.connect(self.moved)

    def run(self, running: bool) -> None:
        if running and not self._timer.isActive():
            self._clock.start()
            self._timer.start()
        elif not running:
            self._timer.stop()
        self.moved.emit()

    def value(self) -> float:
        return cos(tau * self._clock.elapsed() / PERIOD_MS) if self._timer.isActive() else 1.0
