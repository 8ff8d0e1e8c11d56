"""A mesh on which every point of every member has a movement, so that it can carry mass."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from ...linalg.sparse import Matrix, diagonal, extended, from_entries, gram
from ..dofs.kinematics import Kinematics, Natural
from ..elements.axial_waves import AxialWaves
from ..elements.polynomial import PolynomialBeams
from ..intervals.partition import Partition
from ..structure.mass_model import MassModel
from ..structure.structure import Structure


def widened(matrix: Matrix, columns: int, before: int = 0) -> Matrix:
    """With empty columns, `before` of them in front, up to this many in all."""
    return csr_array((matrix.data, matrix.indices + before, matrix.indptr), (matrix.shape[0], columns))


@dataclass(frozen=True, eq=False)
class MotionMesh:
    """Its unknowns are those of a basis, then of the polynomial elements, then of the axial waves.

    It holds nothing to solve with, so a result may keep it. Bars, ties and springs stay straight.
    """

    kinematics: Kinematics
    transform: Matrix  # as in the basis, as is the next
    natural: Matrix
    polynomial: PolynomialBeams | None  # covers every beam
    waves: AxialWaves

    @property
    def structure(self) -> Structure:
        return self.kinematics.structure

    @cached_property
    def expand(self) -> Matrix:
        """(coordinates, unknowns). The coordinates are the natural rows, then the elements' unknowns."""
        inner = len(self.polynomial.owner) if self.polynomial else 0
        return extended(self.natural, np.ones(inner + self.waves.size))

    @property
    def size(self) -> int:
        return self.expand.shape[1]

    @cached_property
    def to_dofs(self) -> Matrix:
        """(DOFs, unknowns)."""
        return widened(self.transform.tocsr(), self.size)

    @cached_property
    def cells(self) -> Partition:
        """Every member, cut so that each movement is a polynomial."""
        cells = Partition.whole(np.arange(self.structure.count))
        for pieces in (self.waves.pieces, *([self.polynomial.pieces] if self.polynomial else [])):
            cells = cells.cut(pieces.member, pieces.start)
        return cells

    @property
    def points(self) -> int:
        """Gauss points a cell that integrate the product of two movements and a quadratic."""
        return max(self.waves.degree + 3, self.polynomial.degree + 4 if self.polynomial else 0)

    def local_movement(self, member: np.ndarray, at: np.ndarray) -> tuple[Matrix, Matrix]:
        """(points, unknowns): along the member and across it."""
        structure, dofs = self.structure, self.kinematics.dofs
        x, y = (dofs.chord_operator(axis, member, at) @ self.to_dofs for axis in range(2))
        cos, sin = (diagonal(each) for each in structure.along[member].T)
        along = (
            cos @ x
            + sin @ y
            + widened(self.waves.operator(member, at), self.size, self.size - self.waves.size)
        )
        across = cos @ y - sin @ x
        if polynomial := self.polynomial:
            here = np.flatnonzero(polynomial.covers[member])
            spread = from_entries([(here, np.arange(len(here)), 1.0)], (len(at), len(here)))
            bow = polynomial.operator("deflection", member[here], at[here])
            across = across + spread @ (widened(bow, self.expand.shape[0]) @ self.expand)
        return along, across

    def movement(self, member: np.ndarray, at: np.ndarray) -> tuple[Matrix, Matrix]:
        """(points, unknowns): in x and in y."""
        along, across = self.local_movement(member, at)
        cos, sin = (diagonal(each) for each in self.structure.along[member].T)
        return cos @ along - sin @ across, sin @ along + cos @ across

    def joint_movement(self) -> tuple[Matrix, Matrix, Matrix]:
        """(joints, unknowns): in x, in y, and the rotation."""
        first, second, turn = (self.to_dofs[dofs] for dofs in self.kinematics.dofs.of_joints.T)
        cos, sin = (diagonal(each) for each in self.structure.axes[:, 0].T)
        return cos @ first - sin @ second, sin @ first + cos @ second, turn

    def shapes(self, vectors: np.ndarray, points: int) -> np.ndarray:
        """(members, points, 2, k) from (unknowns, k): ux and uy at evenly spaced points."""
        count = self.structure.count
        rows = self.movement(np.repeat(np.arange(count), points), np.tile(np.linspace(0, 1, points), count))
        return np.stack([(each @ vectors).reshape(count, points, -1) for each in rows], 2)

    def joint_shapes(self, vectors: np.ndarray) -> np.ndarray:
        """(joints, 3, k) from (unknowns, k): ux, uy and rz."""
        return np.stack([each @ vectors for each in self.joint_movement()], 1)

    def mass(self, masses: MassModel) -> tuple[Matrix, np.ndarray]:
        """The mass matrix, and (unknowns, 2): the inertia of a unit acceleration of the ground in x and y."""
        member, at, mass = masses.quadrature(self.cells, self.points)
        cos, sin = self.structure.along[member].T
        along, across = self.local_movement(member, at)
        x, y, _ = self.joint_movement()
        matrix = (
            gram(along, mass) + gram(across, mass) + gram(vstack([x, y], "csr"), np.tile(masses.at_joints, 2))
        )
        ground = (
            along.T @ (mass * cos) - across.T @ (mass * sin) + x.T @ masses.at_joints,
            along.T @ (mass * sin) + across.T @ (mass * cos) + y.T @ masses.at_joints,
        )
        return matrix, np.column_stack(ground)

    def wave_stiffness(self) -> Matrix:
        """(coordinates, coordinates): what the axial waves add to the stiffness of a uniform stretch."""
        structure, waves, size = self.structure, self.waves, self.expand.shape[0]
        member, at, weight = waves.pieces.quadrature(waves.degree + 3)
        length, stretch = structure.length[member], self.kinematics.rows(Natural.STRETCH)
        rigidity, tapered = structure.stretching(member, at), structure.tapered[member]
        strain = widened(waves.operator(member, at, strain=True), size, size - waves.size)
        # Only in a taper do they share energy with it. There the stretch's own stiffness already holds them.
        strain = strain + from_entries(
            [(np.arange(len(at)), stretch[member], tapered / length)], strain.shape
        )
        counted = np.where(structure.tapered & waves.covers, structure.axial_stiffness, 0.0)
        return gram(strain, weight * length * rigidity) - from_entries(
            [(stretch, stretch, counted)], (size, size)
        )
