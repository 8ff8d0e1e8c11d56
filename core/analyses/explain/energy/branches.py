"""The fundamental path of a frame, and the branches that leave it."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from ....errors import ModelError
from ....fem.dofs.kinematics import Natural, natural_deformations
from ....fem.elements.corotational import Deformation
from ....fem.intervals.partition import Partition
from ....fem.prepared import PreparedModel
from ....linalg.continuation.critical import BranchKind, Crossing, branches
from ....linalg.continuation.stepping import ArcLength, Equilibrium
from ....linalg.continuation.tracing import Goal, Stopped, TracedPoint, Tracer
from ...buckling.analysis import critical_modes
from ...buckling.mode import Mode
from ...path.equations import demand_at_buckling, demands, first_active, nonlinear_frame
from ...path.held_loads import apply_held_loads
from ...path.point import PathPoint
from ...path.slack import BELOW_LINEARISED, TakeUp, separate_take_up
from ...path.subdivision import subdivide
from ...static.analysis import StaticAnalysis
from ...static.following import require_pressure

MAX_MEMBERS, MAX_ELEMENTS, MAX_MODES = 150, 1500, 6
_MOST_STRAIN = 0.05
_PACE, _MOST_POINTS = 2.0, 250
_FIRST_TURN = 0.01  # radians: how far out on a branch its first point lies
_FARTHEST = 2.5  # radians: how far a first critical point is sought
_RECOVERED = 1.4  # times the load at which the frame snapped


def with_modes(model: PreparedModel, count: int) -> StaticAnalysis:
    """With at least one mode and, if the frame has them, `count`. Raises ModelError."""
    if not 1 <= count <= MAX_MODES:
        raise ValueError(f"the mode must be from 1 to {MAX_MODES}")
    if (members := model.structure.count) > MAX_MEMBERS:
        raise ModelError(f"The frame has {members:,} members; the limit for this topic is {MAX_MEMBERS}.")
    try:
        require_pressure(model)
    except ModelError as error:
        raise ModelError(
            f"A following load has no potential in general, so energy cannot show stability. {error}",
            nodes=error.nodes,
            members=error.members,
        ) from None
    statics, imperfection = StaticAnalysis(model), model.combination.imperfection
    statics.buckling = critical_modes(model, max(count, (imperfection and imperfection.mode) or 1))
    if not statics.buckling.modes:
        raise ModelError("Nothing buckles under these loads.")
    return statics


@dataclass(frozen=True, eq=False)
class Amplitude:
    """A mode's share of a displacement, by the work of the compression, in which modes are orthogonal.

    It is 1 for the mode itself, whose largest translation is 1.
    """

    weights: np.ndarray  # on the state
    slopes: np.ndarray  # (elements,): the mode's chord rotations
    compression: np.ndarray  # (elements,): force times length

    def __call__(self, state: np.ndarray) -> float:
        return float(self.weights @ state)

    @property
    def lever(self) -> float:
        """The amplitude for each radian of the steepest chord."""
        return 1 / abs(self.slopes).max()


@dataclass(frozen=True, eq=False)
class Traced:
    points: tuple[TracedPoint, ...]
    obstacle: str = ""  # why it ends before it should
    take_up: tuple[TakeUp, ...] = ()

    @property
    def critical(self) -> list[TracedPoint]:
        return [point for point in self.points if point.critical]

    def direction_at(self, point: TracedPoint) -> np.ndarray:
        """The change of state in which the frame loses its stiffness at a critical point."""
        if point.crossing:
            return point.crossing.modes[-1]
        later = self.points[self.points.index(point) + 1 :]
        return later[0].state - point.state if later else point.state


class Explorer:
    """Follows paths until a member has turned through `turn` radians, or is strained beyond the theory."""

    def __init__(self, statics: StaticAnalysis, turn: float, parts: Partition | None = None) -> None:
        self.statics, self.turn = statics, turn
        if parts is None:
            parts = subdivide(statics.imperfect.model.loading, demand_at_buckling(statics))
        if len(parts) > MAX_ELEMENTS:
            raise ModelError(
                f"These modes need {len(parts):,} elements; the limit for this topic is {MAX_ELEMENTS:,}."
            )
        self.system = nonlinear_frame(statics, parts)
        mesh = self.mesh = self.system.mesh
        self._along = mesh.structure.along[parts.member]
        self._turning = natural_deformations(mesh.dofs.in_local_axes(self._along), mesh.span[:, None])[
            Natural.ROTATION
        ]
        self.amplitudes = [self._amplitude(mode) for mode in statics.buckling.modes]

    def _amplitude(self, mode: Mode) -> Amplitude:
        mesh, member = self.mesh, self.mesh.parts.member
        moves = mode.scale * mode.displacement(member, mesh.parts.spread(np.array([0.0, 1.0]))[1])
        slopes = ((moves[:, 1] - moves[:, 0]) * mesh.structure.across[member]).sum(1) / mesh.span
        if abs(slopes).max() * mesh.structure.size < 1e-6:
            raise ModelError("Only rigid offsets turn as this frame buckles. Draw them as rigid members.")
        push = np.maximum(-mode.axial, 0)[member]
        compression = (push + 1e-6 * push.max() if push.any() else 1) * mesh.span
        weights = mesh.gather((compression * slopes)[:, None] * self._turning) / (compression @ slopes**2)
        return Amplitude(np.pad(weights, (0, self.system.size - mesh.size)), slopes, compression)

    def slopes(self, change: np.ndarray) -> np.ndarray:
        """(elements,): the chord rotations in a small change of state."""
        return (self._turning * self.mesh.of_elements(change[: self.mesh.size])).sum(1)

    def mode_cosines(self, change: np.ndarray) -> np.ndarray:
        """(modes,): from 0 to 1, the cosine between each mode and a change of state."""
        slopes = self.slopes(change)
        return np.array(
            [
                abs(each.compression @ (slopes * each.slopes))
                / (np.sqrt((each.compression @ slopes**2) * (each.compression @ each.slopes**2)) or 1)
                for each in self.amplitudes
            ]
        )

    def _turned(self, state: np.ndarray) -> float:
        cosines = (Deformation(self.mesh, state[: self.mesh.size]).along * self._along).sum(1)
        return float(np.arccos(np.clip(cosines.min(), -1, 1)))

    def is_gross(self, state: np.ndarray) -> bool:
        return self._turned(state) > self.turn or demands(self.mesh, state)[3].max() > _MOST_STRAIN

    def to_first_failure(self, top: float, enough: Callable[[TracedPoint], bool]) -> Traced:
        """As `fundamental`, but `turn` grows to take in a first critical point, such as a deep arch's."""
        asked, self.turn = self.turn, _FARTHEST

        def watch(point: TracedPoint) -> bool:
            if point.critical and self.turn == _FARTHEST:
                self.turn = max(asked, self._turned(point.state) + 0.4)
            return enough(point)

        path = self.fundamental(top, watch)
        if self.turn != _FARTHEST:
            return path
        self.turn = asked
        last = next((n for n, point in enumerate(path.points) if self.is_gross(point.state)), None)
        return path if last is None else replace(path, points=path.points[: last + 1], obstacle="")

    def fundamental(self, top: float, enough: Callable[[TracedPoint], bool] = lambda _: False) -> Traced:
        """From no load up to the factor `top`. It stays on its way at a bifurcation, but takes up slack."""
        system, statics, mesh = self.system, self.statics, self.mesh
        lowest = statics.buckling.modes[0]
        state = np.zeros(system.size)
        active = first_active(
            statics, mesh, lambda motion: -1 if lowest.lean * (motion * lowest.nodes)[:, :2].sum() < 0 else 1
        )
        side, early = lowest.lean * self.amplitudes[0].weights, BELOW_LINEARISED * lowest.factor
        if system.loads.has_held:
            state, active = apply_held_loads(system, active, side, statics.progress)
        limits: list[float] = []

        def on_slack(crossing: Crossing) -> bool:
            return crossing.state[-1] < early and bool((mesh.one_way & ~crossing.before.active).any())

        def ends(point: TracedPoint) -> bool:
            slack = point.state[-1] < early and (mesh.one_way & ~point.active).any()
            if point.critical == "limit" and not slack:
                limits.append(point.state[-1])
            recovered = len(limits) > 1 and not point.unstable and point.state[-1] > _RECOVERED * max(limits)
            return recovered or point.state[-1] < -top or (not slack and enough(point))

        stepper = ArcLength(system, lowest.factor, statics.progress)
        tracer = Tracer(stepper, self._goal(top, side), early, on_slack, _PACE)
        return self._without_take_up(self._collect(tracer.follow(state, active), ends))

    def first_steps(self, crossing: Crossing) -> list[tuple[ArcLength, Equilibrium]]:
        """A point on each side of the branch, as far as they can be found, with the steppers to go on."""
        best = []
        for mode in reversed(crossing.modes):  # of a repeated factor, the most local shape first
            for attempt in range(5):
                stepper = ArcLength(self.system, abs(crossing.state[-1]), self.statics.progress)
                stepper.grow(crossing.state)
                size = _FIRST_TURN / 3**attempt / max(abs(self.slopes(mode)).max(), 0.1)
                sides = [s for s in branches(stepper, crossing, mode, size) if not stepper.misplaced(s).any()]
                best = max(best, [(copy(stepper), side) for side in sides], key=len)
                if len(best) == 2:
                    return best
        return best

    def branch(self, start: TracedPoint, stepper: ArcLength, first: Equilibrium, span: np.ndarray) -> Traced:
        """One side, from `start` until it leaves the factors `span`, or meets a third critical point."""
        outward, met = self.slopes(first.state - start.state) * self.mesh.span, []

        def ends(point: TracedPoint) -> bool:
            rejoined = outward @ self.slopes(point.state - start.state) < 0
            met.extend([point] * bool(point.critical))
            return bool(rejoined or len(met) > 2 or point.state[-1] < span[0])

        tracer = Tracer(stepper, self._goal(span[1]), 0.0, lambda _: False, _PACE)
        traced = self._collect(tracer.go_on(first), ends)
        return replace(traced, points=(start, *traced.points))

    def _goal(self, factor: float, side: np.ndarray | None = None) -> Goal:
        return Goal(np.eye(1, self.system.size, self.system.size - 1)[0], factor, side=side)

    def _collect(self, points: Iterator[TracedPoint], ends: Callable[[TracedPoint], bool]) -> Traced:
        found = []
        try:
            for point in points:
                found.append(point)
                if ends(point) or self.is_gross(point.state):
                    break
                if len(found) > _MOST_POINTS:
                    raise Stopped(f"{_MOST_POINTS} steps did not reach the end")
        except Stopped as stop:
            if not found:
                raise ModelError(f"There is no path under '{self.statics.combination.id}': {stop}.") from None
            return Traced(tuple(found), str(stop))
        return Traced(tuple(found))

    def _without_take_up(self, traced: Traced) -> Traced:
        if not self.mesh.tie.any():
            return traced
        loose = self.mesh.structure.member_ids(self.statics.imperfect.model.ties.loose)
        points = self.described(traced, self.amplitudes[0].weights[: self.mesh.size])
        points, take_up = separate_take_up(points, loose, self.statics.critical_factor)
        kept = (replace(old, critical=new.kind) for old, new in zip(traced.points, points, strict=True))
        return Traced(tuple(kept), traced.obstacle, take_up)

    def described(self, traced: Traced, measure: np.ndarray) -> tuple[PathPoint, ...]:
        return tuple(PathPoint.of(point, self.statics.frame, self.mesh, measure) for point in traced.points)


def multiplicity(point: TracedPoint) -> int:
    """The number of modes that lose their stiffness together."""
    return abs(point.crossing.after.unstable - point.crossing.before.unstable) if point.crossing else 1


def kind_of(start: TracedPoint, sides: list[tuple[ArcLength, Equilibrium]]) -> BranchKind | None:
    """By whether the load rises on each side. None unless both were found."""
    rising = [side.factor > start.state[-1] for _, side in sides]
    return ("unstable", "asymmetric", "stable")[sum(rising)] if len(rising) == 2 else None
