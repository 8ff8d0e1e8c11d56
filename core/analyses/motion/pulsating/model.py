"""The frame as a few modes under its held loads, with the stiffness that the pulsating loads add."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ....errors import ModelError
from ....fem.assembly.load_stiffness import LoadStiffness
from ....fem.assembly.motion import MotionMesh
from ....linalg.eigen.estimates import estimate
from ....linalg.factors import Indefinite
from ....linalg.floquet import Floquet, Modal
from ..equations import Equations
from ..reduction import Reduced, held_loads_past_critical, reduction
from ..spectrum import DynamicStiffness, natural_modes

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

    @property
    def critical_amplitude(self) -> float | None:
        """At which a steady load of one sign or the other buckles the frame."""
        values = np.linalg.eigvals(self.modal.scaled)
        most = abs(values.real[abs(values.imag) <= 1e-9 * abs(values)]).max(initial=0)
        return float(1 / most) if most > 1e-12 else None

    def is_stable_under(self, factor: float) -> bool:
        """If the load stood still at this factor: neither divergence nor flutter."""
        modal = self.modal
        stiffness = np.eye(len(modal.omegas)) + factor * modal.scaled
        values = np.linalg.eigvals(np.linalg.solve(stiffness, np.diag(modal.omegas**-2)))
        values = values[np.argsort(-abs(values))[: self.modes]]
        return bool((values.real > 0).all() and (abs(values.imag) < 1e-6 * abs(values)).all())


def modal_model(equations: Equations, modes: int, damping: float) -> tuple[Equations, ModalModel]:
    """With the equations as refined for these modes."""
    try:
        found = natural_modes(equations, 0.0, modes)
    except Indefinite:
        raise held_loads_past_critical() from None
    equations, modes = found.equations, len(found.squares)
    following = LoadStiffness.of(equations.model.loading)
    others = (
        following.matrices(equations.basis, equations.mesh.polynomial, equations.size) if following else []
    )
    small = reduction(equations, np.hstack([found.vectors, _buckled_shapes(equations)]), others)
    inverses, scaled, vectors = small.inverses, small.scaled, small.vectors
    if following:
        scaled = scaled + small.project(others[1])
        if following.holds:
            inverses, scaled, vectors = _under_following(small, small.project(others[0]), scaled, modes)
    omegas = np.full(len(inverses), np.inf)
    omegas[inverses > 0] = inverses[inverses > 0] ** -0.5
    return equations, ModalModel(Modal(omegas, scaled, damping), modes, equations.mesh, vectors)


def _buckled_shapes(equations: Equations) -> np.ndarray:
    """Under the load and under its reverse. A light member may buckle in a shape that no low mode has."""
    pencil, shapes = DynamicStiffness(equations, 0.0), []
    for sign in (1, -1):
        pencil.rate = sign * equations.scaled
        shapes.append(estimate(pencil, 1, np.inf, equations.model.progress)[1][:, :1])
    return np.hstack(shapes)


def _under_following(
    small: Reduced, held: np.ndarray, scaled: np.ndarray, modes: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """In the modes that the frame has once its held loads follow it, which need not be orthogonal."""
    stiffness = np.eye(len(held)) + held
    if np.allclose(held, held.T, atol=1e-9):
        try:
            inverses, turn = eigh(np.diag(small.inverses), stiffness)
        except np.linalg.LinAlgError:
            raise held_loads_past_critical() from None
    else:
        values, complex_turn = np.linalg.eig(np.linalg.solve(stiffness, np.diag(small.inverses)))
        lowest = values[np.argsort(-abs(values))[:modes]]
        if (lowest.real < 0).any() or (abs(lowest.imag) > 1e-6 * abs(lowest)).any():
            raise ModelError(
                "The held loads alone make the frame flutter or diverge, so it has no steady state."
            )
        inverses, turn = values.real, np.where(values.imag < 0, complex_turn.imag, complex_turn.real)
    order = np.argsort(-inverses)
    inverses, turn = inverses[order], turn[:, order]
    scaled = np.linalg.solve(stiffness @ turn, scaled @ turn)
    return inverses * (inverses > 1e-13 * inverses[0]), scaled, small.vectors @ turn
