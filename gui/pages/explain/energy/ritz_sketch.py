"""Sketching a trial shape by dragging points of the frame. It never edits the model."""

import numpy as np
from PySide6.QtCore import Qt, Signal

from .....core.analyses.explain.energy.ritz_space import POINTS
from ....canvas.stage import Pointer, Stage
from ....canvas.tool import Tool
from ....drawing.painting.sheet import Sheet

_REACH, _SLIP = 10, 3  # pixels: to take hold of a point, and that the pointer may slip in a click

Place = tuple[int, int]  # a member's row, and one of its POINTS


class SketchTool(Tool):
    """It changes `sketch` in place. Its owner keeps `shape` up to date, so that the curve can be grasped."""

    sketched = Signal()

    name = "Sketch"
    cursor = Qt.CursorShape.OpenHandCursor

    def __init__(self, stage: Stage, sketch: dict[Place, np.ndarray]) -> None:
        super().__init__(stage)
        self._sketch, share = sketch, np.linspace(0, 1, POINTS)
        self._straight = np.stack([1 - share, share], 1) @ stage.scene.figure.chords
        self.shape = np.zeros_like(self._straight)
        self._held: Place | None = None
        self._pressed: np.ndarray | None = None  # until the pointer has moved
        self._over = False

    def hint(self) -> str:
        return "Drag points of the members to shape them. Click a dot to let it go. Esc ends the sketch."

    def press(self, pointer: Pointer) -> None:
        self._held, self._pressed = self._place(pointer), pointer.pixel

    def move(self, pointer: Pointer) -> None:
        slipped = self._pressed is not None and np.hypot(*(pointer.pixel - self._pressed)) <= _SLIP
        if self._held is None or slipped:
            return
        self._pressed, self._sketch[self._held] = None, pointer.point - self._straight[self._held]
        self.sketched.emit()

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        held, self._held = self._held, None
        if held in self._sketch and self._pressed is not None:
            del self._sketch[held]
            self.sketched.emit()

    def busy(self) -> bool:
        return self._held is not None

    def cancel(self) -> None:
        if not self._over:
            self._over, self._held = True, None
            self.ended.emit()

    def draw(self, sheet: Sheet) -> None:
        bent, colours = sheet.camera.to_screen(self._straight + self.shape), sheet.colours
        if self._sketch:
            dots = np.array([bent[place] for place in self._sketch])
            sheet.dots(dots, 5, colours.selection, colours.background)
        if self.pointer and not self.busy() and (place := self._place(self.pointer)):
            sheet.dots(bent[place][None], 6, colours.background, colours.selection)

    def _place(self, pointer: Pointer) -> Place | None:
        """On the sketch or on the frame as drawn. Dots attract, and then the members' ends and middles."""
        for points in (self._straight + self.shape, self._straight):
            pixels = self.stage.camera.to_screen(points) - pointer.pixel
            away = np.linalg.norm(pixels, axis=2)
            marked = [(row, point) for row in range(len(away)) for point in (0, POINTS // 2, POINTS - 1)]
            for places in (self._sketch, marked):
                if places and away[place := min(places, key=away.__getitem__)] <= _REACH:
                    return place
            start, run = pixels[:, :-1], np.diff(pixels, axis=1)
            share = (-(start * run).sum(2) / np.maximum((run**2).sum(2), 1e-12)).clip(0, 1)
            gaps = np.linalg.norm(start + share[..., None] * run, axis=2)
            row, point = divmod(int(gaps.argmin()), POINTS - 1)
            if gaps[row, point] <= _REACH:
                return row, point + round(share[row, point])
        return None
