"""Perturb and release for a frame that is too large for more: small motion, in closed form."""

from dataclasses import dataclass, field

import numpy as np

from ....errors import ModelError
from ....fem.assembly.motion import MotionMesh
from ....linalg.factors import SymmetricFactors
from ...static.analysis import StaticAnalysis
from ..equations import MAX_MEMBERS, Equations
from ..reduction import reduction
from ..stable_range import stable_range
from .mass import ReleaseMasses
from .result import GENTLE, Monitored, Pose, ReleaseResult, default_factor
from .verdict import is_neutral

_GONE = 10  # times the push: it has run away
_POINTS = 5


def small_motion(
    statics: StaticAnalysis, factor: float | None, push: float | None, damping: float, swings: float
) -> ReleaseResult:
    """In the shape of the first buckling mode, with the ties that act as the frame buckles."""
    model, frame = statics.model, statics.frame
    if (count := model.structure.count) > MAX_MEMBERS:
        raise ModelError(f"The frame has {count:,} members; the limit for motion is {MAX_MEMBERS:,}.")
    if model.loading.following is not None:
        raise ModelError(
            "This frame is too large to be followed through large displacements, and small motion does not "
            "handle following loads. Natural frequencies shows whether it flutters."
        )
    stable = stable_range(model)
    if not (critical := stable.critical_factor):
        raise stable.refusal or ModelError(
            "This frame is too large to be followed through large displacements, and it does not buckle "
            "under these loads. Natural frequencies shows its small motion."
        )
    factor, masses = default_factor(critical) if factor is None else factor, ReleaseMasses(model.structure)
    equations = Equations(model, (0.0, max(factor, critical)), bracing=stable.bracing, masses=masses)
    vector, unloaded, square = _softest(equations, critical, factor)
    shape = equations.mesh.shapes(vector, _POINTS)[..., 0]
    member, point, axis = (int(each) for each in np.unravel_index(abs(shape).argmax(), shape.shape))
    name, drawn = "y" if axis else "x", frame.members[member]
    monitored = Monitored(drawn.id, name, point / (_POINTS - 1))
    if point in (0, _POINTS - 1):
        monitored = Monitored(drawn.nodes[bool(point)], name)
    peak = shape[member, point, axis]
    turn = (abs(np.diff(shape, axis=1)).max((1, 2)) * (_POINTS - 1) / model.structure.length).max()
    push = push or float(f"{GENTLE * abs(peak) / max(turn, abs(peak) / model.structure.length.sum()):.1g}")

    neutral, decay = is_neutral(factor, critical), damping * np.sqrt(unloaded)
    square *= not neutral
    times = np.linspace(0, swings * 2 * np.pi / np.sqrt(max(square, unloaded / 4)), round(40 * swings) + 1)
    place, rate = _swing(square, decay, times)
    kept = np.cumsum(abs(place) > _GONE) == 0
    kinetic, potential = (push / peak) ** 2 / 2 * np.array([rate[kept] ** 2, square * place[kept] ** 2])
    settles = factor < critical and not neutral
    return ReleaseResult(
        frame,
        model.combination.id,
        factor,
        critical,
        push,
        1,
        damping,
        2 * np.pi / np.sqrt(unloaded),
        ("rings down" if damping else "oscillates") if settles else "neutral" if neutral else "runs away",
        monitored,
        0.0,
        0.0 if settles else None,
        times[kept],
        push * place[kept],
        kinetic,
        potential,
        potential[0] - potential - kinetic,
        _Poses(equations.mesh, vector * push / peak, times[kept], place[kept]),
        statics.buckling.findings,
        masses.nominal,
        small_motion=True,
    )


def _softest(equations: Equations, critical: float, factor: float) -> tuple[np.ndarray, float, float]:
    """The buckled shape, (unknowns, 1) and of unit mass, with its ω² at a factor of 0 and at this one."""
    near = SymmetricFactors(equations.base + 0.9999 * critical * equations.scaled)
    vector = np.random.default_rng(0).standard_normal((equations.size, 1))
    for _ in range(10):
        vector = near.solve(equations.scaled @ vector)
        vector /= abs(vector).max()
    unloaded, scaled, vectors = reduction(equations, vector, depth=0).of_unit_mass()
    return vectors, float(unloaded[0]), float(unloaded[0] + factor * scaled[0, 0])


def _swing(square: float, decay: float, times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """q and q′, where q″ + 2 decay q′ + square q = 0 from rest at 1. A runaway is held below overflow."""
    root = np.sqrt(abs(decay**2 - square)) or 1e-8 / times[-1]
    if square > decay**2:
        even, odd = np.exp(-decay * times) * [np.cos(root * times), np.sin(root * times)]
    else:
        slow, fast = np.exp(np.minimum((root - decay) * times, 50)), np.exp(-(root + decay) * times)
        even, odd = (slow + fast) / 2, (slow - fast) / 2
    return even + decay / root * odd, -square / root * odd


@dataclass(frozen=True, eq=False)
class _Poses:
    mesh: MotionMesh
    vector: np.ndarray
    times: np.ndarray
    place: np.ndarray
    _known: dict[int, Pose] = field(default_factory=dict)

    def __call__(self, time: float, points: int) -> Pose:
        if points not in self._known:
            joints = self.mesh.joint_shapes(self.vector)[:, :2, 0]
            self._known[points] = Pose(self.mesh.shapes(self.vector, points)[..., 0], joints)
        share, whole = np.interp(time, self.times, self.place), self._known[points]
        return Pose(share * whole.shape, share * whole.joints)
