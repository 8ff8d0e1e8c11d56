"""The assembled matrices of a small frame, and the stiffness and flexibility coefficients at its joints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....fem.dofs.dof_map import PLANE_DOFS
from ....linalg.elimination import eliminate
from ....linalg.factors import definite_factors
from ....linalg.guard import analysis
from .condensation import CondensedStiffness, Matrices

MOST_DOFS, MOST_JOINTS = 150, 20
_DEPENDENT = 1e-10  # of a direction's flexibility: with less left once the others are held, it follows them


def assembled(loaded: CondensedStiffness) -> tuple[Matrices, tuple[str, ...]] | None:
    """The matrices, and the DOFs that rigid members removed from them. None above MOST_DOFS."""
    kinematics = loaded.kinematics
    if len(kinematics.dofs.free) > MOST_DOFS:
        return None
    labels = np.array(kinematics.dofs.labels(), object)[kinematics.dofs.free]
    scale = np.where(kinematics.dofs.is_translation, loaded.structure.size, 1.0)
    natural, kept = kinematics.natural[:, kinematics.dofs.free], np.ones(len(labels), bool)
    transform = np.eye(len(labels))
    if len(kinematics.constraints) and len(labels):
        rows = natural[kinematics.constraints].multiply(scale).tocsr()
        change = eliminate(rows, len(kinematics.constraints), np.inf)
        kept[change.rigid_pivots] = False
        transform = scale[:, None] * change.transform.toarray()
        transform = transform @ np.linalg.inv(transform[kept])
    natural = natural @ transform
    moved = np.flatnonzero(natural.any(1))  # members between held joints may be many
    members = np.intersect1d(kinematics.owner[moved], np.flatnonzero(loaded.structure.beam))
    return loaded.matrices(tuple(labels[kept]), moved, natural[moved], members), tuple(labels[~kept])


@dataclass(frozen=True, eq=False)
class Coefficients:
    """First order, in global axes, for the directions in which the chosen joints can move.

    `stiffness` is the inverse of `flexibility` for the `independent` ones, the rest of the frame being free.
    """

    labels: tuple[str, ...]
    flexibility: np.ndarray
    independent: tuple[str, ...]
    stiffness: np.ndarray


def coefficients(loaded: CondensedStiffness, nodes: Sequence[str]) -> Coefficients:
    pencil, transform = loaded.pencil, loaded.basis.transform
    labels, pushes = [], []
    for name in nodes:
        rows = (loaded.kinematics.dofs.joint_operator(loaded.frame.node_index[name]) @ transform).toarray()
        for axis, row in zip(PLANE_DOFS, rows, strict=True):
            if row.any():
                labels.append(f"{name} {axis}")
                pushes.append(np.pad(row, (0, pencil.size - len(row))))
    if not labels:
        return Coefficients((), np.zeros((0, 0)), (), np.zeros((0, 0)))
    with analysis():
        loads = np.array(pushes).T
        flexibility = loads.T @ definite_factors(pencil.assemble(pencil.elastic)).solve(loads)
        size = np.sqrt(np.outer(flexibility.diagonal(), flexibility.diagonal()))
        unit = _tidied((flexibility + flexibility.T) / (2 * size))
        kept = _independent(unit)
        stiffness = _tidied(np.linalg.inv(unit[kept][:, kept])) / size[kept][:, kept]
    return Coefficients(tuple(labels), unit * size, tuple(labels[index] for index in kept), stiffness)


def _tidied(matrix: np.ndarray) -> np.ndarray:
    """With zeros for the round-off in a positive definite matrix."""
    return np.where(matrix**2 < 1e-26 * np.outer(matrix.diagonal(), matrix.diagonal()), 0.0, matrix)


def _independent(unit: np.ndarray) -> list[int]:
    kept, left = [], unit.copy()
    for index in range(len(unit)):
        if left[index, index] > _DEPENDENT:
            kept.append(index)
            left -= np.outer(left[index], left[index]) / left[index, index]
    return kept
