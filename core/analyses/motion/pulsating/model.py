"""The frame as a few modes under its held loads, with the stiffness that the pulsating loads add."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.linalg import eigh

from ....errors import ModelError
from ....fem.assembly.motion import MotionMesh
from ....linalg.eigen.estimates import estimate
from ....linalg.factors import GeneralFactors, Indefinite
from ....linalg.floquet import Floquet, Modal
from ....linalg.sparse import diagonal
from ..equations import Equations
from ..loaded_modes import COMPLEX, loaded_modes
from ..reduction import Reduced, held_loads_past_critical, reduction
from ..spectrum import DynamicStiffness

_FAR = 1e6  # times the amplitude: a critical factor beyond it does not matter
_SPARE = 4  # rough shapes above the true modes that keep their inertia


@dataclass(frozen=True, eq=False)
class ModalModel:
    """The first `modes` shapes are natural modes. The rest say how the loads change them."""

    modal: Modal
    modes: int
    mesh: MotionMesh
    vectors: np.ndarray  # (unknowns, shapes)

    def floquet(self, amplitude: float, reach: float = 8.0) -> Floquet:
        omegas = self.modal.omegas[: self.modes + _SPARE]
        return Floquet(self.modal, amplitude, reach, omegas[np.isfinite(omegas)][-1])

    @cached_property
    def critical_amplitude(self) -> float | None:
        """At which a steady load of one sign or the other makes the frame buckle or flutter."""
        if (size := float(np.linalg.norm(self.modal.scaled, 2))) < 1e-12:
            return None
        if self.modal.symmetric:
            return 1 / size
        for low, high in pairwise([0.0, *np.geomspace(0.013 / size, 100 / size, 100).tolist()]):
            if not self._stands(high):
                for _ in range(20):
                    middle = (low + high) / 2
                    low, high = (middle, high) if self._stands(middle) else (low, middle)
                return high
        return None

    def _stands(self, amplitude: float) -> bool:
        modal = self.modal
        stiffness = np.eye(len(modal.omegas)) + np.multiply.outer([amplitude, -amplitude], modal.scaled)
        values = np.linalg.eigvals(np.linalg.solve(stiffness, np.diag(modal.omegas**-2)[None]))
        values = np.take_along_axis(values, np.argsort(-abs(values))[:, : self.modes], 1)
        return bool((values.real > 0).all() and (abs(values.imag) < COMPLEX * np.abs(values)).all())


def modal_model(equations: Equations, modes: int, damping: float) -> tuple[Equations, ModalModel]:
    """With the equations as refined for these modes."""
    try:
        found = loaded_modes(equations, 0.0, modes)
    except Indefinite:
        if equations.conservative:
            raise held_loads_past_critical() from None
        raise ModelError("The held loads alone make the frame flutter or diverge. Reduce them.") from None
    equations = found.equations
    if equations.model.loading.following is None:
        small = reduction(equations, np.hstack([found.vectors, _buckled_shapes(equations)]))
    else:
        small = _with_following(equations, found.vectors)
    omegas = np.full(len(small.inverses), np.inf)
    omegas[small.inverses > 0] = small.inverses[small.inverses > 0] ** -0.5
    modal = Modal(omegas, small.scaled, damping)
    return equations, ModalModel(modal, len(found.squares), small.mesh, small.vectors)


def _buckled_shapes(equations: Equations) -> np.ndarray:
    """Under the load and under its reverse. A light member may buckle in a shape that no low mode has."""
    pencil, shapes = DynamicStiffness(equations, 0.0), []
    for sign in (1, -1):
        pencil.rate = sign * equations.scaled
        shapes.append(estimate(pencil, 1, _FAR * equations.factors[1], equations.model.progress)[1][:, :1])
    return np.hstack(shapes)


def _with_following(equations: Equations, modes: np.ndarray) -> Reduced:
    """As `reduction`, with the load stiffness. The modes need not be orthogonal then, and the frame need not
    be stable without it, so shapes are measured by their elastic energy."""
    held, scaled = equations.load_stiffness
    stiffness, scaled = equations.base + held, equations.scaled + scaled
    scale = diagonal(equations.assemble(equations.elastic).diagonal() ** -0.5)
    factors, shapes = GeneralFactors(scale @ stiffness @ scale, symmetric_pattern=True), [modes]
    for _ in range(2):
        shapes.append(scale @ factors.solve(scale @ (scaled @ shapes[-1])))
    unloaded = copy(equations)
    unloaded.unassembled = equations.elastic, equations.unassembled[1]
    small = reduction(unloaded, np.hstack([*shapes, _buckled_shapes(unloaded)]), depth=0)
    stiffness, mass = small.project(stiffness), np.diag(small.inverses)
    if equations.conservative:
        inverses, turn = eigh(mass, stiffness)
    else:
        values, turn = np.linalg.eig(np.linalg.solve(stiffness, mass))
        inverses, turn = np.real(values), np.where(np.imag(values) < 0, np.imag(turn), np.real(turn))
    order = np.argsort(-inverses)
    inverses, turn = inverses[order], turn[:, order]
    scaled = np.linalg.solve(stiffness @ turn, small.project(scaled) @ turn)
    return Reduced(small.mesh, small.vectors @ turn, inverses * (inverses > 1e-13 * inverses[0]), scaled)
