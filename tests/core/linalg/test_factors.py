import numpy as np
import pytest
from scipy.sparse import csr_array
from sidesway.core.linalg.factors import (
    GeneralFactors,
    SymmetricFactors,
    definite_factors,
    pivots_of,
    stable_factors,
)

UNSYMMETRIC = csr_array([[4.0, 1.0], [-2.0, 3.0]])


@pytest.mark.parametrize("factorise", [SymmetricFactors, definite_factors, stable_factors, pivots_of])
def test_what_needs_symmetry_refuses_a_matrix_without_it(factorise):
    with pytest.raises(ValueError, match="not symmetric"):
        factorise(UNSYMMETRIC)


@pytest.mark.parametrize("symmetric_pattern", [False, True])
def test_general_factors_solve_it_and_offer_no_inertia(symmetric_pattern):
    factors = GeneralFactors(UNSYMMETRIC, symmetric_pattern=symmetric_pattern)
    assert factors.solve(np.array([6.0, 4.0])) == pytest.approx([1, 2])
    assert factors.solve(UNSYMMETRIC.toarray()) == pytest.approx(np.eye(2))
    assert not hasattr(factors, "pivots")
