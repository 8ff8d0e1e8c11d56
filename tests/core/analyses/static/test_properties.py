"""Statics on seeded random frames with every feature mixed."""

from functools import cache

import numpy as np
import pytest
from frames import CLAMP, beam, build
from msgspec.structs import replace
from random_frames import solvable_frames
from sidesway.core import Imperfection, LineLoad, LoadCase, NodalLoad, PointLoad, static
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.fem.prepared import PreparedModel
from textbook import Textbook


@cache
def frames(**options):
    return [frame for _, frame in solvable_frames(30, **options)]


@cache
def small_frames():
    small = (frame for _, frame in solvable_frames(70, ties=False) if len(frame.members) <= 5)
    return [frame for frame in small if "Statics does not" not in str(static(frame).warnings)]


def gentle_factor(analysis):
    return min(analysis.critical_factor or np.inf, 20) / 10


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("index", range(30))
def test_the_whole_frame_and_every_joint_are_in_equilibrium(index, order):
    frame = frames()[index]
    flaw = [None, Imperfection(sway=0.005), Imperfection(mode=1, amplitude=0.01)][index % 3]
    analysis = StaticAnalysis(
        PreparedModel(replace(frame, combinations=(replace(frame.combinations[0], imperfection=flaw),)))
    )
    result = analysis.at(gentle_factor(analysis), order)
    assert result.balance.error < 1e-10

    # Moments only: they need no member axes. A moment placed on a member's very end is part of its diagram.
    members = np.arange(len(frame.members))[:, None]
    on_joints = np.zeros(len(frame.nodes))
    np.add.at(on_joints, frame.connectivity, result.moment.at(members, np.array([0.0, 1.0])) * [1, -1])
    combination = frame.combinations[0]
    for case in frame.load_cases:
        weight = combination.factors[case.id] * (1 if case.id in combination.held else result.factor)
        for load in case.loads:
            if isinstance(load, PointLoad) and load.at in (0, 1):
                member = frame.member_index[load.member]
                if frame.members[member].kind != "bar":
                    on_joints[frame.connectivity[member, int(load.at)]] += weight * load.mz
    assert abs(on_joints + result.reactions[:, 2]).max() <= 1e-9 * abs(result.moment.peak.value).max() + 1e-12


@pytest.mark.parametrize("index", range(12))
def test_peaks_are_true_and_moments_match_the_curvature(index):
    frame = frames()[index]
    analysis = StaticAnalysis(PreparedModel(frame))
    result = analysis.at(gentle_factor(analysis), 2)
    for diagram in (result.moment, result.shear, result.deflection, result.axial):
        values = diagram.outline(2001)[2]
        sampled = np.maximum.reduceat(abs(values).max(1), diagram.cells.first)
        assert abs(diagram.peak.value) == pytest.approx(sampled, abs=1e-5 * sampled.max())
        assert (abs(diagram.peak.value) >= sampled - 1e-9 * sampled.max()).all()
    structure = result.state.structure
    member, at, _ = result.moment.cells.only(structure.beam & ~structure.sheared).quadrature(3)
    curved = structure.bending(member, at) * result.slope.derivative(structure.length).at(member, at)
    assert curved == pytest.approx(
        result.moment.at(member, at), abs=1e-6 * abs(result.moment.peak.value).max()
    )


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("index", range(6))
def test_an_independent_program_agrees(index, order):
    frame = small_frames()[index]
    analysis = StaticAnalysis(PreparedModel(frame))
    factor = gentle_factor(analysis)
    expected = Textbook(frame, 3).displacements(factor, order)
    found = analysis.at(factor, order).nodes
    held = found != 0  # a joint of pinned ends has no rotation of its own
    assert found[held] == pytest.approx(expected[held], abs=1e-7 * abs(expected).max())


@pytest.mark.parametrize("index", range(12))
def test_first_order_flexibility_is_symmetric(index):
    frame = frames(ties=False)[index]
    probes = [(node.id, key) for node in frame.nodes[-2:] for key in ("fx", "fy")]
    cases = [LoadCase(f"{node}{key}", (NodalLoad(node, **{key: 1.0}),)) for node, key in probes]
    frame = replace(frame, load_cases=tuple(cases), combinations=())
    flexibility = np.array([static(frame, load=case.id).nodes[-2:, :2].ravel() for case in cases])
    assert flexibility == pytest.approx(flexibility.T, abs=1e-9 * abs(flexibility).max() + 1e-20)


def continuous_beam(seed):
    """Side loads cannot change its axial forces, which are tension and compression by turns."""
    rng = np.random.default_rng(seed)
    points = dict(zip("ABCD", ((x, 0) for x in np.cumsum(rng.uniform(2, 5, 4))), strict=True))
    members = [
        beam("a", "A", "B"),
        beam("b", "B", "C", foundation=300.0),
        beam("c", "C", "D", ends=(9e3, "continuous")),
    ]
    supports = {"A": CLAMP, "B": {"y": 2e3}, "C": {"y": 4e3}, "D": {"y": "fixed"}}
    axial = [NodalLoad("D", fx=-900.0), NodalLoad("C", fx=2500.0), LineLoad("a", qx=-rng.uniform(300, 600))]
    return lambda *side: static(build(points, members, supports, [*axial, *side]), 2)


@pytest.mark.parametrize("seed", range(5))
def test_side_loads_superpose_and_are_reciprocal_at_fixed_axial_force(seed):
    solve = continuous_beam(seed)
    here, there = np.random.default_rng(seed).random(2)
    one, two, three = (
        PointLoad("a", here, fy=1.0),
        PointLoad("c", there, fy=1.0),
        LineLoad("b", qy=(2.0, -5.0)),
    )
    parts, whole = [solve(load) for load in (one, two, three)], solve(one, two, three)
    member, at = np.arange(3)[:, None], np.linspace(0, 1, 15)
    for field in (
        lambda r: r.moment.at(member, at),
        lambda r: r.shape(15)[..., 1],
        lambda r: r.reactions[:, 1:],
    ):
        assert sum(map(field, parts)) == pytest.approx(field(whole), abs=1e-9 * abs(field(whole)).max())
    assert parts[0].displacement(2, there)[1] == pytest.approx(parts[1].displacement(0, here)[1], rel=1e-8)
