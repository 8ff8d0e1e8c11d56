"""The total potential energy of a frame with large displacements, under dead loads and pressure."""

import numpy as np

from ..elements.corotational import Deformation
from .nonlinear import NonlinearFrame, times


class Potential:
    """Of the states of an elastic frame. Its gradient by the displacements is minus the residual.

    The elements' share is the mixed form of Hellinger and Reissner, which is stationary in the basic forces.
    It is their strain energy once forces and deformations agree, and a rigid member stores none.
    `active` masks the ties and lifting supports that act.
    """

    def __init__(self, frame: NonlinearFrame) -> None:
        self._frame, mesh = frame, frame.mesh
        self._springs = mesh.dofs.springs.rows[:, mesh.dofs.free]
        self._stiffness = mesh.spring_stiffness(frame.stiffest)
        self._foundations = mesh.springs(0.0)

    def __call__(self, state: np.ndarray, active: np.ndarray) -> float:
        shape = Deformation(self._frame.mesh, state[: self._frame.dofs])
        return self._stored(state, active, shape) - self._work(state, shape)

    def stored(self, state: np.ndarray, active: np.ndarray) -> float:
        """The strain energy alone."""
        return self._stored(state, active, Deformation(self._frame.mesh, state[: self._frame.dofs]))

    def _stored(self, state: np.ndarray, active: np.ndarray, shape: Deformation) -> float:
        frame, mesh = self._frame, self._frame.mesh
        u, mix, count = state[: frame.dofs], frame.mix(state), len(mesh.parts)
        forces = frame.forces(state) * (active[:count] | ~mesh.tie)[:, None]
        strained = shape.basic - np.tensordot(mix, frame.loads.strain, 1)
        elements = (forces * (strained - times(mesh.flexibility, forces) / 2)).sum()
        # From the springs' own extensions: expanding the square would lose a settlement to round-off.
        extension = self._springs @ u - mix @ frame.loads.settlement
        extension[mesh.dofs.lifting] *= active[count:]
        return float(elements + (self._stiffness @ extension**2 + u @ (self._foundations @ u)) / 2)

    def _work(self, state: np.ndarray, shape: Deformation) -> float:
        mesh, loads = self._frame.mesh, self._frame.loads
        u, mix = state[: mesh.size], self._frame.mix(state)
        ends = mesh.dofs.end_displacements(mesh.of_elements(u))
        bowing, turning = np.tensordot(mix, loads.bowing, 1), np.tensordot(mix, loads.turning, 1)
        turned = np.arctan2(-(mesh.chord * shape.across).sum(1), (mesh.chord * shape.along).sum(1))
        rotation = np.where(mesh.bends, ends[..., 2].mean(1) - shape.bending[:, 1], turned)
        work = mix @ loads.nodal @ u + (times(bowing, shape.across) * shape.bending).sum()
        work += (turning * np.column_stack([rotation, shape.bending])).sum()
        work += loads.pressure.work(shape, mix) if loads.pressure else 0.0
        moves = shape.moves - ends[..., :2]  # beyond those that `nodal` has counted
        if mesh.dofs.slipping.any():  # the load on a bar slips with it
            slips = mesh.of_elements(u)[:, -2:] * mesh.dofs.slipping * ~mesh.bends[:, None]
            moves = moves + slips[..., None] * shape.along[:, None]
        return float(work + (np.tensordot(mix, loads.at_ends, 1) * moves).sum())
