"""Diagrams, such as of moment or shear, along every member, with their true extremes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...fem.intervals.partition import Partition
from ...fem.intervals.peaks import find_peaks

# Takes member, position and cell, which broadcast together; the cell picks the side at a jump.
Function = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
_POINTS_IN_ALL = 30_000


def points_for(count: int) -> int:
    """How many points each of `count` curves may have in a drawing."""
    return int(np.clip(_POINTS_IN_ALL // count, 5, 33)) | 1


@dataclass(frozen=True, eq=False)
class Extremes:
    """(members,) each."""

    value: np.ndarray
    at: np.ndarray  # as a fraction of the length


class Diagram:
    """Smooth within each of `cells`. NaN where a member lacks what the quantity needs."""

    def __init__(self, cells: Partition, function: Function) -> None:
        self.cells, self.within = cells, function

    def at(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """At a jump, the value just after it."""
        member, at = np.broadcast_arrays(member, at)
        return self.within(member, at, self.cells.locate(member, at))

    def outline(self, points: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Member, position and value, each (cells, points), with both sides of every jump."""
        member, at = self.cells.spread(np.linspace(0, 1, points))
        return member, at, self.within(member, at, np.arange(len(self.cells))[:, None])

    @cached_property
    def highest(self) -> Extremes:
        return self._extremes(1)

    @cached_property
    def lowest(self) -> Extremes:
        return self._extremes(-1)

    @cached_property
    def peak(self) -> Extremes:
        """The value of greatest size, with its sign."""
        high = self.highest.value >= -self.lowest.value * (1 - 1e-12)
        pairs = ((self.highest.value, self.lowest.value), (self.highest.at, self.lowest.at))
        return Extremes(*(np.where(high, *pair) for pair in pairs))

    def _extremes(self, sign: int) -> Extremes:
        cells = self.cells
        parts = cells.cut(*(array.ravel() for array in cells.spread(np.array([0.25, 0.5, 0.75]))))
        cell = cells.locate(parts.member, parts.start)

        def sample(interval: np.ndarray, at: np.ndarray) -> np.ndarray:
            member = np.broadcast_to(parts.member[interval, None], at.shape)
            return np.nan_to_num(sign * self.within(member, at, cell[interval, None]))

        value, _, at = find_peaks(sample, parts, parts.member)
        known = ~np.isnan(self.at(np.arange(len(at)), at))
        return Extremes(np.where(known, sign * value + 0.0, np.nan), at)
