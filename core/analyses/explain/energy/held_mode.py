"""A frame held at an amplitude of one mode, while all else finds its own equilibrium."""

import numpy as np

from ....fem.assembly.nonlinear import FrameLinearisation, NonlinearFrame
from ....fem.assembly.potential import Potential
from ....linalg.continuation.stepping import ArcLength, Equilibrium
from ....progress import Progress
from .branches import Amplitude

_SWITCHES, _HALVINGS = 4, 4


class _Holding(FrameLinearisation):
    def __init__(
        self, frame: NonlinearFrame, state: np.ndarray, active: np.ndarray, pattern: np.ndarray
    ) -> None:
        super().__init__(frame, state, active)
        self._pattern, self._force = pattern, state[-1]

    def unbalanced(self) -> np.ndarray:
        return super().unbalanced() + self._force * self._pattern

    def load_rate(self) -> np.ndarray:
        return self._pattern


class _HeldFrame(NonlinearFrame):
    """At a fixed load factor. A state ends with the holding force, in place of the factor."""

    def __init__(self, frame: NonlinearFrame, factor: float, pattern: np.ndarray) -> None:
        vars(self).update(vars(frame))
        self.base, self.growth, self._pattern = np.array([1, factor]), np.zeros(2), pattern

    def linearise(self, state: np.ndarray, active: np.ndarray) -> FrameLinearisation:
        return _Holding(self, state, active, self._pattern)


class HeldMode:
    """The holding force, last in each state, is the slope of the energy against the amplitude."""

    def __init__(self, frame: NonlinearFrame, amplitude: Amplitude, reach: float, progress: Progress) -> None:
        """`reach` is the size of a typical displacement, as the stepper measures it."""
        self._frame, self._amplitude, self._progress = frame, amplitude, progress
        self._energy, self._reach = Potential(frame), reach

    def energy(self, factor: float, point: Equilibrium) -> float:
        return self._energy(np.append(point.state[:-1], factor), point.active)

    def unstable_modes(self, point: Equilibrium) -> int:
        """Those that remain while the amplitude is held."""
        return point.unstable - int(self._amplitude(point.tangent) * point.tangent[-1] < 0)

    def move(
        self, here: Equilibrium, factors: tuple[float, float], amplitude: float, halvings: int = _HALVINGS
    ) -> Equilibrium | None:
        """From `here`, at the first factor, to this amplitude at the second. None if the frame would jump."""
        system = _HeldFrame(self._frame, factors[1], self._amplitude.weights[: self._frame.dofs])
        stepper, start = ArcLength(system, np.inf, self._progress), self._amplitude(here.state)
        stepper.reach = self._reach
        stepper.grow(here.state)
        guess = here.state + here.tangent * (amplitude - start) / self._amplitude(here.tangent)
        there = self._settle(stepper, guess, here.active)
        if there and factors[0] != factors[1]:  # if nothing moved, its stiffness is that of the old forces
            there = self._settle(stepper, there.state, there.active)
        if there:
            stride = stepper.norm(guess - here.state) if factors[0] == factors[1] else 0.3
            # A storey may sway through the slack of its ties, but no further than in one whole step.
            corner = halvings < _HALVINGS - 1 and (there.active != here.active).any()
            allowed = stride * (2 ** (_HALVINGS - halvings) if corner and factors[0] == factors[1] else 0.5)
            if stepper.norm(there.state - guess) < allowed + 1e-9:
                return there
        middle = (factors[0] + factors[1]) / 2
        if halvings and (
            half := self.move(here, (factors[0], middle), (start + amplitude) / 2, halvings - 1)
        ):
            return self.move(half, (middle, factors[1]), amplitude, halvings - 1)
        return None

    def _settle(self, stepper: ArcLength, guess: np.ndarray, active: np.ndarray) -> Equilibrium | None:
        """A tie is let go only when no other is due to tighten, and alone, so that no storey is left free."""
        weights, system, tried = self._amplitude.weights, stepper.system, set()
        for fresh in (False, True):
            state, active = guess, system.one_way if fresh else active
            while (key := active.tobytes()) not in tried and len(
                tried
            ) < _SWITCHES + 2 * system.one_way.sum():
                tried.add(key)
                if not (point := stepper.correct(state, active, weights, weights)):
                    break
                if not (wrong := stepper.misplaced(point)).any():
                    return point
                if (wrong & ~active).any():
                    wrong = wrong & ~active
                else:
                    wrong = np.arange(len(wrong)) == stepper.margins(point).argmin()
                state, active = system.unloaded(point.state, wrong), active ^ wrong
        return None
