"""From estimates to modes of the exact stiffness.

K(λ) is concave in λ and has no pole below the ceiling, so the minimax principle holds: the kth factor found
in any subspace is an upper bound on the true kth factor, and enlarging the subspace can only lower it.
"""

import numpy as np
from scipy.linalg import eigh

from ...errors import Unresolved
from ...progress import Progress
from ..factors import GeneralFactors, Singular
from ..sparse import Matrix, diagonal
from .estimates import wanted_count
from .pencil import Pencil

Modes = tuple[np.ndarray, np.ndarray]  # ascending factors, and their vectors as columns


def polish(
    pencil: Pencil, factors: np.ndarray, vectors: np.ndarray, modes: int, ceiling: float, progress: Progress
) -> Modes:
    """The modes below `ceiling` that these estimates lead to. A good estimate costs no factorisation."""
    below = factors < ceiling
    if below.any() and (below.all() or below.sum() >= modes):
        values, kept = factors[below], vectors[:, below]
        for _ in range(2):
            roots, stress, energies = _at_roots(pencil, values, pencil.expand @ kept)
            if not (abs(roots - values) < 1e-6 * values).all():  # the Newton step errs by its square
                break
            residuals = pencil.collect @ stress
            errors = np.sqrt(abs(pencil.work(residuals) / energies))
            if (errors <= pencil.tolerance).all():
                return _ascending(roots, kept)
            if errors.max() > 100 * pencil.tolerance:
                break
            # What the tail leaves is local, so that one step removes it.
            kept = kept - pencil.solve_start(residuals)
    return refine(pencil, vectors, modes, ceiling, progress)


def refine(pencil: Pencil, vectors: np.ndarray, modes: int, ceiling: float, progress: Progress) -> Modes:
    """The lowest modes that residual inverse iteration reaches from the span of `vectors`."""
    previous, steady = np.zeros(0), 0
    for turn in range(60):
        progress("Refining the modes")
        factors, vectors = _best_in_span(pencil, vectors, modes, ceiling)
        if not len(factors):
            return factors, vectors
        coordinates = pencil.expand @ vectors
        # The small eigenproblem loses digits beside a taut rod; the vectors' own energies do not.
        factors, stress, energies = _at_roots(pencil, factors, coordinates)
        errors, corrections = _errors(pencil, stress, energies)
        rough = np.flatnonzero(errors > pencil.tolerance)
        # Round-off puts a floor under the residual; factors that no longer move have reached it.
        same = len(previous) == len(factors) and np.allclose(factors, previous, rtol=1e-11, atol=0)
        previous, steady = factors, steady + 1 if same and turn > 1 else 0
        if not len(rough) or steady == 2:
            return _ascending(factors, vectors)
        if turn:
            residuals, shift, solver = pencil.collect @ stress, -np.inf, None
            for mode in rough:
                if solver is None or factors[mode] > shift * (1 + 1e-3 / turn**3):
                    progress("Refining the modes")
                    shift = factors[mode]
                    solver = ShiftedSolver(pencil, shift * (1 - max(1e-5 / turn**3, pencil.resolution)))
                corrections[:, mode] = solver.solve(residuals[:, mode])
        vectors = np.hstack([vectors, _new_directions(pencil, vectors, corrections[:, rough])])
    raise Unresolved


class ShiftedSolver:
    """Solves with K(λ) close to a critical factor, where it is indefinite and nearly singular."""

    def __init__(self, pencil: Pencil, shift: float) -> None:
        matrix = pencil.assemble(pencil.unassembled(shift))
        # Pivoting compares entries, so they must be free of units.
        self._scale = 1 / np.sqrt(abs(pencil.start.diagonal()) + shift * abs(pencil.rate.diagonal()))
        matrix: Matrix = diagonal(self._scale) @ matrix @ diagonal(self._scale)
        try:
            self._factors = GeneralFactors(matrix, symmetric_pattern=True)
        except Singular:
            self._factors = GeneralFactors(
                matrix + diagonal(np.full(pencil.size, 1e-13)), symmetric_pattern=True
            )

    def solve(self, right: np.ndarray) -> np.ndarray:
        return (self._scale * self._factors.solve((self._scale * right.T).T).T).T


def _at_roots(
    pencil: Pencil, factors: np.ndarray, coordinates: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One Newton step to the root of vᵀ K(λ) v for each column; the stresses there; and vᵀ base v."""
    ends = coordinates.take(pencil.tail_rows, 0)
    tail, tail_rate = (each * ends for each in pencil.tail(factors))
    stress, rate = pencil.base @ coordinates, pencil.scaled @ coordinates
    energies, slopes = _dots(coordinates, stress), _dots(coordinates, rate)
    step = -(energies + factors * slopes + _dots(ends, tail)) / (slopes + _dots(ends, tail_rate))
    rate *= factors + step
    stress += rate
    del rate  # fresh memory is slow
    stress[pencil.tail_rows] = stress.take(pencil.tail_rows, 0) + tail + step * tail_rate
    return factors + step, stress, energies


def _ascending(factors: np.ndarray, vectors: np.ndarray) -> Modes:
    order = np.argsort(factors)
    return factors[order], vectors[:, order]


def _dots(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return (left.T @ right).diagonal()  # for few columns, far quicker than a sum of products


def _errors(pencil: Pencil, stress: np.ndarray, energies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each residual's size in the energy norm, relative to its mode's, and the deflection that it causes."""
    residuals = pencil.collect @ stress
    deflections = pencil.solve_start(residuals)
    return np.sqrt(abs(_dots(residuals, deflections) / energies)), deflections


def _new_directions(pencil: Pencil, vectors: np.ndarray, more: np.ndarray) -> np.ndarray:
    basis = orthonormal(pencil, vectors)
    forces = pencil.base @ (pencil.expand @ basis)
    for _ in range(2):
        more = more - basis @ (forces.T @ (pencil.expand @ more))
    return more


def orthonormal(pencil: Pencil, vectors: np.ndarray) -> np.ndarray:
    """A basis of the same span, of unit energy, without what is dependent."""
    for _ in range(2):
        coordinates = pencil.expand @ vectors
        products = coordinates.T @ (pencil.base @ coordinates)
        real = np.flatnonzero(products.diagonal() > 0)
        if not len(real):
            return vectors[:, :0]
        scale = 1 / np.sqrt(products.diagonal()[real])
        sizes, turn = eigh(products[np.ix_(real, real)] * scale * scale[:, None])
        keep = sizes > 1e-13 * sizes[-1]
        vectors = (vectors[:, real] * scale) @ (turn[:, keep] / np.sqrt(sizes[keep]))
    return vectors


def _best_in_span(pencil: Pencil, vectors: np.ndarray, modes: int, ceiling: float) -> Modes:
    """Rayleigh-Ritz. Each factor in turn comes from tangents to K(λ), which close in on it from above."""
    basis = orthonormal(pencil, vectors)
    coordinates = pencil.expand @ basis
    # Sorted into rough modes first, or a very low factor would drown the digits of the others.
    sizes, turn = np.linalg.eigh(coordinates.T @ (pencil.scaled @ coordinates))
    basis = basis @ turn[:, np.argsort(-abs(sizes))]
    coordinates = pencil.expand @ basis
    base, scaled = (coordinates.T @ (matrix @ coordinates) for matrix in (pencil.base, pencil.scaled))
    tails = coordinates[pencil.tail_rows]

    def tangent_modes(at: float) -> Modes:
        tail, rate = (column[:, 0] for column in pencil.tail(np.array([at])))
        inverses, turn = eigh(
            -scaled - (tails.T * rate) @ tails, base + (tails.T * (tail - at * rate)) @ tails
        )
        return 1 / np.maximum(inverses[::-1], 1e-300), turn[:, ::-1]

    factors: list[float] = []
    columns: list[np.ndarray] = []
    at = 0.0
    values, turn = tangent_modes(at) if basis.shape[1] else (np.zeros(0), basis[:0])
    for k in range(len(values)):
        change = np.inf
        for _ in range(50 if len(tails) else 0):
            distance = abs(min(values[k], ceiling) - at)
            if distance <= 1e-11 * at or change / 2 < distance < 1e-7 * at:  # or only round-off is left
                break
            at, change = min(values[k], ceiling), distance
            values, turn = tangent_modes(at)
        if values[k] >= ceiling or wanted_count(np.array([*factors, values[k]]), modes) == k:
            break
        factors.append(values[k])
        columns.append(basis @ turn[:, k])
    return _ascending(np.array(factors), np.array(columns).reshape(len(factors), pencil.size).T)
