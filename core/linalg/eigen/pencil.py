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

    def __init__(self, expand: Matrix, tolerance: float, resolution: float, collect: Matrix = None) -> None:
        self.expand, self.size = expand, expand.shape[1]
        self.collect = expand.T.tocsr() if collect is None else collect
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

    def work(self, loads: np.ndarray) -> np.ndarray:
        """loadᵀ start⁻¹ load for each column."""
        return (loads.T @ self.solve_start(loads)).diagonal()

    def unassembled(self, factor: float) -> Matrix:
        """K(λ) on the coordinates."""
        tail = self.tail_rows, self.tail_rows, self.tail(np.array([factor]))[0][:, 0]
        return self.base + factor * self.scaled + from_entries([tail], self.base.shape)

    def slope(self, factor: float, vectors: np.ndarray) -> np.ndarray:
        """dK/dλ at this factor, times `vectors`."""
        coordinates = self.expand @ vectors
        rate = self.scaled @ coordinates
        rate[self.tail_rows] += self.tail(np.array([factor]))[1] * coordinates[self.tail_rows]
        return self.collect @ rate
