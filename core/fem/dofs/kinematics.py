"""The natural deformations of members, as linear functions of the DOFs."""

from enum import IntEnum

import numpy as np
from scipy.sparse import vstack

from ...linalg.sparse import Matrix, from_rows, selection, without_round_off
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

    natural      (rows, DOFs): each `Natural` of every member, then the springs, then the arms' rotations
    stiffness    (rows,): each row's elastic stiffness, were all beams prismatic
    owner        (rows,): each row's member; the number of members for a support spring
    constraints  the rows that rigid members hold at zero
    order        of the free DOFs, for a narrow band
    link_rows    the row of each link; times `link_signs`, it is the link's stretch
    """

    DOFS = PLANE_DOFS
    negligible = 0.0

    def __init__(self, structure: Structure) -> None:
        self.structure, self.dofs = structure, DofMap(structure, self.DOFS)
        dofs, members = self.dofs, np.arange(structure.count)
        scale = np.where(dofs.is_translation, structure.size, 1.0)
        self.plain: Matrix = selection(dofs.free, scale, dofs.size)
        self.order = dofs.band_order()
        local = dofs.in_local_axes(structure.along, dofs.new_transform())
        if (structure.axes[:, 0, 0] != 1).any():  # a turned support may lie along a member
            local = without_round_off(local, 1.0)
        natural = np.array(natural_deformations(local, structure.length[:, None]))
        natural[Natural.ANTISYMMETRIC, ~(structure.beam | structure.rigid)] = 0
        natural[Natural.TRANSLATION, structure.foundation == 0] = 0
        arms, first_spring = np.nonzero(structure.armed)[0], len(Natural) * structure.count
        self.owner = np.concatenate([np.tile(members, len(Natural)), dofs.springs.owner, arms])
        self.arm_rows = np.arange(len(self.owner) - len(arms), len(self.owner))
        self.link_rows = np.append(self.rows(Natural.STRETCH), first_spring + dofs.lifting)
        self.link_signs = structure.for_links(np.ones(structure.count), -1.0)
        self.natural: Matrix = from_rows(dofs.of_elements, natural, dofs.size)
        if len(dofs.springs.owner):
            self.natural = vstack([self.natural, dofs.springs.rows], "csr")
        if len(arms):
            turns = dofs.of_joints[structure.ends[structure.armed], 2:]
            self.natural = vstack([self.natural, from_rows(turns, np.ones(turns.shape), dofs.size)], "csr")

        foundation, flexural = structure.foundation * structure.length, structure.flexural_stiffness
        stiffness = {
            Natural.STRETCH: structure.axial_stiffness,
            Natural.ROTATION: foundation * structure.length**2 / 12,
            Natural.SYMMETRIC: flexural,
            Natural.ANTISYMMETRIC: 3 * flexural / (1 + structure.shear_ratio),
            Natural.TRANSLATION: foundation,
        }
        self.stiffness = np.concatenate(
            [*(stiffness[kind] for kind in Natural), dofs.springs.stiffness, np.zeros(len(arms))]
        )
        rigid = Natural.SYMMETRIC, Natural.ANTISYMMETRIC, Natural.STRETCH
        self.constraints = np.concatenate([self.rows(kind)[structure.rigid] for kind in rigid])

    def rows(self, kind: Natural) -> np.ndarray:
        return np.arange(kind * self.structure.count, (kind + 1) * self.structure.count)

    def block(self, kind: Natural) -> slice:
        """The same rows, for a view in place of a copy."""
        return slice(kind * self.structure.count, (kind + 1) * self.structure.count)

    def by_spring(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of one value a row: the end springs' and the slips' (members, 2), and the supports' (joints, 3)."""
        structure = self.structure
        sprung, slid = ((each > 0) & np.isfinite(each) for each in (structure.hinge, structure.slip))
        ends, slips, supports = (
            np.zeros(sprung.shape),
            np.zeros(slid.shape),
            np.zeros(structure.support.shape),
        )
        springs = values[len(Natural) * structure.count :][: len(self.dofs.springs.owner)]
        ends[sprung], slips[slid], supports[structure.support_springs] = np.split(
            springs, np.cumsum([sprung.sum(), slid.sum()])
        )
        return ends, slips, supports

    def from_end_moves(self, moves: np.ndarray) -> np.ndarray:
        """(rows, loads), as the members' own ends alone move by `moves`, (loads, members, 2 ends, 2)."""
        structure = self.structure
        axes = np.array([structure.along, structure.across, 0 * structure.along])
        local = np.einsum("lmec,amc->eaml", moves, axes)
        natural = np.array(natural_deformations(local, structure.length[:, None]))
        natural[Natural.ANTISYMMETRIC, ~(structure.beam | structure.rigid)] = 0
        natural[Natural.TRANSLATION, structure.foundation == 0] = 0
        rows = np.vstack(list(natural))
        return np.pad(rows, ((0, len(self.owner) - len(rows)), (0, 0)))

    def arm_forces(self, stress: np.ndarray, at_ends: np.ndarray) -> np.ndarray:
        """(loads, arms, 2): the force that each arm takes from its member.

        `stress` is (rows, loads), and `at_ends` are the member loads at the ends, (loads, members, 2, 2).
        """
        structure = self.structure
        member, end = np.nonzero(structure.armed)
        pull, lean, _, odd, push = (stress[self.rows(kind)[member]].T for kind in Natural)
        sign = 1 - 2 * end
        shear = sign * (lean - odd) / structure.length[member] - push / 2 * (structure.foundation[member] > 0)
        force = at_ends[:, member, end] + (sign * pull)[..., None] * structure.along[member]
        return force + shear[..., None] * structure.across[member]

    def end_translations(self, displacements: np.ndarray) -> np.ndarray:
        """(members, 2 ends, 2), global, from one value for each DOF."""
        return self.dofs.end_displacements(displacements[self.dofs.of_elements])[..., :2]
