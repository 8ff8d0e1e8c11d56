"""The assembled matrices of a small frame, and the stiffness and flexibility coefficients at its joints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...fem.dof_map import Joints, Row
from ...linalg.elimination import eliminate
from ...linalg.guard import analysis
from ...linalg.sparse import definite_factors
from .condensation import Loaded, Matrices

MOST_FREEDOMS, MOST_JOINTS = 150, 20
_DEPENDENT = 1e-10  # of a direction's flexibility: with less left once the others are held, it follows them


def assembled(loaded: Loaded) -> tuple[Matrices, tuple[str, ...]] | None:
    """The matrices, and the freedoms that rigid members removed from them. None above MOST_FREEDOMS."""
    joints = loaded.joints
    if len(joints.free) > MOST_FREEDOMS:
        return None
    labels = np.array(_freedom_labels(joints), object)[joints.free]
    scale = np.where(joints.is_translation, loaded.structure.size, 1.0)
    natural, kept = joints.natural[:, joints.free], np.ones(len(labels), bool)
    transform = np.eye(len(labels))
    if len(joints.constraints) and len(labels):
        rows = natural[joints.constraints].multiply(scale).tocsr()
        change = eliminate(rows, len(joints.constraints), np.inf)
        kept[change.rigid_pivots] = False
        transform = scale[:, None] * change.transform.toarray()
        transform = transform @ np.linalg.inv(transform[kept])
    natural = natural @ transform
    moved = np.flatnonzero(natural.any(1))  # members between held joints may be many
    members = np.intersect1d(joints.owner[moved], np.flatnonzero(loaded.structure.beam))
    return loaded.matrices(tuple(labels[kept]), moved, natural[moved], members), tuple(labels[~kept])


def _freedom_labels(joints: Joints) -> list[str]:
    structure, frame = joints.structure, joints.structure.frame
    labels = [
        f"{node.id} {axis}"
        for node, axes in zip(frame.nodes, structure.axes, strict=True)
        for axis in (("x", "y", "rz") if axes[0, 0] == 1 else ("x′", "y′", "rz"))
    ]
    released = (structure.beam | structure.rigid)[:, None] & np.isfinite(structure.hinge)
    for index, end in np.argwhere(released):
        member = frame.members[index]
        # A stiff spring's freedom is its twist, so the member's end turns with the joint too.
        twist = joints.natural[joints.rows(Row.BOW)[index], 3 * structure.ends[index, end] + 2] != 0
        labels.append(f"{member.id} at {member.nodes[end]} {'twist' if twist else 'rz'}")
    return labels


@dataclass(frozen=True, eq=False)
class Coefficients:
    """First order, in global axes, for the directions in which the chosen joints can move.

    `stiffness` is the inverse of `flexibility` for the `independent` ones, the rest of the frame being free.
    """

    labels: tuple[str, ...]
    flexibility: np.ndarray
    independent: tuple[str, ...]
    stiffness: np.ndarray


def coefficients(loaded: Loaded, nodes: Sequence[str]) -> Coefficients:
    pencil, transform = loaded.pencil, loaded.basis.transform
    labels, pushes = [], []
    for name in nodes:
        node = loaded.frame.node_index[name]
        rows = transform[3 * node : 3 * node + 3].toarray()
        rows[:2] = loaded.structure.axes[node].T @ rows[:2]
        for axis, row in zip(("x", "y", "rz"), rows, strict=True):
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
