"""The path of the open model, as its points arrive."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from ....core.analyses.path.analysis import trace
from ....core.analyses.path.imperfection_study import ImperfectionKind, imperfect_paths
from ....core.analyses.path.monitor import Monitor
from ....core.analyses.path.result import PathResult
from ....core.progress import Progress
from ...base.document import Document
from ..buckling.analysis import Analysis
from ..live import Live

_MOST_MEMBERS = 150  # for a run that nobody asked for


@dataclass(frozen=True)
class Question:
    watch: Monitor | None = None
    until: float | None = None
    compare: ImperfectionKind | None = None


@dataclass
class _Arrived:
    """Written by the worker and read by the window. Each job has its own."""

    result: PathResult | None = None
    settled: bool = False
    others: tuple[tuple[str, PathResult], ...] = ()


class PathRun(QObject):
    """`result` and `others` belong to the present model and question only while `fresh`."""

    changed = Signal()

    def __init__(self, document: Document, buckling: Analysis, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._buckling = document, buckling
        self.live = Live(self)
        self.question = Question()
        self.result: PathResult | None = None
        self.others: tuple[tuple[str, PathResult], ...] = ()
        self.fresh = self.in_front = False
        self._asked = document.frame, document.load
        self._arrived = _Arrived()
        self._poll = QTimer(self, interval=100)
        self._poll.timeout.connect(self._take_points)
        self.live.changed.connect(self._take_points)
        document.changed.connect(self._follow_model)
        document.load_changed.connect(self._follow_model)

    @property
    def current(self) -> PathResult | None:
        return self.result if self.fresh else None

    @property
    def settled(self) -> bool:
        """Whether the mesh has been checked against the path."""
        return self._arrived.settled

    def set_in_front(self, in_front: bool) -> None:
        self.in_front = in_front
        if not in_front and self.live.runner.busy:
            self.live.cancel()
        elif not self.live.current:
            self._start_if_small()
        self.changed.emit()

    def ask(self, question: Question) -> None:
        self.question = question
        self.start()

    def start(self) -> None:
        self.fresh, self._arrived = False, _Arrived()
        arrived, (frame, load), question = self._arrived, self._asked, self.question

        def keep(result: PathResult) -> None:
            # A finer mesh starts again; the coarser curve stays until it is overtaken.
            if not arrived.result or len(result.points) >= len(arrived.result.points):
                arrived.result = result

        def job(progress: Progress) -> None:
            result = trace(frame, question.watch, question.until, load, progress, keep)
            arrived.result, arrived.settled = result, True
            for other in imperfect_paths(result, question.compare, progress) if question.compare else ():
                arrived.others += (other,)

        self.live.submit(job)
        self._poll.start()
        self.changed.emit()

    def forget(self) -> None:
        self.result, self.others, self.question = None, (), Question()
        self.fresh, self._arrived = False, _Arrived()
        self.live.clear()
        self._start_if_small()

    def _start_if_small(self) -> None:
        small = 0 < len(self._document.frame.members) <= _MOST_MEMBERS
        if small and self.in_front and self._buckling.automatic and not self._document.previewing:
            self.start()

    def _follow_model(self) -> None:
        frame, load = self._document.frame, self._document.load
        if frame is not self._asked[0] or load != self._asked[1]:
            if frame.units != self._asked[0].units:
                self.question = Question(self.question.watch, None, self.question.compare)
            self._asked, self.fresh, self._arrived = (frame, load), False, _Arrived()
            self.live.suspend()
        if not (self.live.current or self.live.runner.busy):
            self._start_if_small()

    def _take_points(self) -> None:
        if not self.live.runner.busy:
            self._poll.stop()
        if self._arrived.result:
            self.result, self.others, self.fresh = self._arrived.result, self._arrived.others, True
        self.changed.emit()
