"""The lowest load factor at which a small dense system, M q″ + (base + λ scaled) q = 0, has a growing motion.

Two frequencies may merge and part again within a tiny range of λ. So at each factor tried, every pair is
predicted, forward and back, from its own 2 × 2 problem, whose discriminant is a quadratic in λ. A step is cut
wherever that dips below zero, and a long one also where the pair only comes close.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import Unresolved
from ...progress import Progress

# As a negative damping ratio. Round-off at crossing frequencies stays far below it, and any real frame has
# far more damping. Without such a floor, ever higher modes would flutter ever more faintly.
LEAST_GROWTH = 1e-4
_STEP, _SHORT, _SHORTEST = 1 / 12, 1 / 100, 1e-7  # of the factor
_FIRST = 1 / 25  # of the range: below this, steps are all alike
_MOST_STEPS = 3000


class _Trial(NamedTuple):
    factor: float
    grows: bool
    dips: np.ndarray  # the factors at which pairs are predicted to flutter most
    near_misses: np.ndarray  # and at which others come closest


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
        stable, ahead = self._trial(start), list[_Trial]()  # the nearest last
        if stable.grows:
            return start
        for _ in range(_MOST_STEPS):
            if stable.factor >= end:
                return None
            scale = max(stable.factor, _FIRST * end)
            ahead = ahead or [self._trial(min(stable.factor + _STEP * scale, end))]
            if (cut := _cut(stable, ahead[-1], scale)) is not None:
                ahead.append(self._trial(cut))
            elif ahead[-1].grows:
                return bisect(lambda at: self.growth(at) > LEAST_GROWTH, stable.factor, ahead[-1].factor)
            else:
                stable = ahead.pop()
        raise Unresolved

    def _trial(self, factor: float) -> _Trial:
        values, rates = self._rates(factor, self.scaled)
        with np.errstate(all="ignore"):
            # As ω², in which the equations are linear in the factor.
            squares, rates = 1 / values - self.shift, -rates / np.outer(values, values)
            gap, closing = (each[:, None] - each for each in (squares, rates.diagonal()))
            constant, linear = np.real(gap**2), np.real(gap * closing)
            square = np.real(closing**2 + 4 * rates * rates.T)
            step = -linear / square
            least = constant + linear * step
            # The discriminant at which a pair grows by half the least that counts.
            enough = abs(2 * LEAST_GROWTH * (squares + step * rates.diagonal())) ** 2
            turns = (square > 0) & (abs(least) > enough)
            dips, misses = factor + step[turns & (least < 0)], factor + step[turns & (least > 0)]
        return _Trial(factor, self._growths(values).max() > LEAST_GROWTH, dips, misses)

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


def _cut(before: _Trial, after: _Trial, scale: float) -> float | None:
    """Where else to look between two trials."""
    low, high, margin = before.factor, after.factor, _SHORTEST * scale
    dips, misses = np.append(before.dips, after.dips), np.append(before.near_misses, after.near_misses)
    if len(inside := dips[(low + margin < dips) & (dips < high - margin)]):
        return float(inside.min())
    doubtful = after.grows or ((low < misses) & (misses < high)).any()
    return (low + high) / 2 if doubtful and high - low > _SHORT * scale else None


def bisect(is_past: Callable[[float], bool], before: float, past: float, tolerance: float = 1e-9) -> float:
    """A factor that is only just past."""
    for _ in range(60):
        if past - before <= tolerance * past:
            break
        middle = (before + past) / 2
        before, past = (before, middle) if is_past(middle) else (middle, past)
    return float(past)
