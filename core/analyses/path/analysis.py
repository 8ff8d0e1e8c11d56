"""The path of one combination: cut the beams, follow the path, and cut finer if the path asks for it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...errors import ModelError, named
from ...fem.assembly.nonlinear import NonlinearFrame
from ...fem.elements.corotational import CorotationalMesh
from ...fem.intervals.partition import Partition
from ...fem.prepared import PreparedModel
from ...linalg.continuation.stepping import ArcLength
from ...linalg.continuation.tracing import Goal, Stopped, TracedPoint, Tracer
from ...linalg.guard import analysis
from ...model.combinations import describe_scaling
from ...model.findings import Finding, Severity
from ...model.frame import Frame, extent_of
from ...progress import Progress
from ...units.quantities import format_number
from ..static.analysis import StaticAnalysis
from ..static.following import require_pressure
from .equations import HEADROOM, demand_at_buckling, demands, first_active, nonlinear_frame
from .held_loads import apply_held_loads
from .monitor import DIRECTIONS, Monitor, suggest
from .point import PathPoint
from .result import PathResult
from .slack import BELOW_LINEARISED, separate_take_up
from .subdivision import FEWEST, Demand, subdivide

MAX_ELEMENTS = 200_000
_MOST_RUNS = 3
_LARGE_STRAIN = 0.02
_ABSURD_STRAIN = 0.25, 1.0  # in a beam, and in a bar or tie
_ENOUGH_STRAIN, _ENOUGH_TURN = 0.05, 2.5
_RECOVERED = 1.5  # times the load at which the frame snapped
_CASCADE = 8  # critical points with no stable state between: a large frame would go on, member by member


def path(
    frame: Frame,
    watch: str | None = None,
    until: float | None = None,
    *,
    load: str | None = None,
    progress: Progress | None = None,
) -> PathResult:
    """The equilibrium path from zero load until the displacement `watch`, such as "B:x", reaches `until`.

    Left out, they are what moves most as the frame buckles, and a clearly visible amount of it.
    A path that cannot be followed to its end keeps its points, is not `complete`, and warns why.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer.
    """
    monitor = None if watch is None else Monitor.parse(watch)
    return trace(StaticAnalysis(PreparedModel(frame, load, progress)), monitor, until)


def trace(
    statics: StaticAnalysis,
    watch: Monitor | None,
    until: float | None,
    on_point: Callable[[PathResult], bool | None] | None = None,
) -> PathResult:
    """As `path`. `on_point` gets the path so far after each point, and ends it by returning True.

    A finer mesh starts the path again.
    """
    if until is not None and not np.isfinite(until):
        raise ValueError("until must be a finite number")
    with analysis():
        require_pressure(statics.model)
        structure = statics.model.structure
        _refuse_too_many(structure.count + (FEWEST - 1) * int(structure.beam.sum()))
        either_way = until is None
        if watch is None or until is None:
            watch, suggested = suggest(statics, watch)
            until = suggested if until is None else until
        return _Path(statics, watch, float(until), either_way).converged(on_point or (lambda _: None))


def _refuse_too_many(elements: int) -> None:
    if elements > MAX_ELEMENTS:
        raise ModelError(
            f"The path would need at least {elements:,} elements, {FEWEST} or more for each beam; "
            f"the limit is {MAX_ELEMENTS:,}."
        )


class _Path:
    def __init__(self, statics: StaticAnalysis, watch: Monitor, until: float, either_way: bool) -> None:
        self._either_way = either_way
        self._statics, self._watch, self._until = statics, watch, until
        self._model = statics.imperfect.model
        self._structure = self._model.structure
        combination = statics.combination
        self._empty = PathResult(
            statics.frame,
            combination.id,
            describe_scaling(combination),
            watch,
            until,
            statics.critical_factor,
            (),
            False,
            (),
        )

    def converged(self, on_point: Callable[[PathResult], bool | None]) -> PathResult:
        demand, runs = demand_at_buckling(self._statics), 0
        parts = subdivide(self._model.loading, demand)
        while True:
            _refuse_too_many(len(parts))
            result, seen = self._follow(nonlinear_frame(self._statics, parts), on_point)
            if not (coarse := self._too_coarse(parts, seen)):
                return result
            demand, before = demand.with_more(seen, HEADROOM), len(parts)
            parts = subdivide(self._model.loading, demand)
            if (runs := runs + 1) == _MOST_RUNS or len(parts) == before:
                message = (
                    f"{named('Member', coarse, 'bends', 'bend')} too sharply to be followed within 0.1 %."
                )
                return replace(
                    result,
                    findings=(
                        *result.findings,
                        Finding(message, members=coarse, headline="The path is less accurate than 0.1 %"),
                    ),
                )

    def _too_coarse(self, parts: Partition, seen: Demand) -> tuple[str, ...]:
        # The limits are well inside 0.1 %, so a little over them is no reason to start again.
        lenient = Demand(0.7 * seen.push, 0.7 * seen.pull, 0.6 * seen.curvature)
        return self._structure.member_ids(
            subdivide(self._model.loading, lenient, most=1e4).counts > parts.counts
        )

    def _side(self, motion: np.ndarray) -> int:
        """The sign of a movement of the joints that heads for the goal."""
        if self._watch.direction == "rz":
            return 1
        node = self._structure.frame.node_index[self._watch.node]
        return -1 if motion[node, DIRECTIONS.index(self._watch.direction)] * self._until < 0 else 1

    def _points(self, system: NonlinearFrame, goal: Goal) -> Iterator[TracedPoint]:
        loads, progress = system.loads, self._statics.progress
        state, active = np.zeros(system.size), first_active(self._statics, system.mesh, self._side)
        if loads.has_held:
            state, active = apply_held_loads(system, active, goal.measure * np.sign(goal.value), progress)
        stepper = ArcLength(system, self._statics.critical_factor or np.inf, progress)
        return Tracer(stepper, goal, BELOW_LINEARISED * stepper.load_scale).follow(state, active)

    def _follow(
        self, system: NonlinearFrame, on_point: Callable[[PathResult], bool | None]
    ) -> tuple[PathResult, Demand]:
        mesh = system.mesh
        structure, result, measure = self._structure, self._empty, self._watch.measure(mesh)
        most = np.zeros((4, len(mesh.parts)))  # push, pull, curvature, strain
        extent = extent_of(structure.frame)
        farthest = np.where(mesh.dofs.is_translation, 3 * extent, 2 * np.pi)
        farthest += 2 * abs(self._until) * (mesh.dofs.is_translation != (self._watch.direction == "rz"))
        goal = Goal(np.pad(measure, (0, 3 * len(mesh.parts) + 1)), self._until, self._either_way)
        astray = max(abs(self._until), np.pi if self._watch.direction == "rz" else extent / 2)
        ending, fallen = (), 0
        try:
            for found in self._points(system, goal):
                u = found.state[: mesh.size]
                point = PathPoint.of(found, result.frame, mesh, measure)
                result = replace(result, until=goal.value, points=(*result.points, point))
                most = np.maximum(most, demands(mesh, found.state))
                fallen = fallen + bool(point.kind) if point.kind or point.unstable_modes else 0
                if on_point(result) or (
                    self._either_way
                    and (self._far_enough(mesh, u, most[3]) or _has_snapped(result) or fallen == _CASCADE)
                ):
                    result = replace(result, until=result.points[-1].displacement)
                    break
                lost = -np.sign(goal.value) * (measure @ u) > astray or (abs(u) > farthest).any()
                if lost or (most[3] > np.where(mesh.beam, *_ABSURD_STRAIN)).any() or _runs_away(result):
                    raise Stopped(
                        "the frame is deformed beyond reason; try the other sign, "
                        "a smaller value or another displacement"
                    )
            result = replace(result, complete=True)
        except Stopped as stop:
            ending = (self._stopped(result, stop),)
        most = np.maximum.reduceat(most, mesh.parts.first, axis=1)
        if mesh.tie.any():
            loose = structure.member_ids(self._model.ties.loose)
            points, take_up = separate_take_up(result.points, loose, result.linearised_factor)
            result = replace(result, points=points, take_up=take_up)
        early = (
            [
                Finding(
                    result.early_failure, severity=Severity.UNSAFE, headline="The linearised factor is unsafe"
                )
            ]
            if result.early_failure
            else []
        )
        findings = (*early, *ending, *self._warnings(most))
        return replace(result, findings=findings), Demand(*most[:3])

    def _far_enough(self, mesh: CorotationalMesh, u: np.ndarray, strain: np.ndarray) -> bool:
        """For a goal that the user left open."""
        return (
            strain.max() > _ENOUGH_STRAIN or abs(u[~mesh.dofs.is_translation]).max(initial=0) > _ENOUGH_TURN
        )

    def _stopped(self, result: PathResult, stop: Stopped) -> Finding:
        if not result.points:
            raise ModelError(f"There is no path under '{result.load}': {stop}.")
        last = result.points[-1]
        return Finding(
            f"The path ends at a factor of {format_number(last.factor)} with {self._watch} at "
            f"{format_number(last.displacement)}, short of {format_number(result.until)}: {stop}.",
            headline=f"The path ends early, at {format_number(last.factor)}",
        )

    def _warnings(self, most: np.ndarray) -> Iterator[Finding]:
        structure = self._structure
        if names := structure.member_ids(most[3] > _LARGE_STRAIN):
            yield Finding(
                f"{named('Member', names, 'is', 'are')} strained by up to {100 * most[3].max():.3g} %. "
                "The analysis assumes small strains, and a material that stays elastic.",
                members=names,
                headline="Strains are too large for the theory",
            )
        if names := structure.member_ids(structure.bar & (most[0] > structure.euler_load)):
            yield Finding(
                f"{named('Bar', names, 'passes its', 'pass their')} own Euler load on this path. A bar "
                "cannot bow, so the path leaves that out; make it a beam with pinned ends to include it.",
                members=names,
                severity=Severity.UNSAFE,
                headline="Bars pass their own Euler load",
            )


def _has_snapped(result: PathResult) -> bool:
    """Whether the frame has passed through a snap and again carries clearly more than before it."""
    last, limits = result.points[-1], [point for point in result.critical if point.kind == "limit"]
    if len(limits) < 2 or any(point.slack != last.slack for point in limits):  # or has only taken up slack
        return False
    return not last.unstable_modes and last.factor > _RECOVERED * max(point.factor for point in limits)


def _runs_away(result: PathResult) -> bool:
    """Whether the load has grown far past anything of interest, with the goal no nearer."""
    points = result.points
    if len(points) < 60 or not result.until:
        return False
    earlier, now = points[-50], points[-1]
    gained = abs(result.until - earlier.displacement) - abs(result.until - now.displacement)
    beyond = abs(now.factor) > max(
        20 * (result.linearised_factor or 0), 10 * max(abs(p.factor) for p in points[:-49])
    )
    return beyond and gained < 0.01 * abs(result.until)
