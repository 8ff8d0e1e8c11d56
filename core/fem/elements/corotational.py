"""Corotational elements: the residual and the tangent.

Each element is a shallow cubic arch on a chord that may turn any amount. Its three forces (axial, BOW and
WAVE) are unknowns beside the displacements. That makes rigid members exact, and lets Newton's method take
long steps, since a step that stretches a stiff member a little puts no huge force into the next tangent.
"""

from functools import cached_property

import numpy as np

from ...analyses.path.dead_loads import DeadLoads
from ...analyses.path.mesh import Assembler, Mesh
from ...linalg.sparse import Factors, Matrix


class Problem:
    """A state is one vector: the displacements, each element's three forces, and the load level.

    The held and scaled loads act with the weights `base` + level × `growth`.
    """

    def __init__(self, mesh: Mesh, loads: DeadLoads, base: np.ndarray, growth: np.ndarray) -> None:
        self.mesh, self.loads, self.base, self.growth = mesh, loads, base, growth
        self.assemble = Assembler(mesh)
        self.size = mesh.size + 3 * len(mesh.member) + 1


class Deformation:
    """The elements' geometry for the displacements `u`."""

    def __init__(self, mesh: Mesh, u: np.ndarray) -> None:
        self.moves, turns = mesh.ends(u)
        old, shift = mesh.chord, self.moves[:, 1] - self.moves[:, 0]
        chord = old + shift
        self.length = np.hypot(chord[:, 0], chord[:, 1])
        self.along = chord / self.length[:, None]
        self.across = self.along[:, ::-1] * [-1, 1]
        lean = np.arctan2(old[:, 0] * shift[:, 1] - old[:, 1] * shift[:, 0], (old * chord).sum(1))
        wave = turns.mean(1) - lean
        wave -= 2 * np.pi * np.rint(wave / (2 * np.pi))  # the chord has made as many whole turns as the ends
        self.bending = np.column_stack([(turns[:, 1] - turns[:, 0]) / 2, wave]) * mesh.bends[:, None]
        self._share = np.column_stack([mesh.beam, mesh.bent_share])
        self.arch = mesh.bow + self._share * self.bending
        self.bowing_stiffness = mesh.length[:, None] * self._share**2 / [3, 5]
        self.bowing_rate = mesh.length[:, None] * self._share * self.arch / [3, 5]
        stretch = ((2 * old + shift) * shift).sum(1) / (self.length + mesh.length)
        stretch += mesh.length * ((self.arch**2 - mesh.bow**2) @ [1 / 6, 1 / 10])
        self.strain = np.column_stack([stretch, self.bending])


def tie_rotation(mesh: Mesh, before: np.ndarray, after: np.ndarray) -> float:
    """The largest angle, in radians, through which any tie turns between two sets of displacements."""
    change = Deformation(mesh, after).along - Deformation(mesh, before).along
    return float(np.hypot(*change[mesh.tie].T).max(initial=0))


class Linearised:
    """The equations near `state`, with only the ties in the mask `taut` acting."""

    def __init__(self, problem: Problem, state: np.ndarray, taut: np.ndarray) -> None:
        mesh = self._mesh = problem.mesh
        self._problem, self._u = problem, state[: mesh.size]
        self._mix = problem.base + state[-1] * problem.growth
        self.shape = shape = Deformation(mesh, self._u)
        self.forces = state[mesh.size : -1].reshape(-1, 3)
        self._stiffness = mesh.stiffness * (taut | ~mesh.tie)[:, None, None]

        # Rates of the chord's length and rotation, BOW and WAVE with the element's six freedoms.
        rates = np.zeros((len(mesh.member), 4, 2, 3))
        for row, direction in enumerate((shape.along, shape.across / shape.length[:, None])):
            turned = mesh.axes[..., 0] * direction[:, None, :1] + mesh.axes[..., 1] * direction[:, None, 1:]
            rates[:, row, :, :2] = turned * [[-1], [1]]
        rates[:, 3] = -rates[:, 1]
        rates[:, 2:, :, 2] = [[-0.5, 0.5], [0.5, 0.5]]
        self._rates = rates.reshape(-1, 4, 6)
        self._straining = np.zeros((len(mesh.member), 3, 4))
        self._straining[:, [0, 1, 2], [0, 2, 3]] = 1
        self._straining[:, 0, 2:] = shape.bowing_rate
        self._misfit = shape.strain - _times(mesh.flexible, self.forces)

    def _load_terms(self, mix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The member loads' work differentiated by the four rates; their parts across and along the chord."""
        loads, shape = self._problem.loads, self.shape
        bowing = mix[0] * loads.bowing[0] + mix[1] * loads.bowing[1]
        across, along = _times(bowing, shape.across), _times(bowing, shape.along)
        terms = np.zeros((len(across), 4))
        terms[:, 1:] = mix[0] * loads.turning[0] + mix[1] * loads.turning[1]
        terms[:, 1] -= (along * shape.bending).sum(1)
        terms[:, 2:] += across
        return terms, across, along

    def _gather(self, terms: np.ndarray) -> np.ndarray:
        return self._mesh.gather(np.einsum("er,erf->ef", terms, self._rates))

    def loads(self, mix: np.ndarray) -> np.ndarray:
        return mix @ self._problem.loads.nodal + self._gather(self._load_terms(mix)[0])

    @cached_property
    def unbalanced(self) -> np.ndarray:
        """The loads less the internal forces."""
        return self.loads(self._mix) - self._resisting(self.forces) - self._mesh.springs @ self._u

    def _resisting(self, forces: np.ndarray) -> np.ndarray:
        return self._gather(np.einsum("es,esr->er", forces, self._straining))

    @cached_property
    def matrix(self) -> Matrix:
        shape, straining = self.shape, self._straining
        terms, across, along = self._load_terms(self._mix)
        net = np.einsum("es,esr->er", self.forces, straining) - terms
        second = straining.transpose(0, 2, 1) @ self._stiffness @ straining
        second[:, [2, 3], [2, 3]] += self.forces[:, :1] * shape.bowing_stiffness
        second[:, 1, 1] += net[:, 0] * shape.length + (across * shape.bending).sum(1)
        coupling = np.column_stack([(net[:, 3] - net[:, 1]) / shape.length, 0 * shape.length, along])
        second[:, 1, :] += coupling
        second[:, :, 1] += coupling
        return self._problem.assemble(self._rates.transpose(0, 2, 1) @ second @ self._rates)

    @cached_property
    def factors(self) -> Factors:
        return Factors(self.matrix)

    def strain_change(self, du: np.ndarray) -> np.ndarray:
        return _times(self._straining, _times(self._rates, np.append(du, 0.0)[self._mesh.freedoms]))

    def change(self, du: np.ndarray) -> np.ndarray:
        """The change of state that goes with these displacements."""
        return np.concatenate([du, _times(self._stiffness, self.strain_change(du)).ravel(), [0.0]])

    def _solve(self, loads: np.ndarray, misfit: np.ndarray, level: float) -> np.ndarray:
        """Where the matrix holds less than a member's true stiffness, further passes make up the rest."""
        du, forces = np.zeros(len(loads)), np.zeros_like(misfit)
        for _ in range(3 if self._mesh.capped else 1):
            step = self.factors.solve(loads - self._resisting(_times(self._stiffness, misfit)))
            misfit = misfit + self.strain_change(step)
            extra = _times(self._stiffness, misfit)
            du, forces = du + step, forces + extra
            loads, misfit = 0 * loads, misfit - _times(self._mesh.flexible, extra)
        return np.concatenate([du, forces.ravel(), [level]])

    @cached_property
    def correction(self) -> np.ndarray:
        """Newton's change of state at a fixed load level."""
        return self._solve(self.unbalanced, self._misfit, 0.0)

    @cached_property
    def response(self) -> np.ndarray:
        """The change of state for a unit rise of the load level."""
        return self._solve(self.loads(self._problem.growth), 0 * self._misfit, 1.0)


def _times(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("eab,eb->ea", matrices, vectors)
