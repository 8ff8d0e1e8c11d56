"""Critical factors under following loads that are not conservative: the real roots of an unsymmetric matrix.

If K(λ) x = 0 for a real λ, then xᵀ K(λ) x = 0. So no factor lies below the lowest of the symmetric part of K,
which can be counted. That gives the search its start and its scale.
"""

import numpy as np

from ...fem.assembly.linear import AxialForces
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.assembly.stability import StabilityMatrix
from ...fem.dofs.basis import PlaneBasis
from ...linalg.eigen.pencil import Count
from ...linalg.eigen.search import Spectrum
from ...linalg.eigen.unsymmetric import real_roots
from ...model.findings import Finding, Severity
from ...progress import Progress
from .exact import exact_spectrum, stability_matrix
from .search_range import compressed, shear_limit

Span = tuple[float, float]  # of the factors that are searched

_PAST_FIRST, _PAST_LAST = 25, 4  # times the symmetric part's factors, where the search ends

MAY_FLUTTER = Finding(
    "The following loads are not conservative, so the frame may flutter: vibrate with a growing amplitude, "
    "below any buckling factor or where there is none. No count proves that no factor is missed. For the "
    "factor at which motion grows, see the summary, or run 'sidesway vibrate --critical'.",
    severity=Severity.UNSAFE,
    headline="Buckling analysis cannot see flutter",
)


def search_span(
    basis: PlaneBasis,
    forces: AxialForces,
    following: LoadStiffness,
    modes: int,
    progress: Progress,
    *,
    definite: bool = True,
) -> Span | None:
    """None if the growing loads soften nothing. `definite`: the symmetric part is so under the held loads."""
    structure = basis.kinematics.structure
    limit = 0.9 * shear_limit(structure, forces)[0]
    if not definite:
        mix = np.diag([0.0, 1.0])
        forces, following = forces.mixed(mix), following.mixed(mix)
    if (bounds := exact_spectrum(basis, forces, modes, progress, following)[0]) is None:
        return None
    high = bounds.count.below
    if len(bounds.factors):
        high = max(_PAST_FIRST * bounds.factors[0], _PAST_LAST * bounds.factors[-1])
        high = high if compressed(structure, forces).any() else min(high, bounds.pencil.reach)
    high = min(high, limit)
    return 0.9 * bounds.factors.min(initial=high) * definite, float(high)


def real_modes(
    pencil: StabilityMatrix, modes: int, span: Span, progress: Progress
) -> Spectrum[StabilityMatrix]:
    """Its `count` proves nothing: it holds the number that were found, and how far the search went."""
    held, scaled = ((each - each.T) / 2 for each in pencil.load_stiffness)
    factors, vectors, reached = real_roots(pencil.start + held, pencil.rate + scaled, modes, span, progress)
    return Spectrum(pencil, factors, vectors, Count(len(factors), reached))


def real_spectrum(
    basis: PlaneBasis,
    forces: AxialForces,
    following: LoadStiffness,
    modes: int,
    span: Span,
    progress: Progress,
) -> Spectrum[StabilityMatrix]:
    """With converged polynomials in every beam, which make the matrix linear in the factor."""
    pencil = stability_matrix(basis, forces, span[1], all_polynomial=True, following=following)
    return real_modes(pencil, modes, span, progress)
