"""The large-displacement equations with following loads of any kind, which may have no potential."""

from copy import copy

import numpy as np

from ....fem.assembly.dead_loads import DeadLoads
from ....fem.assembly.nonlinear import FrameLinearisation, NonlinearFrame
from ....fem.dofs.dof_map import perpendicular
from ....fem.elements.basic import ElasticElements
from ....fem.elements.corotational import CorotationalMesh
from ....fem.structure.loading import Loading
from ....linalg.sparse import Matrix, from_entries


class FollowedFrame(NonlinearFrame):
    """`NonlinearFrame` turns only pressure. Unless `conservative`, the other following forces turn here.

    on_ends    (2, elements, 2 ends, 2), global: they turn with the end, or with the chord of a bar
    on_joints  (2, joints, 2), in the supports' axes; `joint_unknowns` (joints, 3) are theirs
    """

    def __init__(
        self, mesh: CorotationalMesh, loading: Loading, stiffest: float, *, conservative: bool
    ) -> None:
        super().__init__(mesh, ElasticElements(mesh, stiffest), DeadLoads(mesh, loading), stiffest)
        self.conservative = conservative
        if loading.following and not conservative:
            alone = copy(loading.following)
            alone.following = loading.following  # so that the pressure is set apart
            self.on_ends = DeadLoads(mesh, alone).at_ends
            self.on_joints = np.einsum("nac,lnc->lna", mesh.structure.axes, alone.at_joints[..., :2])
            number = np.full(mesh.dofs.size, mesh.size)
            number[mesh.dofs.free] = np.arange(mesh.size)
            self.joint_unknowns = number[mesh.dofs.of_joints]


def _turned(vectors: np.ndarray, angles: np.ndarray) -> np.ndarray:
    return np.cos(angles)[..., None] * vectors + np.sin(angles)[..., None] * perpendicular(vectors)


class FollowedLinearisation(FrameLinearisation):
    """Its tangent is unsymmetric unless the loads are conservative."""

    def __init__(self, system: FollowedFrame, state: np.ndarray, active: np.ndarray) -> None:
        super().__init__(system, state, active)
        self._system, mesh, shape = system, system.mesh, self._shape
        if not system.conservative:
            chords = np.arctan2(-(mesh.chord * shape.across).sum(1), (mesh.chord * shape.along).sum(1))
            ends = mesh.dofs.end_displacements(mesh.of_elements(self._u))[..., 2]
            self._end_turns = np.where(mesh.bends[:, None], ends, chords[:, None])
            self._joint_turns = np.append(self._u, 0.0)[system.joint_unknowns[:, 2]]
            self._moves = (shape.links or mesh.dofs).transform[:, :2]

    def _loads(self, mix: np.ndarray) -> np.ndarray:
        system, mesh, loads = self._system, self._mesh, super()._loads(mix)
        if system.conservative:
            return loads
        ends, joints = np.tensordot(mix, system.on_ends, 1), np.tensordot(mix, system.on_joints, 1)
        loads += mesh.gather(np.einsum("naek,ena->ek", self._moves, _turned(ends, self._end_turns) - ends))
        joints = _turned(joints, self._joint_turns) - joints
        return loads + np.bincount(system.joint_unknowns[:, :2].ravel(), joints.ravel(), mesh.size + 1)[:-1]

    def tangent(self) -> Matrix:
        system, mesh, mix = self._system, self._mesh, self._mix
        if system.conservative:
            return super().tangent()
        ends = perpendicular(_turned(np.tensordot(mix, system.on_ends, 1), self._end_turns))
        joints = perpendicular(_turned(np.tensordot(mix, system.on_joints, 1), self._joint_turns))
        turning = np.where(mesh.bends[:, None], mesh.dofs.transform[:, 2], self._rates[:, 1])
        blocks = np.einsum("naek,ena,nel->ekl", self._moves, ends, turning)
        if pressure := system.loads.pressure:  # the skew part, which `Pressure` leaves out
            pushed = np.einsum("en,naek->eka", np.tensordot(mix, pressure.at_ends, 1), self._moves)
            whole = pushed @ perpendicular((self._moves[1] - self._moves[0]).transpose(1, 2, 0)).mT
            blocks += (whole - whole.mT) / 2
        entries = [
            (mesh.unknowns[:, :, None], mesh.unknowns[:, None, :], blocks),
            (system.joint_unknowns[:, :2], system.joint_unknowns[:, 2:], joints),
        ]
        return super().tangent() - from_entries(entries, (mesh.size + 1, mesh.size + 1))[:-1, :-1]
