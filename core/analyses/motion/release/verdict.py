"""What became of the released frame."""

import numpy as np

from ....fem.elements.corotational import tie_rotation
from ....linalg.sparse import Matrix
from ...path.slack import MOST_TURN
from .equilibrium import Position, Statics, Tangent
from .history import History, beyond_reason
from .result import Verdict

_NEUTRAL = 2e-4  # of the critical factor
_SHAPES = 12


def is_neutral(factor: float, critical: float | None) -> bool:
    return bool(critical) and abs(factor / critical - 1) < _NEUTRAL


def growth(statics: Statics, at: Position, mass: Matrix, decay: float) -> Verdict | None:
    """How small motions about this equilibrium grow, if they do."""
    tangent, dofs = Tangent(statics.system, at), statics.system.dofs
    if statics.conservative:
        return "buckles" if tangent.unstable_modes() else None
    shapes = np.random.default_rng(0).standard_normal((dofs, min(_SHAPES, dofs)))
    for _ in range(12):
        shapes = np.linalg.qr(tangent.factors.solve(mass @ shapes))[0]
    inverses = np.linalg.eigvals(shapes.T @ tangent.factors.solve(mass @ shapes))
    inverses = inverses[np.argsort(-abs(inverses))][: _SHAPES // 2]
    squares = 1 / inverses[abs(inverses) > 1e-7 * abs(inverses[0])]
    # s² + 2 decay s + ω² = 0 has a root to the right where ω² lies outside this parabola.
    growing = squares[squares.imag**2 > (4 * decay**2 + 1e-8 * abs(squares)) * squares.real]
    return None if not len(growing) else "flutters" if growing.imag.any() else "buckles"


def judge(
    statics: Statics,
    start: Position,
    history: History,
    unstable: Verdict | None,
    forces: np.ndarray,
    decay: float,
) -> tuple[Verdict, Position | None]:
    """The verdict, and the equilibrium at the end. `unstable` is what becomes of small motions.

    Each extreme of the motion, and its end, is let sink to the bottom of the well that it lies in.
    """
    if unstable == "flutters" or history.ran_away:
        return "flutters" if unstable == "flutters" else "runs away", None
    system, positions = statics.system, history.positions
    swing = [forces @ at.state[: system.dofs] for at in positions]
    extremes = positions[int(np.argmin(swing))], positions[int(np.argmax(swing))]
    reach = max(statics.distance(at.state - start.state) for at in extremes)

    def elsewhere(rest: Position | None) -> bool:
        if rest is None or statics.distance(rest.state - start.state) < 1e-3 * reach + 1e-7:
            return False
        if not (rest.active != start.active)[: len(system.mesh.parts)].any():
            return True
        # To lean on other ties, through their slack, is no snap.
        turn = tie_rotation(system.mesh, start.state[: system.dofs], rest.state[: system.dofs])
        bent = abs(rest.state - start.state)[: system.dofs][~system.mesh.dofs.is_translation].max(initial=0)
        return max(turn, bent) > MOST_TURN

    last = statics.relaxed(positions[-1], 0.1 * reach)
    pushed, left = (statics.distance(at.state - start.state) for at in (positions[0], positions[-1]))
    if beyond_reason(system.mesh, last.state) if last else left > 3 * pushed + 1e-7:
        return "runs away", None
    if unstable:
        return unstable, last
    away = [elsewhere(statics.relaxed(at, 0.1 * reach)) for at in extremes]
    if elsewhere(last) and (decay or all(away)):
        return "snaps", last
    if elsewhere(last) or any(away):
        return "snaps and returns", last
    return "rings down" if decay else "oscillates", last
