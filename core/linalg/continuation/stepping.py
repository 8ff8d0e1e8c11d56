"""One step along a path: pseudo arc-length, in a measure that grows with the path."""

from dataclasses import dataclass

import numpy as np

from ...fem.elements.corotational import Linearised, Problem
from ...progress import Progress
from ..sparse import Singular

_CONVERGED = 1e-6  # the last correction; what is left after it is about its square
_ITERATIONS = 9
SHARPEST = 0.2  # radians between a step and the tangents at its ends


@dataclass(frozen=True, eq=False)
class Station:
    """A point of equilibrium."""

    state: np.ndarray
    taut: np.ndarray  # (elements,): the ties that act
    tangent: np.ndarray  # the way on, of any length
    unstable: int
    near: Linearised

    @property
    def level(self) -> float:
        return float(self.state[-1])


class Stepper:
    """Lengths along the path weigh the displacements against `reach` and the level against `level`."""

    def __init__(self, problem: Problem, level: float, progress: Progress) -> None:
        self.problem, self.level, self.reach, self._progress = problem, level, 1e-5, progress
        mesh = problem.mesh
        self.as_angles = np.zeros(problem.size)  # makes each displacement a pure number
        self.as_angles[: mesh.size] = np.where(mesh.is_translation, 1 / mesh.structure.size, 1.0)
        self.weights = self.as_angles
        self.grow(np.zeros(problem.size))

    def grow(self, state: np.ndarray) -> None:
        self.reach = max(self.reach, float(np.linalg.norm(self.as_angles * state)))
        self.level = max(self.level, abs(float(state[-1])))
        self.weights = (self.as_angles / self.reach) ** 2
        self.weights[-1] = self.level**-2

    def dot(self, one: np.ndarray, other: np.ndarray) -> float:
        return float(one @ (self.weights * other))

    def norm(self, change: np.ndarray) -> float:
        return float(np.sqrt(self.dot(change, change)))

    def angle(self, one: np.ndarray, other: np.ndarray) -> float:
        return float(
            np.arccos(np.clip(self.dot(one, other) / (self.norm(one) * self.norm(other) or 1), -1, 1))
        )

    def station(
        self, state: np.ndarray, taut: np.ndarray, heading: np.ndarray, near: Linearised | None = None
    ) -> Station:
        """Raises Singular."""
        near = near or Linearised(self.problem, state, taut)
        tangent = near.response * np.copysign(1, self.dot(near.response, heading))
        return Station(state, taut, tangent, int((near.factors.pivots() < 0).sum()), near)

    def correct(
        self, guess: np.ndarray, taut: np.ndarray, normal: np.ndarray, heading: np.ndarray
    ) -> Station | None:
        """Equilibrium in the plane through `guess` with this `normal`, by Newton's method."""
        state, last = guess, np.inf
        self._progress("Following the path")
        try:
            for turn in range(_ITERATIONS):
                near = Linearised(self.problem, state, taut)
                if not (slope := normal @ near.response):
                    return None
                change = near.correction + near.response * (
                    normal @ (guess - state - near.correction) / slope
                )
                state, error = state + change, self.norm(change)
                if error <= _CONVERGED:
                    return self.station(state, taut, heading, near)
                if not error < (last if turn > 2 else 1e3):
                    return None
                last = error
        except Singular:
            return None
        return None

    def step(self, here: Station, length: float) -> tuple[Station, float] | None:
        """The next station and how sharply the path bends on the way; None unless the step is safe."""
        ahead = here.tangent / self.norm(here.tangent)
        there = self.correct(here.state + length * ahead, here.taut, self.weights * ahead, ahead)
        if there is None:
            return None
        chord = there.state - here.state
        bend = max(self.angle(ahead, chord), self.angle(there.tangent, chord))
        return (there, bend) if bend <= SHARPEST else None

    def between(
        self, here: Station, there: Station, fraction: float, normal: np.ndarray | None = None
    ) -> Station | None:
        chord = there.state - here.state
        normal = self.weights * chord if normal is None else normal
        return self.correct(here.state + fraction * chord, here.taut, normal, chord)
