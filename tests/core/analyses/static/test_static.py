"""First and second order against closed forms."""

from weakref import ref

import numpy as np
import pytest
from frames import (
    AREA,
    CLAMP,
    EI,
    EULER,
    INERTIA,
    LENGTH,
    PIN,
    PUSH,
    E,
    G,
    beam,
    build,
    case,
    column,
    imperfect,
    single_span,
    with_sections,
)
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import (
    LineLoad,
    LoadCase,
    Member,
    ModelError,
    NodalLoad,
    PointLoad,
    Rectangle,
    Section,
    buckle,
    static,
)
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.envelope import envelope
from sidesway.core.analyses.static.first_yield import first_yield
from sidesway.core.errors import PastCritical
from sidesway.core.fem.prepared import PreparedModel

S = np.linspace(0, 1, 33)
X = S * LENGTH


def span(push, loads, left=PIN, right=None, **keys):
    """A beam along x, pushed from its right-hand end."""
    return single_span([NodalLoad("B", fx=-push), *loads], left, right, **keys)


def assert_close(found, expected, tolerance=1e-9):
    assert abs(found - expected).max() <= tolerance * abs(expected).max()


@pytest.mark.parametrize("ratio", [0.01, 0.5, 0.9999, -0.3, -40.0, -1e4, -1e5])
def test_uniform_load_in_compression_and_in_tension(ratio):
    push, q = ratio * EULER, -3.0
    k = np.sqrt(abs(push) / EI)
    if push > 0:
        bulge = np.cos(k * (X - LENGTH / 2)) / np.cos(k * LENGTH / 2)
    else:
        bulge = (np.exp(-k * X) + np.exp(-k * (LENGTH - X))) / (1 + np.exp(-k * LENGTH))
    moment = -q * EI / push * (bulge - 1)
    result = static(span(push, [LineLoad("b", qy=q)]), 2)
    assert_close(result.moment.at(0, S), moment, 1e-8)
    assert_close(result.deflection.at(0, S), -(moment + q * X * (LENGTH - X) / 2) / push)
    assert result.moment.peak.value[0] == pytest.approx(moment[16], rel=1e-8)


@pytest.mark.parametrize("at", [0.3, 1e-5])
def test_point_load_with_the_jump_in_shear(at):
    push, Q = 0.7 * EULER, 10.0
    k, a = np.sqrt(push / EI), at * LENGTH
    near, far = np.minimum(X, a), LENGTH - np.maximum(X, a)
    result = static(span(push, [PointLoad("b", at, fy=-Q)]), 2)
    assert_close(
        result.moment.at(0, S), Q * np.sin(k * near) * np.sin(k * far) / (k * np.sin(k * LENGTH)), 1e-8
    )
    before, after = result.shear.at(0, np.array([at - 1e-13, at]))
    assert before - after == pytest.approx(Q, rel=1e-8)


def test_the_greatest_moment_lies_inside_the_span_and_is_found_there():
    push = 0.8 * EULER
    k = np.sqrt(push / EI)
    peak = static(span(push, [NodalLoad("B", mz=20.0)]), 2).moment.peak
    assert peak.value[0] == pytest.approx(20 / np.sin(k * LENGTH), rel=1e-9)
    assert peak.at[0] == pytest.approx(np.pi / 2 / (k * LENGTH), abs=1e-5)


def test_first_order_triangle_and_point_moment():
    result = static(span(0.0, [LineLoad("b", qy=(0.0, -9.0))]))
    assert result.moment.peak.value[0] == pytest.approx(9 * LENGTH**2 / (9 * np.sqrt(3)), rel=1e-10)
    assert result.reactions[:, 1] == pytest.approx([6, 12])
    moment = static(span(0.0, [PointLoad("b", 0.25, mz=8.0)])).moment
    assert (moment.highest.value[0], moment.lowest.value[0]) == pytest.approx((2, -6))
    assert (moment.highest.at[0], moment.lowest.at[0]) == pytest.approx((0.25, 0.25))


def test_long_beam_on_a_foundation_is_hetenyis():
    beta = 20.0  # the ends are 40 decay lengths away
    frame = span(
        0.0, [PointLoad("b", 0.5, fy=-10.0)], {"x": "fixed"}, {"x": "free"}, foundation=4 * EI * beta**4
    )
    result = static(frame)
    assert result.moment.peak.value[0] == pytest.approx(10 / (4 * beta), rel=1e-8)
    assert result.displacement(0, np.array(0.5))[1] == pytest.approx(-10 / (8 * EI * beta**3), rel=1e-8)
    assert result.balance.foundation[1] == pytest.approx(10)


def test_engesser_beam_column():
    frame = replace(with_sections(span(3000.0, [LineLoad("b", qy=-5.0)]), As=4e-4), shear_deformation=True)
    k = np.sqrt(3000 / (EI * (1 - 3000 / (G * 4e-4))))
    expected = 5 * EI / 3000 * (1 / np.cos(k * LENGTH / 2) - 1)
    assert static(frame, 2).moment.peak.value[0] == pytest.approx(expected, rel=1e-9)


def test_stress_in_a_wedge_peaks_part_way_along():
    sections = [Section("tip", shape=Rectangle(0.1, 0.1)), Section("root", shape=Rectangle(0.1, 0.4))]
    stress = static(
        column(CLAMP, {}, [NodalLoad("B", fx=5.0)], sections=sections, section="root", section_end="tip")
    ).stress
    assert stress.highest.at[0] == pytest.approx(2 / 3, abs=1e-5)  # where the depth is twice the tip's
    assert stress.highest.value[0] == pytest.approx(5 * LENGTH / 3 / (0.1 * 0.2**2 / 6), rel=1e-9)


def test_stress_is_unknown_without_a_section_modulus():
    assert np.isnan(static(span(1.0, [LineLoad("b", qy=-1.0)])).stress.highest.value[0])
    assert static(column(kind="bar")).stress.highest.value[0] == pytest.approx(PUSH / AREA)


def test_rigid_column_on_a_spring_carries_the_magnified_moment():
    frame = column(
        {**PIN, "rz": 800.0}, {}, [NodalLoad("B", 3.0, -PUSH)], kind="rigid", section=None, material=None
    )
    result = static(frame, 2)
    assert result.reactions[0] == pytest.approx([-3, PUSH, 2 * 3 * LENGTH])
    assert_close(result.moment.at(0, S), -2 * 3 * (LENGTH - X))
    assert result.amplification(static(frame))[0] == pytest.approx(result.estimated_amplification)


@pytest.mark.parametrize("mode", [1, 2, 7])
@pytest.mark.parametrize("ends", [("continuous", "continuous"), ("pinned", "pinned")])
def test_a_mode_as_imperfection_grows_by_its_own_factor(mode, ends):
    push = 0.6 * EULER
    result = static(
        imperfect(column(loads=[NodalLoad("B", fy=-push)], ends=ends), mode=mode, amplitude=0.004), 2
    )
    growth = 1 / (1 - 0.6 / mode**2)
    initial = result.initial_shape(33)[0, :, 0]
    assert abs(initial).max() == pytest.approx(0.004)
    assert_close(result.shape(33)[0, :, 0], (growth - 1) * initial, 1e-8)
    assert abs(result.moment.peak.value[0]) == pytest.approx(push * 0.004 * growth, rel=1e-8)


def test_an_imperfection_against_the_load_is_warned_of_and_first_order_says_it_has_none():
    frame = column(CLAMP, {}, [NodalLoad("B", 5.0, -PUSH)])
    for keys in ({"sway": 0.005}, {"mode": 1, "amplitude": 0.02}):
        assert not static(imperfect(frame, **keys), 2).warnings
    for keys in ({"sway": -0.005}, {"mode": 1, "amplitude": -0.02}):
        assert "opposite sign" in static(imperfect(frame, **keys), 2).warnings[0]
    assert "second order only" in static(imperfect(frame, sway=0.005)).warnings[0]


def test_an_imperfection_from_a_mode_that_does_not_exist_is_refused():
    with pytest.raises(ModelError, match="mode 1"):
        static(imperfect(case("column-tension"), mode=1, amplitude=0.01), 2)


@pytest.mark.parametrize("ratio", [1.0, 1.2, 4.5])
def test_at_or_past_the_critical_load_is_refused_with_the_factor(ratio):
    frame = span(ratio * EULER, [LineLoad("b", qy=-1.0)])
    with pytest.raises(PastCritical, match=f"critical factor is {1 / ratio:.3g}"):
        static(frame, 2)
    assert "buckles before" in static(frame).warnings[0]


def test_a_shallow_truss_loses_stability_before_its_linearised_factor():
    """In this theory the load is a parabola in the deflection, with its top at a quarter of critical."""
    frame = case("snap-through")
    critical = buckle(frame, 1).factors[0]
    analysis = StaticAnalysis(PreparedModel(frame))
    linear = analysis.at(0.24 * critical, 1).nodes[1, 1]
    assert analysis.at(0.24 * critical, 2).nodes[1, 1] == pytest.approx(linear * 0.4 / 0.24, rel=1e-9)
    with pytest.raises(PastCritical, match="No stable equilibrium") as refusal:
        analysis.at(0.3 * critical, 2)
    assert refusal.value.factor == pytest.approx(critical / 4, rel=2e-3)


def test_first_yield_of_an_eccentric_column_is_the_secant_formula():
    e, W, fy = 0.05, 5.7e-4, 355e3
    frame = with_sections(span(PUSH, [NodalLoad("A", mz=-PUSH * e), NodalLoad("B", mz=PUSH * e)]), W=W)
    analysis = StaticAnalysis(PreparedModel(replace(frame, materials=(replace(frame.materials[0], fy=fy),))))
    load = brentq(
        lambda P: P / AREA + P * e / W / np.cos(np.pi / 2 * np.sqrt(P / EULER)) - fy, 1, 0.99 * EULER
    )
    assert first_yield(analysis, 2).factor == pytest.approx(load / PUSH, rel=1e-9)
    assert first_yield(analysis, 2).member == "b"
    assert first_yield(analysis, 1).factor == pytest.approx(fy / (1 / AREA + e / W) / PUSH, rel=1e-9)


def test_a_perfect_slender_column_buckles_before_it_yields():
    found = first_yield(StaticAnalysis(PreparedModel(with_sections(case("column-cantilever"), W=5.7e-4))), 2)
    assert (found.member, found.factor) == (None, pytest.approx(EULER / 4 / PUSH))
    assert first_yield(StaticAnalysis(PreparedModel(case("column-cantilever"))), 2).unchecked == ("c",)


@pytest.mark.parametrize("sway", [0.005, -0.005])
def test_a_lean_picks_the_tie_that_holds_it(sway):
    frame = imperfect(case("portal-ties-gravity"), sway=sway)
    taut, slack = ("AC", "DB") if sway > 0 else ("DB", "AC")
    members = tuple(replace(m, kind="bar") if m.id == taut else m for m in frame.members if m.id != slack)
    result = static(frame, 2)
    assert result.slack == (slack,)
    assert_close(result.nodes, static(replace(frame, members=members), 2).nodes)


@pytest.mark.parametrize("order", [1, 2])
def test_slack_ties_that_leave_a_mechanism_are_said(order):
    result = static(case("portal-ties-gravity"), order)
    assert result.reactions[:, 1].sum() == pytest.approx(600)
    assert "either way" in result.warnings[0]


def test_energy_splits_into_its_parts():
    frame = build(
        {"A": (0, 0), "B": (LENGTH, 0), "C": (LENGTH + 1, 0)},
        [beam("b", "A", "B"), Member("k", ("B", "C"), "spring", k=50.0)],
        {"A": CLAMP, "C": {"y": "fixed"}},
        [NodalLoad("C", fx=7.0), NodalLoad("B", fy=-2.0)],
    )
    energy = static(frame).energy
    assert energy["axial"] == pytest.approx([49 * LENGTH / (2 * E * AREA), 49 / 100])
    assert energy["bending"] == pytest.approx([4 * LENGTH**3 / (6 * E * INERTIA), 0])


def test_envelope_takes_each_points_extremes_and_names_what_it_lacks():
    loads = {
        "down": [PointLoad("b", 0.25, fy=-16.0)],
        "up": [LineLoad("b", qy=1.0)],
        "crush": [NodalLoad("B", fx=-2 * EULER)],
    }
    frame = replace(
        span(0.0, []), load_cases=tuple(LoadCase(name, tuple(each)) for name, each in loads.items())
    )
    found = envelope(frame, 2)
    (_, at), highest = found.stations, found.ranges["moment"].highest
    assert_close(found.outlines["moment"][0], -at * (1 - at) * LENGTH**2 / 2)
    assert (highest.value[0], highest.at[0]) == pytest.approx((12, 0.25))
    assert (highest.load[0], found.ranges["moment"].lowest.load[0]) == ("down", "up")
    assert found.outlines["shear"][1][[0, 1], [-1, 0]] == pytest.approx([12, -LENGTH / 4])  # at the jump
    assert list(found.refused) == ["crush"]


def test_an_envelope_keeps_no_result():
    results = []
    found = envelope(
        span(1.0, [LineLoad("b", qy=1.0)]), 2, on_result=lambda each: results.append(ref(each.state))
    )
    assert found.loads == ["loads"] and [each() for each in results] == [None]


@pytest.mark.parametrize("length", [3.1, 4.7, 0.7, 6.3])
@pytest.mark.parametrize("order", [1, 2])
def test_loads_that_balance_each_other_at_a_joint(length, order):
    points = {"A": (0.1, 0), "B": (0.1 + length, 0), "C": (0.1 + 2 * length, 0)}
    loads = [
        LineLoad("a", qy=-3.3),
        LineLoad("b", qy=-3.3, span=(0, 0.3)),
        LineLoad("b", qy=-3.3, span=(0.3, 1)),
    ]
    frame = build(
        points, [beam("a", "A", "B"), beam("b", "B", "C")], {"A": CLAMP, "B": PIN, "C": CLAMP}, loads
    )
    assert static(frame, order).moment.peak.value == pytest.approx([-3.3 * length**2 / 12] * 2, rel=1e-9)
