"""One point of equilibrium on a path."""

from dataclasses import dataclass, field

import numpy as np

from ...fem.elements.corotational import CorotationalMesh, Deformation, tie_rotation
from ...linalg.continuation.critical import BranchKind, CriticalKind
from ...linalg.continuation.tracing import TracedPoint
from ...model.frame import Frame


@dataclass(frozen=True, eq=False)
class PathPoint:
    """`kind` is set at a critical point, and `branch` where the path switches to the buckled branch."""

    factor: float
    displacement: float  # of the monitored joint, from its unloaded place
    unstable_modes: int
    kind: CriticalKind | None
    branch: BranchKind | None
    slack: tuple[str, ...]
    lifted: tuple[str, ...]  # the joints whose supports have lifted off
    _frame: Frame = field(repr=False)
    _mesh: CorotationalMesh = field(repr=False)
    _u: np.ndarray = field(repr=False)

    @staticmethod
    def of(found: TracedPoint, frame: Frame, mesh: CorotationalMesh, measure: np.ndarray) -> "PathPoint":
        """`measure` holds the weights on the mesh's DOFs that give the monitored displacement."""
        structure, u, idle = mesh.structure, found.state[: mesh.size].copy(), ~found.active
        return PathPoint(
            float(found.state[-1]),
            float(measure @ u),
            found.unstable,
            found.critical,
            found.branch,
            structure.member_ids(mesh.parts.member[mesh.tie & idle[: len(mesh.parts)]]),
            structure.node_ids(structure.lifting[idle[len(mesh.parts) :]]),
            frame,
            mesh,
            u,
        )

    def shape(self, points: int) -> np.ndarray:
        """(members, points, 2): the true displacement from the frame as drawn, with the imperfection."""
        mesh, structure = self._mesh, self._mesh.structure
        member, at = np.broadcast_arrays(np.arange(structure.count)[:, None], np.linspace(0, 1, points))
        element, now = mesh.parts.locate(member, at), Deformation(mesh, self._u)
        r = (at - mesh.parts.start[element]) / mesh.parts.width[element]
        ends, arch = (now.moves + mesh.offset)[element], now.arch[element]
        bow = mesh.length[element] * r * (r - 1) * (arch[..., 0] + arch[..., 1] * (2 * r - 1))
        leaning = structure.offsets_from(self._frame, points)
        along = ends[..., 0, :] + (ends[..., 1, :] - ends[..., 0, :]) * r[..., None]
        return leaning + along + bow[..., None] * now.across[element]

    @property
    def nodes(self) -> np.ndarray:
        """(joints, 3): ux, uy and rz from the unloaded place."""
        dofs = self._mesh.dofs
        return dofs.in_global_axes(np.bincount(dofs.free, self._u, dofs.size))

    @property
    def initial_nodes(self) -> np.ndarray:
        """(joints, 2): the unloaded place, from the frame as drawn."""
        return self._mesh.structure.xy - self._frame.coordinates + self._mesh.initial_nodes

    def tie_rotation_since(self, earlier: "PathPoint") -> float:
        return tie_rotation(self._mesh, earlier._u, self._u)
