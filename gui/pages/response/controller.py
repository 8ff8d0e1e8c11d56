"""Keeps the static response and its load-displacement curves up to date while their page is in front."""

from dataclasses import replace
from functools import partial
from typing import Any

from ....core.model.combinations import design_loads
from ....core.model.frame import Frame
from ...drawing.results.response import Response, ResponseRequest
from ..framework.controller import Controller, Job, Scheduler
from ..framework.follow_up import FollowUp
from .jobs import LoadCurves, ResponseSolver, load_curves


class ResponseController(Controller[Response]):
    follows_drag = True

    def __init__(self, scheduler: Scheduler) -> None:
        super().__init__(scheduler)
        self.options = ResponseRequest()
        self._solver = ResponseSolver(self.frame, self.load)
        self.curves = _CurvesController(self)

    def request(self) -> ResponseRequest:
        return self.options

    def job(self) -> Job[Response]:
        return partial(self._solver.solve, self.options)

    def model_changed(self, old_frame: Frame, old_load: str | None) -> None:
        if self.load != old_load:
            self.options = replace(self.options, factor=1.0)
        if len(design_loads(self.frame)) < 2:
            self.options = replace(self.options, envelope=False)
        self._solver = ResponseSolver(self.frame, self.load)

    def model_replaced(self) -> None:
        self.options = replace(self.options, factor=1.0, envelope=False)

    @property
    def response(self) -> Response | None:
        """It may be outdated."""
        return None if self.next_step else self.value

    def set_in_front(self, in_front: bool) -> None:
        super().set_in_front(in_front)
        if in_front and self.waiting:  # opening the page asks for a result, even with Live Solve off
            self.solve()
        self.curves.set_in_front(in_front)

    def choose(self, **changes: Any) -> None:
        if (options := replace(self.options, **changes)) != self.options:
            self.options = options
            self.solve(follow="factor" in changes)
            self.changed.emit()


class _CurvesController(FollowUp[LoadCurves]):
    leader: ResponseController
    title = "Load plot"
    front_only = True

    def request(self) -> int:
        return self.leader.options.order

    def job(self) -> Job[LoadCurves]:
        return partial(load_curves, self.frame, self.load, self.request())

    def may_start(self) -> bool:
        return super().may_start() and self.leader.response is not None and not self.leader.options.envelope
