"""Keeps a result up to date in the background, and knows when it is stale."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from ....core.model.frame import Frame
from ....core.presentation.wording import Statement, describe_error, next_step
from ....core.progress import Progress
from ...base.document import Document
from ...base.worker import Runner

FOLLOW_UP_MS = 60  # how long a secondary job waits, so that the main result is drawn first
T = TypeVar("T")
Job = Callable[[Progress], T]

GRACE_MS = 150
_POLL_MS = 100
_LARGE = 2000  # members
_UNREAD = object()


def is_large(frame: Frame) -> bool:
    return len(frame.members) > _LARGE


class Scheduler(QObject):
    """All the controllers of one document, and the Live Solve switch."""

    added = Signal(object)  # a new controller
    live_solve_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.live_solve = True
        self._controllers: list[Controller[Any]] = []

    def add(self, controller: "Controller[Any]") -> None:
        self._controllers.append(controller)
        self.added.emit(controller)

    def toggle_live_solve(self) -> None:
        self.live_solve = not self.live_solve
        self.live_solve_changed.emit()

    @property
    def busy(self) -> bool:
        return any(controller.busy for controller in self._controllers)

    def close(self) -> None:
        """End all background work, for good."""
        for controller in self._controllers:
            controller.close()


class Controller(QObject, Generic[T]):
    """Holds the `value` or the `error` of a job, and runs the job again when its inputs change.

    The inputs are the frame, the analysed load and `request()`. A subclass writes `job`, and says with the
    class attributes when it runs unasked. `solve` runs it regardless.

    The value is `current` only while it is that of the present inputs. Views grey it out once it is
    `outdated`, a moment later, so that a quick job replaces it without a flicker. During a drag each job
    runs to its end and its value is held meanwhile, but is never `current`.
    """

    invalidated = Signal()  # the value has stopped being current, or is being computed anew
    changed = Signal()  # another value or error, or one that has become outdated

    title = "Solving"  # beside Cancel in the status bar; if empty, the job is not shown there
    uses_load = True  # whether the result depends on the analysed load
    obeys_live_solve = True
    front_only = True  # runs only while its page is in front
    follows_drag = False
    max_members: int | None = None  # a larger model is solved only on demand
    streams = False  # the job hands over partial values: see `publisher`
    delay_ms = 0

    def __init__(self, scheduler: Scheduler) -> None:
        super().__init__(scheduler)
        self.scheduler, self.document = scheduler, scheduler.document
        self.frame, self.load = self.document.frame, self.document.load
        self.value: T | None = None
        self.error: Exception | None = None
        self.outdated = self.cancelled = self.in_front = False
        self.streamed = False  # `value` was published for the present inputs, but may be incomplete
        self._request: object = _UNREAD
        self._ended = False  # a job has ended for the inputs that were last read
        self._dragging = False
        self._published: list[T] = []
        self._overtaken_since = QElapsedTimer()
        self.runner = Runner(self, delay_ms=self.delay_ms)
        self.runner.finished.connect(self._take_value)
        self.runner.failed.connect(self._take_error)
        self.runner.overtaken.connect(self._take_overtaken)
        self._grace = QTimer(self, singleShot=True)
        self._grace.timeout.connect(self._outdate)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._show_published)
        self.document.changing.connect(self.update)
        self.document.load_changed.connect(self.update)
        self.document.replaced.connect(self._start_afresh)
        scheduler.live_solve_changed.connect(self.update)
        scheduler.add(self)

    def job(self) -> Job[T] | None:
        """The work for `frame`, `load` and the request, or None if there is none.

        It runs on a worker thread, so it must hold no Qt object.
        """
        raise NotImplementedError

    def request(self) -> object:
        """What else the result depends on, compared with ==. Call `update` when that may have changed."""
        return None

    def model_changed(self, old_frame: Frame, old_load: str | None) -> None:
        """Adapt the request to the new `frame` and `load`."""

    def model_replaced(self) -> None:
        """Forget the choices that were made for the last model."""

    def may_start(self) -> bool:
        return (
            (self.in_front or not self.front_only)
            and (self.scheduler.live_solve or not self.obeys_live_solve)
            and (self.follows_drag or not self.document.previewing)
            and (self.max_members is None or len(self.frame.members) <= self.max_members)
        )

    @property
    def busy(self) -> bool:
        return self.runner.busy

    @property
    def current(self) -> bool:
        # The document is asked too, because another listener may hear of an edit first.
        return self._ended and not self._model_differs()

    @property
    def at_rest(self) -> bool:
        """Whether the result is current and no drag goes on."""
        return self.current and not self.document.previewing

    @property
    def waiting(self) -> bool:
        """Whether there will be no current result until something starts the job."""
        return not (self.current or self.busy)

    @property
    def next_step(self) -> Statement | None:
        """What the model still lacks. While it lacks anything, refusals and warnings would only alarm."""
        return next_step(self.document.frame, self.document.load, refused=self.error is not None)

    @property
    def fresh(self) -> T | None:
        """The value, for warnings and whatever else cannot be greyed out."""
        return None if self.outdated or self.next_step else self.value

    def why_no_value(self) -> Statement:
        if step := self.next_step:
            return step
        if self.error:
            return describe_error(self.error)
        stopped = "Cancelled" if self.cancelled else "Not solved yet"
        return Statement(stopped if self.waiting else "Solving…")

    def update(self) -> None:
        """Compare the inputs with those of the result, and start the job if it is due."""
        was_dragging, self._dragging = self._dragging, self.document.previewing
        stale = self._read_inputs()
        if (stale or self._is_due()) and self.may_start():
            self.solve()
        elif stale:
            self._ended = False
            self._expire()
            self.invalidated.emit()
        elif was_dragging and not self._dragging:  # the drag has ended where it last was
            self.runner.hurry()
            self.changed.emit()

    def solve(self, *, follow: bool = False) -> None:
        """With `follow`, as in a drag, a running job ends first and its value is shown meanwhile."""
        was_waiting = not (self._ended or self.busy)
        self._read_inputs()
        self._forget_published()
        self._start_grace()
        if (job := self.job()) is None:
            self.clear()
            return
        follow = follow or (self.follows_drag and self.document.previewing)
        if not (follow and self.busy):
            self._overtaken_since.invalidate()
        elif not self._overtaken_since.isValid():
            self._overtaken_since.start()
        (self.runner.follow if follow else self.runner.submit)(job)
        if self.streams:
            self._poll.start()
        if self.follows_drag and not is_large(self.frame):
            # One repaint then shows the edit with its result. Side by side, each slows the other severalfold.
            self.runner.linger()
        self.invalidated.emit()
        if was_waiting:
            self.changed.emit()

    def publisher(self) -> Callable[[T], None]:
        """For a job that `streams`: a function that it calls, on its own thread, with each partial value."""
        latest = self._published

        def publish(value: T) -> None:
            latest[:] = [value]

        return publish

    def set_in_front(self, in_front: bool) -> None:
        self.in_front = in_front
        if in_front:
            self.update()
        elif self.front_only and self.busy:
            self._stop()
        self.changed.emit()

    def cancel(self) -> None:
        self._stop(cancelled=True)

    def clear(self) -> None:
        self.runner.cancel()
        self._forget_published()
        self._settle(None, None, ended=False)

    def close(self) -> None:
        self._grace.stop()
        self._poll.stop()
        self.runner.close()

    def _is_due(self) -> bool:
        return self.waiting

    def _expire(self) -> None:
        """The inputs have changed, and no job starts for now."""
        self._stop()

    def _model_differs(self) -> bool:
        return self.frame is not self.document.frame or (self.uses_load and self.load != self.document.load)

    def _read_inputs(self) -> bool:
        """Whether they have changed."""
        if stale := self._model_differs():
            old = self.frame, self.load
            self.frame, self.load = self.document.frame, self.document.load
            self.model_changed(*old)
        old_request, self._request = self._request, self.request()
        if stale := stale or old_request not in (_UNREAD, self._request):
            self._forget_published()
        return stale

    def _start_afresh(self) -> None:
        self.model_replaced()
        self.clear()
        self.update()

    def _stop(self, *, cancelled: bool = False) -> None:
        self.runner.cancel()
        self._take_published()
        self.cancelled = cancelled
        self._outdate()

    def _start_grace(self) -> None:
        self._ended = self.cancelled = False
        # Never restarted, or a steady stream of edits would keep an old value looking fresh.
        if not self.outdated and not self._grace.isActive():
            self._grace.start(GRACE_MS)

    def _outdate(self) -> None:
        self._grace.stop()
        self.outdated = True
        self.changed.emit()

    def _forget_published(self) -> None:
        self._published, self.streamed = [], False  # a new list: a stopped job may still write to the old one
        self._poll.stop()

    def _take_published(self) -> None:
        if not self.busy:
            self._poll.stop()
        if self._published:
            self.value, self.streamed = self._published[0], True

    def _show_published(self) -> None:
        self._take_published()
        self.changed.emit()

    def _take_overtaken(self, value: T | None, error: Exception | None) -> None:
        self.value, self.error = value, error
        left = GRACE_MS - self._overtaken_since.elapsed()
        self._overtaken_since.invalidate()
        if self.outdated or left <= 0:
            self._outdate()
        else:
            self._grace.start(left)
            self.changed.emit()

    def _take_value(self, value: T) -> None:
        self._take_published()
        self._settle(value, None, ended=True)

    def _take_error(self, error: Exception) -> None:
        self._take_published()
        self._settle(self.value if self.streams else None, error, ended=True)

    def _settle(self, value: T | None, error: Exception | None, *, ended: bool) -> None:
        self._grace.stop()
        self.value, self.error = value, error
        self._ended, self.outdated, self.cancelled = ended, False, False
        self.changed.emit()


class FollowUp(Controller[T]):
    """A slower result that fills in once `leader` is at rest, so that it never holds the leader up."""

    obeys_live_solve = front_only = False  # the leader decides
    delay_ms = FOLLOW_UP_MS
    needs_result = True  # if not, it is enough that the leader is idle

    def __init__(self, leader: Controller[Any]) -> None:
        super().__init__(leader.scheduler)
        self.leader = leader
        leader.invalidated.connect(self._retry)
        leader.changed.connect(self.update)

    def may_start(self) -> bool:
        return super().may_start() and (self.leader.at_rest if self.needs_result else not self.leader.busy)

    def status_line(self) -> str:
        """Why there is no current value; empty if there is one."""
        if self.cancelled:
            return "Cancelled. F5 starts it anew."
        if self.error:
            return str(self.error)
        return "" if self.current else "F5 solves." if self.leader.waiting else "Solving…"

    def _retry(self) -> None:
        self.cancelled = False
        self.update()

    def _is_due(self) -> bool:
        return self.waiting and not self.cancelled

    def _expire(self) -> None:
        """Its job will follow the leader's, so the old value gets the usual grace."""
        self.runner.cancel()
        self._start_grace()
