"""The grid and its coordinates."""

from math import ceil, floor

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from ....core.model.drafting.snapping import decimals
from .camera import Camera
from .sheet import Sheet, between, faded

RULER = 18


def _ticks(camera: Camera, axis: int, step: float) -> tuple[np.ndarray, np.ndarray]:
    """Multiples of `step` in view, and their pixels."""
    low, high = sorted(camera.to_model([(0, 0), (camera.width, camera.height)])[:, axis])
    values = np.arange(ceil(low / step), floor(high / step) + 1, dtype=float)[:1000] * step
    return values, camera.to_screen(np.stack([values, values], axis=1))[:, axis]


def _numbered_step(camera: Camera) -> float:
    return camera.step(max(45.0, 1.5 * camera.step() * camera.scale))


def draw_grid(sheet: Sheet) -> None:
    camera, colour = sheet.camera, QColor(sheet.colours.grid)
    pale = between(sheet.colours.background, colour, 0.55)  # opaque lines are the quicker
    for step, shade in ((camera.step(), pale), (_numbered_step(camera), colour)):
        for axis in (0, 1):
            pixels = _ticks(camera, axis, step)[1]
            lines = np.tile(np.outer((0, 1), camera.size), (len(pixels), 1, 1))
            lines[:, :, axis] = pixels[:, None]
            sheet.lines(lines, shade, crisp=True)


class GridPaper:
    """The background with its grid, kept as an image once the camera rests, since edits do not change it."""

    def __init__(self) -> None:
        self._seen: tuple | None = None
        self._image: QPixmap | None = None

    def draw(self, sheet: Sheet, pixel_ratio: float) -> None:
        camera = sheet.camera
        if self._seen != (seen := (camera, sheet.colours, pixel_ratio)):
            self._seen, self._image = seen, None
            sheet.painter.fillRect(QRectF(0, 0, *camera.size), sheet.colours.background)
            draw_grid(sheet)
            return
        if self._image is None:
            self._image = QPixmap(ceil(camera.width * pixel_ratio), ceil(camera.height * pixel_ratio))
            self._image.setDevicePixelRatio(pixel_ratio)
            self._image.fill(sheet.colours.background)
            with QPainter(self._image) as painter:
                draw_grid(Sheet(painter, camera))
        sheet.painter.drawPixmap(0, 0, self._image)


def draw_coordinates(sheet: Sheet, length_unit: str, taken: list[QRectF]) -> None:
    """Numbers along the bottom and left edges, with the unit in the corner. They give way to `taken`."""
    camera, painter, step = sheet.camera, sheet.painter, _numbered_step(sheet.camera)
    metrics = painter.fontMetrics()
    paper = faded(sheet.colours.background, 0.85)
    edges = [(box, box.left()) for box in taken]
    bottom = [box for box in taken if box.bottom() > camera.height - RULER]

    def write(text: str, left: float, top: float) -> None:
        box = QRectF(left, top, metrics.horizontalAdvance(text) + 6, RULER - 2)
        right = box.right()
        near = bottom if top >= camera.height - RULER else [other for other, edge in edges if edge < right]
        if any(map(box.intersects, near)):
            return
        painter.fillRect(box, paper)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    sheet.pen(sheet.colours.muted)
    write(length_unit, 2, camera.height - RULER)
    free = 30.0
    for value, pixel in zip(*_ticks(camera, 0, step), strict=True):
        text = f"{value:.{decimals(step)}f}"
        half = metrics.horizontalAdvance(text) / 2 + 3
        if free <= pixel - half and pixel + half <= camera.width:
            write(text, pixel - half, camera.height - RULER)
            free = pixel + half + 6
    for value, pixel in zip(*_ticks(camera, 1, step), strict=True):
        if RULER / 2 <= pixel <= camera.height - 1.5 * RULER:
            write(f"{value:.{decimals(step)}f}", 2, pixel - RULER / 2 + 1)
