"""The shapes that a frame can take, for Rayleigh-Ritz.

A shape is a vector of the solver's own unknowns, so every one is kinematically admissible: it keeps to the
supports, the joints' continuity and the rigid members. Its energies are those of the buckling analysis.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ....fem.assembly.linear import AxialForces
from ....fem.assembly.load_stiffness import LoadStiffness
from ....fem.assembly.stability import StabilityMatrix
from ....fem.dofs.basis import PlaneBasis
from ....fem.elements.polynomial import PolynomialBeams
from ....linalg.sparse import Matrix, diagonal, from_entries

POINTS = 33  # on each member, ends and middle among them
_NO_WORK = 1e-9  # a shape whose estimate would be the exact factor over this does none, but for round-off


@dataclass(frozen=True, eq=False)
class Trial:
    """One shape. The energies are those of the shape scaled to a largest movement of one unit of length."""

    shape: np.ndarray  # (members, POINTS, 2)
    joints: np.ndarray  # (joints, 2), in step with it
    strain_energy: float
    held_work: float
    work: float  # of the scaled loads at a factor of 1

    @property
    def size(self) -> float:
        return largest_movement(self.shape, self.joints)

    @property
    def estimate(self) -> float:
        """Rayleigh's quotient; NaN unless the loads do positive work."""
        return (self.strain_energy - self.held_work) / self.work if self.work > 0 else np.nan


def largest_movement(shape: np.ndarray, joints: np.ndarray) -> float:
    return float(np.hypot(*np.vstack([shape.reshape(-1, 2), joints]).T).max())


class ShapeSpace:
    """It holds matrices but no factorisation, so a result may keep it.

    elastic, stiffness, softening  on the unknowns: K, K with the held loads, and what a factor of 1 takes off
    moves                          (members × POINTS × 2, unknowns): the movements of the points
    """

    def __init__(
        self,
        basis: PlaneBasis,
        forces: AxialForces,
        polynomial: PolynomialBeams | None,
        following: LoadStiffness | None,
        exact: float,
    ) -> None:
        """`polynomial` covers every beam."""
        pencil = StabilityMatrix(basis, forces, polynomial, exact, following)
        self.kinematics, self.exact = basis.kinematics, exact
        expand, self._parts = pencil.expand.tocsr(), (pencil.elastic, pencil.base, -pencil.scaled)
        self._expand, self.size = expand, expand.shape[1]
        self.elastic, self.stiffness, self.softening = (
            (expand[: part.shape[0]].T @ part @ expand[: part.shape[0]]).tocsr() for part in self._parts
        )
        outer = np.arange(basis.transform.shape[1])
        self._dofs = basis.transform @ from_entries([(outer, outer, 1.0)], (len(outer), self.size))
        self.moves = self._moves(polynomial)

    def _moves(self, polynomial: PolynomialBeams | None) -> Matrix:
        structure, dofs = self.kinematics.structure, self.kinematics.dofs
        member = np.repeat(np.arange(structure.count), POINTS)
        at, point = np.tile(np.linspace(0, 1, POINTS), structure.count), np.arange(len(member))
        size = (2 * len(point), len(point))
        x, y = (
            from_entries([(2 * point + axis, point, 1.0)], size) @ dofs.chord_operator(axis, member, at)
            for axis in range(2)
        )
        moves = (x + y) @ self._dofs
        if polynomial:
            bent = np.flatnonzero(structure.beam[member])
            bows = polynomial.operator("deflection", member[bent], at[bent]) @ self._expand[: polynomial.size]
            entry = 2 * bent[:, None] + [0, 1], np.arange(len(bent))[:, None], structure.across[member[bent]]
            moves = moves + from_entries([entry], (size[0], len(bent))) @ bows
        return moves.tocsr()

    def trial(self, x: np.ndarray) -> Trial:
        shape = (self.moves @ x).reshape(-1, POINTS, 2)
        joints = self.kinematics.dofs.in_global_axes(self._dofs @ x)[:, :2]
        # Member by member, so that the stiffness of a very stiff one does not cancel.
        y = self._expand @ x / (largest_movement(shape, joints) or 1)
        strain, net, work = (float(y[: p.shape[0]] @ (p @ y[: p.shape[0]])) / 2 for p in self._parts)
        held = strain - net if abs(strain - net) > 1e-12 * strain else 0.0
        return Trial(shape, joints, strain, held, work if abs(work) * self.exact > _NO_WORK * net else 0.0)

    def best(self, terms: Matrix | np.ndarray) -> np.ndarray:
        """The sum of these independent columns that has the lowest estimate."""
        if not (count := terms.shape[1]):
            return np.zeros(self.size)
        stiffness, softening = (
            _dense(terms.T @ (matrix @ terms)) for matrix in (self.stiffness, self.softening)
        )
        return terms @ eigh(softening, stiffness, subset_by_index=[count - 1, count - 1])[1][:, 0]

    def unit_terms(self) -> Matrix:
        """Each unknown alone, scaled to the same energy."""
        return diagonal(1 / np.sqrt(self.elastic.diagonal())).tocsc()


def _dense(matrix: Matrix | np.ndarray) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()
