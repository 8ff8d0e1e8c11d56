"""The unknowns that are solved for: the free DOFs, changed for constraints and for very stiff members.

A rigid member's deformations are eliminated. A deformation so stiff that it would swamp its neighbours
(a huge area, a very short member) becomes an unknown itself: its stiffness then stands alone on the diagonal.
"""

from functools import cached_property
from typing import Generic, Protocol, TypeVar

import numpy as np

from ...errors import ModelError, listed
from ...linalg.elimination import CANCELLED, TooDense, eliminate
from ...linalg.factors import GeneralFactors, Singular, SymmetricFactors, definite_factors
from ...linalg.sparse import Matrix, diagonal, gram, rows_scaled, scatter, selected, with_values
from ..structure.structure import Structure
from .kinematics import Kinematics

TOLERATED = 1e8  # condition number up to which the plain unknowns serve
SWAMPING = 1e5  # a row's part in that number, above which it becomes an unknown
_BARELY_USABLE, _UNUSABLE = 1e11, 1e14
_STIFF_BUDGET, _RIGID_BUDGET = 5e5, 3e7


class Deformations(Protocol):
    """Rows of `natural`, each with its `owner`, as in `Kinematics`. The `constraints` among them are zero."""

    structure: Structure
    natural: Matrix
    owner: np.ndarray
    constraints: np.ndarray
    plain: Matrix  # (DOFs, free DOFs): a `selection`, which scales each to an angle
    negligible: float  # a constraint that repeats others to within this is dropped


D = TypeVar("D", bound=Deformations)


def plain_basis(kinematics: D, stiffness: np.ndarray) -> "Basis[D]":
    try:
        return Basis(kinematics, stiffness, np.zeros(len(stiffness), bool), _RIGID_BUDGET)
    except TooDense:
        raise ModelError("The model has too many linked rigid members. Make some of them beams.") from None


def choose_basis(kinematics: D, stiffness: np.ndarray, plain: "Basis[D] | None" = None) -> "Basis[D]":
    """The best conditioned of a few tries. Refuses a frame for which none would leave a digit."""
    stiff = np.zeros(len(stiffness), bool)
    best = basis = plain or plain_basis(kinematics, stiffness)
    for _ in range(6):
        swamping = (basis.parts > SWAMPING) & ~stiff
        if basis.condition <= TOLERATED or not swamping.any():
            break
        stiff = stiff | swamping
        try:
            # The plain unknowns still serve at a pinch, so new ones must not cost the matrix its sparsity.
            budget = 30 * stiff.sum() + _STIFF_BUDGET * (best.condition > _BARELY_USABLE)
            basis = Basis(kinematics, stiffness, stiff, budget)
        except TooDense:
            break
        best = min(best, basis, key=lambda each: each.condition)
    if not best.condition < _UNUSABLE:
        names = best.stiffest_members()
        raise ModelError(
            "The stiffnesses in this frame differ too much for any digit of a result to be trusted. The "
            f"cause lies in members {listed(names)}: join short ones together, or make them rigid.",
            members=names,
        )
    return best


class Basis(Generic[D]):
    """With the rows in the mask `stiff` as unknowns.

    transform  (DOFs, unknowns)
    natural    (rows, unknowns); `collect` is its transpose
    matrix     the elastic stiffness for `stiffness`, with its `factors`
    condition  by how much cancellation magnifies round-off in that matrix; `parts` splits it by row
    """

    def __init__(self, kinematics: D, stiffness: np.ndarray, stiff: np.ndarray, budget: float) -> None:
        self.kinematics, self.stiffness = kinematics, stiffness
        self._rigid_pivots = np.zeros(0, int)
        self._plain = kinematics.plain
        rows = self._rows = selected(kinematics.natural, self._plain)
        self.transform, self.natural = self._plain, rows
        order = kinematics.order if isinstance(kinematics, Kinematics) else None
        if len(constraints := kinematics.constraints) or stiff.any():
            chosen = np.flatnonzero(stiff)
            chosen = chosen[np.argsort(-stiffness[chosen] * rows[chosen].power(2).sum(1), kind="stable")]
            removed = kinematics.natural[np.concatenate([constraints, chosen])] @ self._plain
            change = eliminate(removed, len(constraints), budget, kinematics.negligible)
            self._rigid_pivots, order = change.rigid_pivots, None
            self.transform = self._plain @ change.transform
            self.natural = _cancelled_product(rows, change.transform)
        self.collect = self.natural.T.tocsr()
        self.matrix = self.collect @ rows_scaled(self.natural, stiffness)
        self._probe(order)

    @np.errstate(all="ignore")  # an overflow makes the condition infinite, which is refused
    def _probe(self, order: np.ndarray | None) -> None:
        """Factorise, find the softest movement, and see how much of each row's stiffness cancels in it."""
        main, singular = self.matrix.diagonal(), False
        try:
            self.factors = definite_factors(self.matrix, order)
        except Singular:
            self.factors, singular = (
                SymmetricFactors(self.matrix + diagonal(1e-13 * main + (main == 0))),
                True,
            )
        push = main * self.factors.solve(np.sqrt(main) * scatter(len(main)))
        x = self.factors.solve(push)
        energy = self.stiffness @ (self.natural @ x) ** 2 or 1.0
        parts = self.stiffness * (self.sizes @ abs(x)) ** 2 / energy
        self.parts = parts if np.isfinite(parts).all() else np.nan_to_num(parts)
        # Factors that are no good at all show it here: the work done is not the energy stored.
        singular = singular or (len(x) > 0 and not abs(push @ x / energy - 1) < 0.1)
        self.condition = np.inf if singular else max(float(self.parts.sum()), 1.0)

    @property
    def sizes(self) -> Matrix:
        """The absolute values of `natural`, which bound the round-off in a product with it."""
        return with_values(self.natural, abs(self.natural.data))

    def stiffest_members(self) -> tuple[str, ...]:
        """Those that do most to raise `condition`."""
        structure = self.kinematics.structure
        parts = np.bincount(self.kinematics.owner, self.parts, structure.count + 1)[:-1]
        return structure.member_ids(parts >= 0.1 * parts.max())

    def rigid_forces(self, unbalanced: np.ndarray) -> np.ndarray:
        """(constraints, loads): the forces in rigid members that carry `unbalanced`, (DOFs, loads).

        Where statics leaves them open, they are those of equally stiff members as that stiffness grows.
        """
        return self._rigid_solve((self._plain.T @ unbalanced)[self._rigid_pivots])

    def rigid_movement(self, deformations: np.ndarray) -> np.ndarray:
        """(DOFs, loads): a movement that gives the rigid members these deformations of their constraints."""
        rows, weights = self._rigid_rows, self._rigid_weights
        factors, movement = (
            SymmetricFactors(gram(rows, weights)),
            np.zeros((rows.shape[1], deformations.shape[1])),
        )
        for _ in range(3):
            movement += factors.solve(rows.T @ (weights[:, None] * (deformations - rows @ movement)))
        return self._plain[:, self._rigid_pivots] @ movement

    def open_rigid_forces(self) -> np.ndarray:
        """(rows,): True for the forces in rigid members that statics leaves open."""
        constraints, open_rows = self.kinematics.constraints, np.zeros(len(self.stiffness), bool)
        if len(self._rigid_pivots) < len(constraints):
            trial = (
                np.random.default_rng(0).uniform(1, 2, (len(constraints), 1)) * self._rigid_weights[:, None]
            )
            self_stress = trial - self._rigid_solve(self._rigid_rows.T @ trial)
            open_rows[constraints] = abs(self_stress / trial)[:, 0] > 1e-6
        return open_rows

    @cached_property
    def _rigid_rows(self) -> Matrix:
        return self._rows[self.kinematics.constraints][:, self._rigid_pivots]

    @cached_property
    def _rigid_weights(self) -> np.ndarray:
        """The stiffness of a section with a slenderness of 100 at the frame's mean member length."""
        structure = self.kinematics.structure
        length = structure.length[structure.rigid]
        return np.concatenate([4 / length, 12 / length, 1e4 / (length * structure.size**2)])

    def _rigid_solve(self, target: np.ndarray) -> np.ndarray:
        rows, weights = self._rigid_rows, self._rigid_weights
        if rows.shape[0] == rows.shape[1]:
            return GeneralFactors(rows.T).solve(target)
        factors, forces = SymmetricFactors(gram(rows, weights)), np.zeros((len(weights), target.shape[1]))
        for _ in range(4):
            forces += weights[:, None] * (rows @ factors.solve(target - rows.T @ forces))
        return forces


PlaneBasis = Basis[Kinematics]


def _cancelled_product(left: Matrix, right: Matrix) -> Matrix:
    """The product, with exact zeros where its terms cancel."""
    product = left @ right
    return product.multiply(abs(product) > 10 * CANCELLED * (abs(left) @ abs(right))).tocsr()
