import numpy as np
import pytest
from scipy.sparse import csr_array
from sidesway.core.linalg.banded import BandedFactors, as_band, banded_pivots
from sidesway.core.linalg.factors import pivots_of


def shuffled_band(seed, size, width, negative):
    """A symmetric matrix with so many negative eigenvalues."""
    random = np.random.default_rng(seed)
    matrix = np.triu(np.tril(random.standard_normal((size, size))), 1 - width)
    matrix += matrix.T
    values = np.linalg.eigvalsh(matrix)
    shift = np.convolve([values[0] - 1, *values, values[-1] + 1], [0.5, 0.5], "valid")[negative]
    order = random.permutation(size)
    return (matrix - shift * np.eye(size))[np.ix_(order, order)]


@pytest.mark.parametrize(("size", "width"), [(1, 1), (7, 1), (7, 7), (60, 2), (200, 30), (300, 70)])
@pytest.mark.parametrize("negative", [0, 1, 2, 7])
def test_banded_pivots_are_those_of_gaussian_elimination(size, width, negative):
    negative = min(negative, size)
    matrix = shuffled_band(size + negative, size, width, negative)
    band = as_band(csr_array(matrix))
    pivots = banded_pivots(band)
    rest, expected = matrix[np.ix_(band.order, band.order)], []
    while len(rest):
        expected.append(rest[0, 0])
        rest = rest[1:, 1:] - np.outer(rest[0, 1:], rest[0, 1:]) / rest[0, 0]
    assert pivots[band.order] == pytest.approx(expected, rel=1e-7)
    assert (pivots < 0).sum() == negative


@pytest.mark.parametrize("negative", [5, 40, 41, 250])
def test_the_inertia_is_right_however_many_pivots_are_negative(negative):
    assert (pivots_of(csr_array(shuffled_band(1, 450, 12, negative))) < 0).sum() == negative


def test_the_work_of_loads_is_that_of_a_dense_solve():
    matrix, loads = shuffled_band(3, 60, 5, 0), np.random.default_rng(0).standard_normal((60, 3))
    expected = (loads * np.linalg.solve(matrix, loads)).sum(0)
    assert BandedFactors(as_band(csr_array(matrix))).work(loads) == pytest.approx(expected)
