"""Starting the program."""

import signal
import sys
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ... import resources
from ..base.settings import locate_settings
from ..widgets.theme import apply_theme
from .error_reports import start_log
from .layout import restore_theme
from .window import MainWindow
from .wine import allow_for_wine


def run(path: str | None = None) -> int:
    """Open the window on a project file, or where the user left off. Returns the exit status."""
    allow_for_wine()
    app = QApplication(sys.argv[:1])
    prepare(app)
    start_log()
    restore_theme()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Left to itself Python collects on any thread, and a Qt object must not die on a solver's.
    collector = GarbageCollector(interval=1.0)
    window = MainWindow()
    window.errors.install()
    QTimer.singleShot(0, window, lambda: window.start(Path(path) if path else None))
    status = app.exec()
    collector.timer.stop()
    return status


def prepare(app: QApplication) -> None:
    app.setOrganizationName("Sidesway")
    app.setApplicationName("Sidesway")
    app.setWindowIcon(QIcon(str(resources.FOLDER / "icons" / "sidesway.svg")))
    locate_settings()
    apply_theme(app)
