"""Warnings that a bar buckles by itself, or a member yields, before the critical factor."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from msgspec.structs import replace

from ...errors import named
from ...fem.assembly.linear import AxialForces
from ...fem.structure.loading import HELD, SCALED
from ...fem.structure.structure import Structure
from ...model.findings import Finding, Fix, Severity
from ...model.frame import Frame

YIELDS_FIRST = "Yield comes before buckling"
_EIGHTHS = np.linspace(0, 1, 9)
_POWERS = np.vander(_EIGHTHS, 4, True)


def buckling_warnings(structure: Structure, forces: AxialForces, lowest: float) -> Iterator[Finding]:
    """`lowest` is the first critical factor, or infinity."""
    yield from _bars(structure, forces, lowest)
    if lowest < np.inf:
        yield from _yielding(structure, forces, min(lowest, euler_factors(structure, forces).min()))


def first_reaching(
    forces: AxialForces, capacity_at: Callable[[np.ndarray, np.ndarray], np.ndarray], *signs: int
) -> np.ndarray:
    """(members,): the factor at which N, times any of the signs, reaches the capacity; infinity if never."""
    parts, cubics = forces.along.parts, forces.along.coefficients
    step = 1 if cubics[..., 2:].any() else 8
    fractions, powers = _EIGHTHS[::step], _POWERS[::step, : cubics.shape[-1]]
    member, at = (array.T for array in parts.spread(fractions))
    capacity, force = capacity_at(member, at), powers @ cubics.mT
    held, scaled = force[:, None] * np.array(signs)[:, None, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        factors = np.where(scaled > forces.noise[SCALED, member], (capacity - held) / scaled, np.inf)
    factors = np.where(held >= capacity, 0.0, np.where(np.isnan(capacity), np.inf, factors))
    return np.minimum.reduceat(factors.min((0, 1)), parts.first)


def _earliest(structure: Structure, factors: np.ndarray, lowest: float) -> tuple[tuple[str, ...], float]:
    early = np.flatnonzero(factors < lowest * (1 - 1e-9))
    order = np.argsort(factors[early].astype(np.float32), kind="stable")  # equals keep the frame's order
    return structure.member_ids(early[order]), factors.min()


def euler_factors(structure: Structure, forces: AxialForces) -> np.ndarray:
    """(members,): the factor at which each bar reaches its own Euler load; infinity for the rest."""
    if not structure.bar.any():
        return np.full(structure.count, np.inf)
    euler = np.where(structure.bar, structure.euler_load, np.nan)
    return first_reaching(forces, lambda member, _: euler[member], -1)


def _bars(structure: Structure, forces: AxialForces, lowest: float) -> Iterator[Finding]:
    if not structure.bar.any():
        return
    names, first = _earliest(structure, euler_factors(structure, forces), lowest)
    if names:
        yield Finding(
            f"{named('Bar', names)} would buckle first: the bar's own Euler load is reached at a factor of "
            f"{first:.4g}. A bar cannot bow, so the modes leave this out.",
            members=names,
            fix=pinned_beam_fix(names),
            severity=Severity.UNSAFE,
            headline=f"Bar '{names[0]}' buckles before the frame",
        )
    yield from bars_without_inertia(structure, forces)


def bars_without_inertia(structure: Structure, forces: AxialForces) -> Iterator[Finding]:
    pushed = (forces.least(0, 1) < 0) | (forces.mean[HELD] < 0)
    if names := structure.member_ids(structure.bar & pushed & np.isnan(structure.I)):
        yield Finding(
            f"{named('Bar', names, 'is', 'are')} compressed, with no I to check the bar's own Euler load.",
            members=names,
            severity=Severity.UNSAFE,
            headline="Compressed bars have no I to check",
        )


def pinned_beam_fix(names: tuple[str, ...]) -> Fix:
    label = "Make it a beam with pinned ends" if len(names) == 1 else "Make them beams with pinned ends"
    return Fix(label, partial(_as_pinned_beams, names=frozenset(names)))


def _as_pinned_beams(frame: Frame, names: frozenset[str]) -> Frame:
    members = (
        replace(m, kind="beam", ends=("pinned", "pinned")) if m.id in names else m for m in frame.members
    )
    return replace(frame, members=tuple(members))


def axial_yield_factors(structure: Structure, forces: AxialForces) -> np.ndarray:
    """(members,): the factor at which |N| reaches A fy; infinity if it never does, or without fy."""
    return first_reaching(forces, lambda member, at: structure.fy[member] * structure.area(member, at), -1, 1)


def _yielding(structure: Structure, forces: AxialForces, lowest: float) -> Iterator[Finding]:
    if not structure.tapered.any():
        (held, scaled), member = abs(forces.along.coefficients) @ np.ones(4), forces.along.parts.member
        if not (held + lowest * scaled >= (structure.A * structure.fy)[member]).any():
            return
    names, first = _earliest(structure, axial_yield_factors(structure, forces), lowest)
    if names:
        yield Finding(
            f"Yield comes before buckling: axial force alone yields member '{names[0]}' at a factor of "
            f"{first:.4g}. The elastic critical factor is not the frame's strength.",
            members=names,
            severity=Severity.UNSAFE,
            headline=YIELDS_FIRST,
        )
