from math import pi, sqrt

import numpy as np
import pytest
from frames import (
    AREA,
    CLAMP,
    EULER,
    INERTIA,
    LENGTH,
    PIN,
    PUSH,
    E,
    beam,
    build,
    column,
    example,
    shapeless_example,
    sine_arch,
    two_bars,
    with_sections,
    with_yield_strength,
)
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import Combination, LineLoad, LoadCase, MechanismError, NodalLoad, buckle, path, summary
from sidesway.core.analyses.path import screening
from sidesway.core.analyses.summary.analysis import summarise
from sidesway.core.progress import no_progress


def shallow_bars(rise=0.2, span=4.0):
    points = {"A": (-span, 0), "B": (0, rise), "C": (span, 0)}
    members = [beam("l", "A", "B", kind="bar"), beam("r", "C", "B", kind="bar")]
    frame = with_sections(build(points, members, {"A": PIN, "C": PIN}, [NodalLoad("B", fy=-PUSH)]), I=1.0)
    length = np.hypot(span, rise)
    shortest = (length * span**2) ** (1 / 3)
    return frame, 2 * E * AREA * (1 / shortest - 1 / length) * sqrt(shortest**2 - span**2) / PUSH


def arch(seed):
    """Shallow, under a load that may be off centre, and perhaps beside a post that sways far more."""
    random = np.random.default_rng(seed)
    count, rise = int(random.choice([2, 4, 8])), 10 ** random.uniform(-1.3, 0)
    points = {f"N{i}": (10 * i / count, rise * (1 - (2 * i / count - 1) ** 2)) for i in range(count + 1)}
    members = [beam(f"m{i}", f"N{i}", f"N{i + 1}") for i in range(count)]
    supports = dict.fromkeys(("N0", f"N{count}"), (PIN, CLAMP)[random.integers(2)])
    loads = [LineLoad(member.id, qy=-10.0) for member in members]
    if random.random() < 0.5:
        loads = [NodalLoad(f"N{random.integers(1, count)}", fy=-PUSH)]
    if random.random() < 0.5:
        points |= {"P": (20, 0), "Q": (20, 8)}
        members, loads = [*members, beam("post", "P", "Q")], [*loads, NodalLoad("Q", fx=3.0)]
        supports["P"] = CLAMP
    return build(points, members, supports, loads)


def test_an_eccentric_column_yields_by_the_secant_formula_and_buckles_about_its_weak_axis():
    offset, modulus, fy = 0.05, 5.7e-4, 355e3
    loads = [NodalLoad("B", fy=-PUSH, mz=PUSH * offset), NodalLoad("A", mz=-PUSH * offset)]
    frame = with_yield_strength(
        with_sections(column(loads=loads), W=modulus, Iz=INERTIA / 2, J=1.0, Cw=0.0), fy
    )
    yields = brentq(
        lambda P: P / AREA + P * offset / modulus / np.cos(pi / 2 * sqrt(P / EULER)) - fy, 1, 0.9 * EULER
    )
    result = summary(frame)
    assert [each.kind for each in result.ladder] == ["first_yield", "out_of_plane", "in_plane"]
    assert [each.factor * PUSH for each in result.ladder] == pytest.approx(
        [yields, EULER / 2, EULER], rel=1e-5
    )
    assert result.loads["loads"]["first_yield"] == pytest.approx(yields / PUSH, rel=1e-8)
    assert result.lowest.outcome.members == ("c",)
    assert [finding.title for finding in result.findings] == ["Not checked for collapse"]


def test_the_lowest_is_over_all_combinations_and_what_is_lacking_is_named():
    combinations = tuple(Combination(name, {"loads": f}) for name, f in (("a", 1), ("b", 3), ("up", -1)))
    result = summary(replace(column(), combinations=combinations))
    assert (result.lowest.load, result.lowest.factor) == ("b", pytest.approx(EULER / PUSH / 3))
    assert set(result.loads["up"].values()) == {None}
    assert len(result.ladder) == 1
    lateral, yielding = result.warnings
    assert "Add Iz, J and Cw" in lateral and "fy" in yielding
    assert result.below(result.lowest.factor) == ()
    assert result.below(EULER / PUSH) == result.ladder


def test_snap_through_is_the_limit_point_of_the_closed_form():
    frame, limit = shallow_bars()
    lowest = summary(frame).lowest
    assert (lowest.kind, lowest.outcome.nodes) == ("snap_through", ("B",))
    assert lowest.factor == pytest.approx(limit, rel=1e-6)


def test_a_snap_is_found_though_yield_comes_sooner_and_with_held_loads():
    frame, limit = shallow_bars()
    frame = replace(
        with_yield_strength(frame, 60e3),
        load_cases=(*frame.load_cases, replace(frame.load_cases[0], id="dead")),
        combinations=(Combination("both", {"dead": limit / 10, "loads": 1}, ("dead",)),),
    )
    result = summary(frame)
    assert result.lowest.kind == "first_yield"
    assert result.loads["both"]["snap_through"] == pytest.approx(0.9 * limit, rel=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_the_screen_misses_nothing_that_the_whole_path_finds(seed):
    frame = arch(seed)
    whole, found = path(frame), summary(frame).loads["loads"]
    first = next((point for point in whole.critical[:1] if point.factor < 0.95 * found["in_plane"]), None)
    for key, kind in ("snap_through", "limit"), ("nonlinear_buckling", "bifurcation"):
        if first and first.kind == kind:
            assert found[key] == pytest.approx(first.factor, rel=2e-3)
        else:
            assert found[key] is None or found[key] > 0.95 * found["in_plane"]


def test_an_ordinary_frame_needs_no_path(monkeypatch):
    monkeypatch.setattr(screening, "trace", None)
    outcome = summary(column(CLAMP, {})).outcomes["loads"]["snap_through"]
    assert (outcome.factor, outcome.above) == (None, pytest.approx(0.99 * EULER / 4 / PUSH))


def test_a_bar_that_buckles_by_itself_is_a_failure():
    lowest = summary(two_bars(inertia=1e-6)).lowest
    assert (lowest.kind, lowest.factor) == ("bar_buckling", pytest.approx(pi**2 * E * 1e-6 / 5**2 / PUSH))


def test_a_combination_under_which_the_frame_cannot_stand_fails_at_zero():
    points = {"A": (0, 0), "B": (0, LENGTH), "C": (3, 0)}
    members = [beam("post", "A", "B"), beam("guy", "C", "B", kind="tie")]
    frame = build(points, members, {"A": PIN, "C": PIN}, [NodalLoad("B", fx=-10.0)])
    frame = replace(
        frame, combinations=(Combination("left", {"loads": 1}), Combination("right", {"loads": -1}))
    )
    result = summary(frame)
    assert (result.lowest.factor, result.lowest.load) == (0, "right")
    assert "mechanism" in result.lowest.outcome.note
    assert result.loads["left"]["in_plane"] == pytest.approx(buckle(frame, 1).factors[0])


def test_held_loads_past_critical_fail_at_zero():
    frame = column()
    cases = (*frame.load_cases, LoadCase("dead", (NodalLoad("B", fy=-2 * EULER),)))
    held = Combination("both", {"dead": 1, "loads": 1}, ("dead",))
    assert summary(replace(frame, load_cases=cases, combinations=(held,))).lowest.factor == 0


def test_a_refused_combination_is_named_and_leaves_the_others():
    frame = two_bars(inertia=1.0)
    frame = replace(frame, load_cases=(*frame.load_cases, LoadCase("turn", (NodalLoad("B", mz=1.0),))))
    result = summary(frame)
    assert result.lowest.load == "loads"
    assert set(result.loads["turn"].values()) == {None}
    assert any(text.startswith("Under 'turn': Nothing holds the moment") for text in result.warnings)


def test_a_mechanism_is_refused():
    with pytest.raises(MechanismError):
        summary(column(PIN, {}))


def test_a_member_without_a_modulus_still_bounds_the_lowest_factor_by_its_squash_load():
    result = summary(with_yield_strength(column(), 355e3))
    assert (result.lowest.kind, result.loads["loads"]["first_yield"]) == ("in_plane", None)
    assert f"{355e3 * AREA / PUSH:.4g} or less" in result.warnings[0]
    assert not any("or less" in text for text in summary(with_yield_strength(column(), 1e7)).warnings)


def test_a_shallow_arch_bifurcates_well_below_its_linearised_factor():
    """Shallow-arch theory: the thrust reaches 4 times the Euler load at a load of e + 3 √(e² − 16)."""
    found = summary(sine_arch(rise := 5.5)).loads["loads"]
    assert found["nonlinear_buckling"] == pytest.approx(rise + 3 * sqrt(rise**2 - 16), rel=0.01)
    assert found["in_plane"] == pytest.approx(4 * rise + 8 / rise, rel=0.01)
    assert found["snap_through"] is None


@pytest.mark.parametrize(("name", "process"), [("portal", "rolled"), ("roof-truss", "hot")])
def test_an_older_file_is_offered_the_shapes_of_its_catalogue_sections(name, process):
    before = summary(frame := shapeless_example(name))
    (finding,) = (each for each in before.findings if each.title == "Not checked for collapse")
    after = summary(shaped := finding.fix.apply(frame))
    assert {each.made_by for each in shaped.sections} == {process}
    assert after.lowest.kind == "collapse" and after.ladder[1].factor == before.lowest.factor


def test_second_order_is_not_warned_of_where_it_gives_no_factor():
    result = summarise(example("pressure-arch"), ["Pressure"], no_progress)
    assert [each.kind for each in result.ladder] == ["in_plane"]
    assert [each.title for each in result.findings] == ["Not checked for collapse"]
    assert "takes following loads as fixed" in result.outcomes["Pressure"]["first_yield"].note
