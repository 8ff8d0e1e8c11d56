import numpy as np
import pytest
from sidesway.core import ModelError
from sidesway.core.model.geometry.segments import near_pairs


def lines(count, spacing):
    heights = spacing * np.arange(count)
    return np.array([[(0.0, y), (1.0, y)] for y in heights])


def test_a_tangle_is_refused_before_its_pairs_are_listed():
    with pytest.raises(ModelError, match="too tangled"):
        near_pairs(lines(20_000, 1e-6), lines(20_000, 1e-6), 1e-9)


def test_as_many_lines_that_lie_apart_are_paired():
    first, second = near_pairs(lines(20_000, 2), lines(20_000, 2), 1e-9)
    assert first.tolist() == second.tolist() == list(range(20_000))
