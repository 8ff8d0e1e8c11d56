"""The lowest modes, with the count that proves that none is missing."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from ...errors import Unresolved
from ...progress import Progress
from ..sparse import EPSILON
from .estimates import NEAR, SPARE, estimate
from .pencil import Count, Pencil
from .refinement import Modes, ShiftedSolver, orthonormal, polish, refine

P = TypeVar("P", bound=Pencil)

_GAPS = (NEAR / 2, 1e-6, 2e-9)


@dataclass(frozen=True, eq=False)
class Spectrum(Generic[P]):
    pencil: P
    factors: np.ndarray
    vectors: np.ndarray
    count: Count


def lowest_modes(pencil: P, modes: int, ceiling: float, progress: Progress) -> Spectrum[P]:
    return Search(pencil, modes, ceiling, progress).from_estimates(estimate(pencil, modes, ceiling, progress))


class Search(Generic[P]):
    """For the lowest `modes` factors below `ceiling`; it finds fewer if there are fewer."""

    def __init__(self, pencil: P, modes: int, ceiling: float, progress: Progress) -> None:
        self._pencil, self._modes, self._ceiling, self._progress = pencil, modes, ceiling, progress
        self._counts: dict[float, int] = {0.0: 0}

    def from_estimates(self, estimates: Modes) -> Spectrum[P]:
        found = polish(self._pencil, *estimates, self._modes, self._ceiling, self._progress)
        return self._complete(found, retries=2)

    def by_counting(self) -> Spectrum[P]:
        """By bisection on the count alone, which is slow but needs no estimate."""
        return self._complete((np.zeros(0), np.zeros((self._pencil.size, 0))), retries=0)

    def _complete(self, found: Modes, retries: int) -> Spectrum[P]:
        pencil, modes = self._pencil, self._modes
        for attempt in range(2 * modes + SPARE + 10):
            factors, vectors = found
            count, complete = self._prove(factors)
            if complete:
                return Spectrum(pencil, factors[:modes], vectors[:, :modes], count)
            if attempt < retries:  # most often, Lanczos saw a repeated factor only once
                missing = min(count.modes - int((factors < count.below).sum()), modes)
                more = estimate(pencil, missing, count.below, self._progress, vectors)[1]
            else:
                more = self._bracket_missing(factors, count)
            found = refine(pencil, np.hstack([vectors, more]), modes, self._ceiling, self._progress)
        raise Unresolved

    def _count(self, factor: float, gap: float) -> Count | None:
        """The count at or slightly below `factor`, if one can be trusted to within `gap` of it."""
        for nudge in (0.0, 0.13, 0.29):
            at = float(factor * (1 - nudge * gap))
            if at not in self._counts:
                self._progress("Counting the modes")
                modes, growth = self._pencil.count(at)
                if not 100 * EPSILON * growth < gap:
                    continue
                self._counts[at] = modes
            return Count(self._counts[at], at)
        return None

    def _prove(self, factors: np.ndarray) -> tuple[Count, bool]:
        """A count, and whether it shows the lowest modes to be complete; if not, one is missing below it."""

        def missing(count: Count | None) -> int:
            if count is None or count.modes < (factors < count.below).sum():
                raise Unresolved
            return count.modes - int((factors < count.below).sum())

        if len(factors) < self._modes:
            count = self._count(self._ceiling, 1e-2)
            return _sure(count), not missing(count)
        top = factors[self._modes - 1]
        above = None
        for gap in dict.fromkeys(max(gap, self._pencil.resolution) for gap in _GAPS):
            gap = min(gap, self._ceiling / top - 1)
            closer = self._count(top * (1 + gap), gap)
            if closer is None and above is not None:
                break
            above = closer
            if not missing(above):
                return _sure(above), True
            if _sure(above).modes <= self._modes + SPARE and _GAPS[1] < gap < NEAR:
                return _sure(above), False
            # Too many modes crowd round the last one to find them all: show that none is missing before it.
            below = self._count(top * (1 - gap), gap)
            if missing(below):
                return _sure(below), False
        return _sure(above), True

    def _bracket_missing(self, factors: np.ndarray, upper: Count) -> np.ndarray:
        """Vectors for the lowest missing modes: bisect on the count, then iterate from inside the bracket."""
        agreed = (
            at for at, modes in self._counts.items() if at < upper.below and modes == (factors < at).sum()
        )
        at = max(agreed)
        lower = Count(self._counts[at], at)
        for _ in range(200):
            width, few = 1 - lower.below / upper.below, upper.modes - lower.modes <= 8
            if width <= max(1e-4 if few else _GAPS[-1], self._pencil.resolution):
                break
            middle = lower.below * np.sqrt(upper.below / lower.below) if lower.below else upper.below / 16
            count = self._count(middle, min(width / 4, 0.1))
            if count is None:
                break
            if count.modes > (factors < count.below).sum():
                upper = count
            else:
                lower = count
        pencil, shift = self._pencil, (lower.below + upper.below) / 2
        block = min(upper.modes - lower.modes, self._modes + SPARE) + 2
        solver = ShiftedSolver(pencil, shift)
        random = np.random.default_rng(len(self._counts))
        vectors = (
            random.standard_normal((pencil.size, block)) / np.sqrt(abs(pencil.start.diagonal()))[:, None]
        )
        for _ in range(4):
            vectors = orthonormal(pencil, solver.solve(pencil.slope(shift, vectors)))
        return vectors


def _sure(count: Count | None) -> Count:
    if count is None:
        raise Unresolved
    return count
