"""The motion of a frame that has lost its stability, played on the canvas."""

from math import cos, exp, sin, tau

import numpy as np
from PySide6.QtCore import QElapsedTimer, QObject, QTimer

from .....core.analyses.motion.critical import Instability
from .....core.model.frame import extent_of
from ....canvas import Canvas
from ....drawing.overlay import Caption, Displaced
from .job import points_to_draw

_SWINGS, _SWING_MS = 5, 1200
_GROWTH = 2.5  # the logarithm of the last size over the first
_SIZE = 0.12  # the last, of the frame's


class GrowingMotion(QObject):
    """It grows from a small nudge, and starts again. Flutter swings as it grows; divergence does not."""

    def __init__(self, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas, self._clock = canvas, QElapsedTimer()
        self.timer = QTimer(self, interval=30)
        self.timer.timeout.connect(self._move)
        self._shapes = self._joints = np.zeros(0)  # the cosine and sine parts, along the last axis
        self._flutters = False

    def show(self, instability: Instability, *, playing: bool) -> None:
        frame = self._canvas.document.frame
        shapes, joints = (
            np.stack(instability.shapes(points_to_draw(frame)), -1),
            np.stack(instability.joints, -1),
        )
        size = _SIZE * extent_of(frame) / np.linalg.norm(shapes, axis=-1).max()
        self._shapes, self._joints = size * shapes, size * joints
        self._flutters = instability.kind == "flutter"
        self._clock.start()
        self.timer.start() if playing else self.timer.stop()
        self._move()

    def _move(self) -> None:
        time = self._clock.elapsed() / (_SWINGS * _SWING_MS) % 1 if self.timer.isActive() else 1
        angle = tau * _SWINGS * time * self._flutters
        parts = exp(_GROWTH * (time - 1)) * np.array([cos(angle), sin(angle)])
        caption = Caption(f"{'Flutter' if self._flutters else 'Buckling'}: the growth is not to scale")
        self._canvas.show_overlays(Displaced(self._shapes @ parts, joints=self._joints @ parts), caption)
