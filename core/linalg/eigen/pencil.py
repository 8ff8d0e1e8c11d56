"""The eigenproblem K(λ) x = 0 for a symmetric matrix that depends on a parameter:

    K(λ) = Pᵀ (base + λ scaled + tail(λ)) P

P expands the unknowns into coordinates. The tail is diagonal and concave in λ, and K(0) is positive definite.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..banded import BandedFactors
from ..factors import SymmetricFactors, definite_factors
from ..sparse import Matrix, from_entries


@dataclass(frozen=True)
class Count:
    """Exactly `modes` eigenvalues lie between zero and `below`, by the Wittrick-Williams count."""

    modes: int
    below: float


class Pencil(ABC):
    """`tolerance` bounds a mode's residual. Within `resolution` of an eigenvalue, a count may be wrong."""

    base: Matrix
    scaled: Matrix
    tail_rows: np.ndarray

    def __init__(self, expand: Matrix, tolerance: float, resolution: float) -> None:
        self.expand, self.collect, self.size = expand, expand.T.tocsr(), expand.shape[1]
        self.tolerance, self.resolution = tolerance, resolution

    @abstractmethod
    def tail(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(tail rows, factors): the tail and its derivative."""

    @abstractmethod
    def count(self, factor: float) -> tuple[int, float]:
        """The number of eigenvalues below `factor`, and by how much the pivots grew in finding it."""

    def assemble(self, matrix: Matrix) -> Matrix:
        return self.collect @ (matrix @ self.expand)

    @cached_property
    def start(self) -> Matrix:
        """K(0) without the tail."""
        return self.assemble(self.base)

    @cached_property
    def rate(self) -> Matrix:
        """dK/dλ without the tail."""
        return self.assemble(self.scaled)

    @cached_property
    def _start_factors(self) -> SymmetricFactors | BandedFactors:
        return definite_factors(self.start)

    def solve_start(self, right: np.ndarray) -> np.ndarray:
        return self._start_factors.solve(right)

    def unassembled(self, factor: float) -> Matrix:
        """K(λ) on the coordinates."""
        tail = self.tail_rows, self.tail_rows, self.tail(np.array([factor]))[0][:, 0]
        return self.base + factor * self.scaled + from_entries([tail], self.base.shape)

    def stresses(self, factors: np.ndarray, coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What K(λ) and dK/dλ make of each column of `coordinates` at its own factor, before Pᵀ."""
        rate = self.scaled @ coordinates
        stress = self.base @ coordinates + rate * factors
        tail, tail_rate = self.tail(factors)
        stress[self.tail_rows] += tail * coordinates[self.tail_rows]
        rate[self.tail_rows] += tail_rate * coordinates[self.tail_rows]
        return stress, rate
