"""The frame at rest: loaded, held aside, or sunk to the bottom of the well that it is in."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....fem.elements.corotational import Deformation
from ....linalg.factors import GeneralFactors, Singular, SymmetricFactors
from ....linalg.sparse import Matrix, diagonal
from ....progress import Progress
from .following import FollowedFrame, FollowedLinearisation

_TAKE_UP = 0.005  # radians: a movement that only takes up the slack in ties
_CONVERGED = 1e-7  # of the displacements
_FINEST = 1e-4  # of the way, in one step


@dataclass(frozen=True, eq=False)
class Position:
    """A state of the `NonlinearFrame`, and the mask of the ties and supports that act in it."""

    state: np.ndarray
    active: np.ndarray


class Tangent(FollowedLinearisation):
    """Solves whether or not the frame is stable. `shift` adds a spring to every DOF."""

    def __init__(self, system: FollowedFrame, at: Position) -> None:
        super().__init__(system, at.state, at.active)
        self.shift = 0.0

    @cached_property
    def matrix(self) -> Matrix:
        return self.tangent()

    def _shifted(self) -> Matrix:
        weights = self._frame.scales[: self._frame.dofs] ** 2
        return self.matrix + diagonal(self.shift * weights) if self.shift else self.matrix

    @cached_property
    def factors(self) -> GeneralFactors:  # pyright: ignore[reportIncompatibleVariableOverride]
        return GeneralFactors(self._shifted(), symmetric_pattern=True)

    def unstable_modes(self) -> int:
        """Of the symmetric part."""
        matrix = self._shifted()
        try:
            return int((SymmetricFactors(matrix + matrix.T).pivots() < 0).sum())
        except Singular:
            return 1

    def under(self, forces: np.ndarray) -> np.ndarray:
        """The change of state that these further forces cause."""
        return self._solve(forces, 0 * self._misfit, 0.0)


class Statics:
    """Distances between states are angles: the most that any DOF differs, against the members' length."""

    def __init__(self, system: FollowedFrame, progress: Progress) -> None:
        self.system, self.progress, self.conservative = system, progress, system.conservative

    def distance(self, change: np.ndarray) -> float:
        return float(abs(self.system.scales * change).max())

    def loaded(self, start: Position, factor: float) -> Position:
        """Along the fundamental path, stable or not, up to this factor or to a limit point below it."""
        here, step = start, factor / 3
        tangent = Tangent(self.system, here)
        unstable = tangent.unstable_modes()
        while here.state[-1] < factor and step > _FINEST * (here.state[-1] or 1e-9 * factor):
            self.progress("Loading the frame")
            goal = min(here.state[-1] + step, factor)
            step = (goal - here.state[-1]) / 2
            guess = here.state + 2 * step * tangent.response
            guess[-1] = goal
            if not (there := self._follows(here, guess)):
                continue
            ahead = Tangent(self.system, there)
            # A long step could pass a sharp bend in the path, and land on another.
            if (count := ahead.unstable_modes()) == unstable or step < 0.01 * goal or not self.conservative:
                here, tangent, unstable, step = there, ahead, count, 3 * step
        return here

    def held(self, start: Position, forces: np.ndarray, measure: np.ndarray, size: float) -> Position:
        """With the multiple of `forces` that moves `measure` by `size`, or as far as it can be moved."""
        here, done, step = start, 0.0, 1.0
        origin = float(measure @ start.state[: len(measure)])
        while done < 1 and step > 10 * _FINEST:
            self.progress("Pushing the frame")
            share = min(done + step, 1.0)
            there = self._balanced(here.state, here.active, (forces, measure, origin + share * size))
            if there and self.distance(there.state - here.state) < 0.3:
                here, done, step = there, share, 1.5 * (share - done)
            else:
                step = (share - done) / 2
        return here

    def _follows(self, here: Position, guess: np.ndarray) -> Position | None:
        """The equilibrium near `guess`, unless that is a jump from `here`."""
        if not (there := self._balanced(guess, here.active)):
            return None
        allowed = 0.3 * self.distance(guess - here.state) + 1e-9
        allowed += _TAKE_UP * (there.active != here.active).any()
        return there if self.distance(there.state - guess) <= allowed else None

    def _balanced(
        self, state: np.ndarray, active: np.ndarray, hold: tuple[np.ndarray, np.ndarray, float] | None = None
    ) -> Position | None:
        """By Newton's method. `hold` is further forces, a measure, and the value that they keep it at."""
        at, dofs = Position(state, active), self.system.dofs
        with suppress(Singular):
            for turn in range(30 if self.system.one_way.any() else 10):
                tangent = Tangent(self.system, at)
                if hold:
                    forces, measure, value = hold
                    change, rate = tangent.correction, tangent.under(forces)
                    if not (slope := measure @ rate[:dofs]):
                        return None
                    multiple = (value - measure @ (at.state + change)[:dofs]) / slope
                    change = change + multiple * rate
                else:
                    change = tangent.correction
                if not (moved := self.distance(change)) < 1:
                    return None
                # A tie that only the loads' second-order effect tightens must first be given its force.
                before, at = at, self._switched(at.state + change, at.active, now=turn > 0)
                small = moved <= _CONVERGED * self.distance(at.state) + 1e-14
                if turn and small and (at.active == before.active).all():
                    return at
        return None

    def _switched(self, state: np.ndarray, active: np.ndarray, *, now: bool = True) -> Position:
        """With the ties and supports acting that should."""
        system = self.system
        if not (now and system.one_way.any()):
            return Position(state, active)
        mesh, mix, count = system.mesh, system.mix(state), len(system.mesh.parts)
        stretch = Deformation(mesh, state[: mesh.size]).basic[:, 0] - mix @ system.loads.strain[..., 0]
        stretch = np.where(active[:count], system.forces(state)[:, 0] * mesh.flexibility[:, 0, 0], stretch)
        extension = np.append(stretch, mix @ system.ground - state[system.lifting]) / mesh.structure.size
        acting = system.one_way & (extension > np.where(active, -1e-13, 1e-13))
        return Position(system.unloaded(state, system.one_way & ~acting), acting)

    def relaxed(self, start: Position, stride: float) -> Position | None:
        """The stable equilibrium that lies downhill, in steps of about `stride`. None if there is none."""
        at, shift = start, 0.0
        least = 1e-12 * self.system.stiffest * self.system.mesh.structure.size**2
        for _ in range(80):
            self.progress("Finding where it comes to rest")
            tangent = Tangent(self.system, at)
            if self.conservative and tangent.unstable_modes():
                tangent.shift = max(shift / 16, least)
                while tangent.unstable_modes() and tangent.shift < 1e20 * least:
                    tangent.shift *= 4
                shift = tangent.shift = 1.5 * tangent.shift
            try:
                change = tangent.correction
            except Singular:
                return None
            moved, stride = self.distance(change), min(1.15 * stride, 0.2)
            before, at = at, self._switched(at.state + change * min(1, stride / (moved or 1)), at.active)
            if moved < 1e-5 * stride and not tangent.shift and (at.active == before.active).all():
                return at
        return None
