"""What the mass model and the modes leave out."""

from collections.abc import Iterator

import numpy as np

from ...errors import named
from ...model.findings import Finding, Severity
from ..buckling.warnings import pinned_beam_fix
from .equations import Equations
from .result import hertz


def mass_warnings(equations: Equations) -> Iterator[Finding]:
    """Those that hold for any analysis of motion."""
    structure, masses, frame = equations.model.structure, equations.masses, equations.model.frame
    if names := structure.member_ids(~(structure.rigid | structure.spring) & (structure.unit_weight == 0)):
        yield Finding(
            f"{named('Member', names, 'has', 'have')} no mass of {'their' if len(names) > 1 else 'its'} own, "
            "as the material has no unit weight.",
            members=names,
            headline="Members have no mass of their own",
        )
    if masses.upward:
        yield Finding(
            f"The upward loads of {named('case', masses.upward)} do not count as mass.",
            severity=Severity.NOTE,
            headline="Upward loads are not mass",
        )
    if not frame.mass:
        yield Finding(
            "Only the members' own weight counts as mass. If they carry floors or a roof, count those load "
            "cases as mass too, or the frequencies are too high.",
            headline="Only self weight counts as mass",
        )


def straight_member_warnings(equations: Equations, factor: float, highest: float) -> Iterator[Finding]:
    """Bars and ties cannot bow, so their own modes are missing. `highest` is the last ω² listed."""
    structure, mass = equations.model.structure, equations.masses.of_members
    force = equations.forces.least(1, factor)
    known = structure.bar & np.isfinite(structure.I) | (structure.bar | structure.tie) & (force > 0)
    left = force + np.nan_to_num(structure.euler_load)
    if names := structure.member_ids(buckled := known & (left <= 0)):
        yield Finding(
            f"{named('Bar', names, 'is', 'are')} past the bar's own Euler load at this factor. A bar cannot "
            "bow, so the frequencies leave this out.",
            members=names,
            fix=pinned_beam_fix(names),
            severity=Severity.UNSAFE,
            headline=f"Bar '{names[0]}' has buckled",
        )
    own = np.full(structure.count, np.inf)  # ω² of a half sine wave between pins
    np.divide(np.pi**2 * left, mass * structure.length, own, where=known & ~buckled & (mass > 0))
    for kind, chosen in ("Bar", structure.bar), ("Tie", structure.tie):
        rows = np.flatnonzero(chosen & (own < highest))
        if names := structure.member_ids(rows[np.argsort(own[rows].astype(np.float32), kind="stable")]):
            yield Finding(
                f"{named(kind, names)} would also vibrate sideways between the joints, from about "
                f"{hertz(own[rows].min()):.3g} Hz. A {kind.lower()} cannot bow, so the modes leave this out.",
                members=names,
                fix=pinned_beam_fix(names) if kind == "Bar" else None,
                headline=f"{kind}s' own modes are left out",
            )
