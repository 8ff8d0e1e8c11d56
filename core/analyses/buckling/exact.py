"""The exact method."""

import numpy as np

from ...errors import ModelError, Unresolved
from ...fem.basis import Basis
from ...fem.elements.polynomial import Interior
from ...fem.first_order import AxialForces
from ...fem.pencil import Pencil
from ...fem.subdivision import DEGREE, converged_pieces
from ...linalg.eigen.estimates import estimate
from ...linalg.eigen.search import Search, Spectrum
from ...model.findings import Finding
from ...progress import Progress
from .search_range import clamped_bound, compressed, last_possible, shear_limit

_MARGIN = 1.047  # keeps the end of the range off the clamped loads, on which modes may sit
_CLOSEST = 1e-4  # to the shear limit


def exact_pencil(basis: Basis, forces: AxialForces, reach: float, degree: int = DEGREE) -> Pencil:
    """The frame's stiffness, true for factors up to `reach`."""
    structure, parts = basis.joints.structure, forces.along.parts
    special = structure.beam & (~structure.prismatic | forces.varies)
    if not special.any():
        return Pencil(basis, forces, None, reach)
    states = forces.along.mix(np.array([[1.0, 0.0], [1.0, reach]]))
    pieces = converged_pieces(structure, parts.only(special), states)
    return Pencil(basis, forces, Interior(basis.joints, pieces, degree, parts), reach)


def exact_spectrum(
    basis: Basis, forces: AxialForces, modes: int, progress: Progress
) -> tuple[Spectrum | None, list[Finding]]:
    """The lowest modes; None if nothing that can move is compressed."""
    structure = basis.joints.structure
    pushed = compressed(structure, forces)
    if not (pushed & structure.beam).any():
        if not pushed.any() or not (reach := last_possible(basis, forces)):
            return None, []
        pencil = exact_pencil(basis, forces, reach)
        return Search(pencil, modes, reach, progress).from_estimates(
            estimate(pencil, modes, reach, progress)
        ), []

    limit, member = shear_limit(structure, forces)
    reach = min(_MARGIN * clamped_bound(structure, forces, modes), 0.9 * limit)
    for _ in range(60):
        pencil = exact_pencil(basis, forces, reach)
        estimates = estimate(pencil, modes, reach, progress)
        highest = estimates[0][modes - 1] if len(estimates[0]) >= modes else np.inf
        at_limit = reach > limit * (1 - _CLOSEST)
        bounded = not (pencil.interior and pencil.interior.covers[pushed].any())
        # Estimates miss modes that are many orders above the first, which a count does not.
        if highest < reach or at_limit or bounded or pencil.count(reach)[0] >= modes:
            spectrum = Search(pencil, modes, reach, progress).from_estimates(estimates)
            if len(spectrum.factors) == modes:
                return spectrum, []
            if at_limit:
                return spectrum, [_shear_failure(spectrum, limit, member)]
        closer = limit - (limit - reach) / 8 if limit < np.inf else np.inf
        reach = min(max(_MARGIN * highest, 1.2 * reach), 16 * reach, closer)
    raise Unresolved


def _shear_failure(spectrum: Spectrum, limit: float, member: int) -> Finding:
    names = spectrum.pencil.structure.member_ids(np.array([member]))
    cause = (
        f"At a factor of {limit:.6g} the compression in member '{names[0]}' reaches its shear stiffness G·As"
    )
    if not len(spectrum.factors):
        raise ModelError(
            f"{cause}, so it buckles in shear there, with no shape to show. Check As.", members=names
        )
    return Finding(f"{cause}, so it buckles in shear. There are no modes to list beyond that.", members=names)
