"""The lowest real roots of (start + λ rate) x = 0, for unsymmetric matrices. No count holds.

They are the eigenvalues (high − low) / (λ − low) that exceed 1, found by block Arnoldi iteration. ARPACK
needs to be told how many there are, and fails in the cluster at zero if there are fewer, or none.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...errors import Unresolved
from ...progress import Progress
from ..factors import GeneralFactors
from ..sparse import Matrix, diagonal

_DENSE = 120
_REAL = 1e-6  # round-off splits a double root into a complex pair by about this much
_RESIDUAL = 1e-10  # of the largest eigenvalue
_FEWEST_STEPS, _MOST_VECTORS = 16, 600


def real_roots(
    start: Matrix, rate: Matrix, wanted: int, span: tuple[float, float], progress: Progress
) -> tuple[np.ndarray, np.ndarray, float]:
    """Up to `wanted` roots within `span`, ascending; their vectors; and the λ up to which it looked."""
    (low, high), size = span, start.shape[0]
    scale = diagonal(1 / np.sqrt(abs(start.diagonal()) + low * abs(rate.diagonal())))
    factors = GeneralFactors(scale @ (start + low * rate) @ scale, symmetric_pattern=True, threshold=0.1)
    push = -(high - low) * (scale @ rate @ scale)

    def step(vectors: np.ndarray) -> np.ndarray:
        progress("Finding the real factors")
        return factors.solve(push @ vectors)

    random = np.random.default_rng(0)
    seeds = np.eye(size) if size <= _DENSE else step(random.standard_normal((size, min(wanted, 8) + 1)))
    for basis, images in _krylov_spaces(step, seeds, _MOST_VECTORS + 6 * wanted):
        values, turn = np.linalg.eig(small := basis.T @ images)
        sizes = np.real(values)
        real = np.flatnonzero((abs(np.imag(values)) <= _REAL * sizes) & (sizes >= 1))
        real = real[np.argsort(-sizes[real], kind="stable")][:wanted]
        last = sizes[real[-1]] if len(real) == wanted else 1.0
        # Those on the way count too: a rough complex pair may yet turn out to be two real roots.
        residuals = np.linalg.norm((images - basis @ small) @ turn[:, sizes >= 0.9 * last], axis=0)
        if (residuals <= _RESIDUAL * abs(values).max(initial=0)).all():
            shapes = basis @ (np.real(turn[:, real]) + np.imag(turn[:, real]))  # two from a split pair
            return low + (high - low) / sizes[real], scale @ shapes, float(low + (high - low) / last)
    raise Unresolved


def _krylov_spaces(
    step: Callable[[np.ndarray], np.ndarray], block: np.ndarray, most: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Ever larger orthonormal bases, each with what `step` makes of it."""
    basis = images = np.zeros((len(block), 0))
    steps, check = 0, _FEWEST_STEPS
    while basis.shape[1] < most:
        for least in (1e-13 * np.linalg.norm(block), 0.5):  # twice, since the first magnifies round-off
            block, sizes, _ = np.linalg.svd(block - basis @ (basis.T @ block), full_matrices=False)
            block = block[:, sizes > least]
        if not block.size:
            break
        basis, block = np.hstack([basis, block]), step(block)
        images, steps = np.hstack([images, block]), steps + 1
        if steps == check:
            yield basis, images
            check += check // 2
    yield basis, images
