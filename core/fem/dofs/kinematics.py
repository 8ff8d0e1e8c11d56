"""The natural deformations of members, as linear functions of the DOFs."""

from enum import IntEnum

import numpy as np
from scipy.sparse import vstack

from ...linalg.sparse import Matrix, from_rows, without_round_off
from ..structure.structure import Structure
from .dof_map import PLANE_DOFS, DofMap


class Natural(IntEnum):
    """A member's natural coordinates. With end rotations α and β measured from the chord:"""

    STRETCH = 0
    ROTATION = 1  # of the chord
    SYMMETRIC = 2  # bending in single curvature, (β − α) / 2
    ANTISYMMETRIC = 3  # bending in double curvature, (α + β) / 2
    TRANSLATION = 4  # the chord's mean sideways movement, which only a foundation resists


def natural_deformations(ends: np.ndarray, length: np.ndarray | float) -> list[np.ndarray]:
    """Each `Natural`, from the displacements of the ends in local axes, (2 ends, 3, ...)."""
    (u1, v1, turn1), (u2, v2, turn2) = ends
    rotation = (v2 - v1) / length
    return [u2 - u1, rotation, (turn2 - turn1) / 2, (turn1 + turn2) / 2 - rotation, (v1 + v2) / 2]


class Kinematics:
    """What the exact and the polynomial elements share: each is a whole member, in natural coordinates.

    natural      (rows, DOFs): each `Natural` of every member, then the springs
    stiffness    (rows,): each row's elastic stiffness, were all beams prismatic
    owner        (rows,): each row's member; the number of members for a support spring
    constraints  the rows that rigid members hold at zero
    """

    DOFS = PLANE_DOFS

    def __init__(self, structure: Structure) -> None:
        self.structure, self.dofs = structure, DofMap(structure, self.DOFS)
        dofs, members = self.dofs, np.arange(structure.count)
        local = dofs.in_local_axes(structure.along)
        if (structure.axes[:, 0, 0] != 1).any():  # a turned support may lie along a member
            local = without_round_off(local, 1.0)
        natural = np.array(natural_deformations(local, structure.length[:, None]))
        natural[Natural.ANTISYMMETRIC, ~(structure.beam | structure.rigid)] = 0
        natural[Natural.TRANSLATION, structure.foundation == 0] = 0
        self.owner = np.append(np.tile(members, len(Natural)), dofs.springs.owner)
        self.natural: Matrix = from_rows(dofs.of_elements, natural, dofs.size)
        if len(dofs.springs.owner):
            self.natural = vstack([self.natural, dofs.springs.rows], "csr")

        foundation, flexural = structure.foundation * structure.length, structure.flexural_stiffness
        stiffness = {
            Natural.STRETCH: structure.axial_stiffness,
            Natural.ROTATION: foundation * structure.length**2 / 12,
            Natural.SYMMETRIC: flexural,
            Natural.ANTISYMMETRIC: 3 * flexural / (1 + structure.shear_ratio),
            Natural.TRANSLATION: foundation,
        }
        self.stiffness = np.concatenate([*(stiffness[kind] for kind in Natural), dofs.springs.stiffness])
        rigid = Natural.SYMMETRIC, Natural.ANTISYMMETRIC, Natural.STRETCH
        self.constraints = np.concatenate([self.rows(kind)[structure.rigid] for kind in rigid])

    def rows(self, kind: Natural) -> np.ndarray:
        return np.arange(kind * self.structure.count, (kind + 1) * self.structure.count)

    def by_spring(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """One value a row, laid out by end spring (members, 2) and by support spring (joints, 3)."""
        structure = self.structure
        sprung = (structure.hinge > 0) & np.isfinite(structure.hinge)
        ends, supports = np.zeros(sprung.shape), np.zeros(structure.support.shape)
        springs = values[len(Natural) * structure.count :]
        ends[sprung], supports[structure.support_springs] = np.split(springs, [sprung.sum()])
        return ends, supports

    def end_translations(self, displacements: np.ndarray) -> np.ndarray:
        """(members, 2 ends, 2), global, from one value for each DOF."""
        return self.dofs.end_displacements(displacements[self.dofs.of_elements])[..., :2]
