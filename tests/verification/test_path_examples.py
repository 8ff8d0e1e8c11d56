"""The path examples, followed with the defaults."""

from math import asin, hypot, pi, sin, sqrt

import pytest
from frames import example
from msgspec.structs import replace
from scipy.special import ellipk
from sidesway.core import path


def followed(name, *goal):
    result = path(example(name), *goal)
    assert result.complete
    return result


def test_rigid_strut_rises():
    result = followed("rigid-strut")
    turn = asin(result.until / 4)
    assert result.critical[0].branch == "stable"
    assert result.points[-1].factor == pytest.approx(3 * turn / sin(turn))


def test_propped_strut_falls():
    result = followed("propped-strut")
    assert result.critical[0].branch == "unstable"
    assert result.points[-1].factor == pytest.approx(3 * sqrt(1 - (result.until / 4) ** 2))


def test_elastica():
    assert followed("elastica").critical[0].branch == "stable"
    euler = pi**2 * 210e6 * 1e-10 / 4 / 0.01
    factor = followed("elastica", "B:rz", 2).points[-1].factor
    assert factor == pytest.approx(euler * (2 * ellipk(sin(1) ** 2) / pi) ** 2, rel=1e-3)


def test_two_bar_truss_snaps_through():
    result, length = followed("two-bar-truss"), hypot(2, 0.2)
    now = (4 * length) ** (1 / 3)  # the bars' length at the limit points
    limit = 2 * 210e6 * 3e-3 * sqrt(now**2 - 4) * (1 / now - 1 / length) / 100
    assert [point.factor for point in result.critical] == pytest.approx([limit, -limit], rel=1e-5)


def test_lee_frame():
    """The limit factors are OpenSees' in resources/verification/expected.json, for four times this load."""
    factors = [point.factor / 4 for point in followed("lee-frame", "P:y", -85).critical]
    assert factors == pytest.approx([1.85567, -0.941443], rel=3e-3)


def test_deep_arch():
    """DaDeppo and Schmidt's 8.97 EI/R², as Simo and Vu-Quoc (1986) quote it. The load is EI/R².

    That is for a true circle. The example has 40 chords, and their error falls with the square of their
    length, so it is taken out with the same arch on every second joint.
    """
    fine = example("deep-arch")
    pairs = zip(fine.members[::2], fine.members[1::2], strict=True)
    chords = tuple(replace(first, nodes=(first.nodes[0], second.nodes[1])) for first, second in pairs)
    coarse = replace(fine, nodes=fine.nodes[::2], members=chords)
    (forty,), (twenty,) = (path(frame, "C:y", -11.7).critical for frame in (fine, coarse))
    assert forty.kind == twenty.kind == "limit"
    assert forty.factor + (forty.factor - twenty.factor) / 3 == pytest.approx(8.97, abs=0.005)


def test_the_defaults_reach_the_deep_arch_limit_point():
    assert followed("deep-arch").critical[0].kind == "limit"
