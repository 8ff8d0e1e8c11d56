"""What the motion leaves out."""

from collections.abc import Iterator

import numpy as np

from ....errors import named
from ....fem.elements.corotational import CorotationalMesh
from ....model.findings import Finding, Severity
from ....units.quantities import format_number
from .history import History

_LARGE_STRAIN = 0.02
_SHARP = 0.6  # radians, between the ends of an element


def motion_warnings(mesh: CorotationalMesh, history: History) -> Iterator[Finding]:
    structure, member = mesh.structure, mesh.parts.member
    push, _, curvature, strain = history.most

    def members(elements: np.ndarray) -> tuple[str, ...]:
        return structure.member_ids(np.unique(member[elements]))

    if names := members(structure.bar[member] & (push > structure.euler_load[member])):
        yield Finding(
            f"{named('Bar', names, 'passes its', 'pass their')} own Euler load in this motion. A bar "
            "cannot bow, so the motion leaves that out; make it a beam with pinned ends to include it.",
            members=names,
            severity=Severity.UNSAFE,
            headline="Bars pass their own Euler load",
        )
    if history.ran_away:
        return
    if not history.complete:
        yield Finding(
            f"The motion is too fast to follow beyond {format_number(history.times[-1])} s, and is judged "
            "by where it was then. Try a smaller push or more damping.",
            headline="The motion ends early",
        )
    if names := members(strain > _LARGE_STRAIN):
        yield Finding(
            f"{named('Member', names, 'is', 'are')} strained by up to {100 * strain.max():.3g} %. "
            "The analysis assumes small strains.",
            members=names,
            headline="Strains are too large for the theory",
        )
    if names := members(curvature * mesh.length > _SHARP):
        yield Finding(
            f"{named('Member', names, 'bends', 'bend')} too sharply to be followed accurately.",
            members=names,
            headline="The motion is only approximate",
        )
