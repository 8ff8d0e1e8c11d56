"""Natural modes with the load stiffness of following loads, which may make the stiffness unsymmetric."""

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from ...errors import Unresolved
from ...linalg.eigen.estimates import estimate
from ...linalg.factors import GeneralFactors, Indefinite, Singular
from ...linalg.sparse import Matrix, diagonal
from .critical_scan import LEAST_GROWTH
from .equations import Equations
from .spectrum import RANGE, DynamicStiffness, NaturalModes, natural_modes, refuse_fixed_mass, resolving

COMPLEX = 2 * LEAST_GROWTH  # of its size: with a smaller imaginary part, a pair of roots does not flutter
_DENSE = 200  # unknowns with mass


def loaded_modes(equations: Equations, factor: float, modes: int) -> NaturalModes:
    """As `natural_modes`. Raises Indefinite if one of these modes grows."""
    if equations.conservative:
        return natural_modes(equations, factor, modes, following=True)
    refuse_fixed_mass(equations)
    shift = estimate(DynamicStiffness(equations, None), 1, np.inf, equations.model.progress)[0][0]
    for _ in range(40):
        roots, vectors = _lowest(equations, factor, modes, shift)
        last = abs(roots).max() if len(roots) == modes else RANGE * shift
        if (finer := resolving(equations, shift, last)) is not equations:
            equations = finer
            continue
        if (abs(np.imag(roots)) > COMPLEX * abs(roots)).any() or (np.real(roots) <= 0).any():
            raise Indefinite
        vectors = np.where(np.imag(roots) < 0, np.imag(vectors), np.real(vectors))
        vectors /= np.sqrt((vectors * (equations.mass @ vectors)).sum(0))
        return NaturalModes(equations, np.real(roots), vectors, None)
    raise Unresolved


def _lowest(equations: Equations, factor: float, modes: int, shift: float) -> tuple[np.ndarray, np.ndarray]:
    """The ω² nearest to −`shift`, and their vectors, from the largest eigenvalues of (K + shift M)⁻¹ M."""
    held, scaled = equations.load_stiffness
    matrix = equations.base + held + factor * (equations.scaled + scaled) + shift * equations.mass
    # Pivoting compares entries, so they must be free of units.
    scale = diagonal(1 / np.sqrt(equations.assemble(equations.elastic).diagonal()))
    mass = scale @ equations.mass @ scale
    try:
        factors = GeneralFactors(scale @ matrix @ scale, symmetric_pattern=True)
    except Singular:
        raise Indefinite from None

    def deflection(vector: np.ndarray) -> np.ndarray:
        equations.model.progress("Estimating the modes")
        return factors.solve(mass @ vector)

    if len(heavy := np.flatnonzero(mass.diagonal())) <= max(_DENSE, 3 * modes):
        columns = factors.solve(mass[:, heavy].toarray())
        inverses, turn = np.linalg.eig(columns[heavy])
        vectors = columns @ turn
    else:
        start = deflection(np.random.default_rng(0).standard_normal(equations.size))
        try:
            found: Matrix = eigs(LinearOperator(mass.shape, deflection), modes + 2, v0=start)
        except ArpackError:
            raise Unresolved from None
        inverses, vectors = found
    order = np.argsort(-abs(inverses), kind="stable")[:modes]
    order = order[abs(inverses[order]) * RANGE * shift > 1]
    return 1 / inverses[order] - shift, scale @ vectors[:, order]
