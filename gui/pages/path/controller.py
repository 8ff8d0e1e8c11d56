"""Follows the nonlinear equilibrium path of the open model, and hands over its points as they arrive."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ....core.analyses.path.analysis import trace
from ....core.analyses.path.monitor import Monitor
from ....core.analyses.path.result import PathResult
from ....core.analyses.static.analysis import StaticAnalysis
from ....core.fem.prepared import PreparedModel
from ....core.model.frame import Frame
from ....core.progress import Progress
from ..framework.controller import Controller, Job


@dataclass(frozen=True)
class PathRequest:
    monitor: Monitor | None = None
    end_value: float | None = None  # of the monitored displacement


@dataclass(frozen=True)
class Paths:
    main: PathResult
    converged: bool = False  # the mesh has been checked against the path


class PathController(Controller[Paths]):
    max_members = 150
    streams = True
    options = PathRequest()

    def request(self) -> PathRequest:
        return self.options

    def job(self) -> Job[Paths]:
        return partial(_follow, self.frame, self.load, self.options, self.publisher())

    def model_changed(self, old_frame: Frame, old_load: str | None) -> None:
        if self.frame.units != old_frame.units:
            self.options = replace(self.options, end_value=None)

    def model_replaced(self) -> None:
        self.options = PathRequest()

    @property
    def path(self) -> PathResult | None:
        """The points so far, if they belong to the present model and request."""
        return self.value.main if self.value and self.streamed else None

    def ask(self, options: PathRequest) -> None:
        self.options = options
        self.solve()


def _follow(
    frame: Frame, load: str | None, request: PathRequest, publish: Callable[[Paths], None], progress: Progress
) -> Paths:
    longest = 0

    def keep(result: PathResult) -> None:
        nonlocal longest
        if len(result.points) >= longest:  # a finer mesh starts again, and must overtake the coarser curve
            longest = len(result.points)
            publish(Paths(result))

    main = trace(
        StaticAnalysis(PreparedModel(frame, load, progress)), request.monitor, request.end_value, keep
    )
    publish(paths := Paths(main, converged=True))
    return paths
