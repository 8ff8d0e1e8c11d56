"""The lowest frequencies squared against the load factor, up to the loss of stability."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.linalg import LinAlgError, eigh

from ...errors import Unresolved
from ...fem.prepared import PreparedModel
from ...fem.structure.mass_model import MassModel
from ...fem.ties import Bracing
from ...linalg.eigen.refinement import orthonormal
from ...linalg.factors import Indefinite
from ...linalg.guard import analysis
from ...model.findings import Finding, Severity
from ..buckling.mode import Mode
from .equations import Equations, mass_of
from .loaded_modes import COMPLEX, loaded_modes
from .spectrum import DynamicStiffness
from .stable_range import StableRange, stable_range

_POINTS, _MOST_STATES, _SPARE = 61, 8, 3
_JUST_BELOW = 1 - 1e-7
_PAST_FLUTTER = np.linspace(1.01, 1.1, 10)


@dataclass(frozen=True, eq=False)
class FrequencyCurves:
    """Each row of `squares` ascends. NaN marks a factor for which they were not found."""

    factors: np.ndarray
    squares: np.ndarray  # (factors, modes), in Hz²
    merged: np.ndarray  # (factors, modes): True where a pair is complex, and `squares` is its real part
    critical_factor: float | None
    kind: Literal["divergence", "flutter"] | None
    findings: tuple[Finding, ...] = ()


def frequency_curves(
    model: PreparedModel, modes: int = 4, stable: StableRange | None = None, up_to: float = 2.0
) -> FrequencyCurves:
    """From no load to the critical factor, or a little past it for flutter; to `up_to` if there is none."""
    with analysis():
        masses = mass_of(model)
        stable = stable or stable_range(model)
        if stable.refusal and not getattr(stable.refusal, "factor", 0):
            raise stable.refused()
        end = stable.critical_factor or getattr(stable.refusal, "factor", up_to)
        # Closer together near the end, where a local mode may dive through the others.
        factors = end * np.sin(np.linspace(0, np.pi / 2, _POINTS))
        inside = np.minimum(factors, (0.999 if stable.refusal else _JUST_BELOW) * end)
        taken = inside
        if stable.kind == "flutter":
            factors = taken = np.append(factors, end * _PAST_FLUTTER)
            inside = np.minimum(factors, 0.999 * end)
        squares = np.full((len(factors), modes), np.nan, complex)
        states = _states(model, stable, inside)
        for bracing, rows in states[:_MOST_STATES]:
            equations = Equations(model, (taken[rows[0]], taken[rows[-1]]), 0.0, bracing, masses)
            found = _swept(equations, taken[rows], inside[rows], modes)
            lower = ~(np.real(squares[rows, 0]) <= np.real(found[:, 0])) & np.isfinite(found[:, 0])
            squares[np.array(rows)[lower]] = found[lower]
    if not np.isfinite(squares).any():
        raise Unresolved
    squares = squares[:, np.isfinite(squares).any(0)]
    merged, squares = abs(np.imag(squares)) > COMPLEX * abs(squares), np.real(squares) / (2 * np.pi) ** 2
    notes = [str(stable.refusal)] if stable.refusal else []
    if len(states) > _MOST_STATES:
        notes.append("Ties and supports change state too often to follow, so the curves have gaps.")
    if stable.buckled:
        squares[-1, squares[-1] < 1e-3 * squares[np.isfinite(squares[:, 0]), 0].max()] = 0
        if _moves_mass(stable.buckled, masses):
            squares[-1, 0] = 0  # a light member's own mode dives only within the last hair's breadth
        else:
            notes.append("No frequency falls to zero, as the part that buckles moves no mass.")
    elif stable.kind == "flutter" and not merged.any():
        notes.append("The frequencies that merge are higher than those shown, or part again too soon to see.")
    findings = (*stable.findings, *(Finding(note, severity=Severity.NOTE) for note in notes))
    if len(early := factors[merged.any(1) & (factors < 0.999 * end)]):
        message = f"Two frequencies have merged at a factor of {early[0]:.4g}, so the frame flutters by then."
        findings = (Finding(message, severity=Severity.UNSAFE, headline="It flutters sooner"), *findings)
    return FrequencyCurves(factors, squares, merged, stable.critical_factor, stable.kind, findings)


def _moves_mass(mode: Mode, masses: MassModel) -> bool:
    member, at, _ = masses.quadrature(masses.parts, 4)
    moves = np.append(
        mode.scale * mode.displacement(member, at[:, None]), mode.nodes[masses.at_joints > 0, :2]
    )
    return bool(abs(moves).max(initial=0) > 1e-8)


def _states(
    model: PreparedModel, stable: StableRange, factors: np.ndarray
) -> list[tuple[Bracing, list[int]]]:
    """Each set of acting ties, with the factors at which it may act. The last and the widest come first."""
    if not model.structure.one_way.any():
        return [(stable.bracings(model, 0.0)[0], list(range(len(factors))))]
    states: dict[bytes, tuple[Bracing, list[int]]] = {}
    for row, factor in enumerate(factors.tolist()):
        for bracing in stable.bracings(model, factor):
            key = bracing.acting.tobytes() + bracing.ties.engaged.tobytes()
            states.setdefault(key, (bracing, []))[1].append(row)
    return sorted(states.values(), key=lambda state: (state[1][-1] < len(factors) - 1, -len(state[1])))


def _swept(equations: Equations, factors: np.ndarray, stable: np.ndarray, modes: int) -> np.ndarray:
    """(factors, modes): ω², in the span of the modes at a few `stable` factors and of how they change."""
    squares = np.full((len(factors), modes), np.nan, complex)
    shapes: dict[float, np.ndarray] = {}
    waiting = sorted({*stable[[0, len(stable) // 2, -1]].tolist()})
    while waiting:
        factor, *waiting = waiting
        with suppress(Indefinite):
            found = loaded_modes(equations, factor, modes + _SPARE)
            if found.equations is not equations:  # the shapes so far are on another mesh
                equations, waiting, shapes = found.equations, [*shapes, *waiting], {}
            shapes[factor] = found.vectors
    if not shapes:
        return squares
    unloaded, turning = DynamicStiffness(equations, None), equations.load_stiffness
    vectors = orthonormal(unloaded, np.hstack(list(shapes.values())))
    changes = unloaded.solve_start((equations.scaled + turning[1]) @ vectors)
    vectors = orthonormal(unloaded, np.hstack([vectors, changes]))
    coordinates, mass = equations.mesh.expand @ vectors, vectors.T @ (equations.mass @ vectors)
    base, scaled = (
        coordinates.T @ (matrix @ coordinates) + vectors.T @ (more @ vectors)
        for matrix, more in zip(equations.unassembled, turning, strict=True)
    )
    count = min(modes, *(each.shape[1] for each in shapes.values()))
    for row, factor in zip(squares, factors, strict=True):
        equations.model.progress("Following the frequencies")
        with suppress(LinAlgError):
            if equations.conservative:
                inverses = eigh(mass, base + factor * scaled, eigvals_only=True)
            else:
                inverses = np.linalg.eigvals(np.linalg.solve(base + factor * scaled, mass))
            row[:count] = np.sort(1 / inverses[np.argsort(-abs(inverses))[:count]])
    return squares
