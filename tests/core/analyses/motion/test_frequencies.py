"""Natural frequencies against closed forms."""

from math import cos, cosh, pi, sin, sinh, sqrt, tan

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, EULER, LENGTH, PIN, PUSH, E, G, beam, build, case, column, single_span
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import (
    Combination,
    LineLoad,
    LoadCase,
    Member,
    ModelError,
    NodalLoad,
    PointLoad,
    Section,
    SelfWeight,
    buckle,
    vibrate,
)
from sidesway.core.analyses.motion import equations
from sidesway.core.analyses.motion.curves import frequency_curves
from sidesway.core.errors import PastCritical
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.model.edits.topology.split import split_members

GRAVITY = 9.80665
MASS = 77.0 * AREA / GRAVITY  # t/m
CRITICAL = EULER / PUSH


def hertz(squares):
    return np.sqrt(squares) / (2 * pi)


def strut(count, factor=1.0):
    """The lowest ω² of `column`: sine waves across it, and quarter waves along it."""
    k = np.arange(1, count + 1) * pi / LENGTH
    along = (k - pi / 2 / LENGTH) ** 2 * E * AREA
    return np.sort(np.append(EI * k**4 - factor * PUSH * k**2, along))[:count] / MASS


def carrying(frame, *loads, share=1.0):
    """With loads that count as mass, but do not act."""
    return replace(frame, load_cases=(*frame.load_cases, LoadCase("mass", loads)), mass={"mass": share})


def weightless(frame):
    return replace(frame, materials=tuple(replace(each, unit_weight=None) for each in frame.materials))


@pytest.mark.parametrize(("count", "factor"), [(1, 0.0), (40, 20.0), (6, CRITICAL * (1 - 1e-7))])
def test_a_strut_has_its_bending_and_axial_modes_and_a_count_of_them(count, factor):
    result = vibrate(column(), count, factor=factor)
    assert result.frequencies == pytest.approx(hertz(strut(count, factor)), rel=1e-7)
    assert result.count.modes == count
    assert result.frequencies[-1] < result.count.below < hertz(strut(count + 1, factor)[-1])


def test_shapes_mass_and_participation():
    result = vibrate(column(), 3)
    first, second, axial = result.modes
    assert result.total_mass == pytest.approx(1000 * MASS * LENGTH)
    assert first.shape(7)[0, :, 0] == pytest.approx(np.sin(np.linspace(0, pi, 7)), abs=1e-7)
    assert first.nodes[:, 2] == pytest.approx([-pi / LENGTH, pi / LENGTH])
    assert axial.shape(7)[0, :, 1] == pytest.approx(np.sin(np.linspace(0, pi / 2, 7)), abs=1e-7)
    shares = np.array([mode.participation for mode in (first, second, axial)])
    assert shares == pytest.approx(8 / pi**2 * np.array([[1, 0], [0, 0], [0, 1]]), abs=1e-9)


def test_repeated_frequencies_stand_as_often_as_they_occur():
    many = range(12)
    frame = build(
        {f"{end}{n}": (n, y) for n in many for end, y in (("A", 0), ("B", LENGTH))},
        [beam(f"c{n}", f"A{n}", f"B{n}") for n in many],
        {f"A{n}": PIN for n in many} | {f"B{n}": {"x": "fixed"} for n in many},
        [NodalLoad(f"B{n}", fy=-PUSH) for n in many],
    )
    result = vibrate(frame, 14)
    assert result.frequencies == pytest.approx(hertz(strut(2).repeat(12)[:14]), rel=1e-9)
    assert result.count.modes == 24


def test_a_cantilever_with_a_tip_mass():
    def across(x):
        return 1 + cos(x) * cosh(x) + 2 * x * (cos(x) * sinh(x) - sin(x) * cosh(x))

    tip = NodalLoad("B", fy=-4 * MASS * LENGTH * GRAVITY)
    result = vibrate(carrying(column(CLAMP, {}), tip, share=0.5), 3, factor=0)
    squares = [(brentq(across, *ends) / LENGTH) ** 4 * EI / MASS for ends in ((0.5, 2), (3, 5))]
    squares.append((brentq(lambda x: 2 * x * tan(x) - 1, 0.1, 1.5) / LENGTH) ** 2 * E * AREA / MASS)
    assert result.frequencies == pytest.approx(hertz(sorted(squares)), rel=1e-9)


def test_shear_and_a_foundation():
    frame = single_span([], section="deep", foundation=5e3, sections=[Section("deep", AREA, EI / E, As=1e-3)])
    k = np.array([1, 2]) * pi / LENGTH
    squares = (EI * k**4 / (1 + EI * k**2 / (G * 1e-3)) + 5e3) / MASS
    assert vibrate(replace(frame, shear_deformation=True), 2).frequencies == pytest.approx(hertz(squares))


def test_one_mass_on_a_massless_beam_has_two_modes():
    result = vibrate(carrying(weightless(single_span([])), PointLoad("b", 0.25, fy=-GRAVITY)))
    a, b = LENGTH / 4, 3 * LENGTH / 4
    assert result.frequencies == pytest.approx(hertz([3 * EI * LENGTH / (a * b) ** 2, E * AREA / a]))
    assert result.modes[0].shape(401)[0, :, 1].max() == pytest.approx(1, abs=1e-4)
    assert "only 2 modes" in result.warnings[0]
    assert "'b' has no mass of its own" in result.warnings[1]


def test_a_rigid_strut_on_a_spring():
    frame = column(PIN, {"x": 500.0}, kind="rigid", section=None, material=None)
    result = vibrate(carrying(frame, LineLoad("c", qy=-GRAVITY)))
    assert result.frequencies == pytest.approx([hertz((500 - PUSH / LENGTH) / (LENGTH / 3))])


def test_arms_and_slips_move_their_mass():
    arm = replace(column(PIN | {"rz": 900.0}, {}, []), members=(Member("c", ("A", "B"), "rigid"),))
    arm = replace(arm, members=(replace(arm.members[0], offsets=((0.0, 1.0), (0.0, -1.0))),))
    result = vibrate(carrying(arm, LineLoad("c", qy=-GRAVITY), NodalLoad("B", fy=-GRAVITY)))
    assert result.frequencies == pytest.approx([hertz(900 / ((3**3 - 1) / 3 + LENGTH**2))])
    assert result.modes[0].nodes[1, 0] == pytest.approx(1)
    slipping = single_span([], PIN, PIN, slips=(10.0, "free"))
    x = brentq(lambda x: x * tan(x) - 10 * LENGTH / (E * AREA), 0, 1, xtol=1e-15)
    assert vibrate(slipping, 1).frequencies == pytest.approx([hertz((x / LENGTH) ** 2 * E * AREA / MASS)])


def test_only_downward_loads_are_mass_and_own_weight_counts_once():
    frame = build({"A": (0, 0), "B": (4, 3)}, [beam("b", "A", "B")], {"A": CLAMP}, [])
    weights = {
        SelfWeight(): 0,
        NodalLoad("B", 9.0, 7.0): 0,
        LineLoad("b", 5.0, -2.0, axes="projected"): 8,
        LineLoad("b", qy=(-3.0, 1.0)): 3 * 3.75 / 2,
        PointLoad("b", 0.5, -10.0, -10.0, axes="local"): 14,
    }
    result = vibrate(carrying(frame, *weights), 1)
    assert result.total_mass == pytest.approx(1000 * (5 * MASS + sum(weights.values()) / GRAVITY))
    assert "upward loads of case 'mass'" in result.warnings[0]


def braced(wind, base=PIN):
    """One tonne at B, on a pinned panel with crossed ties. Only the ties, and a clamp at A, resist sway."""
    rigid = [Member(name, tuple(name), "rigid", ends=("pinned", "pinned")) for name in ("BC", "DC")]
    ties = [
        beam("up", "A", "C", kind="tie", section="rod"),
        beam("down", "D", "B", kind="tie", section="thin"),
    ]
    frame = build(
        {"A": (0, 0), "B": (0, 4), "C": (3, 4), "D": (3, 0)},
        [beam("AB", "A", "B", section="post"), *rigid, *ties],
        {"A": base, "D": PIN},
        [NodalLoad("B", fx=wind)],
        sections=[Section("rod", 2e-4), Section("thin", 1e-4), Section("post", 1e6, EI / E)],
    )
    return carrying(weightless(frame), NodalLoad("B", fy=-GRAVITY))


@pytest.mark.parametrize(
    ("wind", "area", "tightened"), [(1e-6, 2e-4, ()), (-1e-6, 1e-4, ()), (0, 1e-4, ("down",))]
)
def test_the_taut_tie_acts_or_else_the_weaker_one(wind, area, tightened):
    result = vibrate(braced(wind), 1)
    assert result.frequencies == pytest.approx([hertz(E * area / 5 * 0.6**2)])
    assert result.tightened == tightened


def test_it_gives_the_lower_frequency_before_slack_is_taken_up():
    result, bare = vibrate(braced(0.0, CLAMP), 1), 3 * EI / 4**3
    assert result.frequencies == pytest.approx([hertz(bare + E * 1e-4 / 5 * 0.6**2)])
    assert f"the lowest frequency is {hertz(bare):.4g} Hz" in result.warnings[0]


@pytest.mark.parametrize(("push", "root", "lifted"), [(-1.0, 3.926602312, ()), (1.0, 1.875104069, ("B",))])
def test_a_support_that_has_lifted_does_not_hold(push, root, lifted):
    result = vibrate(single_span([NodalLoad("B", fy=push)], CLAMP, {"y": "fixed", "lifts": True}), 1)
    assert result.frequencies == pytest.approx([hertz((root / LENGTH) ** 4 * EI / MASS)])
    assert result.lifted == lifted


def test_a_bar_says_what_its_own_bowing_would_give():
    result = vibrate(column(kind="bar"), 1)
    assert f"from about {hertz(strut(1)[0]):.3g} Hz" in result.warnings[0]
    assert "past the bar's own Euler load" in vibrate(column(kind="bar"), 1, factor=2 * CRITICAL).warnings[0]


@pytest.mark.parametrize("factor", [CRITICAL * (1 + 1e-9), 1e12])
def test_past_the_critical_load_is_refused(factor):
    with pytest.raises(PastCritical, match=f"buckles at {CRITICAL:.6g}") as refusal:
        vibrate(column(), factor=factor)
    assert refusal.value.factor == pytest.approx(CRITICAL)


def test_held_loads_past_critical_are_refused_unless_the_others_relieve_them():
    cases = (LoadCase(name, (NodalLoad("B", fy=fy),)) for name, fy in (("down", -2 * EULER), ("up", EULER)))
    both = Combination("both", {"down": 1.0, "up": 1.0}, ("down",))
    frame = replace(column(), load_cases=tuple(cases), combinations=(both,))
    with pytest.raises(PastCritical, match="held loads alone"):
        vibrate(frame, factor=0.5)
    assert vibrate(frame, 2, factor=2).frequencies == pytest.approx(hertz(strut(2, 0)))


def test_refusals(monkeypatch):
    with pytest.raises(ModelError, match="has no mass"):
        vibrate(weightless(column()))
    with pytest.raises(ModelError, match="rests on fixed supports"):
        vibrate(carrying(weightless(column()), NodalLoad("A", fy=-1.0)))
    with pytest.raises(ModelError, match="limit is 200"):
        vibrate(column(), 201)
    for wrong in ({"modes": 0}, {"modes": 1.5}, {"factor": -1}, {"factor": float("nan")}):
        with pytest.raises(ValueError, match=next(iter(wrong))):
            vibrate(column(), **wrong)
    monkeypatch.setattr(equations, "MAX_MEMBERS", 0)
    with pytest.raises(ModelError, match="the limit for vibration"):
        vibrate(column())


def test_the_curves_fall_in_straight_lines_to_zero_at_the_euler_load():
    curves = frequency_curves(PreparedModel(column()), 3)
    assert (curves.kind, curves.factors[0], curves.squares[-1, 0]) == ("divergence", 0, 0)
    assert curves.factors[-1] == curves.critical_factor == pytest.approx(CRITICAL)
    expected = np.array([strut(3, factor) for factor in curves.factors]) / (2 * pi) ** 2
    assert curves.squares == pytest.approx(expected, rel=1e-6, abs=1e-6)
    assert not curves.merged.any()


def test_the_curves_say_so_if_what_buckles_has_no_mass():
    frame = carrying(weightless(column()), NodalLoad("B", fy=-GRAVITY))
    curves = frequency_curves(PreparedModel(frame))
    assert curves.critical_factor == buckle(frame, 1).factors[0]
    assert curves.squares == pytest.approx(np.full((61, 1), sqrt(E * AREA / LENGTH) / (2 * pi)) ** 2)
    assert "moves no mass" in curves.findings[0].message


def beck_roots(push):
    """The two lowest ω² of Beck's column, from its frequency equation."""

    def determinant(w):  # in terms of P L²/EI and ω L² √(m/EI)
        p = push * LENGTH**2 / EI
        a, b = (sqrt(sqrt(p**2 / 4 + w**2) + sign * p / 2) for sign in (-1, 1))
        return p**2 + 2 * w**2 * (1 + cosh(a) * cos(b)) + p * w * sinh(a) * sin(b)

    return np.array([brentq(determinant, *ends) for ends in ((1, 11), (11, 23))]) ** 2 * EI / MASS / LENGTH**4


BECK = column(CLAMP, {}, [NodalLoad("B", fy=-EI / LENGTH**2, follows=True)])


@pytest.mark.parametrize("pieces", [1, 12])  # which are solved by different methods
def test_becks_column_far_above_its_euler_load(pieces):
    frame = split_members(BECK, {"c": tuple((np.arange(1, pieces) / pieces).tolist())})
    result = vibrate(frame, 2, factor=18)
    assert result.frequencies == pytest.approx(hertz(beck_roots(18 * EI / LENGTH**2)), rel=1e-7)
    assert result.count is None
    assert "flutters at a factor of 10.94" in result.warnings[0]


def test_becks_frequencies_merge_where_it_flutters():
    curves = frequency_curves(PreparedModel(BECK), 3)
    assert (curves.kind, curves.critical_factor) == ("flutter", pytest.approx(20.051, rel=1e-4))
    expected = beck_roots(curves.factors[30] * EI / LENGTH**2) / (2 * pi) ** 2
    assert curves.squares[30, :2] == pytest.approx(expected)
    assert not curves.merged[curves.factors < 20.05].any()
    assert curves.merged[-1].tolist() == [True, True, False]
    with pytest.raises(PastCritical, match=r"flutters at 20\.05"):
        vibrate(BECK, factor=20.1)


def test_pressure_keeps_the_count_and_takes_an_arch_to_zero_at_its_own_critical_factor():
    arch = case("arch-pressure")
    arch = replace(arch, materials=tuple(replace(each, unit_weight=77.0) for each in arch.materials))
    critical = 3.5441778  # q R³/EI = 8; loads that keep their direction need 9 % more
    unloaded, loaded = (vibrate(arch, 1, factor=share * critical) for share in (0, 0.9))
    assert (loaded.frequencies / unloaded.frequencies) ** 2 == pytest.approx([0.1], abs=0.005)
    assert loaded.count.modes == 1
