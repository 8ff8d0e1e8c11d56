"""Floquet theory for modes whose stiffness pulsates: q″/ω² + 2ζ q′/ω + (I + A sin Ωt S) q = 0.

Frequencies are in radians per unit time. The state is q and then q′/ω, so that its square is an energy.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_LEAST_STEPS, _MOST_STEPS = 32, 4096  # in a period of the load
_PHASE = 1.2  # the most that any mode may turn in a step, in radians


class TooFast(Exception):
    """The load buckles a shape that has no mass, or one too quick to follow through a period."""


@dataclass(frozen=True, eq=False)
class Modal:
    """`omegas` ascend, and are infinite for shapes without mass. `scaled` is S, which may be unsymmetric."""

    omegas: np.ndarray
    scaled: np.ndarray
    damping: float

    @cached_property
    def symmetric(self) -> bool:
        return bool(abs(self.scaled - self.scaled.T).max() <= 1e-9 * abs(self.scaled).max())

    @cached_property
    def softening(self) -> np.ndarray:
        """For each n, the most stiffness that a unit load of either sign takes from the shapes from n on."""
        blocks = (self.scaled[n:, n:] for n in range(len(self.omegas)))
        return np.array([*(abs(np.linalg.eigvals(block).real).max() for block in blocks), 0.0])


@dataclass(frozen=True, eq=False)
class Multipliers:
    """The eigenvalues of the matrix that carries a state through one period."""

    logs: np.ndarray  # of their sizes: positive where motion grows
    angles: np.ndarray
    vectors: np.ndarray

    @cached_property
    def shares(self) -> np.ndarray:
        """(2 modes, multipliers): the participation of each mode turning forwards, then of each backwards."""
        x, y = np.split(self.vectors, 2)
        turning = np.vstack([x - 1j * y, x + 1j * y])
        try:
            return abs(turning * np.linalg.inv(turning).T)
        except np.linalg.LinAlgError:  # one multiplier swamps the rest
            return abs(turning) ** 2


class Floquet:
    """At one amplitude A.

    Shapes that stay `reach` times quicker than the load and the lowest mode together, or quicker than
    `ceiling`, follow the others statically. So a period takes few steps, however stiff those are.
    """

    def __init__(self, modal: Modal, amplitude: float, reach: float = 8.0, ceiling: float = np.inf) -> None:
        self.modal, self.amplitude, self._reach, self._ceiling = modal, amplitude, reach, ceiling
        left = 1 - amplitude * modal.softening
        self._slowest = np.where(left > 0, np.append(modal.omegas, np.inf), 0) * np.sqrt(left.clip(1e-300))
        self._stiffnesses: dict[tuple[int, int], tuple[np.ndarray, np.ndarray]] = {}
        self._last: tuple[float, np.ndarray, float] | None = None

    def _stiffness(self, size: int, steps: int) -> tuple[np.ndarray, np.ndarray]:
        """At each half step: ω times the load's stiffness, with quick shapes condensed, and its square."""
        if (size, steps) not in self._stiffnesses:
            scaled, omegas = self.modal.scaled, self.modal.omegas[:size, None]
            phases = np.arange(2 * steps + 1) * np.pi / steps
            levels, where = np.unique(np.sin(phases).round(14), return_inverse=True)
            loads = self.amplitude * levels[:, None, None]
            quick = np.eye(len(scaled) - size) + loads * scaled[size:, size:]
            following = np.linalg.solve(quick, loads * scaled[size:, :size])
            first = omegas * loads * (scaled[:size, :size] - scaled[:size, size:] @ following)
            self._stiffnesses[size, steps] = first[where], (first @ (omegas * first))[where]
        return self._stiffnesses[size, steps]

    def half_steps(self, frequency: float) -> np.ndarray:
        """The matrices that carry the state through one period, in order."""
        return _half_steps(*self._scheme(frequency))

    def _scheme(self, frequency: float) -> tuple[np.ndarray, np.ndarray]:
        """The free motion of a half step, and the impulse after each. The load is nil as the period starts.

        Free motion is exact, and the load acts in impulses with Simpson's weights. The middle one is
        corrected as in Chin's scheme 4A, so the method is of fourth order, and symplectic without damping.
        """
        modal, period = self.modal, 2 * np.pi / frequency
        quick = min(self._reach * (frequency + modal.omegas[0]), self._ceiling)
        size = max(int((self._slowest > quick).argmax()), 1)
        omegas, ratio = modal.omegas[:size], modal.damping
        steps = period * omegas[-1] * np.sqrt(1 + self.amplitude * modal.softening[0]) / _PHASE
        if steps > _MOST_STEPS:
            raise TooFast
        steps = max(_LEAST_STEPS, 16 * int(np.ceil(steps / 16)))
        step, (first, second) = period / steps, self._stiffness(size, steps)
        impulses = step / 3 * first
        impulses[1::2] = 2 * step / 3 * (first[1::2] - step**2 / 24 * second[1::2])
        root = np.sqrt(1 - ratio**2)
        decay, turn = np.exp(-ratio * omegas * step / 2), root * omegas * step / 2
        cos, sin = decay * np.cos(turn), decay * np.sin(turn) / root
        free, x, y = np.zeros((2 * size, 2 * size)), np.arange(size), size + np.arange(size)
        free[x, x], free[x, y], free[y, x], free[y, y] = cos + ratio * sin, sin, -sin, cos - ratio * sin
        return free, impulses[1:]

    def _monodromy(self, frequency: float) -> tuple[np.ndarray, float]:
        """Scaled so that it cannot overflow, with the logarithm of the scale. The last one is kept."""
        if self._last is None or self._last[0] != frequency:
            free, impulses = self._scheme(frequency)
            if self.modal.symmetric:
                (one, log), (other, more) = (self._there_and_back(free, x) for x in np.split(impulses, 2))
                self._last = frequency, other @ one, log + more
            else:
                self._last = frequency, *_product(_half_steps(free, impulses))
        return self._last[1:]

    def _there_and_back(self, free: np.ndarray, impulses: np.ndarray) -> tuple[np.ndarray, float]:
        """Half a period, in which the load grows and then retraces its steps.

        G times each step is symmetric, with G = [[2ζ, 1], [1, 0]] / ω. So the way back is G⁻¹ thereᵀ G.
        """
        impulses, size = impulses[: len(impulses) // 2], len(free) // 2
        impulses[-1] /= 2
        there, log = _product(_half_steps(free, impulses))
        twice, omegas = 2 * self.modal.damping, self.modal.omegas[:size, None]
        x, y = there[:size] / omegas, there[size:] / omegas
        both = there.T @ np.vstack([twice * x + y, x])
        return np.vstack([omegas * both[size:], omegas * (both[:size] - twice * both[size:])]), 2 * log

    def growth(self, frequency: float) -> float:
        """The logarithm of the factor by which the least stable motion grows in a period of the load."""
        matrix, log = self._monodromy(frequency)
        return float(np.log(abs(np.linalg.eigvals(matrix)).max()) + log)

    def multipliers(self, frequency: float) -> Multipliers:
        matrix, log = self._monodromy(frequency)
        values, vectors = np.linalg.eig(matrix)
        return Multipliers(np.log(abs(values).clip(1e-300)) + log, np.angle(values), vectors)

    def history(self, frequency: float, start: np.ndarray, periods: int) -> np.ndarray:
        """(times, modes): q from the state `start`, at even times through whole periods, with both ends."""
        matrices = self.half_steps(frequency)
        matrices = matrices[1::2] @ matrices[::2]
        for index in range(1, len(matrices)):
            matrices[index] = matrices[index] @ matrices[index - 1]
        states = [start[None]]
        for _ in range(periods):
            states.append(matrices @ states[-1][-1])
        return np.vstack(states)[:, : len(start) // 2]


def _half_steps(free: np.ndarray, impulses: np.ndarray) -> np.ndarray:
    """Each is free motion and then an impulse."""
    size, matrices = len(free) // 2, np.repeat(free[None], len(impulses), 0)
    matrices[:, size:, :size] -= impulses * free.diagonal()[:size]
    matrices[:, size:, size:] -= impulses * free.diagonal(size)
    return matrices


def _product(matrices: np.ndarray) -> tuple[np.ndarray, float]:
    """Of a multiple of 8 matrices, the first acting first: scaled, with the logarithm of the scale."""
    for _ in range(3):
        matrices = matrices[1::2] @ matrices[::2]
    product, log = matrices[0], 0.0
    for matrix in matrices[1:]:
        product = matrix @ product
        size = abs(product).max()
        product, log = product / size, log + np.log(size)
    return product, log
