"""Draw an SVG file at the sizes that Windows asks for: python icon.py IN.svg OUT.ico"""

import sys

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

SIZES = (256, 64, 48, 40, 32, 24, 20, 16)


def draw(svg: QSvgRenderer, size: int) -> Image.Image:
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        svg.render(painter)
    return Image.frombytes("RGBA", (size, size), bytes(image.constBits()))


if __name__ == "__main__":
    source, target = sys.argv[1:]
    svg = QSvgRenderer(source)
    if not svg.isValid():
        raise SystemExit(f"{source} is not an SVG file.")
    images = [draw(svg, size) for size in SIZES]
    images[0].save(target, "ICO", sizes=[image.size for image in images], append_images=images[1:])
