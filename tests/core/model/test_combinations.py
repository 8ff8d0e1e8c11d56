import numpy as np
import pytest
from sidesway.core.model.combinations import factored_sum


@pytest.mark.parametrize("number", [float, np.float64])
def test_a_sum_of_cases_is_written_with_signs(number):
    terms = ("Wind", -1.5), ("Dead", 1), ("Snow", 0), ("Live", -1)
    assert factored_sum((name, number(factor)) for name, factor in terms) == "−1.5 × Wind + Dead − Live"
