"""Logs unexpected errors, and offers once to save a copy of the model."""

import logging
import platform
import sys
import threading
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QTimer, QUrl, Signal, qVersion
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from ..base.settings import data_folder
from ..widgets.basic import message_box

LOG_BYTES = 2**20
MOST_BOXES = 3  # in one run; later errors go to the status bar
_log = logging.getLogger("sidesway")


def log_path() -> Path:
    return data_folder() / "logs" / "sidesway.log"


def start_log() -> logging.Handler:
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=LOG_BYTES, backupCount=2, encoding="utf-8")
    except OSError:  # no reason not to start
        handler = logging.NullHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    versions = version("sidesway"), platform.python_version(), qVersion(), platform.platform()
    _log.info("Sidesway %s, Python %s, Qt %s, %s", *versions)
    return handler


def open_log_folder(parent: QWidget) -> None:
    folder = log_path().parent
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(folder)):
        message_box(parent, QMessageBox.Icon.Information, f"The log is {log_path()}").open()


class ErrorReporter(QObject):
    """Takes unexpected exceptions from any thread. A fault that repeats buries neither window nor log."""

    occurred = Signal()
    notice = Signal(str)
    _raised = Signal(str, str, bool)

    def __init__(self, window: QWidget, save: Callable[[], object]) -> None:
        super().__init__(window)
        self._window, self._save = window, save
        self._counts: Counter[object] = Counter()
        self._boxes = 0
        self._showing = False
        # Queued: the error may have come in the middle of painting, or on another thread.
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda hook: self.report(
            hook.exc_type, hook.exc_value or hook.exc_type(), hook.exc_traceback
        )

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        fault = (kind, *((frame.f_code, line) for frame, line in traceback.walk_tb(trace)))
        self._counts[fault] += 1
        count = self._counts[fault]
        summary = f"{kind.__name__}: {str(error)[:400]}"
        details = ""
        if count == 1:
            sys.__excepthook__(kind, error, trace)
            details = "".join(traceback.format_exception(kind, error, trace))
            _log.error("Unexpected error\n%s", details)
        elif count.bit_count() == 1:
            _log.error("%d times now: %s", count, summary)
        self._raised.emit(summary, details, count == 1)

    def _tell(self, summary: str, details: str, new: bool) -> None:
        if new:
            self.occurred.emit()
        if self._showing:
            return
        if not new or self._boxes >= MOST_BOXES:
            self.notice.emit(f"Unexpected error; see Help > Open Log Folder. {summary}")
            return
        self._showing = True
        self._boxes += 1
        box = message_box(
            self._window,
            QMessageBox.Icon.Critical,
            "Sidesway met an unexpected error. Your model is still open: save a copy, then restart before "
            f"you rely on a result.\n\n{summary}\n\nThe log is {log_path()}",
        )
        box.setDetailedText(details)
        save = box.addButton("Save As…", QMessageBox.ButtonRole.AcceptRole)
        save.clicked.connect(lambda: QTimer.singleShot(0, self, self._save))
        folder = box.addButton("Open Log Folder", QMessageBox.ButtonRole.ActionRole)
        folder.clicked.disconnect()  # so that the offer to save stays open
        folder.clicked.connect(lambda: open_log_folder(box))
        box.addButton(QMessageBox.StandardButton.Close)
        box.setDefaultButton(save)
        box.setModal(QApplication.activeModalWidget() is not None)  # or that dialog would block it
        box.finished.connect(self._closed)
        box.show()

    def _closed(self) -> None:
        self._showing = False
