"""Assembles each member's elements, and finds the least factor at which K − factor × S is not definite."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh
from scipy.linalg.lapack import dsygvx  # pyright: ignore[reportAttributeAccessIssue]

from ...linalg.factors import Singular, SymmetricFactors
from ...linalg.sparse import Matrix, from_entries

_MOST_DENSE = 300  # DOFs; beyond them sparse matrices are faster
_NEGLIGIBLE = 1e-12  # of the greatest term of S: a smaller eigenvalue is round-off
_BRACKET = 1e-10
_KRYLOV = 14  # vectors

Solve = Callable[[np.ndarray], np.ndarray]


def first_modes(
    matrices: np.ndarray, diagonal: np.ndarray, dofs: np.ndarray, size: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each member's factor and mode. The factor is 0 if K is not definite, and infinite if there is none.

    `matrices` holds K and S of each element, (2, members, elements, functions, functions). `dofs`, the
    elastic `diagonal` and the modes are (members, elements, functions). A mode has unit energy in K.
    """
    count = len(dofs)
    rows = dofs + size * np.arange(count)[:, None, None]
    scale = np.bincount(rows.ravel(), diagonal.ravel())[rows] ** -0.5
    matrices *= scale[..., None] * scale[..., None, :]
    factors, modes = np.zeros(count), np.zeros((count, size))
    if size <= _MOST_DENSE:
        places = (rows[..., None] * size + dofs[..., None, :]).ravel()
        stiffness, softening = (
            np.bincount(places, matrix.ravel(), count * size**2).reshape(count, size, size)
            for matrix in matrices
        )
        for index in range(count):
            factors[index], modes[index] = _dense(stiffness[index], softening[index])
    else:
        for index in range(count):
            factors[index], modes[index] = _sparse(
                *(_assemble(matrix, dofs[index], size) for matrix in matrices[:, index])
            )
    return factors, modes.ravel()[rows] * scale


def _dense(stiffness: np.ndarray, softening: np.ndarray) -> tuple[float, np.ndarray | float]:
    size = len(stiffness)
    values, vectors, found, _, info = dsygvx(softening.T, stiffness.T, uplo="L", range="I", il=size, iu=size)
    if info > size:  # the stiffness is not positive definite
        return 0.0, 0.0
    if info or not found:  # bisection can fail on a cluster of equal values
        values, vectors = eigh(softening, stiffness, lower=False)
        values, vectors = values[-1:], vectors[:, -1:]
    if values[0] > _NEGLIGIBLE * abs(softening).max() > 0:
        return 1 / values[0], vectors[:, 0]
    return np.inf, 0.0


def _assemble(matrix: np.ndarray, dofs: np.ndarray, size: int) -> Matrix:
    return from_entries([(dofs[:, :, None], dofs[:, None, :], matrix)], (size, size))


def _sparse(stiffness: Matrix, softening: Matrix) -> tuple[float, np.ndarray | float]:
    """Brackets the factor: a definite matrix bounds it from below, and a Ritz value from above."""
    if (solve := _definite(stiffness)) is None:
        return 0.0, 0.0
    if not softening.count_nonzero():
        return np.inf, 0.0
    ceiling = 1 / (_NEGLIGIBLE * abs(softening.data).max())
    low, high = 0.0, ceiling
    mode = np.random.default_rng(0).standard_normal(softening.shape[0])
    while True:
        value, mode = _ritz(stiffness, softening, solve, mode)
        hopeful = value * high > 1 or high == ceiling
        high = 1 / value if value * high > 1 else high
        if high - low <= 2 * _BRACKET * high:
            return (high, mode) if high < ceiling else (np.inf, 0.0)
        trial = high * (1 - _BRACKET) if hopeful else _between(low, high)
        while (closer := _definite(stiffness - trial * softening)) is None:
            high, trial = trial, _between(low, trial)
            if high - low <= 2 * _BRACKET * high:
                return high, mode
        low, solve = trial, closer


def _between(low: float, high: float) -> float:
    return high * max(low / high, 1e-2) ** 0.5


def _definite(matrix: Matrix) -> Solve | None:
    """The matrix's solver, if it is positive definite."""
    try:
        factors = SymmetricFactors(matrix)
        return factors.solve if (factors.pivots() > 0).all() else None
    except Singular:
        return None


def _ritz(stiffness: Matrix, softening: Matrix, solve: Solve, vector: np.ndarray) -> tuple[float, np.ndarray]:
    """The greatest Ritz value of S against K and its vector, in the Krylov space of inverse iteration."""
    basis = vector[:, None] / np.linalg.norm(vector)
    for _ in range(_KRYLOV):
        basis = np.linalg.qr(np.column_stack([basis, solve(softening @ basis[:, -1])]))[0]
    values, vectors = eigh(basis.T @ (softening @ basis), basis.T @ (stiffness @ basis))
    return values[-1], basis @ vectors[:, -1]
