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

_NEARLY_CRITICAL = 1e-3  # of the lowest mode's stiffness without the loads
RANGE = 1e12  # of ω², over the lowest: a faster mode cannot be told from one without mass


class DynamicStiffness(Pencil):
    """K − ω² M at one load factor, with ω² + `shift` as the parameter.

    Its coordinates are those of the mesh, for the stiffness, and then the unknowns again, for the mass.
    K has the load stiffness only if `following`, and no effect of any load if the factor is None.
    Raises Indefinite unless K + `shift` M is positive definite.
    """

    tail_rows = np.zeros(0, int)

    def __init__(
        self, equations: Equations, factor: float | None, shift: float = 0.0, *, following: bool = False
    ) -> None:
        expand, (base, scaled) = equations.mesh.expand, equations.unassembled
        small = equations.mesh.structure.count <= 300
        super().__init__(
            vstack([expand, diagonal(np.ones(equations.size))], "csr"),
            1e-9 if small else 1e-6,
            10 * EPSILON * equations.basis.condition,
        )
        stiffness, more = (
            equations.elastic if factor is None else base + factor * scaled,
            shift * equations.mass,
        )
        if following:
            more = more + equations.load_stiffness[0] + factor * equations.load_stiffness[1]
        self.base = block_diag([stiffness, more], "csr")
        self.scaled = block_diag([csr_array(base.shape), -equations.mass], "csr")
        self.start, self.rate = equations.assemble(stiffness) + more, -equations.mass
        self._start_factors = stable_factors(self.start)
        self._sizes = self.start.diagonal() + expand.power(2).T @ equations.elastic.diagonal()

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
    count: Count | None  # None for an unsymmetric stiffness


def natural_modes(
    equations: Equations, factor: float, modes: int, *, following: bool = False
) -> NaturalModes:
    """On a mesh refined until it resolves the last. Raises Indefinite at or past the critical load.

    `following` adds the load stiffness, which must be symmetric.
    """
    progress, shift = equations.model.progress, 0.0
    for _ in range(40):
        refuse_fixed_mass(equations)
        pencil = DynamicStiffness(equations, factor, shift, following=following)
        roots, vectors = estimate(pencil, modes, np.inf, progress)
        if not len(roots):
            raise Indefinite
        if not shift and roots[0] < _NEARLY_CRITICAL * (unloaded := _unloaded(equations, vectors[:, 0])):
            shift = unloaded  # or a root so close to zero would drown the digits of the others
            continue
        ceiling = RANGE * roots[0]
        last = min(roots[modes - 1], ceiling) if len(roots) >= modes else ceiling
        if (finer := resolving(equations, roots[0], last)) is not equations:
            equations = finer
            continue
        found = Search(pencil, modes, min(2 * last, ceiling), progress).from_estimates((roots, vectors))
        if not len(found.factors):
            raise Unresolved
        if found.factors[0] <= shift:
            raise Indefinite
        vectors = found.vectors / np.sqrt((found.vectors * (equations.mass @ found.vectors)).sum(0))
        count = Count(found.count.modes, found.count.below - shift)
        return NaturalModes(equations, found.factors - shift, vectors, count)
    raise Unresolved


def refuse_fixed_mass(equations: Equations) -> None:
    if not equations.mass.diagonal().any():
        raise ModelError("None of the frame's mass can move: it all rests on fixed supports.")


def resolving(equations: Equations, lowest: float, highest: float) -> Equations:
    """These equations if they resolve the ω² `highest`, or else some that are a step finer.

    A coarse mesh's upper roots are far too high, or missing, so going there at once would waste unknowns.
    """
    square = min(max(equations.square, lowest), highest)
    while equations.resolves(square):
        if square >= highest:
            return equations
        square = min(16 * square, highest)
    return equations.finer(min(16 * square, highest))


def _unloaded(equations: Equations, vector: np.ndarray) -> float:
    """The ω² of this shape, were there no axial forces."""
    coordinates = equations.mesh.expand @ vector
    return float(coordinates @ (equations.elastic @ coordinates) / (vector @ (equations.mass @ vector)))
