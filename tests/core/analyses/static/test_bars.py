"""What a static result says about members that cannot bend."""

from math import pi

import pytest
from frames import AREA, E, two_bars, with_sections
from sidesway.core import LineLoad, PointLoad, SelfWeight, buckle, static

EULER = pi**2 * E * 1e-6 / 5**2


def about(result, words):
    return [finding for finding in result.findings if words in finding.message]


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    ("ratio", "words"),
    [(0.25, "below the first mode"), (0.905, "carries 90%"), (1.25, "past their own Euler load")],
)
def test_a_bars_euler_load_is_named_with_its_factor(order, ratio, words):
    frame = two_bars(ratio * EULER)
    result = static(frame, order)
    (finding,) = about(result, "Euler")
    assert words in finding.message and f"about {result.bar_buckling.factor:.4g}." in finding.message
    assert set(finding.members) == {"l", "r"}
    assert result.bar_buckling.factor == pytest.approx(1 / ratio, rel=1e-3)
    assert buckle(finding.fix.apply(frame), 1).factors[0] == pytest.approx(1 / ratio)


def test_bars_in_tension_or_stouter_than_the_frame_need_no_warning():
    for frame in (two_bars(-EULER), two_bars(inertia=10.0)):
        result = static(frame)
        assert (result.warnings, result.bar_buckling) == ((), None)


def test_a_compressed_bar_without_i_is_named_as_unchecked():
    assert about(static(two_bars(inertia=None)), "no I to check")


def test_buckling_does_not_put_yield_first_when_a_bar_buckles_sooner():
    assert not about(buckle(two_bars(), 1), "Yield comes before")
    assert about(buckle(two_bars(inertia=1e-3), 1), "Yield comes before")


@pytest.mark.parametrize(("kind", "push"), [("bar", 10), ("tie", -100)])
@pytest.mark.parametrize(
    ("load", "moment"),
    [
        (LineLoad("l", qy=-2.0, axes="local"), 2 * 5**2 / 8),
        (LineLoad("l", qy=-2.0, axes="projected"), 2 * 4**2 / 8),
        (PointLoad("l", 0.2, fy=-10.0), 10 * 4 * 0.2 * 0.8),
        (PointLoad("l", 1.0, mz=3.0), 3),
    ],
)
def test_a_load_across_is_named_with_the_moment_that_is_left_out(kind, push, load, moment):
    frame = two_bars(push, [load], kind)
    (finding,) = about(static(frame), "across")
    assert f"{kind} 'l'" in finding.message and f"up to {moment:g} kN m" in finding.message
    if kind == "bar":
        assert abs(static(finding.fix.apply(frame)).moment.peak.value[0]) == pytest.approx(moment)
    else:
        assert finding.fix is None  # a beam would take compression


@pytest.mark.parametrize(
    "load",
    [LineLoad("l", qx=2.0, axes="local"), PointLoad("l", 0.5, 4.0, 3.0), PointLoad("l", 1.0, fy=-5.0)],
)
def test_a_load_along_a_bar_or_at_its_end_is_not(load):
    assert not about(static(two_bars(10, [load, SelfWeight()])), "across")


def test_self_weight_is_named_only_where_it_stresses_a_bar_markedly():
    modulus = 77 * AREA * 5 * 4 / 8 / (0.05 * 355e3)  # at which it gives 5 % of fy
    frame = two_bars(10, [SelfWeight()])
    assert not about(static(with_sections(frame, W=1.01 * modulus)), "across")
    assert about(static(with_sections(frame, W=0.99 * modulus)), "Self weight acts across bars 'l' and 'r'")
    assert not about(static(with_sections(two_bars(-100, [SelfWeight()], "tie"), W=modulus / 9)), "across")
