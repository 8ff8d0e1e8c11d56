"""The real window, for the benchmarks."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication
from sidesway.gui.shell.app import prepare
from sidesway.gui.shell.window import MainWindow


@contextmanager
def open_window() -> Iterator[MainWindow]:
    """Set up as the program does, with settings of its own."""
    with tempfile.TemporaryDirectory() as os.environ["SIDESWAY_HOME"]:
        prepare(QApplication([]))
        _collector, window = GarbageCollector(interval=1.0), MainWindow()
        window.show()
        QApplication.processEvents()
        yield window
        window.document.undo_stack.setClean()
        window.close()


def wait(done: Callable[[], bool]) -> None:
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
