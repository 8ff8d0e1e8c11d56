"""What the canvas or the 3D view shows, drawn anew on an image, an SVG file or the frames of a GIF."""

import io
import re
from collections.abc import Callable
from copy import copy
from math import cos, pi

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QImage, QImageWriter, QPaintDevice, QPainter

from ...core.errors import FileError
from ...core.progress import Progress
from ..base.document import Selection
from ..canvas import Canvas
from ..canvas.view import PERIOD_MS, View
from ..drawing.overlay import Caption
from ..drawing.painting.camera import Camera
from ..drawing.painting.grid import draw_coordinates, draw_grid
from ..drawing.painting.sheet import Sheet
from ..drawing.spatial.scene import SpatialScene
from ..pages.lateral.view import SpatialView

_SHARPNESS = 2  # pixels of a still image to one of the screen
_HALF_SWING = 20  # frames
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")
_FONT = re.compile(rb'(font-family="[^"]+)')


class Picture:
    """In three passes: under the shape, the shape, and over it. Any thread may draw it."""

    title = "Frame"

    def __init__(self, camera: Camera, font: QFont, amplitude: float) -> None:
        """A shape stands at the end of its swing."""
        self._camera, self._font, self._amplitude = camera, font, amplitude
        self._size = QSize(round(camera.width), round(camera.height))

    def image(self) -> QImage:
        image = self._layer(self._draw, _SHARPNESS).convertToFormat(QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(1)
        dots = round(_SHARPNESS * 96 / 0.0254)  # so that it is pasted at its size on the screen
        image.setDotsPerMeterX(dots)
        image.setDotsPerMeterY(dots)
        return image

    def png(self, progress: Progress) -> bytes:
        progress("Drawing")
        buffer = QBuffer()
        writer = QImageWriter(buffer, b"png")
        if not writer.write(self.image()):
            raise FileError(f"Cannot make the image: {writer.errorString()}.")
        return bytes(buffer.data().data())

    def svg(self, progress: Progress) -> bytes:
        from PySide6.QtSvg import QSvgGenerator

        progress("Drawing")
        buffer, generator = QBuffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(96)
        generator.setSize(self._size)
        generator.setViewBox(QRect(0, 0, self._size.width(), self._size.height()))
        generator.setTitle(self.title)
        generator.setDescription("Drawn by Sidesway")
        self._paint(generator, self._draw)
        data = _NOT_XML.sub(b" ", bytes(buffer.data().data()))
        return _FONT.sub(rb"\1, sans-serif", data)  # the reader may lack the font

    def gif(self, progress: Progress) -> bytes:
        """One whole swing, repeated without end."""
        from PIL import Image

        under, over = self._layer(self._draw_under), self._layer(self._draw_over)

        def frame(swing: float) -> Image.Image:
            progress("Drawing the frames")

            def draw(sheet: Sheet) -> None:
                sheet.painter.drawImage(0, 0, under)
                self._draw_shape(sheet, self._amplitude * swing)
                sheet.painter.drawImage(0, 0, over)

            image = self._layer(draw).convertToFormat(QImage.Format.Format_RGBA8888)
            size = image.width(), image.height()
            return Image.frombytes("RGBA", size, bytes(image.constBits())).convert("RGB")

        palette = frame(1).quantize(255, Image.Quantize.MAXCOVERAGE)  # one for all, or the colours flicker
        there = [
            frame(cos(pi * step / _HALF_SWING)).quantize(palette=palette, dither=Image.Dither.NONE)
            for step in range(_HALF_SWING + 1)
        ]
        data, rest = io.BytesIO(), there[1:] + there[-2:0:-1]
        delay = PERIOD_MS // (2 * _HALF_SWING)
        there[0].save(data, "GIF", save_all=True, append_images=rest, duration=delay, loop=0, optimize=False)
        return data.getvalue()

    def _layer(self, draw: Callable[[Sheet], None], sharpness: int = 1) -> QImage:
        image = QImage(self._size * sharpness, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(sharpness)
        image.fill(Qt.GlobalColor.transparent)
        self._paint(image, draw)
        return image

    def _paint(self, device: QPaintDevice, draw: Callable[[Sheet], None]) -> None:
        with QPainter(device) as painter:
            painter.setFont(self._font)
            draw(Sheet(painter, self._camera))

    def _draw(self, sheet: Sheet) -> None:
        self._draw_under(sheet)
        self._draw_shape(sheet, self._amplitude)
        self._draw_over(sheet)

    def _draw_under(self, sheet: Sheet) -> None:
        sheet.painter.fillRect(QRectF(0, 0, *sheet.camera.size), sheet.colours.background)

    def _draw_shape(self, sheet: Sheet, amplitude: float) -> None:
        raise NotImplementedError

    def _draw_over(self, sheet: Sheet) -> None:
        raise NotImplementedError


class CanvasPicture(Picture):
    """Without the selection and the tool."""

    def __init__(self, canvas: Canvas, caption: str = "") -> None:
        stage, (view,) = canvas.stage, canvas.findChildren(View)
        super().__init__(stage.camera, canvas.font(), view.amplitude)
        self._scene, self._grid, self._names = copy(stage.scene), stage.show_grid, stage.show_names
        self._scene.analysed = canvas.document.load
        if caption:
            self._scene.overlays = (*self._scene.overlays, Caption(caption))

    def _draw_under(self, sheet: Sheet) -> None:
        super()._draw_under(sheet)
        if self._grid:
            draw_grid(sheet)
        self._scene.draw_frame(sheet, Selection())

    def _draw_shape(self, sheet: Sheet, amplitude: float) -> None:
        self._scene.draw_shape(sheet, amplitude)

    def _draw_over(self, sheet: Sheet) -> None:
        notes = self._scene.draw_symbols(sheet, names=self._names, amplitude=self._amplitude)
        if self._grid:
            draw_coordinates(sheet, self._scene.figure.frame.units.length, [box for _, box in notes.placed])


class SpatialPicture(Picture):
    def __init__(self, view: SpatialView, scene: SpatialScene) -> None:
        super().__init__(Camera(width=view.width(), height=view.height()), view.font(), view.swing)
        self._scene, self._viewpoint, self._caption = scene, view.viewpoint, view.caption

    def _draw_shape(self, sheet: Sheet, amplitude: float) -> None:
        self._scene.draw(sheet, self._viewpoint, amplitude)

    def _draw_over(self, sheet: Sheet) -> None:
        self._scene.draw_key(sheet, self._caption)
