"""The lowest load factor at which a small dense system, M q″ + (base + λ scaled) q = 0, has a growing motion.

Two frequencies may merge and part again within a tiny range of λ. So each step predicts every pair from its
own 2 × 2 problem, whose discriminant is a quadratic in λ, and ends wherever that dips below zero.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import Unresolved
from ...progress import Progress

# As a negative damping ratio. Round-off at crossing frequencies stays far below it, and any real frame has
# far more damping. Without such a floor, ever higher modes would flutter ever more faintly.
LEAST_GROWTH = 1e-4
_STEP, _SHORTEST = 1 / 12, 1e-7  # of the factor
_FIRST = 1 / 25  # of the range: below this, steps are all alike
_MOST_STEPS = 3000


@dataclass(frozen=True, eq=False)
class SmallSystem:
    """Its coordinates are the natural modes without load, each of unit stiffness, with 1/ω² in `inverses`.

    Roots are found as eigenvalues of a flexibility, 1 / (ω² + the lowest unloaded ω²). That keeps the digits
    of the slow modes, stays finite at divergence, and allows for coordinates without mass.
    """

    inverses: np.ndarray  # descending
    base: np.ndarray
    scaled: np.ndarray
    progress: Progress

    @property
    def shift(self) -> float:
        return float(1 / self.inverses[0])

    def _flexibility(self, factor: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Between the coordinates with mass; and its two halves, which give its change with any matrix."""
        self.progress("Looking for flutter")
        root = np.sqrt(self.inverses[self.inverses > 0])
        inverse = np.linalg.inv(self.base + factor * self.scaled + np.diag(self.shift * self.inverses))
        left, right = root[:, None] * inverse[: len(root)], inverse[:, : len(root)] * root
        return root[:, None] * right[: len(root)], left, right

    def _growths(self, values: np.ndarray) -> np.ndarray:
        squares = 1 / np.where(values == 0, 1.0, values) - self.shift
        # A frequency that has just fallen through zero is divergence, which buckling finds more exactly.
        diverges = (squares.imag == 0) & (abs(squares) < self.shift / 2) | (values == 0)
        return np.where(diverges, 0.0, np.sin(np.arctan2(abs(squares.imag), squares.real) / 2))

    def growth(self, factor: float) -> float:
        """Of the motion that grows most in a cycle, as a negative damping ratio."""
        return float(self._growths(np.linalg.eigvals(self._flexibility(factor)[0])).max())

    def motion(self, factor: float) -> tuple[complex, np.ndarray]:
        """The ω² and the complex shape of that motion, with the sign for which Re(shape e^{iωt}) grows."""
        matrix, _, right = self._flexibility(factor)
        values, vectors = np.linalg.eig(matrix)
        worst = (self._growths(values) * (np.imag(values) >= 0)).argmax()
        return complex(1 / values[worst] - self.shift), right @ vectors[:, worst]

    def _rates(self, factor: float, change: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The flexibility's eigenvalues, and its derivative with this stiffness in their own coordinates."""
        matrix, left, right = self._flexibility(factor)
        values, vectors = np.linalg.eig(matrix)
        return values, -np.linalg.solve(vectors, left @ change @ right @ vectors)

    def onset(self, start: float, end: float) -> float | None:
        """The first factor in this range at which a motion grows by LEAST_GROWTH."""
        stable = factor = start
        for _ in range(_MOST_STEPS):
            values, rates = self._rates(factor, self.scaled)
            if self._growths(values).max() > LEAST_GROWTH:
                return bisect(lambda at: self.growth(at) > LEAST_GROWTH, stable, factor)
            if factor >= end:
                return None
            scale = max(factor, _FIRST * end)
            step = np.clip(self._to_next_dip(values, rates), _SHORTEST * scale, _STEP * scale)
            stable, factor = factor, min(factor + float(step), end)
        raise Unresolved

    def _to_next_dip(self, values: np.ndarray, rates: np.ndarray) -> float:
        gap, closing = (each[:, None] - each for each in (values, rates.diagonal()))
        constant, linear = np.real(gap**2), np.real(gap * closing)
        square = np.real(closing**2 + 4 * rates * rates.T)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = -linear / square
            depth = -(constant + linear * step)
            # The discriminant at which a pair grows by half the least that counts.
            enough = (2 * LEAST_GROWTH * abs(values * (1 - self.shift * values))) ** 2
            return float(step[(square > 0) & (step > 0) & (depth > enough)].min(initial=np.inf))

    def damped_onset(self, start: float, end: float, modes: int) -> float | None:
        """The first factor at which the least damping in proportion to the elastic stiffness feeds one of the
        lowest `modes`: that is, at which a stiffer material would lower its frequency."""

        def feeds(factor: float) -> bool:
            values, rates = self._rates(factor, np.eye(len(self.base)))
            lowest = np.argsort(-abs(values))[:modes]
            return bool(((np.real(rates.diagonal()) > 0) & (np.imag(values) == 0))[lowest].any())

        stable = start
        for factor in start + (end - start) * np.linspace(0, 1 - 1e-4, 33) ** 2:
            if feeds(factor):
                return bisect(feeds, stable, factor, 1e-6)
            stable = factor
        return None


def bisect(is_past: Callable[[float], bool], before: float, past: float, tolerance: float = 1e-9) -> float:
    """A factor that is only just past."""
    for _ in range(60):
        if past - before <= tolerance * past:
            break
        middle = (before + past) / 2
        before, past = (before, middle) if is_past(middle) else (middle, past)
    return float(past)
