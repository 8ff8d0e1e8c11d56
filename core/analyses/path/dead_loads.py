"""Loads on the elements. They keep their size and direction as the frame moves."""

import numpy as np

from ...fem.dof_map import Joints
from ...fem.loading import Loading
from .mesh import Mesh


class DeadLoads:
    """The first axis is held, then scaled. With n the normal of an element's chord, the loads' work is

    `nodal` · u + (`bowing` · n) · (BOW, WAVE) + `turning` · (chord rotation, BOW, WAVE)
    """

    def __init__(self, mesh: Mesh, joints: Joints, loading: Loading) -> None:
        structure, count = mesh.structure, len(mesh.member)
        member, at, weight = mesh.parts.cut(loading.parts.member, loading.parts.start).quadrature(3)
        spread = loading.spread.at(member, at) * weight * structure.length[member]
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

        at_ends = summed(force[:, :, None] * np.column_stack([1 - xi, 1 + xi])[..., None] / 2)
        local = np.concatenate(
            [np.einsum("enac,penc->pena", mesh.axes, at_ends), np.zeros((2, count, 2, 1))], -1
        )
        self.nodal = np.array([mesh.gather(forces) for forces in local])
        direct = joints.forces(loading.at_joints)[: structure.support.size]
        self.nodal += [np.bincount(mesh.number[: len(direct)], f, mesh.size + 1)[:-1] for f in direct.T]
        beam = mesh.beam[element]
        bulge = mesh.span[element] / 4 * (xi**2 - 1) * beam
        self.bowing = summed(force[:, :, None] * np.column_stack([bulge, bulge * xi])[..., None])
        self.turning = summed(
            values[2, ..., None] * np.column_stack([xi**0, xi * beam, (1.5 * xi**2 - 0.5) * beam])
        )
