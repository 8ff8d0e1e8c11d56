"""The exact method: stability functions, with converged polynomials where those do not apply."""

from collections.abc import Sequence

import numpy as np

from ...errors import ModelError, Unresolved
from ...fem.assembly.linear import AxialForces
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.assembly.stability import SMALL_FRAME, StabilityMatrix
from ...fem.dofs.basis import PlaneBasis
from ...fem.elements.force_gradient import MOST_COMPRESSION, MOST_TENSION
from ...fem.elements.polynomial import PolynomialBeams
from ...fem.structure.structure import Structure
from ...fem.structure.subdivision import DEGREE, converged_pieces
from ...linalg.eigen.estimates import estimate
from ...linalg.eigen.search import Search, Spectrum, lowest_modes
from ...linalg.sparse import EPSILON
from ...model.findings import Finding, Severity
from ...progress import Progress
from .search_range import (
    clamped_bound,
    compressed,
    doubling_factor,
    highest_resolvable,
    leaned_shapes,
    shear_limit,
    sway_bound,
    turning_reach,
)

_MARGIN = 1.047  # keeps the end of the range off the clamped loads, on which modes may sit
_CLOSEST = 1e-4  # to the shear limit


def stability_matrix(
    basis: PlaneBasis,
    forces: AxialForces,
    reach: float,
    degree: int = DEGREE,
    *,
    all_polynomial: bool = False,
    following: LoadStiffness | None = None,
) -> StabilityMatrix:
    """The frame's stiffness, true for factors up to `reach`, with exact elements wherever they apply."""
    structure, parts = basis.kinematics.structure, forces.along.parts
    mixes = np.array([[1.0, 0.0], [1.0, reach]])
    special = structure.beam & (~structure.prismatic | all_polynomial)
    if (varies := structure.beam & forces.varies).any():
        mean, rise = mixes @ forces.mean, abs(mixes @ forces.gradient)
        unit = structure.flexural_stiffness / structure.length
        moderate = (rise - mean <= MOST_COMPRESSION * unit) & (rise + mean < MOST_TENSION * unit)
        special |= varies & ~(forces.linear & moderate.all(0))
    if following:
        special |= structure.beam & following.on_members
    if not special.any():
        return StabilityMatrix(basis, forces, None, reach, following)
    states = forces.along.mix(mixes)
    pieces = converged_pieces(structure, parts.only(special), states)
    polynomial = PolynomialBeams(basis.kinematics, pieces, degree, parts)
    return StabilityMatrix(basis, forces, polynomial, reach, following)


def exact_spectrum(
    basis: PlaneBasis,
    forces: AxialForces,
    modes: int,
    progress: Progress,
    following: LoadStiffness | None = None,
    near: Sequence[np.ndarray] = (),
) -> tuple[Spectrum[StabilityMatrix] | None, list[Finding]]:
    """The lowest modes; None if nothing that can move is compressed. Of `following`, the symmetric part.

    `near` holds the natural deformations of modes under similar forces, from which a large frame starts.
    """
    structure = basis.kinematics.structure
    pushed = compressed(structure, forces)
    if not (pushed & structure.beam).any():
        if not (reach := highest_resolvable(basis, forces) or turning_reach(basis, following)):
            return None, []
        pencil = stability_matrix(basis, forces, reach, following=following)
        return lowest_modes(pencil, modes, reach, progress), []

    limit, member = shear_limit(structure, forces)
    reach = min(_MARGIN * clamped_bound(structure, forces, modes), 0.9 * limit)
    start = None
    if structure.count > SMALL_FRAME:
        known = len(near) >= modes and len(near[0]) == len(basis.stiffness)
        shapes = np.array(near[:modes]) if known else leaned_shapes(basis, forces, modes)
        bound, start = sway_bound(basis, forces, shapes)
        del shapes  # fresh memory is slow
        if not known and 4 * bound > reach:  # members may buckle between their joints first
            start = None
        reach = min(reach, 2 * bound)  # a shorter reach takes fewer terms; tension may yet call for more
    try:
        return _widening(basis, forces, modes, progress, following, start, reach, (limit, member))
    except ModelError:
        # A tiny compressed stretch of a member in tension has modes so high that round-off hides them,
        # or that the shear limit comes first.
        torn, member = doubling_factor(structure, forces)
        if torn >= limit:
            raise
        pencil = stability_matrix(basis, forces, torn, following=following)
        if pencil.count(torn)[0] >= modes:
            raise
        return lowest_modes(pencil, modes, torn, progress), [_torn(structure, torn, member)]


def _widening(
    basis: PlaneBasis,
    forces: AxialForces,
    modes: int,
    progress: Progress,
    following: LoadStiffness | None,
    start: np.ndarray | None,
    reach: float,
    shear: tuple[float, int],
) -> tuple[Spectrum[StabilityMatrix], list[Finding]]:
    """Looks ever further than `reach`, up to the `shear_limit`, until it has enough modes."""
    structure, (limit, member) = basis.kinematics.structure, shear
    pushed = compressed(structure, forces)
    for _ in range(60):
        pencil = stability_matrix(basis, forces, reach, following=following)
        estimates = estimate(
            pencil, modes, reach, progress, push=None if start is None else _push(pencil, start)
        )
        highest = estimates[0][modes - 1] if len(estimates[0]) >= modes else np.inf
        at_limit = reach > limit * (1 - _CLOSEST)
        bounded = not (pushed & structure.beam & (forces.varies | ~structure.prismatic)).any()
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


def plainly_stable(basis: PlaneBasis, forces: AxialForces) -> bool:
    """Whether one count shows that every critical factor is well above 1. If not, only the modes can tell."""
    structure = basis.kinematics.structure
    if (compressed(structure, forces) & structure.beam).any() and not (
        min(clamped_bound(structure, forces, 1), shear_limit(structure, forces)[0]) > 1.2
    ):
        return False
    pencil = stability_matrix(basis, forces, _MARGIN)
    modes, growth = pencil.count(1.02)
    return not modes and max(pencil.resolution, 100 * EPSILON * growth) < 0.01


def _push(pencil: StabilityMatrix, shape: np.ndarray) -> np.ndarray:
    """What the growing axial forces exert on the frame with these natural deformations."""
    coordinates = np.zeros(pencil.expand.shape[0])
    coordinates[: len(shape)] = shape
    return pencil.collect @ (pencil.scaled @ coordinates)


def _torn(structure: Structure, factor: float, member: int) -> Finding:
    names = structure.member_ids(np.array([member]))
    return Finding(
        f"Modes were sought only up to a factor of {factor:.4g}, which would stretch member '{names[0]}' to "
        "twice its length.",
        members=names,
        severity=Severity.NOTE,
        headline=f"No more modes below {factor:.4g}",
    )


def _shear_failure(spectrum: Spectrum[StabilityMatrix], limit: float, member: int) -> Finding:
    names = spectrum.pencil.structure.member_ids(np.array([member]))
    cause = (
        f"At a factor of {limit:.6g} the compression in member '{names[0]}' reaches its shear stiffness G·As"
    )
    if not len(spectrum.factors):
        raise ModelError(
            f"{cause}, so it buckles in shear there, with no shape to show. Check As.", members=names
        )
    return Finding(
        f"{cause}, so it buckles in shear. There are no modes to list beyond that.",
        members=names,
        headline=f"Member '{names[0]}' buckles in shear",
    )
