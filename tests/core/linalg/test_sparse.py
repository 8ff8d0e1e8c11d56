"""The matrices that are built without SciPy's checks, against dense ones."""

import numpy as np
import pytest
from sidesway.core.linalg import sparse

VALUES = np.array([[1.0, 0.0], [0.0, 0.0], [2.0, 3.0]])
DENSE = np.array([[0, 0, 1, 0], [0, 0, 0, 0], [3, 0, 0, 2.0]])


def rows():
    return sparse.from_rows(np.array([[2, 2], [0, 1], [3, 0]]), VALUES, 4)


def chosen():
    return sparse.selection(np.array([0, 2]), np.array([5.0, 7.0]), 4)


CASES = {
    "from_rows": (rows, DENSE),
    "no rows": (lambda: sparse.from_rows(np.zeros((0, 2), int), np.zeros((0, 2)), 3), np.zeros((0, 3))),
    "diagonal": (lambda: sparse.diagonal(VALUES[:, 0]), np.diag([1, 0, 2])),
    "selection": (chosen, np.eye(4)[:, [0, 2]] * [5, 7]),
    "selected": (lambda: sparse.selected(rows(), chosen()), DENSE[:, [0, 2]] * [5, 7]),
    "extended": (
        lambda: sparse.extended(rows(), np.array([9.0])),
        np.vstack([np.c_[DENSE, [0] * 3], 9 * np.eye(5)[4]]),
    ),
    "rows_scaled": (lambda: sparse.rows_scaled(rows(), np.arange(3.0)), DENSE * [[0], [1], [2]]),
    "adjacency": (lambda: sparse.adjacency(np.array([[0, 2], [2, 0]]), 3), np.diag([1, 0, 1])[::-1]),
    "symmetric": (
        lambda: sparse.symmetric(
            np.array([1.0, 0, 2]), [(np.array([1, 2]), np.array([0, 1]), np.array([4.0, 5]))]
        ),
        np.array([[1, 4, 0], [4, 0, 5], [0, 5, 2]]),
    ),
}


@pytest.mark.parametrize(("make", "dense"), CASES.values(), ids=CASES)
def test_each_is_sound_and_equals_its_dense_form(make, dense):
    matrix = make()
    matrix.check_format(full_check=True)
    assert np.array_equal(matrix.toarray(), dense)
    assert np.array_equal((matrix.T @ matrix).toarray(), dense.T @ dense)


def test_sorting_a_matrix_leaves_those_made_from_it_alone():
    scaled = sparse.rows_scaled(matrix := rows(), np.ones(3))
    matrix.sort_indices()
    assert np.array_equal(scaled.toarray(), DENSE)
