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

STIFFEST = 1e8  # no stiffness in the tangent is more than this times the frame's typical one


class NonlinearFrame(System):
    """The held and the scaled loads act with the weights `base` + factor × `growth`."""

    def __init__(
        self,
        mesh: CorotationalMesh,
        elements: BasicElements,
        loads: DeadLoads,
        stiffest: float,
        further: int = 0,
    ) -> None:
        scales = np.where(mesh.dofs.is_translation, 1 / mesh.structure.size, 1.0)
        super().__init__(scales, 3 * len(mesh.parts) + further, mesh.one_way)
        self.mesh, self.elements, self.loads, self.stiffest = mesh, elements, loads, stiffest
        self.base, self.growth = np.eye(2)
        self.springs = mesh.springs(stiffest)
        springs, stiffness = mesh.dofs.springs.rows[:, mesh.dofs.free], mesh.spring_stiffness(stiffest)
        lifting = mesh.dofs.lifting
        # The supports that lift off: their unknowns, stiffness and settlement.
        self.lifting = springs[lifting].indices
        self.bearing, self.ground = stiffness[lifting], loads.settlement[:, lifting]
        self._typical = np.minimum(self.bearing, stiffest / STIFFEST)
        stiffness[lifting] = 0
        self.nodal = loads.nodal + (springs.T @ (stiffness * loads.settlement).T).T
        self.assemble = _Assembler(mesh, self.springs, self.lifting)

    def mix(self, state: np.ndarray) -> np.ndarray:
        return self.base + state[-1] * self.growth

    def forces(self, state: np.ndarray) -> np.ndarray:
        """(elements, 3): a view of the basic forces."""
        return state[self.dofs :][: 3 * len(self.mesh.parts)].reshape(-1, 3)

    def linearise(self, state: np.ndarray, active: np.ndarray) -> "FrameLinearisation":
        return FrameLinearisation(self, state, active)

    def commit(self, state: np.ndarray) -> None:
        self.elements.commit(self.forces(state))

    def revert(self) -> None:
        self.elements.revert()

    def extension(self, state: np.ndarray, active: np.ndarray) -> np.ndarray:
        mesh, mix = self.mesh, self.mix(state)
        stretch = Deformation(mesh, state[: self.dofs]).basic[:, 0] - mix @ self.loads.strain[..., 0]
        pressed = mix @ self.ground - state[self.lifting]
        if (bearing := active[len(stretch) :]).any():  # its spring is too stiff to show the force
            pressed[bearing] = (-self.linearise(state, active).unbalanced()[self.lifting] / self._typical)[
                bearing
            ]
        return np.append(stretch / mesh.length, pressed / mesh.structure.size)

    def extension_rate(self, state: np.ndarray, active: np.ndarray, direction: np.ndarray) -> np.ndarray:
        mesh, growth = self.mesh, direction[-1] * self.growth
        stretch = self.linearise(state, active).deformation_change(direction[: self.dofs])[:, 0]
        pressed = growth @ self.ground - direction[self.lifting]
        pressed *= np.where(active[len(stretch) :], self.bearing / self._typical, 1)
        return np.append(
            (stretch - growth @ self.loads.strain[..., 0]) / mesh.length, pressed / mesh.structure.size
        )

    def unloaded(self, state: np.ndarray, parts: np.ndarray) -> np.ndarray:
        self.forces(state := state.copy())[parts[: len(self.mesh.parts)]] = 0
        return state


class FrameLinearisation(Linearisation):
    """With only the ties and lifting supports in the mask `active` acting."""

    def __init__(self, frame: NonlinearFrame, state: np.ndarray, active: np.ndarray) -> None:
        mesh = self._mesh = frame.mesh
        self._frame, self._u, self._forces = frame, state[: mesh.size], frame.forces(state)
        self._mix = frame.mix(state)
        active, self._bearing = active[: len(mesh.parts)], frame.bearing * active[len(mesh.parts) :]
        shape = self._shape = Deformation(mesh, self._u)
        self._basic = frame.elements.respond(self._forces)
        self._stiffness = self._basic.stiffness * (active | ~mesh.tie)[:, None, None]
        self._misfit = shape.basic - self._basic.deformation - np.tensordot(self._mix, frame.loads.strain, 1)
        # The derivatives of the first four natural deformations by the elements' unknowns,
        local = mesh.dofs.in_local_axes(shape.along, shape.links and shape.links.transform)
        natural = natural_deformations(local, shape.length[:, None])
        self._rates = np.stack(natural[:4], 1)
        # and those of the basic deformations by the natural ones.
        self._straining = np.zeros((len(mesh.parts), 3, 4))
        self._straining[:, [0, 1, 2], [0, 2, 3]] = 1
        self._straining[:, 0, 2:] = shape.bowing_rate

    def _load_terms(self, mix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The member loads' work differentiated by the four rates; their parts across and along the chord."""
        loads, shape = self._frame.loads, self._shape
        bowing = mix[0] * loads.bowing[0] + mix[1] * loads.bowing[1]
        across, along = times(bowing, shape.across), times(bowing, shape.along)
        terms = np.zeros((len(across), 4))
        terms[:, 1:] = mix[0] * loads.turning[0] + mix[1] * loads.turning[1]
        terms[:, 1] -= (along * shape.bending).sum(1)
        terms[:, 2:] += across
        if loads.pressure:
            terms[:, 0], bowing = loads.pressure.bowing_terms(shape, mix)
            terms[:, 2:] += shape.length[:, None] * bowing
        return terms, across, along

    def _gather(self, terms: np.ndarray) -> np.ndarray:
        return self._mesh.gather(np.einsum("er,erf->ef", terms, self._rates))

    def _loads(self, mix: np.ndarray) -> np.ndarray:
        loads = mix @ self._frame.nodal + self._gather(self._load_terms(mix)[0])
        if links := self._shape.links:
            turned, ends = (
                links.transform - self._mesh.dofs.transform,
                np.tensordot(mix, self._frame.loads.at_ends, 1),
            )
            loads += self._mesh.gather(np.einsum("naek,ena->ek", turned[:, :2], ends))
        if pressure := self._frame.loads.pressure:
            loads += self._mesh.gather(pressure.forces(self._shape, mix))
        return loads

    def _resisting(self, forces: np.ndarray) -> np.ndarray:
        return self._gather(np.einsum("es,esr->er", forces, self._straining))

    def unbalanced(self) -> np.ndarray:
        """The residual without the supports that lift off."""
        return self._loads(self._mix) - self._resisting(self._forces) - self._frame.springs @ self._u

    def residual(self) -> np.ndarray:
        frame, residual = self._frame, self.unbalanced()
        residual[frame.lifting] += self._bearing * (self._mix @ frame.ground - self._u[frame.lifting])
        return residual

    def load_rate(self) -> np.ndarray:
        frame, rate = self._frame, self._loads(self._frame.growth)
        rate[frame.lifting] += self._bearing * (frame.growth @ frame.ground)
        return rate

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
        if pressure := self._frame.loads.pressure:
            bowing = pressure.bowing_terms(shape, self._mix)[1]
            second[:, 0, 2:] -= bowing
            second[:, 2:, 0] -= bowing
        blocks = self._rates.mT @ second @ self._rates
        if pressure:
            blocks += pressure.stiffness(shape, self._mix)
        if shape.links:
            pull = net[:, :1] * shape.along + ((net[:, 1] - net[:, 3]) / shape.length)[:, None] * shape.across
            ends = np.stack([-pull, pull], 1) - np.tensordot(self._mix, self._frame.loads.at_ends, 1)
            if pressure:
                ends -= pressure.end_forces(shape, self._mix)
            blocks += shape.links.stiffness(ends)
        return self._frame.assemble(blocks, self._bearing)

    def deformation_change(self, du: np.ndarray) -> np.ndarray:
        return times(self._straining, times(self._rates, self._mesh.of_elements(du)))

    def change(self, displacements: np.ndarray) -> np.ndarray:
        forces = times(self._stiffness, self.deformation_change(displacements))
        return np.concatenate([displacements, forces.ravel(), [0.0]])

    def _solve(self, loads: np.ndarray, misfit: np.ndarray, factor: float) -> np.ndarray:
        """Where the matrix holds less than a member's true stiffness, further passes make up the rest."""
        du, forces = np.zeros(len(loads)), np.zeros_like(misfit)
        for _ in range(3 if self._basic.capped else 1):
            step = self.factors.solve(loads - self._resisting(times(self._stiffness, misfit)))
            misfit = misfit + self.deformation_change(step)
            extra = times(self._stiffness, misfit)
            du, forces = du + step, forces + extra
            loads, misfit = 0 * loads, misfit - times(self._basic.flexibility, extra)
        return np.concatenate([du, forces.ravel(), [factor]])

    @cached_property
    def correction(self) -> np.ndarray:
        return self._solve(self.residual(), self._misfit, 0.0)

    @cached_property
    def response(self) -> np.ndarray:
        return self._solve(
            self.load_rate(), -np.tensordot(self._frame.growth, self._frame.loads.strain, 1), 1.0
        )


class _Assembler:
    """Adds element matrices to the springs, in a pattern that is worked out once."""

    def __init__(self, mesh: CorotationalMesh, springs: Matrix, lifting: np.ndarray) -> None:
        size, springs = mesh.size, springs.tocoo()
        rows, columns = np.broadcast_arrays(mesh.unknowns[:, :, None], mesh.unknowns[:, None, :])
        keys = np.where((rows < size) & (columns < size), rows * size + columns, size * size).ravel()
        unique, slots = np.unique(
            np.concatenate(
                [keys, lifting.astype(int) * (size + 1), springs.row.astype(int) * size + springs.col]
            ),
            return_inverse=True,
        )
        unique = unique[unique < size * size]
        self._slots, self._size = slots[: len(keys) + len(lifting)], size
        self._constant = np.bincount(slots[len(self._slots) :], springs.data, len(unique) + 1)
        self._columns = (unique % size).astype(np.int32)
        self._starts = np.searchsorted(unique, size * np.arange(size + 1)).astype(np.int32)

    def __call__(self, blocks: np.ndarray, bearing: np.ndarray) -> Matrix:
        values = self._constant + np.bincount(self._slots, np.append(blocks, bearing), len(self._constant))
        return csr_array((values[:-1], self._columns, self._starts), (self._size, self._size))


def times(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("eab,eb->ea", matrices, vectors)
