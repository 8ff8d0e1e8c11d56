"""The window, posed for a picture. A scene works it with the tests' gestures, and yields pictures."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from canvas_gestures import hover
from main_window import open_page, open_topic
from PIL import Image, ImageQt
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication, QDialog, QWidget
from scipy.spatial import KDTree
from sidesway.gui.base.worker import Runner
from sidesway.gui.shell.window import MainWindow
from sidesway.gui.widgets import theme
from sidesway.resources import EXAMPLES
from sidesway.resources.lessons import LESSONS
from widget_gestures import visible

WIDTH = 900  # of most pictures, so that their lettering is of one size on the page
_QUIET = 0.25  # seconds: longer than any pause before a follow-up starts

Point = tuple[float, float] | QPoint
Pictures = Iterator[QPixmap]
Scene = Callable[["Studio"], Pictures]
SCENES: dict[tuple[str, ...], Scene] = {}


def scene(*names: str) -> Callable[[Scene], Scene]:
    """Names the pictures that it yields, in their order."""
    return lambda run: SCENES.setdefault(names, run)


def save(picture: QPixmap, path: Path) -> None:
    """With a palette that keeps the commonest colours exactly: Pillow's own would tint the backgrounds."""
    image = ImageQt.fromqpixmap(picture).convert("RGBX")
    packed, places, counts = np.unique(np.asarray(image).view("u4"), return_inverse=True, return_counts=True)
    colours = packed.view("u1").reshape(-1, 4)[:, :3]
    spread = image.convert("RGB").quantize(72, Image.Quantize.MAXCOVERAGE).getpalette()
    palette = np.vstack([colours[np.argsort(-counts, kind="stable")[:40]], np.reshape(spread, (-1, 3))])
    nearest = KDTree(palette).query(colours)[1].astype("u1")
    image = Image.frombytes("P", image.size, nearest[places].tobytes())
    image.putpalette(palette.astype("u1").tobytes())
    image.save(path, optimize=True, dpi=(96 * picture.devicePixelRatio(),) * 2)


class Studio:
    def __init__(self, window: MainWindow) -> None:
        self.window, self.canvas, self.document = window, window.canvas, window.document
        self.results = window.results
        theme.set_theme("light")
        QApplication.setCursorFlashTime(0)
        window.files.may_discard = lambda: True

    def waitUntil(self, done: Callable[[], bool], timeout: int = 120_000) -> None:
        """As pytest-qt's, for the tests' gestures."""
        end = time.monotonic() + timeout / 1000
        while not done():
            if time.monotonic() > end:
                raise TimeoutError("The window did not come to rest.")
            QApplication.processEvents()
            time.sleep(0.005)

    def settle(self) -> None:
        last_busy = time.monotonic()

        def quiet() -> bool:
            nonlocal last_busy
            if self.results.busy or any(runner.busy for runner in self.window.findChildren(Runner)):
                last_busy = time.monotonic()
            return time.monotonic() - last_busy > _QUIET

        self.waitUntil(quiet)

    def clear(self) -> None:
        """No scene depends on those before it."""
        window = self.window
        for dialog in visible(window, QDialog):
            dialog.reject()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        self.run("new")
        self.switch("grid", False)
        for name in ("live_solve", "labels"):
            self.switch(name, True)
        for name in ("section_depth", "section_names", "section_colours"):
            self.switch(name, False)
        self.close_table()
        window.inspector.hide()
        self.size(520)

    def run(self, command: str) -> None:
        self.window.menus.actions[command].trigger()
        QApplication.processEvents()

    def switch(self, command: str, on: bool) -> None:
        if self.window.menus.actions[command].isChecked() != on:
            self.run(command)

    def close_table(self) -> None:
        drawer = self.window.drawer
        for table in filter(drawer.is_open, drawer.buttons):
            drawer.toggle(table)

    def size(self, height: int, width: int = WIDTH, *, results: bool = True) -> None:
        """Of what lies between the toolbar and the status bar."""
        self._size = width, height
        self.results.setVisible(results)
        QApplication.processEvents()
        self._resize()

    def _resize(self) -> None:
        window, (width, height) = self.window, self._size
        window.resize(width, height + window.height() - window.columns.height())
        QApplication.processEvents()
        left, right = 280 * window.inspector.isVisible(), 300 * self.results.isVisible()
        window.columns.setSizes([left, width - left - right, right])
        QApplication.processEvents()

    def without_results(self, height: int) -> None:
        self.switch("live_solve", False)
        self.size(height, results=False)

    def open(self, example: str) -> None:
        self.window.files.open_path(EXAMPLES / f"{example}.sway")
        self.settle()

    def lesson(self, title: str) -> Any:
        """Returns its topic."""
        self.size(620)
        (lesson,) = (each for group in LESSONS.values() for each in group if each.title == title)
        self.window.gallery.open_lesson(lesson)
        self.window.gallery.hide()
        self.settle()
        return self.results.front.topic

    def page(self, name: str) -> Any:
        return open_page(self, self.window, name)

    def topic(self, title: str, page: str = "explain") -> Any:
        return open_topic(self, self.window, title, page)

    def dialog(self, command: str = "") -> Any:
        if command:
            self.run(command)
        dialog = visible(self.window, QDialog)[-1]
        dialog.activateWindow()
        self.waitUntil(dialog.isActiveWindow)
        return dialog

    def stop_clock(self, topic: Any, milliseconds: int) -> None:
        """Hold a topic's animation at one instant, the same in every run."""
        topic._clock = SimpleNamespace(elapsed=lambda: milliseconds, start=lambda: None)

    def shot(self, widget: QWidget | None = None, *, pointer: Point | None = None) -> QPixmap:
        """By default, the whole drawing with the panels beside it. With a `pointer`, the view stays."""
        self.settle()
        self._resize()  # a page may have widened the window on its way
        self.switch("play", False)
        if pointer:
            hover(self.canvas, pointer)
        else:
            QApplication.sendEvent(self.canvas.viewport().parentWidget(), QEvent(QEvent.Type.Leave))
            self.canvas.fit()
        self.settle()
        return (widget or self.window.columns).grab()
