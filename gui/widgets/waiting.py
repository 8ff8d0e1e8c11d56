"""Waits for a background job behind a progress dialog that can cancel it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from ...core.errors import Cancelled
from ...core.progress import Progress
from .basic import Text, column
from .status_bar import LONG_MS

Result = TypeVar("Result")


def wait_for(parent: QWidget, text: str, job: Callable[[Progress], Result], *, cancel: bool = True) -> Result:
    """What `job` returns or raises. If it takes long, a dialog says so and the window stays alive.

    Raises Cancelled if the user gives up.
    """
    unwanted = Event()

    def progress(_step: str) -> None:
        if unwanted.is_set():
            raise Cancelled

    with ThreadPoolExecutor(1, "sidesway-waiting") as worker:
        future = worker.submit(job, progress)
        if not wait([future], LONG_MS / 1000).done:
            dialog = _Waiting(parent, text, unwanted if cancel else None, future.done)
            dialog.exec()
            dialog.deleteLater()
    if unwanted.is_set():
        raise Cancelled
    return future.result()


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, text: str, unwanted: Event | None, ended: Callable[[], bool]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sidesway")
        self.setMinimumWidth(320)
        self._unwanted, self._text = unwanted, Text(text, wrap=True)
        self.setLayout(layout := column(self._text, QProgressBar(maximum=0, textVisible=False), margins=None))
        if unwanted:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)
        watch = QTimer(self, interval=20)
        watch.timeout.connect(lambda: ended() and self.accept())
        watch.start()

    def reject(self) -> None:
        """It stays until the job has stopped."""
        if self._unwanted:
            self._unwanted.set()
            self._text.setText("Stopping…")
