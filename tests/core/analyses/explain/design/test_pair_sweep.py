"""A rigid mast of height h tips at P = k h. A guy at α from horizontal gives k = EA cos²α sin α / h.

That is greatest at tan α = 1/√2. With the volume V = 2 A h / sin α of two guys held, each gives
P = E V sin²α cos²α / 2h, which is greatest at 45°.
"""

from dataclasses import replace as with_fields
from math import atan, degrees, sqrt

import numpy as np
import pytest
from frames import example
from msgspec.structs import replace
from sidesway.core import LoadCase, ModelError, SelfWeight, static
from sidesway.core.analyses.explain.design.parameters import Parameter, parameters
from sidesway.core.analyses.explain.design.sweep import sweep

MODULUS, AREA, HEIGHT, PUSH = 200e6, 2e-5, 6.0, 100.0
ANCHORS = Parameter("pair", "distance", ("A", "C"))
AT_CONSTANT_VOLUME = with_fields(ANCHORS, constant_volume=True)


def test_two_ties_of_which_one_acts_are_best_at_35_degrees():
    frame = example("guyed-mast")
    mast, *guys = frame.members
    frame = replace(frame, members=(mast, *(replace(guy, kind="tie") for guy in guys)))
    assert parameters(frame, {"A", "C"})[0] == ANCHORS
    swept = sweep(frame, ANCHORS, ANCHORS.default_range(frame))
    assert swept.peak.value == pytest.approx(2 * sqrt(2) * HEIGHT, abs=2e-3)
    assert swept.peak.lowest == pytest.approx(MODULUS * AREA * 2 / sqrt(27) / PUSH, rel=1e-5)
    best = pytest.approx(degrees(atan(1 / sqrt(2))), abs=0.01)
    assert ANCHORS.angles(frame, swept.peak.value) == {"left guy": best, "right guy": best}


def test_two_bars_of_constant_volume_are_best_at_45_degrees():
    frame = example("guyed-mast")
    swept = sweep(frame, AT_CONSTANT_VOLUME, (2, 30))
    angle, volume = np.arctan(2 * HEIGHT / swept.values), 2 * AREA * 7.5
    assert swept.factors(0) == pytest.approx(MODULUS * volume * np.sin(2 * angle) ** 2 / 4 / HEIGHT / PUSH)
    assert swept.peak.value == pytest.approx(2 * HEIGHT, abs=2e-3)


def test_a_pair_moves_along_its_own_line_and_cannot_cross():
    frame, sloping = example("guyed-mast"), Parameter("pair", "distance", ("A", "D"))
    assert sloping.applied(frame, 15).coordinates[[0, 3]].tolist() == [[-6.75, -3], [2.25, 9]]
    with pytest.raises(ModelError, match="must be above zero"):
        sloping.applied(frame, -1)


def test_springs_have_no_volume_to_hold():
    with pytest.raises(ModelError, match="no volume"):
        sweep(example("rigid-mast"), AT_CONSTANT_VOLUME, (2, 10))


def test_haunched_catalogue_sections_keep_their_weight_and_proportions_but_not_their_names():
    frame = example("haunched-portal")
    apex = max(frame.nodes, key=lambda node: node.y)
    raised = Parameter("joint", "y", (apex.id,), constant_volume=True).applied(frame, apex.y + 4)

    def weight(frame):
        alone = replace(frame, load_cases=(LoadCase("G", (SelfWeight(),)),), combinations=())
        return static(alone).reactions[:, 1].sum()

    assert weight(raised) == pytest.approx(weight(frame))
    ((old, new),) = [pair for pair in zip(frame.sections, raised.sections, strict=True) if pair[0] != pair[1]]
    assert new.id == f"{old.id} scaled"
    ratio = new.A / old.A
    assert [new.I / old.I, new.shape.h / old.shape.h] == pytest.approx([ratio**2, sqrt(ratio)])
