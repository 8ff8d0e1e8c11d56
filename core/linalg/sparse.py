"""Building sparse matrices."""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array

Matrix = Any  # SciPy's sparse arrays and SuperLU objects have no usable type hints
EPSILON = float(np.finfo(float).eps)
_BLANK = vars(csr_array((1, 1)))
_SCATTER = np.random.default_rng(0).standard_normal(8192)
_SCATTER.flags.writeable = False


def scatter(size: int) -> np.ndarray:
    """Normal random numbers, always the same. Read-only, and ready made, as seeding is slow."""
    return _SCATTER[:size] if size <= len(_SCATTER) else np.random.default_rng(0).standard_normal(size)


def _compressed(values: np.ndarray, columns: np.ndarray, starts: np.ndarray, width: int) -> Matrix:
    """A CSR matrix. SciPy's checks cost more than a product with it, so a blank one is filled in."""
    matrix: Matrix = object.__new__(csr_array)
    vars(matrix).update(_BLANK, _shape=(shape := (len(starts) - 1, int(width))))
    if matrix.shape != shape:  # `_shape` is not public, so it may go
        return csr_array((values, columns, starts), shape)
    matrix.data = np.ascontiguousarray(values)
    matrix.indices, matrix.indptr = (np.ascontiguousarray(each, np.int32) for each in (columns, starts))
    return matrix


def from_entries(entries: Iterable[tuple[Any, Any, Any]], shape: tuple[int, int]) -> Matrix:
    """The sum of (rows, columns, values) triples, whose three arrays broadcast together."""
    triples = [(triple, np.broadcast(*triple)) for triple in entries]
    size, start = sum(spread.size for _, spread in triples), 0
    rows, columns, values = arrays = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)
    for triple, spread in triples:
        for array, part in zip(arrays, triple, strict=True):
            array[start : start + spread.size].reshape(spread.shape)[...] = part
        start += spread.size
    keep = values != 0
    return coo_array((values[keep], (rows[keep], columns[keep])), shape).tocsr()


def symmetric(main: np.ndarray, below: Sequence[tuple[Any, Any, Any]]) -> Matrix:
    """From its diagonal, and (rows, columns, values) triples that are mirrored above it.

    No place may occur twice, nor a row or a column within one triple.
    """
    places = np.zeros((len(main), 2 * len(below) + 1), np.int32)
    entries = np.zeros(places.shape)
    places[:, len(below)], entries[:, len(below)] = np.arange(len(main)), main
    for slot, (rows, columns, values) in enumerate(below):
        places[:, slot][rows], entries[:, slot][rows] = columns, values
        places[:, -1 - slot][columns], entries[:, -1 - slot][columns] = rows, values
    starts = np.arange(len(main) + 1) * places.shape[1]
    return _without_zeros(_compressed(entries.ravel(), places.ravel(), starts, len(main)))


def _without_zeros(matrix: Matrix) -> Matrix:
    matrix.eliminate_zeros()
    return matrix


def from_rows(columns: np.ndarray, values: np.ndarray, width: int) -> Matrix:
    """One row for each along the last axis. Quicker than `from_entries`, but no column may occur twice."""
    places = np.empty(values.shape, np.int32)
    places[...] = columns
    starts = np.arange(prod(values.shape[:-1]) + 1, dtype=np.int32) * values.shape[-1]
    return _without_zeros(_compressed(values.flatten(), places.ravel(), starts, width))


def adjacency(pairs: np.ndarray, size: int) -> Matrix:
    """The symmetric graph whose edges are `pairs`, (edges, 2)."""
    one, other = pairs.T.astype(np.int64)
    keys = np.sort(np.concatenate([[-1], one * size + other, other * size + one]))
    tails, heads = np.divmod(keys[1:][keys[1:] != keys[:-1]], size)  # each edge once, as csgraph needs
    starts = np.zeros(size + 1, np.int32)
    starts[1:] = np.bincount(tails, minlength=size).cumsum()
    return _compressed(np.ones(len(heads)), heads, starts, size)


def diagonal(values: np.ndarray) -> Matrix:
    steps = np.arange(len(values) + 1, dtype=np.int32)
    return _compressed(values, steps[:-1].copy(), steps, len(values))


def selection(rows: np.ndarray, values: np.ndarray, height: int) -> Matrix:
    """With one entry in each column, in these ascending rows."""
    starts = np.zeros(height + 1, np.int32)
    starts[rows + 1] = 1
    columns = np.arange(len(rows), dtype=np.int32)
    return _compressed(values, columns, starts.cumsum(dtype=np.int32), len(rows))


def selected(matrix: Matrix, chosen: Matrix) -> Matrix:
    """`matrix` @ `chosen`, for a `selection`."""
    rows = chosen.indptr[1:] > chosen.indptr[:-1]
    scale = np.zeros(len(rows))
    scale[rows] = chosen.data
    columns = matrix.indices.astype(np.intp)
    parts = matrix.data * scale[columns], chosen.indptr[columns], matrix.indptr.copy()
    return _without_zeros(_compressed(*parts, chosen.shape[1]))


def extended(matrix: Matrix, corner: np.ndarray) -> Matrix:
    """The block-diagonal matrix of `matrix` and diag(`corner`)."""
    if not len(corner):
        return matrix
    steps = np.arange(len(corner), dtype=np.int32)
    columns = matrix.shape[1]
    parts = (
        np.concatenate([matrix.data, corner]),
        np.concatenate([matrix.indices, columns + steps]),
        np.concatenate([matrix.indptr, matrix.nnz + 1 + steps]),
    )
    return _compressed(*parts, columns + len(corner))


def with_values(matrix: Matrix, values: np.ndarray) -> Matrix:
    """Other values in the same places. It shares no array, since SciPy may sort a matrix in place."""
    return _compressed(values, matrix.indices.copy(), matrix.indptr.copy(), matrix.shape[1])


def rows_scaled(rows: Matrix, weights: np.ndarray) -> Matrix:
    """diag(weights) rows."""
    return with_values(rows, rows.data * weights.repeat(rows.indptr[1:] - rows.indptr[:-1]))


def gram(rows: Matrix, weights: np.ndarray) -> Matrix:
    """rowsᵀ diag(weights) rows."""
    return rows.T.tocsr() @ rows_scaled(rows, weights)


def without_round_off(values: np.ndarray, scale: np.ndarray | float) -> np.ndarray:
    """Zero where a value is only the round-off of terms as large as `scale`."""
    return np.where(abs(values) <= 1e-14 * scale, 0.0, values)
