"""The lowest roots of K − ω² M, with the count that proves that none is missing."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csr_array, vstack

from ...errors import ModelError, Unresolved
from ...linalg.eigen.estimates import estimate
from ...linalg.eigen.pencil import Count, Pencil
from ...linalg.eigen.search import Search
from ...linalg.factors import Indefinite, Singular, pivots_of, stable_factors
from ...linalg.sparse import EPSILON, diagonal
from .equations import Equations

_RANGE = 1e12  # of ω², over the lowest: a faster mode cannot be told from one without mass


class DynamicStiffness(Pencil):
    """K − ω² M at one load factor, with ω² as the parameter. Raises Indefinite unless K is stable.

    Its coordinates are those of the mesh, for the stiffness, and then the unknowns again, for the mass.
    """

    tail_rows = np.zeros(0, int)

    def __init__(self, equations: Equations, factor: float) -> None:
        expand, (base, scaled) = equations.mesh.expand, equations.unassembled
        small = equations.mesh.structure.count <= 300
        super().__init__(
            vstack([expand, diagonal(np.ones(equations.size))], "csr"),
            1e-9 if small else 1e-6,
            10 * EPSILON * equations.basis.condition,
        )
        self.base = block_diag([base + factor * scaled, csr_array(equations.mass.shape)], "csr")
        self.scaled = block_diag([csr_array(base.shape), -equations.mass], "csr")
        self.start, self.rate = equations.base + factor * equations.scaled, -equations.mass
        self._start_factors = stable_factors(self.start)
        self._sizes = abs(equations.base.diagonal()) + abs(factor * equations.scaled.diagonal())

    def tail(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.zeros((0, len(factors))), np.zeros((0, len(factors)))

    def count(self, factor: float) -> tuple[int, float]:
        try:
            pivots = pivots_of(self.start + factor * self.rate)
        except Singular:
            return 0, np.inf
        growth = abs(pivots) / (self._sizes - factor * self.rate.diagonal())
        return int((pivots < 0).sum()), float(growth.max(initial=1))


@dataclass(frozen=True, eq=False)
class NaturalModes:
    """`count.below` is an ω². There are fewer modes than were asked for if no more have mass."""

    equations: Equations  # fine enough for them
    squares: np.ndarray  # ω², ascending
    vectors: np.ndarray  # (unknowns, modes), of unit mass
    count: Count


def natural_modes(equations: Equations, factor: float, modes: int) -> NaturalModes:
    """On a mesh that is refined until it resolves the last. Raises Indefinite at or past the critical load."""
    progress = equations.model.progress
    if not equations.mass.diagonal().any():
        raise ModelError("None of the frame's mass can move: it all rests on fixed supports.")
    for _ in range(30):
        pencil = DynamicStiffness(equations, factor)
        if not len((estimates := estimate(pencil, modes, np.inf, progress))[0]):
            raise Indefinite
        squares = estimates[0][:modes]
        # A coarse mesh's upper roots are far too high, or missing; so go up in steps.
        wanted = squares[-1] if len(squares) == modes else _RANGE * squares[0]
        if not equations.resolves(wanted):
            square = max(equations.square, squares[0])
            while square < wanted and equations.resolves(square):
                square *= 16
            equations = equations.finer(min(16 * square, wanted))
            continue
        ceiling = 2 * wanted if len(squares) == modes else wanted
        found = Search(pencil, modes, ceiling, progress).from_estimates(estimates)
        vectors = found.vectors / np.sqrt((found.vectors * (equations.mass @ found.vectors)).sum(0))
        return NaturalModes(equations, found.factors, vectors, found.count)
    raise Unresolved
