"""Warnings about bars, ties and springs, which cannot bend: Euler loads and transverse loads."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...errors import named
from ...model.findings import Finding, Severity
from ...units.quantities import Quantity, format_quantity
from ..buckling.warnings import bars_without_inertia, euler_factors, pinned_beam_fix
from .diagrams import Diagram
from .state import State

_NEAR = 0.8  # of a bar's Euler load
_HEAVY = 0.05  # of fy: from this bending stress on, a bar's own weight is worth a warning


class BarBuckling(NamedTuple):
    member: str
    factor: float


def euler_ratios(state: State) -> np.ndarray:
    """(members,): each bar's compression over its Euler load; NaN for other members and without I."""
    structure = state.structure
    return np.where(structure.bar, -state.axial.least() / structure.euler_load, np.nan)


def first_bar_to_buckle(state: State, critical: float | None) -> BarBuckling | None:
    """If that is before the frame's `critical` factor. The forces are taken to grow in proportion."""
    structure = state.structure
    if not structure.bar.any():
        return None
    factors = euler_factors(structure, state.forces)
    first = int(factors.argmin())
    if factors[first] >= (critical or np.inf) * (1 - 1e-9):
        return None
    return BarBuckling(structure.frame.members[first].id, float(factors[first]))


def bar_warnings(state: State, critical: float | None) -> Iterator[Finding]:
    structure = state.structure
    if structure.bar.any():
        yield from _euler_loads(state, critical or np.inf)
        yield from bars_without_inertia(structure, state.forces)
    yield from _loads_across(state)


def _euler_loads(state: State, critical: float) -> Iterator[Finding]:
    structure = state.structure
    ratios, factors = euler_ratios(state), euler_factors(structure, state.forces)
    past = ratios >= 1
    chosen = np.flatnonzero(past if past.any() else (ratios >= _NEAR) | (factors < critical * (1 - 1e-9)))
    if not len(chosen):
        return
    chosen = chosen[np.argsort(factors[chosen], kind="stable")]
    names, first = structure.member_ids(chosen), chosen[0]
    if past.any():
        text = f"{named('Bar', names, 'is past its', 'are past their')} own Euler load"
    elif ratios[first] >= _NEAR:
        text = f"Bar '{names[0]}' carries {np.floor(100 * ratios[first]):.0f}% of its own Euler load"
    else:
        text = f"{named('Bar', names, 'reaches its', 'reach their')} own Euler load below the first mode"
    if np.isfinite(factors[first]):
        text += f": {'it' if len(names) == 1 else 'the first bar'} buckles at a factor of about "
        text += f"{factors[first]:.4g}"
    yield Finding(
        f"{text}. A bar cannot bow, so these results and the critical factor leave this out.",
        members=names,
        fix=pinned_beam_fix(names),
        severity=Severity.UNSAFE,
        headline=f"Bar '{names[0]}' is {'past' if past.any() else 'limited by'} its Euler load",
    )


def _loads_across(state: State) -> Iterator[Finding]:
    structure, loading = state.structure, state.mesh.loading
    straight = structure.bar | structure.tie | structure.spring
    if not (loading.on_members and straight.any()):
        return
    simple = loading.moment.mix(state.mix)
    moment = abs(Diagram(loading.parts, simple.at).peak.value)
    # Self weight acts across nearly every brace, and a tie carries its own by sagging.
    modulus = structure.section("W", np.arange(structure.count), np.full(structure.count, 0.5))
    heavy = structure.bar & (moment > _HEAVY * structure.fy * modulus)
    chosen = straight & (moment > 0) & (loading.loaded_across | heavy)
    for noun, kind in (("bar", structure.bar), ("tie", structure.tie), ("spring", structure.spring)):
        if names := structure.member_ids(here := chosen & kind):
            size = format_quantity(moment[here].max(), Quantity.MOMENT, structure.frame.units)
            load = "A load" if loading.loaded_across[here].any() else "Self weight"
            can_bend = noun == "bar" and np.isfinite(structure.I[here]).all()
            yield Finding(
                f"{load} acts across {named(noun, names)}, which cannot bend, so it goes straight to the "
                f"joints. Stresses and first yield leave out a moment of up to {size.replace('·', ' ')}. "
                "Use a beam with pinned ends to include it.",
                members=names,
                fix=pinned_beam_fix(names) if can_bend else None,
                severity=Severity.UNSAFE,
                headline=f"Bending of {named(noun, names, most=1)} is left out",
            )
