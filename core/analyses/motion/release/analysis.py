"""Perturb and release: load the frame, hold it aside, let go, and follow its motion."""

from dataclasses import dataclass

import numpy as np

from ....errors import ModelError
from ....fem.elements.corotational import CorotationalMesh
from ....fem.prepared import PreparedModel
from ....linalg.continuation.tracing import TracedPoint
from ....linalg.guard import analysis
from ....model.findings import Finding, Severity
from ....model.frame import Frame, extent_of
from ....progress import Progress
from ....units.quantities import format_number
from ...path.point import PathPoint
from ...static.analysis import StaticAnalysis
from .equilibrium import Position, Tangent
from .history import integrate
from .integrator import Integrator
from .loaded_frame import LoadedFrame, elements
from .result import DAMPING, MAX_ELEMENTS, SWINGS, Pose, ReleaseResult, default_factor
from .small_motion import small_motion
from .verdict import growth, is_neutral, judge
from .warnings import motion_warnings

_LEAST_PUSH = 1e-7  # of the frame's size
_BEFORE_LIMIT = 0.9  # of a limit load that is to be exceeded: there the frame can still be held aside


def release(
    frame: Frame,
    factor: float | None = None,
    push: float | None = None,
    damping: float = DAMPING,
    *,
    swings: float = SWINGS,
    load: str | None = None,
    progress: Progress | None = None,
) -> ReleaseResult:
    """The motion under the held loads and `factor` times the others, by default 60 % of critical.

    The frame is let go, at rest, with the monitored point moved by `push`: positive is the way that the loads
    bend it. The damping is in proportion to mass, with this ratio for the pushed shape at a factor of 0.
    The motion is followed for so many `swings` of that shape under the load.
    A frame of more than MAX_ELEMENTS elements gets small motion only.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer.
    """
    if not (0 <= (factor or 0) < np.inf and 0 <= damping <= 1 and (push is None or 0 < abs(push) < np.inf)):
        raise ValueError("factor must be zero or more, push other than zero, and damping from 0 to 1")
    with analysis():
        statics = StaticAnalysis(PreparedModel(frame, load, progress))
        if push and abs(push) < _LEAST_PUSH * extent_of(frame):
            raise ModelError("The push is so small that round-off would swamp it. Give a larger one.")
        if len(frame.members) > MAX_ELEMENTS or len(parts := elements(statics)) > MAX_ELEMENTS:
            return small_motion(statics, factor, push, damping, swings)
        loaded = LoadedFrame(statics, parts)
        factor = default_factor(loaded.critical_factor) if factor is None else factor
        return _released(statics, loaded, factor, push or loaded.gentle_push, damping, swings)


def _released(
    request: StaticAnalysis, loaded: LoadedFrame, factor: float, push: float, damping: float, swings: float
) -> ReleaseResult:
    system, statics, measure = loaded.system, loaded.statics, loaded.measure
    dofs, critical, findings = system.dofs, loaded.critical_factor, [*loaded.findings]
    start = _standing(loaded, factor)
    if past_limit := start.state[-1] < factor:
        findings.append(_past_limit(limit := float(start.state[-1])))
        critical = critical if critical and critical < 1.01 * limit else limit
        start = _standing(loaded, _BEFORE_LIMIT * start.state[-1])
    pushed = statics.held(start, loaded.forces, measure, loaded.direction * push)
    reached = float(loaded.direction * measure @ (pushed.state - start.state)[:dofs])
    if not reached:
        raise ModelError("The frame cannot be held aside like this. Try a smaller push or load factor.")
    if abs(reached) < 0.999 * abs(push):
        push = reached
        findings.append(_short_push(push, request.frame))

    unloaded, frequency = _frequencies(loaded, start, pushed)
    decay = damping * unloaded
    if unstable := "snaps" if past_limit else growth(statics, start, loaded.mass, decay):
        frequency = 3 * unloaded if unstable == "flutters" else 0.0  # it merges with a higher one
    integrator = Integrator(system, loaded.mass, factor, decay)
    period = 2 * np.pi / max(frequency, unloaded / 2)
    history = integrate(integrator, statics, start, pushed, period, swings)
    verdict, rest = judge(statics, start, history, unstable, loaded.forces, decay)
    times, u = np.array(history.times), np.array([at.state[:dofs] for at in history.positions])
    origin = float(measure @ start.state[:dofs])
    stays = frequency < 0.1 * unloaded and abs(u @ measure - origin).max() < 2 * abs(push)
    if stays and is_neutral(factor, critical) and verdict != "flutters":
        verdict, rest = "neutral", None
    kinetic, potential, dissipated = np.array(history.energies).T
    return ReleaseResult(
        request.frame,
        request.combination.id,
        factor,
        critical,
        push,
        loaded.direction,
        damping,
        2 * np.pi / unloaded,
        verdict,
        loaded.monitored,
        origin,
        float(measure @ rest.state[:dofs]) if rest else None,
        times,
        u @ measure,
        kinetic,
        potential,
        dissipated,
        _Poses(request.frame, system.mesh, times, u, np.array([at.active for at in history.positions])),
        (*findings, *motion_warnings(system.mesh, history)),
        loaded.masses.nominal,
        not system.conservative,
    )


def _standing(loaded: LoadedFrame, factor: float) -> Position:
    """On the fundamental path. Upright between slack ties is no instability: it leans on one of them."""
    statics, system = loaded.statics, loaded.system
    start = statics.loaded(loaded.unloaded, factor)
    below = factor < (loaded.critical_factor or np.inf)
    if below and system.mesh.tie.any() and Tangent(system, start).unstable_modes():
        aside = statics.held(start, loaded.forces, loaded.measure, loaded.direction * loaded.gentle_push / 10)
        return statics.relaxed(aside, statics.distance(aside.state - start.state)) or start
    return start


def _frequencies(loaded: LoadedFrame, start: Position, pushed: Position) -> tuple[float, float]:
    """Of the pushed shape, at a factor of 0 and under the load. A frame that the push lifts rocks slower."""
    system, supports = loaded.system, slice(len(loaded.system.mesh.parts), None)
    frequency = loaded.frequency_of(Tangent(system, start).under(loaded.forces)[: system.dofs])
    if not (start.active & ~pushed.active)[supports].any():
        return loaded.frequency, frequency
    moved = (pushed.state - start.state)[: system.dofs]
    rocking = np.sqrt(abs(Tangent(system, pushed).residual() @ moved) / (moved @ (loaded.mass @ moved)))
    return min(loaded.frequency, rocking) or loaded.frequency, min(frequency, rocking)


def _past_limit(limit: float) -> Finding:
    return Finding(
        f"The fundamental path ends at a limit point, at a factor of {format_number(limit)}. The frame is "
        f"pushed at {100 * _BEFORE_LIMIT:g} % of that, and takes the rest of the load as it is let go.",
        severity=Severity.NOTE,
        headline="The load is past the limit point",
    )


def _short_push(push: float, frame: Frame) -> Finding:
    size = f"{format_number(push)} {frame.units.length}"
    return Finding(
        f"The frame cannot be held further aside in this shape than {size}, so it is let go there.",
        headline=f"The push is only {size}",
    )


@dataclass(frozen=True, eq=False)
class _Poses:
    frame: Frame
    mesh: CorotationalMesh
    times: np.ndarray
    u: np.ndarray
    active: np.ndarray

    def __call__(self, time: float, points: int) -> Pose:
        step, share = divmod(float(np.interp(time, self.times, np.arange(len(self.times)))), 1)
        before, after = self.u[[int(step), min(int(step) + 1, len(self.u) - 1)]]
        state = np.append(before + share * (after - before), 0.0)
        point = PathPoint.of(TracedPoint(state, self.active[int(step)], 0), self.frame, self.mesh, 0 * before)
        return Pose(point.shape(points), point.nodes[:, :2] + point.initial_nodes, point.slack)
