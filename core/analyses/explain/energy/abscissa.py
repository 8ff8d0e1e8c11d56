"""The displacement against which several modes can all be seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....fem.elements.corotational import CorotationalMesh
from ...path.monitor import DIRECTIONS, Monitor

_SEEN = 0.2  # of a mode's largest translation


@dataclass(frozen=True)
class Term:
    """The displacement of the joint `name`, or of the member `name` at the fraction `at` of its length."""

    name: str
    at: float | None
    direction: str
    sign: int = 1


def abscissa(
    mesh: CorotationalMesh, modes: Sequence[np.ndarray], drift: np.ndarray
) -> tuple[tuple[Term, ...], np.ndarray]:
    """One displacement if it shows all `modes`, else a sum of few; and its weights on the mesh's DOFs.

    It favours the first mode, a joint, and a place that takes little part in the displacements `drift`.
    """
    inner, joints = np.flatnonzero(mesh.parts.start > 0), len(mesh.structure.xy)

    def translations(state: np.ndarray) -> np.ndarray:
        dofs, u = mesh.dofs, state[: mesh.size]
        at_joints = dofs.in_global_axes(np.bincount(dofs.free, u, dofs.size))
        moves = np.vstack([at_joints, dofs.end_displacements(mesh.of_elements(u))[inner, 0]])[:, :2].ravel()
        return moves / (abs(moves).max() or 1)

    moves = np.array([translations(mode) for mode in modes])
    merit = 0.4 * (np.arange(moves.shape[1]) < 2 * joints) - 0.3 * (abs(translations(drift)) > 1e-3)
    terms, weights, total = [], np.zeros(mesh.size), np.zeros(len(modes))
    while len(terms) < len(modes) and (hidden := abs(total) < _SEEN).any():
        shown = abs(moves[hidden])
        score = 10 * (shown[0] >= _SEEN) + 3 * (shown >= _SEEN).sum(0) + shown[0] + shown.min(0) + merit
        best = int(score.round(6).argmax())
        sign = max((1, -1), key=lambda sign: (abs(total + sign * moves[:, best]) >= _SEEN).sum())
        place, axis = divmod(best, 2)
        if place < joints:
            monitor = Monitor(mesh.structure.frame.nodes[place].id, DIRECTIONS[axis])
            term, measure = Term(monitor.node, None, monitor.direction, sign), monitor.measure(mesh)
        else:
            element, unit = inner[place - joints], np.zeros(mesh.unknowns.shape)
            unit[element] = mesh.dofs.transform[0, axis, element]
            member = mesh.structure.frame.members[mesh.parts.member[element]]
            term = Term(member.id, float(mesh.parts.start[element]), DIRECTIONS[axis], sign)
            measure = mesh.gather(unit)
        terms, weights, total = [*terms, term], weights + sign * measure, total + sign * moves[:, best]
    return tuple(terms), weights
