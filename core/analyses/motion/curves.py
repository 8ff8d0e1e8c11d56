"""The lowest frequencies squared against the load factor, up to the loss of stability."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.linalg import LinAlgError, eigh

from ...fem.prepared import PreparedModel
from ...fem.structure.mass_model import MassModel
from ...fem.ties import Bracing
from ...linalg.factors import Indefinite
from ...linalg.guard import analysis
from ...model.findings import Finding, Severity
from .equations import Equations, mass_of
from .reduction import reduction
from .spectrum import natural_modes
from .stable_range import StableRange, stable_range

_POINTS, _MOST_STATES, _SPARE = 61, 8, 3
_JUST_BELOW = 1 - 1e-7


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
    """From no load to the critical factor, or to `up_to` if there is none."""
    with analysis():
        masses = mass_of(model)
        stable = stable or stable_range(model)
        if stable.refusal and not getattr(stable.refusal, "factor", 0):
            raise stable.refusal
        end = stable.critical_factor or getattr(stable.refusal, "factor", up_to)
        # Closer together near the end, where a local mode may dive through the others.
        factors = end * np.sin(np.linspace(0, np.pi / 2, _POINTS))
        inside = np.minimum(factors, (0.999 if stable.refusal else _JUST_BELOW) * end)
        squares = np.full((_POINTS, modes), np.nan)
        states = _states(model, stable, inside)
        for bracing, rows in states[:_MOST_STATES]:
            found = _swept(model, masses, bracing, inside[rows], modes)
            lower = ~(squares[rows, 0] <= found[:, 0]) & np.isfinite(found[:, 0])
            squares[np.array(rows)[lower]] = found[lower]
    findings = [Finding(str(stable.refusal))] if stable.refusal else []
    if len(states) > _MOST_STATES:
        message = "Ties and supports change state too often to follow, so the curves have gaps."
        findings.append(Finding(message, severity=Severity.NOTE))
    if stable.critical_factor and squares[-1, 0] < 1e-3 * np.nanmax(squares[:, 0]):
        squares[-1, squares[-1] < 1e-3 * np.nanmax(squares[:, 0])] = 0
    squares = squares[:, np.isfinite(squares).any(0)] / (2 * np.pi) ** 2
    merged = np.zeros(squares.shape, bool)
    return FrequencyCurves(factors, squares, merged, stable.critical_factor, stable.kind, tuple(findings))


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


def _swept(
    model: PreparedModel, masses: MassModel, bracing: Bracing, factors: np.ndarray, modes: int
) -> np.ndarray:
    """(factors, modes): ω², in the span of the modes at both ends of the range and of how they change."""
    squares = np.full((len(factors), modes), np.nan)
    equations = Equations(model, (factors[0], factors[-1]), 0.0, bracing, masses)
    shapes: dict[float, np.ndarray] = {}
    waiting = sorted({*factors[[0, len(factors) // 2, -1]].tolist()})
    while waiting:
        factor, *waiting = waiting
        with suppress(Indefinite):
            found = natural_modes(equations, factor, modes + _SPARE)
            if found.equations is not equations:  # the shapes so far are on another mesh
                equations, waiting, shapes = found.equations, [*shapes, *waiting], {}
            shapes[factor] = found.vectors
    if not shapes:
        return squares
    about = min(shapes)
    small = reduction(equations, np.hstack(list(shapes.values())), depth=1, about=about)
    mass, unit = np.diag(small.inverses), np.eye(len(small.inverses))
    for row, factor in zip(squares, factors, strict=True):
        with suppress(LinAlgError):
            inverses = eigh(mass, unit + (factor - about) * small.scaled, eigvals_only=True)[::-1]
            inverses = inverses[: min(modes, np.count_nonzero(small.inverses))]
            row[: len(inverses)] = 1 / inverses
    return squares
