"""The nonlinear equations of a frame in which some elements yield.

A state is that of `NonlinearFrame`, with the deformations of the fibre sections before the load factor.
"""

from functools import cached_property

import numpy as np

from ..elements.basic import ElasticElements
from ..elements.corotational import CorotationalMesh, Deformation
from ..elements.fibre import SECTIONS, FibreElements
from ..structure.fibre_sections import SectionResponse
from ..structure.loading import Loading
from .dead_loads import DeadLoads
from .nonlinear import FrameLinearisation, NonlinearFrame, times


class InelasticFrame(NonlinearFrame):
    """The members in the mask `yielding` are fibre elements, which take their own bow and loads."""

    def __init__(
        self, mesh: CorotationalMesh, loading: Loading, yielding: np.ndarray, stiffest: float
    ) -> None:
        rows, loads = np.flatnonzero(yielding[mesh.parts.member]), DeadLoads(mesh, loading)
        self.fibres = FibreElements(mesh, loading, rows, stiffest)
        mesh.arching[rows] = loads.bowing[:, rows] = 0
        if loads.pressure:
            loads.pressure.bowing[:, rows] = 0
        super().__init__(
            mesh, ElasticElements(mesh, stiffest), loads, stiffest, 2 * len(SECTIONS) * len(rows)
        )

    def deformations(self, state: np.ndarray) -> np.ndarray:
        """(fibre elements, SECTIONS, 2): a view."""
        return state[self.dofs + 3 * len(self.mesh.parts) : -1].reshape(-1, len(SECTIONS), 2)

    def respond(self, state: np.ndarray) -> SectionResponse:
        return self.fibres.sections.respond(self.deformations(state).reshape(-1, 2))

    def linearise(
        self, state: np.ndarray, active: np.ndarray, response: SectionResponse | None = None
    ) -> "InelasticLinearisation":
        return InelasticLinearisation(self, state, active, response or self.respond(state))

    def commit(self, state: np.ndarray) -> None:
        self.fibres.sections.commit(self.respond(state).trial)

    def extension(self, state: np.ndarray, active: np.ndarray) -> np.ndarray:
        """A tie that has yielded is slack for that much longer."""
        extension, fibres = super().extension(state, active), self.fibres
        stretch = (fibres.weights * self.deformations(state)[..., 0]).sum(1)
        plastic = stretch - self.forces(state)[fibres.rows, 0] * fibres.axial_flexibility
        extension[fibres.rows] -= plastic / self.mesh.length[fibres.rows]
        return extension

    def largest_rotation(self, state: np.ndarray) -> float:
        """In radians: of any element's chord, or of its ends from that. A stretch counts as its strain."""
        mesh = self.mesh
        now = Deformation(mesh, state[: self.dofs])
        turned = np.hypot(*(now.along - mesh.chord / mesh.length[:, None]).T)
        strain = now.basic[self.fibres.rows, 0] / mesh.length[self.fibres.rows]
        return float(max(turned.max(), abs(now.bending).sum(1).max(), abs(strain).max()))


class InelasticLinearisation(FrameLinearisation):
    def __init__(
        self, frame: InelasticFrame, state: np.ndarray, active: np.ndarray, sections: SectionResponse
    ) -> None:
        super().__init__(frame, state, active)
        self.sections, fibres, self._rows = sections, frame.fibres, frame.fibres.rows
        rows, mixes = self._rows, np.array([self._mix, frame.growth])
        self.fibres = fibres.condensed(
            frame.deformations(state), sections, self._forces[rows], mixes, active[rows]
        )
        stiffness = self.fibres.forces[..., :3]
        self._stiffness[rows] = (stiffness + stiffness.mT) / 2
        self._misfit[rows] += self._basic.deformation[rows] - self.fibres.deformation

    def _solve_for(self, loads: np.ndarray, misfit: np.ndarray, column: int) -> np.ndarray:
        """`column` is that of the fibre elements' own changes: for their unbalance, or for the factor."""
        rows, du, total = self._rows, np.zeros(len(loads)), np.zeros((len(self._rows), 3))
        forces = np.zeros_like(misfit)
        forces[rows] = self.fibres.forces[..., column]
        for _ in range(3 if self._basic.capped else 1):
            step = self.factors.solve(loads - self._resisting(forces + times(self._stiffness, misfit)))
            misfit = misfit + self.deformation_change(step)
            extra = times(self._stiffness, misfit)
            du, forces, total = du + step, forces + extra, total + misfit[rows]
            if self._basic.capped:
                loads, misfit = self._resisting(forces), misfit - times(self._basic.flexibility, extra)
                misfit[rows] = 0
        sections = times(self.fibres.sections[..., :3], total) + self.fibres.sections[..., column]
        return np.concatenate([du, forces.ravel(), sections.ravel(), [column - 3.0]])

    @cached_property
    def correction(self) -> np.ndarray:
        return self._solve_for(self.residual(), self._misfit, 3)

    @cached_property
    def response(self) -> np.ndarray:
        return self._solve_for(
            self.load_rate(), -np.tensordot(self._frame.growth, self._frame.loads.strain, 1), 4
        )
