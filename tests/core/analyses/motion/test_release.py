"""Perturb and release against closed forms."""

import numpy as np
import pytest
from frames import (
    AREA,
    CLAMP,
    EI,
    EULER,
    LENGTH,
    PIN,
    PUSH,
    E,
    beam,
    build,
    case,
    column,
    example,
    single_span,
    with_sections,
)
from msgspec.structs import replace
from scipy.integrate import quad
from scipy.optimize import brentq
from sidesway.core import LineLoad, ModelError, NodalLoad, Settlement, Temperature, Units
from sidesway.core.analyses.motion.release import analysis
from sidesway.core.analyses.motion.release.analysis import release
from sidesway.core.model.conversion import convert_frame
from sidesway.core.presentation.motion.release import describe_basis, describe_verdict

G = 9.80665
COLUMN = (np.pi / LENGTH) ** 2 * np.sqrt(EI * G / (77 * AREA))  # ω of the pinned column
PERIOD_ERROR = 3e-3  # the midpoint rule's is (2π/40)²/12 = 0.2 %


def period(result):
    """Twice the time between the first two passes through the state before the push."""
    x, t = result.displacements - result.start, result.times
    i = np.flatnonzero(x[:-1] * x[1:] < 0)[:2]
    return 2 * np.diff(t[i] + (t[i + 1] - t[i]) * x[i] / (x[i] - x[i + 1]))[0]


@pytest.mark.parametrize("units", [Units("m", "kN"), Units("in", "lbf")])
def test_a_loaded_column_swings_at_its_natural_frequency(units):
    result = release(convert_frame(column(), units), damping=0, swings=1)
    assert result.factor == pytest.approx(0.6 * EULER / PUSH)
    assert period(result) == pytest.approx(2 * np.pi / (COLUMN * np.sqrt(0.4)), rel=2 * PERIOD_ERROR)
    assert (result.verdict, result.monitored.at) == ("oscillates", 0.5)
    assert result.drift < 1e-6


def test_the_damping_ratio_gives_the_logarithmic_decrement():
    result = release(column(), 0.0, 0.001, 0.1, swings=0.6)
    assert result.displacements.min() == pytest.approx(-0.001 * np.exp(-0.1 * np.pi / 0.99**0.5), rel=5e-3)
    assert result.verdict == "rings down"
    assert result.drift < 1e-6


def test_a_weightless_strut_swings_with_the_mass_on_it_through_large_angles():
    frame = replace(example("rigid-strut"), mass={"Loads": 1.0})
    angle, inertia = 1.2, 100 / G * 4**2

    def energy(turn):
        return 600 * turn**2 - 2 * 400 * (1 - np.cos(turn))

    def slowness(phase):
        return angle * np.cos(phase) / np.sqrt(2 * (energy(angle) - energy(angle * np.sin(phase))) / inertia)

    result = release(frame, 2.0, 4 * np.sin(angle), 0, swings=1)
    assert period(result) == pytest.approx(4 * quad(slowness, 0, np.pi / 2)[0], rel=PERIOD_ERROR)
    assert result.potential[0] == pytest.approx(energy(angle))
    assert result.drift < 1e-6
    assert not result.nominal_mass
    tip = result.pose(result.times[17], 2).joints[1]
    assert np.hypot(tip[0], 4 + tip[1]) == pytest.approx(4, rel=1e-9)


def test_a_strut_is_neutral_at_its_critical_load_and_settles_on_its_branch_above_it():
    strut = example("rigid-strut")
    assert release(strut, 3.0, swings=0.5).verdict == "neutral"
    result = release(strut, 3.6, -0.5, 0.3, swings=1)
    assert (result.verdict, result.start, result.nominal_mass) == ("buckles", 0, True)
    assert result.rest == pytest.approx(-4 * np.sin(brentq(lambda a: a - 1.2 * np.sin(a), 0.1, 3)), rel=1e-6)
    assert result.period == pytest.approx(2 * np.pi * np.sqrt(0.05 * 4**3 / 3 / 1200))
    assert release(example("rigid-mast"), 3.5, 0.5).verdict == "runs away"


def test_a_two_bar_truss_snaps_only_with_the_energy_of_its_barrier():
    length, load = np.hypot(2, 0.2), 150.0

    def energy(y):
        return 630e3 / length * (np.hypot(2, 0.2 + y) - length) ** 2 + load * y

    def slope(y):
        return 2 * 630e3 / length * (1 - length / np.hypot(2, 0.2 + y)) * (0.2 + y) + load

    start, hump, other = (brentq(slope, *ends) for ends in [(-0.08, 0), (-0.2, -0.09), (-0.6, -0.4)])
    enough = brentq(lambda y: energy(y) - energy(hump), start, 0.2) - start
    truss = example("two-bar-truss")
    less, more = (release(truss, 1.5, -share * enough, 0, swings=2) for share in (0.998, 1.002))
    assert (less.verdict, more.verdict) == ("oscillates", "snaps and returns")
    assert more.potential[0] == pytest.approx(energy(start + 1.002 * enough) - energy(start))
    assert max(less.drift, more.drift) < 1e-6
    snapped = release(truss, 1.5, 1.01 * (start - hump), 0, swings=1)
    assert (snapped.verdict, snapped.start, snapped.rest) == (
        "snaps",
        pytest.approx(start),
        pytest.approx(other),
    )
    past = release(truss, 2.5, damping=0.3, swings=1)
    assert (past.verdict, past.findings[0].title) == ("snaps", "The load is past the limit point")


def test_ties_go_slack_in_turn_without_loss_of_energy():
    result = release(case("portal-ties-gravity"), damping=0, swings=0.8)
    assert len({result.pose(time, 2).slack for time in result.times}) > 1
    assert result.displacements.min() < -0.9 * result.displacements.max()
    assert result.verdict == "oscillates"
    assert result.drift < 1e-6


def test_a_lever_bounces_back_from_a_support_that_lifts():
    """Only its spring pulls it down, so it lands after a quarter of the period that it has on that."""
    lever = single_span([NodalLoad("B", fx=-10.0)], PIN | {"rz": 100.0}, {"y": "fixed", "lifts": True})
    rigid = replace(lever.members[0], kind="rigid", section=None, material=None)
    frame = replace(
        lever,
        members=(rigid,),
        load_cases=(replace(lever.load_cases[0], loads=(NodalLoad("B", fy=-0.001),)),),
    )
    result = release(frame, 1.0, -0.1, 0, swings=0.6)
    quarter = np.pi / 2 * np.sqrt(0.05 * LENGTH**3 / 3 / 100)
    assert result.times[result.displacements.argmin()] == pytest.approx(quarter, abs=4 * quarter / 80)
    assert result.displacements.min() > -0.002
    assert result.displacements[result.times > quarter].max() == pytest.approx(0.1, rel=0.01)
    assert result.drift < 1e-6


def test_energy_is_conserved_with_arms_slips_springs_and_imposed_movements():
    members = [
        beam("left", "A", "B", foundation=50.0),
        beam("top", "B", "C", offsets=((0.3, 0.1), (-0.3, 0.0)), ends=(5e3, "pinned"), slips=("fixed", 2e4)),
        beam("right", "D", "C"),
    ]
    loads = [LineLoad("top", qy=-40.0), Temperature("left", 10.0), Settlement("D", y=-0.002)]
    frame = build(
        {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}, members, {"A": CLAMP, "D": PIN}, loads
    )
    frame = replace(frame, materials=(replace(frame.materials[0], alpha=1.2e-5),))
    result = release(frame, 2.0, 0.8, 0, swings=0.5)
    assert result.displacements.min() * result.displacements.max() < -0.3
    assert result.drift < 1e-6


@pytest.mark.parametrize(
    ("load", "critical", "error"),
    [
        (NodalLoad("B", fy=-EI / LENGTH**2, follows=True), 20.05, 1e-3),
        (LineLoad("c", qy=-EI / LENGTH**3, follows=True), 40.05, 1e-2),
    ],
    ids=["Beck", "Leipholz"],
)
def test_a_cantilever_flutters_above_the_known_following_load(load, critical, error):
    frame = with_sections(column(CLAMP, {}, [load]), A=100 * AREA)  # the known loads leave out shortening
    assert release(frame, (1 - error) * critical, 1e-3, 0, swings=0.1).verdict == "oscillates"
    assert release(frame, (1 + error) * critical, 1e-3, 0, swings=0.1).verdict == "flutters"


def test_becks_column_takes_energy_from_its_load():
    result = release(
        column(CLAMP, {}, [NodalLoad("B", fy=-EI / LENGTH**2, follows=True)]), 22.0, 1e-4, 0, swings=3
    )
    assert abs(result.displacements).max() > 2e-3
    assert result.critical_factor == pytest.approx(20.05, abs=0.01)
    assert "slight damping" in result.findings[0].title
    assert result.drift < 1e-5


def test_a_settlement_does_no_work_twice_beside_a_following_load():
    loads = [NodalLoad("B", fy=-EI / LENGTH**2, follows=True), Settlement("A", x=0.01, rz=0.002)]
    assert release(column(CLAMP, {}, loads), 5.0, 1e-3, 0, swings=0.3).drift < 1e-5


def test_a_frame_past_the_limit_of_size_gets_small_motion(monkeypatch):
    monkeypatch.setattr(analysis, "MAX_ELEMENTS", 2)
    result = release(column(), push=0.01, damping=0)
    assert period(result) == pytest.approx(2 * np.pi / (COLUMN * np.sqrt(0.4)), rel=1e-6)
    assert result.potential[0] == pytest.approx(0.4 * EULER * np.pi**2 / (4 * LENGTH) * 0.01**2)
    assert abs(result.pose(0, 3).shape[0, 1, 0]) == pytest.approx(0.01)
    assert "only small motion" in describe_basis(result)
    verdicts = [release(column(), share * EULER / PUSH).verdict for share in (0.9, 1, 1.1)]
    assert verdicts == ["rings down", "neutral", "runs away"]
    with pytest.raises(ModelError, match="does not buckle"):
        release(case("column-tension"))


def test_a_frame_that_has_bent_over_is_not_called_stable():
    result = release(case("column-imperfect"), 1.8, swings=0.1)
    assert describe_verdict(result).headline.startswith("Past critical")


def test_a_push_beyond_reach_is_cut_short_and_says_so():
    result = release(example("rigid-strut"), 1.0, 5.0, swings=0.1)
    assert result.push == pytest.approx(4, rel=0.01)
    assert "cannot be held further" in result.findings[0].message


@pytest.mark.parametrize("keys", [{"factor": -1}, {"push": 0}, {"push": np.nan}, {"damping": 2}])
def test_impossible_requests_are_refused(keys):
    with pytest.raises(ValueError, match="must be"):
        release(column(), **keys)


def test_a_heated_strut_whose_joints_cannot_move_buckles():
    frame = single_span([Temperature("b", 1.0)], CLAMP, CLAMP)
    frame = replace(frame, materials=(replace(frame.materials[0], alpha=1e-5),))
    critical = 4 * EULER / (E * AREA * 1e-5)
    result = release(frame, 1.1 * critical, swings=0.3)
    # The bow takes up the excess of the free expansion: (π a / 2 L)² = 0.1 of the critical strain.
    bow = 2 * LENGTH / np.pi * np.sqrt(0.1 * critical * 1e-5)
    assert (result.verdict, abs(result.rest)) == ("buckles", pytest.approx(bow, rel=0.02))


def test_a_push_lost_in_round_off_is_refused():
    with pytest.raises(ModelError, match="so small"):
        release(column(), push=1e-12)
