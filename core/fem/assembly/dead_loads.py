"""Loads on the elements. Apart from pressure, they keep their size and direction as the frame moves."""

import numpy as np

from ..elements.corotational import CorotationalMesh
from ..structure.loading import HELD, Loading
from .pressure import Pressure


class DeadLoads:
    """The first axis is held, then scaled. With n the normal of an element's chord, the loads' work is

    `nodal` · u + (`bowing` · n) · bending + `turning` · (chord rotation, bending)

    where bending is the pair of symmetric and antisymmetric bending. `nodal` includes the forces `at_ends`
    of the elements, with their arms and slips as drawn. `strain` holds the basic deformations that are free
    of stress, and `settlement` the movement of each spring's far end.

    None of these includes the `pressure`, which is None if no line load follows. Other following loads are
    taken as dead, so an analysis must refuse them.
    """

    def __init__(self, mesh: CorotationalMesh, loading: Loading) -> None:
        structure, count = mesh.structure, len(mesh.parts)
        member, at, weight = mesh.parts.cut(loading.parts.member, loading.parts.start).quadrature(3)
        spread = loading.spread.at(member, at) * weight * structure.length[member]
        following = loading.following
        pressed = following.spread.at(member, at)[1] if following else np.zeros(spread.shape[1:])
        pressed = pressed * weight * structure.length[member]
        spread[1] -= pressed
        pressed = np.pad(pressed, ((0, 0), (0, len(loading.concentrated.at))))[..., None]
        values = np.concatenate([np.concatenate([spread, 0 * spread[:1]]), loading.concentrated.values], -1)
        member, at = np.append(member, loading.concentrated.member), np.append(at, loading.concentrated.at)
        element = mesh.parts.locate(member, at)
        xi = 2 * (at - mesh.parts.start[element]) / mesh.parts.width[element] - 1
        force = (
            values[0, ..., None] * structure.along[member] + values[1, ..., None] * structure.across[member]
        )

        def summed(terms: np.ndarray) -> np.ndarray:
            total = np.zeros((2, count, *terms.shape[2:]))
            np.add.at(total, (np.arange(2)[:, None], element), terms)
            return total

        shares = np.column_stack([1 - xi, 1 + xi]) / 2
        at_ends = self.at_ends = summed(force[:, :, None] * shares[..., None])
        self.nodal = mesh.dofs.forces(loading.at_joints, at_ends)[mesh.dofs.free].T
        beam = mesh.beam[element]
        bulge = mesh.span[element] / 4 * (xi**2 - 1) * beam
        bulges = np.column_stack([bulge, bulge * xi])
        self.bowing = summed(force[:, :, None] * bulges[..., None])
        self.pressure: Pressure | None = None
        if pressed.any():
            self.pressure = Pressure(mesh, summed(pressed * shares), summed(pressed * bulges))
        self.turning = summed(
            values[2, ..., None] * np.column_stack([xi**0, xi * beam, (1.5 * xi**2 - 0.5) * beam])
        )
        self.strain, self.settlement = np.zeros((2, count, 3)), np.zeros((2, len(mesh.dofs.springs.owner)))
        if imposed := loading.imposed:
            self.strain[..., 0] = imposed.elongation[:, mesh.parts.member] * mesh.parts.width
            self.strain[..., 1] = imposed.curvature[:, mesh.parts.member] * mesh.span / 2
            moves = np.zeros((mesh.dofs.size, 2))
            moves[mesh.dofs.of_joints] = imposed.settlement.transpose(1, 2, 0)
            self.settlement = (mesh.dofs.springs.rows @ moves).T * (
                mesh.dofs.springs.owner == structure.count
            )
        arrays = self.nodal, self.bowing, self.turning, self.strain, self.settlement, pressed
        self.has_held = any(array[HELD].any() for array in arrays)
