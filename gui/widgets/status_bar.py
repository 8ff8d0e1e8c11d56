"""The status bar: the tool's hint, passing notices, long-running work and the cursor's position."""

from collections.abc import Callable

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QWidget

from ..base.worker import Runner
from .basic import Text, flat_button, row

NOTICE_MS = 6000
LONG_MS = 400


class StatusBar(QStatusBar):
    def __init__(self) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self._noticed = QElapsedTimer()
        self._noticed.start()
        self.hint = Text()
        self.hint.setIndent(6)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.position = Text(tone="muted")
        self.position.setIndent(6)
        self.position.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.addWidget(self.hint, 1)
        self.addPermanentWidget(self.position)
        self.setFixedHeight(self.fontMetrics().height() + 13)  # so that the canvas never jumps

    def notify(self, message: str) -> None:
        self.showMessage(message, NOTICE_MS)
        self._noticed.start()

    def show_hint(self, hint: str) -> None:
        """It displaces a notice, unless the two come of the same gesture."""
        self.hint.setText(hint)
        if self._noticed.hasExpired(LONG_MS):
            self.clearMessage()

    def watch(self, runner: Runner, title: str, cancel: Callable[[], object]) -> None:
        """Show progress and a Cancel button whenever a job of `runner` takes long."""
        activity = Activity(runner, title, cancel)
        self.insertPermanentWidget(1, activity)
        activity.hide()


class Activity(QWidget):
    def __init__(self, runner: Runner, title: str, cancel: Callable[[], object]) -> None:
        super().__init__()
        self._title = title
        self.step = Text(title, "muted")
        bar = QProgressBar(maximum=0)
        bar.setFixedSize(80, 10)
        self.cancel = flat_button("Cancel", run=cancel)
        self.setLayout(row(self.step, bar, self.cancel))
        self._delay = QTimer(self, singleShot=True, interval=LONG_MS)
        self._delay.timeout.connect(self.show)
        runner.progressed.connect(self._show_step)
        runner.busy_changed.connect(self._follow)

    def _show_step(self, step: str) -> None:
        text = f"{self._title}: {step}"
        self.step.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, 320))

    def _follow(self, busy: bool) -> None:
        if busy:
            self.step.setText(self._title)
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()
