"""The stiffness of the loaded frame as a function of the load factor λ, whose roots are the critical factors.

Its coordinates are the natural rows, then the polynomial elements' unknowns, then the exact elements' terms.
Between coordinates the matrices join nothing but a member with itself. Following loads join more, so with
them the unknowns come again as further coordinates, which carry the symmetric part of the load stiffness.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import block_diag, csc_array, vstack

from ...linalg.banded import BandedFactors
from ...linalg.eigen.pencil import Pencil
from ...linalg.factors import Singular, pivots_of
from ...linalg.sparse import EPSILON, Matrix, diagonal, extended, rows_scaled, symmetric
from ..dofs.basis import PlaneBasis
from ..dofs.kinematics import Kinematics, Natural
from ..elements.exact import ExactBeams
from ..elements.polynomial import PolynomialBeams
from ..structure.loading import HELD, SCALED
from ..structure.straight_runs import find_runs
from .linear import AxialForces, natural_stiffness
from .load_stiffness import LoadStiffness

SMALL_FRAME = 300  # members, up to which more digits in the shapes cost no noticeable time


@dataclass(frozen=True, eq=False)
class Elements:
    """What turns coordinates into the members' shapes and energies. It holds nothing to solve with."""

    kinematics: Kinematics
    stiffness: np.ndarray  # of the natural rows
    exact: ExactBeams
    polynomial: PolynomialBeams | None
    owner: np.ndarray  # of each coordinate
    elastic: Matrix  # unassembled, as are the next two
    base: Matrix
    scaled: Matrix

    @cached_property
    def runs(self) -> np.ndarray:
        return find_runs(self.kinematics.structure)

    def energies(self, factors: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each column of coordinates `y` at its own factor, which comes first in what is returned.

        Twice the strain energy and twice the axial force's work, by member and then for all support springs;
        and −yᵀ dK/dλ y.
        """
        rows, (tail, tail_rate, tail_elastic) = self.exact.tail_rows, self.exact.tail(factors)
        strain, rate, ends = y * (self.elastic @ y), y * (self.scaled @ y), y[rows] ** 2
        work = -factors * rate + (0 if self.base is self.elastic else strain - y * (self.base @ y))
        strain[rows] += tail_elastic * ends
        work[rows] += (tail_elastic - tail) * ends
        steps = np.arange(len(y) + 1)
        by_member = csc_array(
            (np.ones(len(y)), self.owner, steps), (self.kinematics.structure.count + 1, len(y))
        )
        return (by_member @ strain).T, (by_member @ work).T, -rate.sum(0) - (tail_rate * ends).sum(0)


class StabilityMatrix(Pencil):
    """Beams that `polynomial` does not cover use the stability functions, free of poles up to `reach`."""

    def __init__(
        self,
        basis: PlaneBasis,
        forces: AxialForces,
        polynomial: PolynomialBeams | None,
        reach: float,
        following: LoadStiffness | None = None,
    ) -> None:
        self.reach = reach
        self.basis, self.forces, self.polynomial, kinematics = basis, forces, polynomial, basis.kinematics
        structure = self.structure = kinematics.structure
        small = structure.count <= SMALL_FRAME
        covered = polynomial.covers if polynomial else np.zeros(structure.count, bool)
        self._shared = (
            polynomial.size if polynomial else len(kinematics.owner)
        )  # coordinates before the terms
        chosen = structure.beam & ~covered & (forces.mean.any(0) | forces.varies)
        accuracy = 1e-12 if small else 1e-4
        exact = ExactBeams(kinematics, chosen, forces.mean, forces.gradient, reach, self._shared, accuracy)
        self.exact, self.tail_rows = exact, exact.tail_rows
        self.owner = np.concatenate(
            [kinematics.owner, *([polynomial.owner] if polynomial else []), exact.owner]
        )
        inside = np.ones(len(self.owner) - len(kinematics.owner))
        expand, collect = extended(basis.natural, inside), extended(basis.collect, inside)
        size = expand.shape[1]
        self.load_stiffness = following.matrices(basis, polynomial, size) if following else []  # in full
        self._turning = [(each + each.T) / 2 for each in self.load_stiffness]
        if following:
            expand, collect = vstack([expand, diagonal(np.ones(size))], "csr"), None
        # A factor errs by about the square of the tolerance.
        super().__init__(expand, 1e-10 if small else 1e-6, 10 * EPSILON * basis.condition, collect)

        self._chord = np.zeros((2, self._shared))
        self._chord[:, kinematics.block(Natural.ROTATION)] = forces.mean * structure.length * ~covered
        self._chord[:, kinematics.arm_rows] = forces.arms
        self._elastic, self._inner = natural_stiffness(kinematics, basis.stiffness, polynomial), None
        if polynomial:
            self._elastic += polynomial.elastic()
            self._inner = polynomial.geometric(forces.along.at(polynomial.member, polynomial.at))
        self.elastic = extended(self._elastic, exact.stiffness)
        holds = bool(forces.along.coefficients[HELD].any() or forces.arms[HELD].any())
        self.base = self.elastic + self._geometric(HELD) if holds else self.elastic
        self.scaled = self._geometric(SCALED)
        matrices = self.elastic, self.base, self.scaled
        self.elements = Elements(kinematics, basis.stiffness, exact, polynomial, self.owner, *matrices)
        # Then K(0) is the first-order matrix beside a diagonal, so that its factors serve again.
        self._decoupled = polynomial is None and not holds and not (following and following.holds)
        if following:
            self.base, self.scaled = (
                block_diag(pair, "csr") for pair in zip((self.base, self.scaled), self._turning, strict=True)
            )

    def _geometric(self, part: int) -> Matrix:
        main = np.concatenate([self._chord[part], np.zeros(len(self.exact.owner))])
        matrix = symmetric(main, self.exact.geometric(part, main))
        return matrix + extended(self._inner[part], 0 * self.exact.stiffness) if self._inner else matrix

    @cached_property
    def start(self) -> Matrix:
        return extended(self.basis.matrix, self.exact.stiffness) if self._decoupled else super().start

    def solve_start(self, right: np.ndarray) -> np.ndarray:
        if not self._decoupled:
            return super().solve_start(right)
        outer = self.basis.matrix.shape[0]
        inner = (right[outer:].T / self.exact.stiffness).T
        return np.concatenate([self.basis.factors.solve(right[:outer]), inner])

    def work(self, loads: np.ndarray) -> np.ndarray:
        if not (self._decoupled and isinstance(factors := self.basis.factors, BandedFactors)):
            return super().work(loads)
        outer = len(factors.order)
        return factors.work(loads[:outer]) + (1 / self.exact.stiffness) @ loads[outer:] ** 2

    def tail(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.exact.tail(factors)[:2]

    def count(self, factor: float) -> tuple[int, float]:
        """The Wittrick-Williams count of critical factors below this one, and by how much the pivots grew.

        Exact elements enter by their stability functions alone, plus their count with clamped ends.
        """
        weights = self._chord[HELD] + factor * self._chord[SCALED]
        sizes = abs(self._chord[HELD]) + factor * abs(self._chord[SCALED])
        main, size, couples, clamped, inner_growth = self.exact.condensed(factor)
        if not (np.isfinite(main).all() and np.isfinite(inner_growth)):
            return 0, np.inf
        chord, rows, elastic = self.exact.rows[0], self.exact.rows[1:], self._elastic.diagonal()
        sizes += elastic
        sizes[rows] = size
        weights[chord] += main[0]
        inside = np.ones(self._shared - len(self.basis.stiffness))
        expand, collect = extended(self.basis.natural, inside), extended(self.basis.collect, inside)
        if self._inner:
            inner = self._inner[HELD] + factor * self._inner[SCALED]
            weights[rows] = main[1:] - elastic[rows]
            sizes += abs(inner.diagonal())
            stresses = (self._elastic + inner + symmetric(weights, couples)) @ expand
        else:
            weights += elastic
            weights[rows] = main[1:]
            stresses = symmetric(weights, couples) @ expand if couples else rows_scaled(expand, weights)
        matrix = collect @ stresses
        del stresses  # the factors take its place in memory
        scale = np.bincount(expand.indices, rows_scaled(expand, sizes).data * expand.data, expand.shape[1])
        if self._turning:
            turning = (self._turning[HELD] + factor * self._turning[SCALED])[: len(scale), : len(scale)]
            matrix, scale = matrix + turning, scale + abs(turning.diagonal())
        try:
            pivots = pivots_of(matrix, self.basis.factors)
        except Singular:
            return 0, np.inf
        growth = np.maximum(abs(pivots), abs(matrix.diagonal())) / scale
        return int((pivots < 0).sum()) + clamped, float(growth.max(initial=max(1, inner_growth)))
