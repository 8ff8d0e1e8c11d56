"""The geometrically nonlinear equations of a frame: the residual and the tangent stiffness.

Each element's three basic forces are unknowns beside the displacements. That makes rigid members exact, and
lets Newton's method take long steps, since a step that stretches a stiff member a little puts no huge force
into the next tangent.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ...linalg.continuation.system import Linearisation, System
from ...linalg.sparse import Matrix
from ..dofs.kinematics import natural_deformations
from ..elements.basic import BasicElements
from ..elements.corotational import CorotationalMesh, Deformation
from .dead_loads import DeadLoads


class NonlinearFrame(System):
    """The held and the scaled loads act with the weights `base` + factor × `growth`."""

    def __init__(
        self, mesh: CorotationalMesh, elements: BasicElements, loads: DeadLoads, stiffest: float
    ) -> None:
        scales = np.where(mesh.dofs.is_translation, 1 / mesh.structure.size, 1.0)
        super().__init__(scales, 3 * len(mesh.parts), mesh.tie)
        self.mesh, self.elements, self.loads = mesh, elements, loads
        self.base, self.growth = np.eye(2)
        self.springs = mesh.springs(stiffest)
        self.assemble = _Assembler(mesh, self.springs)

    def forces(self, state: np.ndarray) -> np.ndarray:
        """(elements, 3): a view of the basic forces."""
        return state[self.dofs : -1].reshape(-1, 3)

    def linearise(self, state: np.ndarray, active: np.ndarray) -> "FrameLinearisation":
        return FrameLinearisation(self, state, active)

    def commit(self, state: np.ndarray) -> None:
        self.elements.commit(self.forces(state))

    def revert(self) -> None:
        self.elements.revert()

    def extension(self, state: np.ndarray) -> np.ndarray:
        return Deformation(self.mesh, state[: self.dofs]).basic[:, 0] / self.mesh.length

    def extension_rate(self, state: np.ndarray, direction: np.ndarray) -> np.ndarray:
        change = self.linearise(state, self.one_way).deformation_change(direction[: self.dofs])
        return change[:, 0] / self.mesh.length

    def unloaded(self, state: np.ndarray, parts: np.ndarray) -> np.ndarray:
        self.forces(state := state.copy())[parts] = 0
        return state


class FrameLinearisation(Linearisation):
    """With only the ties in the mask `active` acting."""

    def __init__(self, frame: NonlinearFrame, state: np.ndarray, active: np.ndarray) -> None:
        mesh = self._mesh = frame.mesh
        self._frame, self._u, self._forces = frame, state[: mesh.size], frame.forces(state)
        self._mix = frame.base + state[-1] * frame.growth
        shape = self._shape = Deformation(mesh, self._u)
        self._basic = frame.elements.respond(self._forces)
        self._stiffness = self._basic.stiffness * (active | ~mesh.tie)[:, None, None]
        self._misfit = shape.basic - self._basic.deformation
        # The derivatives of the first four natural deformations by the elements' unknowns,
        natural = natural_deformations(mesh.dofs.in_local_axes(shape.along), shape.length[:, None])
        self._rates = np.stack(natural[:4], 1)
        # and those of the basic deformations by the natural ones.
        self._straining = np.zeros((len(mesh.parts), 3, 4))
        self._straining[:, [0, 1, 2], [0, 2, 3]] = 1
        self._straining[:, 0, 2:] = shape.bowing_rate

    def _load_terms(self, mix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The member loads' work differentiated by the four rates; their parts across and along the chord."""
        loads, shape = self._frame.loads, self._shape
        bowing = mix[0] * loads.bowing[0] + mix[1] * loads.bowing[1]
        across, along = _times(bowing, shape.across), _times(bowing, shape.along)
        terms = np.zeros((len(across), 4))
        terms[:, 1:] = mix[0] * loads.turning[0] + mix[1] * loads.turning[1]
        terms[:, 1] -= (along * shape.bending).sum(1)
        terms[:, 2:] += across
        return terms, across, along

    def _gather(self, terms: np.ndarray) -> np.ndarray:
        return self._mesh.gather(np.einsum("er,erf->ef", terms, self._rates))

    def _loads(self, mix: np.ndarray) -> np.ndarray:
        return mix @ self._frame.loads.nodal + self._gather(self._load_terms(mix)[0])

    def _resisting(self, forces: np.ndarray) -> np.ndarray:
        return self._gather(np.einsum("es,esr->er", forces, self._straining))

    def residual(self) -> np.ndarray:
        return self._loads(self._mix) - self._resisting(self._forces) - self._frame.springs @ self._u

    def load_rate(self) -> np.ndarray:
        return self._loads(self._frame.growth)

    def tangent(self) -> Matrix:
        shape, straining = self._shape, self._straining
        terms, across, along = self._load_terms(self._mix)
        net = np.einsum("es,esr->er", self._forces, straining) - terms
        second = straining.mT @ self._stiffness @ straining
        second[:, [2, 3], [2, 3]] += self._forces[:, :1] * shape.bowing_stiffness
        second[:, 1, 1] += net[:, 0] * shape.length + (across * shape.bending).sum(1)
        coupling = np.column_stack([(net[:, 3] - net[:, 1]) / shape.length, 0 * shape.length, along])
        second[:, 1, :] += coupling
        second[:, :, 1] += coupling
        return self._frame.assemble(self._rates.mT @ second @ self._rates)

    def deformation_change(self, du: np.ndarray) -> np.ndarray:
        return _times(self._straining, _times(self._rates, self._mesh.of_elements(du)))

    def change(self, displacements: np.ndarray) -> np.ndarray:
        forces = _times(self._stiffness, self.deformation_change(displacements))
        return np.concatenate([displacements, forces.ravel(), [0.0]])

    def _solve(self, loads: np.ndarray, misfit: np.ndarray, factor: float) -> np.ndarray:
        """Where the matrix holds less than a member's true stiffness, further passes make up the rest."""
        du, forces = np.zeros(len(loads)), np.zeros_like(misfit)
        for _ in range(3 if self._basic.capped else 1):
            step = self.factors.solve(loads - self._resisting(_times(self._stiffness, misfit)))
            misfit = misfit + self.deformation_change(step)
            extra = _times(self._stiffness, misfit)
            du, forces = du + step, forces + extra
            loads, misfit = 0 * loads, misfit - _times(self._basic.flexibility, extra)
        return np.concatenate([du, forces.ravel(), [factor]])

    @cached_property
    def correction(self) -> np.ndarray:
        return self._solve(self.residual(), self._misfit, 0.0)

    @cached_property
    def response(self) -> np.ndarray:
        return self._solve(self.load_rate(), 0 * self._misfit, 1.0)


class _Assembler:
    """Adds element matrices to the springs, in a pattern that is worked out once."""

    def __init__(self, mesh: CorotationalMesh, springs: Matrix) -> None:
        size, springs = mesh.size, springs.tocoo()
        rows, columns = np.broadcast_arrays(mesh.unknowns[:, :, None], mesh.unknowns[:, None, :])
        keys = np.where((rows < size) & (columns < size), rows * size + columns, size * size).ravel()
        unique, slots = np.unique(
            np.concatenate([keys, springs.row.astype(int) * size + springs.col]), return_inverse=True
        )
        unique = unique[unique < size * size]
        self._slots, self._size = slots[: len(keys)], size
        self._constant = np.bincount(slots[len(keys) :], springs.data, len(unique) + 1)
        self._columns = (unique % size).astype(np.int32)
        self._starts = np.searchsorted(unique, size * np.arange(size + 1)).astype(np.int32)

    def __call__(self, blocks: np.ndarray) -> Matrix:
        values = self._constant + np.bincount(self._slots, blocks.ravel(), len(self._constant))
        return csr_array((values[:-1], self._columns, self._starts), (self._size, self._size))


def _times(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("eab,eb->ea", matrices, vectors)
