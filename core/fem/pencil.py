"""The stiffness of the loaded frame as a function of the load factor λ:

    K(λ) = Pᵀ (elastic + held + λ scaled + tail(λ)) P

P expands the unknowns into coordinates: the joints' natural rows, then the interiors' unknowns, then the
prismatic beams' terms. Between coordinates the matrices join nothing but a member with itself.
"""

from functools import cached_property

import numpy as np

from ..analyses.buckling.straight_runs import find_runs
from ..linalg.banded import BandedFactors
from ..linalg.sparse import (
    EPSILON,
    Factors,
    Matrix,
    Singular,
    definite_factors,
    diagonal,
    extended,
    from_entries,
    gram,
    pivots_of,
)
from .basis import Basis
from .dof_map import Row
from .elements.exact import PrismaticBeams
from .elements.polynomial import Interior
from .first_order import AxialForces, elastic_matrix
from .loading import HELD, SCALED

SMALL_FRAME = 300  # members, up to which more digits in the shapes cost no noticeable time


class Pencil:
    """Beams that `interior` does not cover use the stability functions, free of poles up to `reach`."""

    def __init__(self, basis: Basis, forces: AxialForces, interior: Interior | None, reach: float) -> None:
        self.basis, self.forces, self.interior = basis, forces, interior
        joints = basis.joints
        structure = self.structure = joints.structure
        small = structure.count <= SMALL_FRAME
        self.tolerance = 1e-10 if small else 1e-6  # on a mode's residual; its factor errs by about the square
        covered = interior.covers if interior else np.zeros(structure.count, bool)
        self._shared = interior.size if interior else len(joints.owner)  # coordinates before the beams' terms
        exact = structure.beam & ~covered & forces.mean.any(0)
        self.beams = PrismaticBeams(joints, exact, forces.mean, reach, self._shared, 1e-12 if small else 5e-4)
        self.owner = np.concatenate([joints.owner, *([interior.owner] if interior else []), self.beams.owner])
        self.expand = extended(basis.natural, np.ones(len(self.owner) - len(joints.owner)))
        self.collect = self.expand.T.tocsr()
        self.size = self.expand.shape[1]

        self._chord = np.zeros((2, self._shared))
        self._chord[:, joints.rows(Row.CHORD)] = forces.mean * structure.length * ~covered
        self._elastic = elastic_matrix(joints, basis.stiffness, interior)
        self._inner = interior.geometric(forces.along.at(interior.member, interior.at)) if interior else None
        self.elastic = extended(self._elastic, self.beams.stiffness)
        self.holds = bool(forces.along.coefficients[HELD].any())
        self.base = self.elastic + self._geometric(HELD) if self.holds else self.elastic
        self.scaled = self._geometric(SCALED)

    def _geometric(self, part: int) -> Matrix:
        rows = self.basis.joints.rows(Row.CHORD)
        entries = [(rows, rows, self._chord[part, rows]), *self.beams.geometric(part)]
        matrix = from_entries(entries, (len(self.owner), len(self.owner)))
        return matrix + extended(self._inner[part], 0 * self.beams.stiffness) if self._inner else matrix

    @cached_property
    def runs(self) -> np.ndarray:
        """Shared by all the modes."""
        return find_runs(self.structure)

    def assemble(self, matrix: Matrix) -> Matrix:
        return self.collect @ (matrix @ self.expand)

    @cached_property
    def _decoupled(self) -> bool:
        """Whether K(0) is the first-order matrix beside a diagonal, so that its factors serve again."""
        return self.interior is None and not self.holds

    @cached_property
    def start(self) -> Matrix:
        """K(0) without the tail."""
        return (
            extended(self.basis.matrix, self.beams.stiffness) if self._decoupled else self.assemble(self.base)
        )

    @cached_property
    def rate(self) -> Matrix:
        """dK/dλ without the tail."""
        return self.assemble(self.scaled)

    @cached_property
    def _start_factors(self) -> Factors | BandedFactors:
        return definite_factors(self.start)

    def solve_start(self, right: np.ndarray) -> np.ndarray:
        if not self._decoupled:
            return self._start_factors.solve(right)
        joints = self.basis.matrix.shape[0]
        return np.concatenate(
            [self.basis.factors.solve(right[:joints]), (right[joints:].T / self.beams.stiffness).T]
        )

    def matrix(self, factor: float) -> Matrix:
        """K(λ)."""
        rows, tail = self.beams.tail_rows, self.beams.tail(np.array([factor]))[0][:, 0]
        return self.assemble(
            self.base + factor * self.scaled + from_entries([(rows, rows, tail)], self.base.shape)
        )

    def stresses(self, factors: np.ndarray, coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What K(λ) and dK/dλ make of each column of `coordinates` at its own factor, before Pᵀ."""
        rate = self.scaled @ coordinates
        stress = self.base @ coordinates + rate * factors
        rows = self.beams.tail_rows
        tail, tail_rate = self.beams.tail(factors)
        stress[rows] += tail * coordinates[rows]
        rate[rows] += tail_rate * coordinates[rows]
        return stress, rate

    @property
    def resolution(self) -> float:
        """The relative distance from a critical factor within which round-off may change the count."""
        return 10 * EPSILON * self.basis.condition

    def count(self, factor: float) -> tuple[int, float]:
        """The Wittrick-Williams count of critical factors below this one, and by how much the pivots grew.

        Prismatic beams enter by their stability functions alone, plus their count with clamped ends.
        """
        weights = self._chord[HELD] + factor * self._chord[SCALED]
        sizes = abs(self._chord[HELD]) + factor * abs(self._chord[SCALED])
        rows, elastic = self.beams.end_rows, self._elastic.diagonal()
        stiffness, size, clamped = self.beams.condensed(factor)
        if not np.isfinite(stiffness).all():
            return 0, np.inf
        sizes += elastic
        sizes[rows] = size
        expand = extended(self.basis.natural, np.ones(self._shared - len(self.basis.stiffness)))
        if self._inner:
            inner = self._inner[HELD] + factor * self._inner[SCALED]
            weights[rows] = stiffness - elastic[rows]
            sizes += abs(inner.diagonal())
            matrix = expand.T.tocsr() @ ((self._elastic + inner + diagonal(weights)) @ expand)
        else:
            weights += elastic
            weights[rows] = stiffness
            matrix = gram(expand, weights)
        try:
            pivots = pivots_of(matrix)
        except Singular:
            return 0, np.inf
        scale = expand.power(2).T @ sizes
        growth = np.maximum(abs(pivots), abs(matrix.diagonal())) / scale
        return int((pivots < 0).sum()) + clamped, float(growth.max(initial=1))
