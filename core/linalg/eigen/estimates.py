"""First estimates of the lowest modes, from the pencil without its tail: (start + λ rate) x = 0.

The Lanczos iteration is written out here because it must hand back whatever it has after a set number of
steps, leave out modes already known, and be open to cancelling; ARPACK offers none of these.
"""

from collections.abc import Callable
from math import ceil, log10, sqrt
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError, eigh, get_blas_funcs, get_lapack_funcs

from ...progress import Progress
from ..factors import Singular, SymmetricFactors
from ..sparse import EPSILON, Matrix
from .pencil import Pencil

NEAR = 2e-3  # modes this close above the last wanted one are kept with it
SPARE = 24  # at most so many of them
_DENSE = 100
_SLOW_STEP = 50_000  # unknowns, above which a user should not wait many steps to cancel

# NumPy's temporaries and SciPy's wrappers cost as much as this work itself.
_add_multiple: Any = get_blas_funcs("axpy", dtype=float)
_tridiagonal_modes: Any = get_lapack_funcs("stev", dtype=float)

Solve = Callable[[np.ndarray], np.ndarray]


def wanted_count(factors: np.ndarray, modes: int) -> int:
    """How many of these ascending factors are kept."""
    if len(factors) <= modes:
        return len(factors)
    return min(int(np.searchsorted(factors, factors[modes - 1] * (1 + NEAR))), modes + SPARE)


def estimate(
    pencil: Pencil,
    modes: int,
    ceiling: float,
    progress: Progress,
    known: np.ndarray | None = None,
    push: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Upper bounds on the lowest positive factors, ascending, and their vectors as columns.

    Modes above `ceiling` are not worth converging, and those in the span of `known` are left out.
    `push` is a load that deflects the pencil in about the sum of the wanted modes, which saves steps.
    """
    if pencil.size <= _DENSE and known is None:
        return _dense(pencil, modes)
    shift, matrix, solve = 0.0, pencil.start, pencil.solve_start
    steps, fewest = 40 + 5 * modes, 2 * modes + 6
    if push is not None and push.any():
        seed = solve(push)
    else:
        random = np.random.default_rng(0 if known is None else 1 + known.shape[1])
        seed, fewest = (
            solve(np.sqrt(abs(matrix.diagonal())) * random.standard_normal(pencil.size)),
            fewest + 4,
        )
    for last in (False, False, True):
        lanczos = _Lanczos(pencil, matrix, solve, steps, known)
        inverses, vectors, converged = lanczos.run(seed, modes, fewest, 1 / (ceiling - shift), progress)
        factors = shift + 1 / inverses
        # With fewer modes than were asked for, the count is the judge of whether that is all.
        if last or (converged and len(factors)):
            break
        # A shift to just below the first mode spreads crowded modes, and tames the negative factors.
        shift, matrix, solve = _shifted(
            pencil, min(factors[:1].min(initial=np.inf), ceiling), shift, progress
        )
        seed = vectors.sum(1) if len(factors) else seed
        steps += steps // 2
    return factors, vectors


def _dense(pencil: Pencil, modes: int) -> tuple[np.ndarray, np.ndarray]:
    nothing = np.zeros(0), np.zeros((pencil.size, 0))
    if not pencil.size:
        return nothing
    try:
        inverses, vectors = eigh(-pencil.rate.toarray(), pencil.start.toarray())
    except LinAlgError:
        return nothing
    order = np.flatnonzero(inverses > 1e-14 * abs(inverses).max())[::-1]
    order = order[: wanted_count(1 / inverses[order], modes)]
    return 1 / inverses[order], vectors[:, order]


def _shifted(pencil: Pencil, above: float, old: float, progress: Progress) -> tuple[float, Matrix, Solve]:
    """A shift below every positive factor, as its matrix's being positive definite shows."""
    for fraction in (0.97, 0.7, *0.25 ** np.arange(1, 30)):
        progress("Estimating the modes")
        shift = old + fraction * (above - old)
        matrix = pencil.start + shift * pencil.rate
        try:
            factors = SymmetricFactors(matrix)
            if (factors.pivots() > 0).all():
                return shift, matrix, factors.solve
        except Singular:
            continue
    return 0.0, pencil.start, pencil.solve_start


def _tridiagonal(main: np.ndarray, side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if 1 < len(main) < 50:  # beyond which the QR method is slow
        values, vectors, failed = _tridiagonal_modes(main, side)
        if not failed:
            return values, vectors
    return np.linalg.eigh(np.diag(main) + np.diag(side, -1))


class _Lanczos:
    """On −matrix⁻¹ rate, in the inner product of `matrix`, with periodic reorthogonalisation."""

    def __init__(
        self, pencil: Pencil, matrix: Matrix, solve: Solve, steps: int, known: np.ndarray | None
    ) -> None:
        self._pencil, self._matrix, self._solve = pencil, matrix, solve
        self._skip = 0 if known is None else known.shape[1]
        self._steps = min(steps, pencil.size - self._skip)
        self._basis = np.empty((self._skip + self._steps + 1, pencil.size))
        if known is not None and self._skip:
            sizes, turn = eigh(known.T @ (matrix @ known))
            self._basis[: self._skip] = (known @ (turn / np.sqrt(abs(sizes)))).T

    def _append(self, row: int, vector: np.ndarray) -> float:
        """Store `vector`, which is changed, as a unit vector orthogonal to the rest; give its length."""
        earlier = self._basis[:row]
        for _ in range(3):
            force = self._matrix @ vector
            overlap, before = earlier.dot(force), vector.dot(force)
            vector -= overlap.dot(earlier)
            if (square := before - overlap.dot(overlap)) > 0.5 * before:
                np.multiply(vector, 1 / (length := sqrt(square)), out=self._basis[row])
                return length
        return 0.0

    def run(
        self, seed: np.ndarray, modes: int, check: int, floor: float, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray, bool]:
        """The largest eigenvalues, descending, their vectors, and whether those above `floor` converged.

        They are first looked at after `check` steps.
        """
        basis, skip, rate = self._basis, self._skip, self._pencil.rate
        main, side = np.zeros(self._steps), np.zeros(self._steps)
        values, turn, done, converged = np.zeros(0), np.zeros((0, 0)), 0, True
        if self._steps > 0 and self._append(skip, seed.copy()):
            length = largest = 0.0
            # `drift` estimates the loss of orthogonality, which is mended before it could show in a mode.
            drift = fresh = max(self._pencil.resolution / 100, EPSILON)
            allowed, owed = 0.0 if skip else self._pencil.tolerance, False
            for step in range(self._steps):
                row, done = skip + step, step + 1
                if self._pencil.size > _SLOW_STEP:
                    progress("Estimating the modes")
                force = rate @ basis[row]
                vector, own = self._solve(force), force.dot(basis[row])
                vector = _add_multiple(basis[row], vector, a=-own)
                if step:
                    vector = _add_multiple(basis[row - 1], vector, a=-length)
                length = sqrt(max(vector.dot(force), 0.0))
                largest = max(largest, abs(own), length)
                drift *= 2 * largest / length if length > 1e-3 * largest else np.inf
                if drift < allowed and not owed:
                    np.multiply(vector, 1 / length, out=basis[row + 1])
                else:  # two in a row, since the recurrence carries both on
                    length, drift, owed = self._append(row + 1, vector), fresh, not owed
                main[step], side[step] = -own, -length
                spent = length <= 1e-14 * largest
                if spent or done >= check or done == self._steps:
                    progress("Estimating the modes")
                    values, turn, digits = self._ritz(main[:done], side[:done], modes, floor)
                    converged = not digits or spent
                    if spent or (converged and len(values) >= modes):
                        break
                    check = done + max(min(digits, 6), done // 10, 2)  # a step seldom gains a digit
        return values, basis[skip : skip + done].T @ turn, converged

    def _ritz(
        self, main: np.ndarray, side: np.ndarray, modes: int, floor: float
    ) -> tuple[np.ndarray, np.ndarray, int]:
        """The wanted eigenvalues and vectors of the tridiagonal matrix, and how many digits they lack."""
        values, turn = _tridiagonal(main, side[:-1])
        values, turn = values[::-1], turn[:, ::-1]
        kept = wanted_count(1 / values[values > 1e-14 * max(values[0], -values[-1])], modes)
        values, turn = values[:kept], turn[:, :kept]
        error = abs(side[-1] * turn[-1])
        excess = (error / (0.3 * self._pencil.tolerance * values))[values + 10 * error >= floor]
        return values, turn, ceil(log10(excess.max(initial=1)))
