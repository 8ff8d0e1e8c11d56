"""The static analysis of the open model, kept up to date while its page is in front."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from ....core.model.combinations import design_loads
from ....core.presentation.wording import Statement, next_step
from ...base.document import Document
from ...drawing.results.response import Response, ResponseRequest
from ..buckling.analysis import Analysis
from ..live import Live
from .jobs import LoadCurves, ResponseSolver, load_curves


class Statics(QObject):
    started = Signal()
    changed = Signal()

    def __init__(self, document: Document, buckling: Analysis, parent: QObject) -> None:
        """`buckling` holds the choice of whether to solve after every change."""
        super().__init__(parent)
        self._document, self._buckling = document, buckling
        self.request = ResponseRequest()
        self.in_front = False
        self.live = Live(self)
        self.growing = Live(self, secondary=True)
        self._study = ResponseSolver(document.frame, document.load)
        self._grown: tuple[ResponseSolver, int] | None = None  # what `growing` was asked
        self._automatic = buckling.automatic
        self.live.changed.connect(self._follow_result)
        document.changing.connect(self._follow_model)
        document.load_changed.connect(self._follow_model)
        document.replaced.connect(self._start_afresh)
        buckling.changed.connect(self._follow_automatic)

    @property
    def response(self) -> Response | None:
        """It may be old: see `live`."""
        return self.live.value if isinstance(self.live.value, Response) and not self.next_step else None

    @property
    def curves(self) -> LoadCurves | None:
        return self.growing.value if isinstance(self.growing.value, LoadCurves) else None

    @property
    def waiting(self) -> bool:
        return not (self.live.current or self.live.runner.busy)

    @property
    def next_step(self) -> Statement | None:
        frame, refused = self._document.frame, self.live.error is not None
        return next_step(frame, self._document.load, refused=refused)

    def set_in_front(self, in_front: bool) -> None:
        self.in_front = in_front
        if not in_front:
            if self.live.runner.busy:
                self.live.suspend()
            if self.growing.runner.busy:
                self._expire_growth()
        elif self.live.current:
            self._follow_result()
        else:
            self.solve()

    def choose(self, **changes: Any) -> None:
        if (request := replace(self.request, **changes)) != self.request:
            if request.order != self.request.order:
                self._expire_growth()
            self.request = request
            self.solve(stream="factor" in changes)
            self.changed.emit()

    def solve(self, *, stream: bool = False) -> None:
        """In a stream of requests, as from a drag, each job runs to its end."""
        was_waiting = self.waiting
        if self.growing.cancelled:
            self._expire_growth()
        (self.live.follow if stream else self.live.submit)(partial(self._study.solve, self.request))
        self.live.runner.linger()
        self.started.emit()
        if was_waiting:
            self.changed.emit()

    def _follow_model(self) -> None:
        document = self._document
        if document.frame is self._study.frame and document.load == self._study.load:
            if self.live.current:  # a drag has ended where it last was
                self._follow_result()
            return
        if document.load != self._study.load:
            self.request = replace(self.request, factor=1.0)
        if len(design_loads(document.frame)) < 2:
            self.request = replace(self.request, envelope=False)
        self._study = ResponseSolver(document.frame, document.load)
        self._expire_growth()
        self._ask()

    def _ask(self) -> None:
        if self.in_front and self._buckling.automatic:
            self.solve(stream=self._document.previewing)
        else:
            self.live.suspend()

    def _follow_automatic(self) -> None:
        was, self._automatic = self._automatic, self._buckling.automatic
        if self._automatic and not was and self.waiting:
            self._ask()

    def _start_afresh(self) -> None:
        self.request = replace(self.request, factor=1.0, envelope=False)
        self._grown = None
        self.live.clear()
        self.growing.clear()
        self._ask()

    def _expire_growth(self) -> None:
        self._grown = None
        self.growing.expire()

    def _follow_result(self) -> None:
        study, order = self._study, self.request.order
        at_rest = self.in_front and self.live.current and not self._document.previewing
        if at_rest and self.response and not self.request.envelope and self._grown != (study, order):
            self._grown = study, order
            self.growing.submit(partial(load_curves, study.frame, study.load, order))
        self.changed.emit()
