"""A value computed in the background, which knows when it is out of date."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from ..base.worker import Job, Runner

GRACE_MS = 150
ASIDE_MS = 60  # what a secondary job waits, so that the main result is drawn first


class Live(QObject):
    """Holds the `value` or the `error` of the last job that ended.

    They are `current` until `expire` or another `submit`. Views grey them out once they are `outdated`,
    a moment later, so that a quick job replaces them without a flicker. After `follow`, the value of an
    overtaken job is held meanwhile: it is never `current`, and is outdated as soon as any other would be.
    """

    changed = Signal()

    def __init__(self, parent: QObject, *, secondary: bool = False) -> None:
        super().__init__(parent)
        self.value: object = None
        self.error: Exception | None = None
        self.current = False
        self.outdated = False
        self.cancelled = False
        self.runner = Runner(self, delay_ms=ASIDE_MS if secondary else 0)
        self.runner.overtaken.connect(self._take_overtaken)
        self._overtaken_since = QElapsedTimer()
        self.runner.finished.connect(self._take_value)
        self.runner.failed.connect(self._take_error)
        self._grace = QTimer(self, singleShot=True)
        self._grace.timeout.connect(self._outdate)

    def submit(self, job: Job) -> None:
        self._lapse()
        self._overtaken_since.invalidate()
        self.runner.submit(job)

    def follow(self, job: Job) -> None:
        """Like `submit`, but a running job ends first and its value is shown meanwhile."""
        self._lapse()
        if not self.runner.busy:
            self._overtaken_since.invalidate()
        elif not self._overtaken_since.isValid():
            self._overtaken_since.start()
        self.runner.follow(job)

    def expire(self) -> None:
        """The question has changed, and its job will follow."""
        self._lapse()
        self.runner.cancel()

    def clear(self) -> None:
        self.runner.cancel()
        self._settle(None, None, current=False)

    def cancel(self) -> None:
        self.runner.cancel()
        self.cancelled = True
        self._outdate()

    def suspend(self) -> None:
        """The question has changed, and no job will follow for now."""
        self.runner.cancel()
        self.current = self.cancelled = False
        self._outdate()

    def close(self) -> None:
        self._grace.stop()
        self.runner.close()

    def _lapse(self) -> None:
        self.current = False
        if self.cancelled:
            self.cancelled = False
            self.changed.emit()
        # Never restarted, or a steady stream of edits would keep an old value looking fresh.
        if not self.outdated and not self._grace.isActive():
            self._grace.start(GRACE_MS)

    def _outdate(self) -> None:
        self._grace.stop()
        self.outdated = True
        self.changed.emit()

    def _take_overtaken(self, value: object, error: Exception | None) -> None:
        self.value, self.error = value, error
        left = GRACE_MS - self._overtaken_since.elapsed()
        self._overtaken_since.invalidate()
        if self.outdated or left <= 0:
            self._outdate()
        else:
            self._grace.start(left)
            self.changed.emit()

    def _take_value(self, value: object) -> None:
        self._settle(value, None, current=True)

    def _take_error(self, error: Exception) -> None:
        self._settle(None, error, current=True)

    def _settle(self, value: object, error: Exception | None, *, current: bool) -> None:
        self._grace.stop()
        self.value, self.error = value, error
        self.current, self.outdated, self.cancelled = current, False, False
        self.changed.emit()
