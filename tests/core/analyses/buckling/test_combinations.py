"""Combinations that are solved together, against each solved by itself."""

import numpy as np
import pytest
from frames import case
from msgspec.structs import replace
from random_frames import random_frame
from sidesway.core import (
    Combination,
    LineLoad,
    LoadCase,
    Member,
    ModelError,
    NodalLoad,
    Node,
    SelfWeight,
    Support,
    buckle,
)
from sidesway.core.analyses.buckling.combinations import buckle_each
from sidesway.core.analyses.buckling.search_range import clamped_bound, leaned_shapes, sway_bound
from sidesway.core.fem.prepared import PreparedModel
from steelwork import steelwork


def with_mixes(frame):
    one, *_, other = (each.id for each in (frame.load_cases * 2)[: max(len(frame.load_cases), 2)])
    mixes = (
        Combination("both", {one: 1.35, other: 1.5}),
        Combination("reversed", {one: 1.0, other: -0.7}),
        Combination("held", {one: 0.3, other: 1.0}, held=(one,)),
        Combination("far too much held", {one: 1e7, other: 1.0}, held=(one,)),
        Combination("nothing grows", {one: 0.01}, held=(one,)),
    )
    return replace(frame, combinations=mixes)


def assert_as_alone(frame, modes):
    results = dict(buckle_each(frame, modes))
    assert list(results) == [each.id for each in frame.combinations]
    for name, shared in results.items():
        if isinstance(shared, ModelError):
            with pytest.raises(type(shared)) as refusal:
                buckle(frame, modes, load=name)
            assert str(refusal.value) == str(shared)
            continue
        alone = buckle(frame, modes, load=name)
        assert shared.factors == pytest.approx(alone.factors, rel=1e-9)
        assert (shared.warnings, shared.slack, shared.scaling) == (alone.warnings, alone.slack, alone.scaling)
        assert (shared.count and shared.count.modes) == (alone.count and alone.count.modes)
    return results


@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize("make", [random_frame, steelwork])
def test_superposed_cases_give_what_separate_solves_do(make, seed):
    assert_as_alone(with_mixes(make(seed)), 2)


def test_a_mode_that_the_neighbour_lacks_is_not_missed():
    """A pinned strut stands apart from a large frame, and only one combination loads it."""
    frame = case("frame-40x12")
    like, floors = frame.members[0], frame.load_cases[0]
    beams = [
        m.id
        for m, y in zip(frame.members, frame.coordinates[frame.connectivity, 1], strict=True)
        if y[0] == y[1]
    ]
    frame = replace(
        frame,
        nodes=(*frame.nodes, Node("foot", -9.0, 0.0), Node("head", -9.0, 5.0)),
        members=(*frame.members, Member("strut", ("foot", "head"), "beam", like.section, like.material)),
        supports=(
            *frame.supports,
            Support("foot", "fixed", "fixed", "free"),
            Support("head", "fixed", "free", "free"),
        ),
    )
    euler = PreparedModel(frame).structure.euler_load[-1]
    frame = replace(
        frame,
        load_cases=(
            LoadCase("dead", (*floors.loads, SelfWeight())),
            LoadCase("live", tuple(LineLoad(beam, qy=-20.0) for beam in beams[::3])),
            LoadCase("strut", (NodalLoad("head", fy=-euler),)),
        ),
        combinations=(
            Combination("first", {"dead": 1.0, "live": 0.2}),
            Combination("held", {"dead": 1.0, "live": 1.0}, held=("dead",)),
            Combination("both", {"live": 0.5, "strut": 10.0}),
            Combination("strut alone", {"strut": 1.0}),
            Combination("frame again", {"live": 1.0}),
        ),
    )
    results = assert_as_alone(frame, 2)
    assert results["both"].factors[0] == pytest.approx(0.1, rel=1e-9)
    assert results["strut alone"].factors == pytest.approx(np.array([1.0, 4.0]), rel=1e-9)


def test_leaning_bands_bound_the_factors_of_a_tall_frame_closely():
    model = PreparedModel(frame := case("frame-40x12"))
    forces, basis = model.ties.at(0.0).forces, model.elastic.basis(model.structure.all_links)
    fifth = buckle(frame, 5, "fe", elements=1).factors[-1]
    assert (
        fifth
        < sway_bound(basis, forces, leaned_shapes(basis, forces, 5))[0]
        < clamped_bound(model.structure, forces, 5) / 10
    )
