"""Runs jobs on a worker thread, where the newest request replaces the others."""

from collections.abc import Callable
from threading import Event, Thread
from time import thread_time

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer, Signal

from ...core.errors import Cancelled, SideswayError
from ...core.progress import Progress

Job = Callable[[Progress], object]
_QUICK = 0.04  # seconds of the processor
_WATCH_MS = 80


class Runner(QObject):
    """Runs one job at a time. Nothing is heard of a job that was replaced or cancelled.

    A job is stopped by its progress callback raising Cancelled. Call `close` before dropping the runner.
    """

    finished = Signal(object)  # what the job returned
    overtaken = Signal(object, object)  # the value or the error of a job that `follow` let run to its end
    failed = Signal(object)  # what it raised; all but a SideswayError then also goes to sys.excepthook
    progressed = Signal(str)
    busy_changed = Signal(bool)

    _ended = Signal(object, object)
    _lingering = Signal()

    def __init__(self, parent: QObject | None = None, *, delay_ms: int = 0) -> None:
        """With `delay_ms`, jobs start that much later, and leave the processor to what is more urgent."""
        super().__init__(parent)
        self._delay = QTimer(self, singleShot=True, interval=delay_ms)
        self._delay.timeout.connect(self._start_waiting)
        self.busy = False  # a result is awaited
        self._thread: Thread | None = None
        self._unwanted = Event()
        self._waiting: Job | None = None
        self._closed = False
        self._cost = 0.0  # of the last job
        # The step is looked at now and then, because a quick job passes a dozen that nobody could read.
        self._step: str | None = None
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self._report_step)
        self._lingering.connect(self._await_end, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._end, Qt.ConnectionType.QueuedConnection)

    def submit(self, job: Job) -> None:
        self._unwanted.set()
        self.follow(job)

    def follow(self, job: Job) -> None:
        """Like `submit`, but let a running job end first, so that a stream of requests gets results."""
        if self._closed:
            return
        self._waiting = job
        self._set_busy(True)
        if self._delay.interval():
            self._delay.start()
        self._start_waiting()

    def hurry(self) -> None:
        """Stop a job that another is waiting for."""
        if self._waiting is not None:
            self._unwanted.set()

    def linger(self) -> None:
        """If the last job was quick, wait a moment for this one and report it before the next repaint."""
        self._lingering.emit()

    def cancel(self) -> None:
        self._unwanted.set()
        self._waiting = None
        self._delay.stop()
        self._set_busy(False)

    def close(self) -> None:
        """Cancel, wait for the thread to end, and take no more jobs."""
        self._closed = True
        self.cancel()
        self._watch.stop()
        if self._thread:
            self._thread.join()

    def _start_waiting(self) -> None:
        if self._thread is None and self._waiting is not None and not self._delay.isActive():
            job, self._waiting = self._waiting, None
            self._unwanted.clear()
            self._thread = Thread(target=self._work, args=(job,), name="sidesway-runner")
            self._step = None
            self._watch.start()
            self._thread.start()

    def _work(self, job: Job) -> None:
        def progress(step: str) -> None:
            if self._unwanted.is_set():
                raise Cancelled
            self._step = step

        start = thread_time()
        try:
            self._ended.emit(job(progress), None)
        except Exception as error:
            self._ended.emit(None, error)
        self._cost = thread_time() - start

    def _await_end(self) -> None:
        if self._thread and self._cost < _QUICK:
            self._thread.join(2 * _QUICK)
            QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)

    def _report_step(self) -> None:
        step, self._step = self._step, None
        if step is not None and not self._unwanted.is_set():
            self.progressed.emit(step)

    def _end(self, value: object, error: Exception | None) -> None:
        if self._thread:
            self._thread.join()
        self._thread = None
        self._watch.stop()
        if self._unwanted.is_set():
            self._start_waiting()
        elif self._waiting is not None:
            self.overtaken.emit(value, error)
            self._start_waiting()
        else:
            self._set_busy(False)
            if error is None:
                self.finished.emit(value)
            else:
                self.failed.emit(error)
        if error is not None and not isinstance(error, SideswayError | Cancelled):
            raise error

    def _set_busy(self, busy: bool) -> None:
        if busy != self.busy:
            self.busy = busy
            self.busy_changed.emit(busy)
