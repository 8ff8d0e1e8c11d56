"""A frame with ties must buckle as the frame with bars in place of the ties that act."""

import numpy as np
import pytest
from frames import PIN, PUSH, E, beam, build, case, fault
from mixed_frames import mixed_frame
from msgspec.structs import replace
from rod_braced import building, lowest_by_enumeration, mirrored
from sidesway.core import (
    Combination,
    LoadCase,
    MechanismError,
    Member,
    NodalLoad,
    Section,
    buckle,
    path,
    static,
)
from sidesway.core.analyses.buckling.mode import shape_to_draw
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.summary.analysis import summary
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.model.edits.selection.arrange import transformed
from sidesway.core.model.geometry.transforms import rotation


def with_bars(frame, acting):
    members = (m for m in frame.members if m.kind != "tie" or m.id in acting)
    return replace(frame, members=tuple(replace(m, kind="bar") if m.kind == "tie" else m for m in members))


def tower(storeys, wind):
    points = {f"{side}{j}": (x, 3.0 * j) for j in range(storeys + 1) for side, x in (("L", 0), ("R", 5))}
    members, loads = [], []
    for j in range(storeys):
        for name, start, end in (("l", f"L{j}", "L"), ("r", f"R{j}", "R"), ("b", f"L{j + 1}", "R")):
            members.append(beam(f"{name}{j}", start, f"{end}{j + 1}", ends=("pinned", "pinned")))
        for name, start, end in (("up", "L", "R"), ("down", "R", "L")):
            members.append(beam(f"{name}{j}", f"{start}{j}", f"{end}{j + 1}", kind="tie", section="rod"))
        loads += [NodalLoad(f"L{j + 1}", wind, -PUSH), NodalLoad(f"R{j + 1}", 0, -PUSH)]
    return build(points, members, {"L0": PIN, "R0": PIN}, loads, sections=[Section("rod", 5e-5)])


@pytest.mark.parametrize("wind", [20.0, 1e-3, 1e-7, -1e-3, -20.0, 0.0])
def test_wind_of_any_size_tightens_one_diagonal_a_storey(wind):
    frame = tower(6, wind)
    result = buckle(frame, 2)
    acting = {f"{'down' if wind < 0 else 'up'}{j}" for j in range(6)}
    assert result.factors == pytest.approx(buckle(with_bars(frame, acting), 2).factors, rel=1e-9)
    if wind:
        assert set(result.slack) == {m.id for m in frame.members if m.kind == "tie"} - acting
    assert not result.modes[0].axial[[frame.member_index[name] for name in result.slack]].any()


def test_both_directions_are_tried_and_the_weaker_tie_governs():
    frame = case("portal-ties-gravity")
    for weak in ("AC", "DB"):
        members = tuple(replace(m, section="thin") if m.id == weak else m for m in frame.members)
        uneven = replace(frame, members=members, sections=(*frame.sections, Section("thin", 2e-5)))
        result = buckle(uneven, 1)
        assert result.factors == pytest.approx(buckle(with_bars(uneven, {weak}), 1).factors, rel=1e-9)
        assert f"tie '{weak}' tightens" in result.warnings[0]


@pytest.mark.parametrize("name", ["portal-ties", "portal-ties-gravity"])
def test_a_lone_tie_that_sway_would_slacken_leaves_a_mechanism(name):
    frame = case(name)
    with pytest.raises(MechanismError, match="tie 'DB' goes slack"):
        buckle(replace(frame, members=tuple(m for m in frame.members if m.id != "AC")))


def test_guys_without_tension_count_one_at_a_time():
    points = {"L": (-3, 0), "R": (3, 0), "A": (0, 0), "B": (0, 4)}
    members = [
        Member("mast", ("A", "B"), "rigid"),
        beam("l", "L", "B", kind="tie"),
        beam("r", "R", "B", kind="tie"),
    ]
    frame = build(points, members, dict.fromkeys("LRA", PIN), [NodalLoad("B", fy=-PUSH)])
    assert buckle(frame).factors == pytest.approx([210e6 * 0.00781 / 5 * 0.6**2 * 4 / PUSH])


@pytest.mark.parametrize("size", [1e-6, 1.0, 1e6])
def test_with_held_loads_the_slack_ties_are_those_at_buckling(size):
    """Held wind blows to the right; the growing load turns the frame to the left long before it buckles."""
    growing = (NodalLoad("B", -40 * size, -300 * size), NodalLoad("C", 0, -300 * size))
    frame = replace(
        case("portal-ties"),
        load_cases=(LoadCase("held", (NodalLoad("B", 60.0),)), LoadCase("growing", growing)),
        combinations=(Combination("both", {"held": 1, "growing": 1}, ("held",)),),
    )
    result = buckle(frame, 1)
    assert result.slack == ("AC",)
    assert np.allclose(result.factors, buckle(with_bars(frame, {"DB"}), 1).factors, rtol=1e-9, atol=0)


def loaded(frame, *loads):
    return replace(frame, load_cases=(LoadCase("loads", loads),), combinations=())


def test_a_note_gives_the_factor_at_which_slack_is_taken_up():
    frame = fault("ties-base-springs")
    result, unbraced = buckle(frame, 1), buckle(with_bars(frame, ()), 1).factors[0]
    assert f"starts to take up slack at a factor of {unbraced:.4g}" in result.warnings[0]
    assert (result.slack, result.tightened) == (("t1", "t2"), ("t1",))


@pytest.mark.parametrize(("slack", "resists"), [(1 / 510, True), (1 / 490, False)])
def test_a_tie_resists_nothing_if_the_design_load_slackens_it_by_a_500th(slack, resists):
    frame = fault("ties-base-springs")
    shortening = slack * (6**2 + 3.5**2) / 3.5**2  # of the columns, as a strain
    push = shortening * E * (2 * 0.2 * 0.015 + 0.17 * 0.009)
    frame = loaded(frame, NodalLoad("B", fy=-push), NodalLoad("C", fy=-push))
    critical = buckle(frame, 1).factors[0] * push
    unbraced = buckle(with_bars(frame, ()), 1).factors[0] * push
    assert critical == pytest.approx(32.7335 * 300 if resists else unbraced, rel=1e-3)


def test_a_pinned_bay_with_too_much_slack_is_a_mechanism():
    frame = loaded(case("portal-ties-gravity"), NodalLoad("B", fy=-2e4), NodalLoad("C", fy=-2e4))
    with pytest.raises(MechanismError, match="leaves tie 'AC' slack by over 1/500"):
        buckle(frame)


def test_a_lone_tie_that_is_barely_taut_is_pointed_out():
    frame = loaded(case("portal-ties"), NodalLoad("B", 0.01, -300), NodalLoad("C", 0, -300))
    frame = replace(frame, members=tuple(m for m in frame.members if m.id != "DB"))
    result = buckle(frame, 1)
    assert result.factors == pytest.approx(buckle(with_bars(frame, {"AC"}), 1).factors, rel=1e-9)
    assert result.warnings[0].startswith("Tie 'AC' is barely taut")


def test_storeys_that_are_weak_in_opposite_directions_each_lean_their_own_way():
    frame = tower(2, 0.0)
    members = tuple(replace(m, section="thin") if m.id in ("up0", "down1") else m for m in frame.members)
    frame = replace(frame, members=members, sections=(*frame.sections, Section("thin", 5e-6)))
    result = buckle(frame, 2)
    rod = E * 5e-6 / np.hypot(5, 3) * 5**2 / (5**2 + 3**2) * 3  # the storey's weight that it can hold up
    assert result.factors == pytest.approx([rod / (4 * PUSH), rod / (2 * PUSH)], rel=2e-3)
    assert [mode.tightened[index] for index, mode in enumerate(result.modes)] == ["up0", "down1"]


def test_the_shape_to_draw_leans_towards_the_weaker_guy():
    (mode,) = buckle(fault("guys-unequal")).modes
    assert shape_to_draw(mode, 9)[0, -1, 0] == pytest.approx(-1)


def test_held_loads_may_take_up_the_slack():
    frame = fault("ties-base-springs")
    frame = replace(
        frame,
        load_cases=(*frame.load_cases, replace(frame.load_cases[0], id="dead")),
        combinations=(Combination("both", {"dead": 2, "loads": 1}, ("dead",)),),
    )
    result = buckle(frame, 1)
    assert result.factors == pytest.approx([32.7335 - 2], rel=1e-3)
    assert "takes up slack under the held loads" in result.warnings[0]
    assert path(frame, "B:x", 0.05).complete


def test_a_path_tells_taking_up_slack_from_failure():
    result = path(fault("rods-two-storeys"))
    (take_up,) = result.take_up
    assert take_up.ties == ("t1_1b", "t2_1b")
    assert "not a failure" in str(take_up)
    assert result.critical[0].factor == max(point.factor for point in result.points) > 2 * take_up.factor


def test_a_straight_frame_takes_up_slack_where_it_would_buckle_without_ties():
    frame = replace(fault("ties-base-springs"), combinations=())
    result = path(frame, "B:x", 0.05)
    assert result.complete
    assert not result.critical
    assert result.take_up[0].factor == pytest.approx(buckle(with_bars(frame, ()), 1).factors[0], rel=1e-3)


def test_second_order_stands_wherever_the_path_does():
    frame = fault("rods-six-storeys")
    assert buckle(frame, 1).factors[0] > path(frame).critical[0].factor > 20
    assert static(frame, 2).nodes.any()
    assert StaticAnalysis(PreparedModel(frame)).at(12.0, 2).critical_factor > 20


@pytest.mark.parametrize("seed", range(16))
def test_the_search_finds_the_lowest_of_all_sets_of_ties(seed):
    frame = building(seed)
    mode = buckle(frame, 1).modes[0]
    ties = mode.bracing.ties
    one_way = [m.id for m, either in zip(frame.members, ties.slack | ties.barely_taut, strict=True) if either]
    expected = lowest_by_enumeration(frame, ties.forces.mean[1], one_way)
    assert mode.factor == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("seed", [*range(20, 30), 204, 221])
def test_the_factor_does_not_jump_as_wind_or_a_base_spring_grows_from_zero(seed):
    plain = buckle(building(seed, wind=0.0, spring=0.0), 1).factors
    for wind, spring in (1e-9, 0), (-1e-6, 0), (1e-4, 0), (0, 1e-4), (0, 0.1), (-1e-4, 0.1):
        assert buckle(building(seed, wind=wind, spring=spring), 1).factors == pytest.approx(plain, rel=3e-3)
        assert static(building(seed, wind=wind, spring=spring), 2).nodes.any()


@pytest.mark.parametrize("seed", range(40, 56))
def test_a_mirrored_building_has_the_same_factors(seed):
    frame = building(seed)
    assert buckle(mirrored(frame)).factors == pytest.approx(buckle(frame).factors, rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_second_order_agrees_with_the_path_at_small_displacements(seed):
    frame = building(seed, wind=(1e-4, 2e-3, -0.02)[seed % 3])
    top = [node.id for node in frame.nodes if node.x == 0][-1]
    result, analysis = path(frame, f"{top}:x"), StaticAnalysis(PreparedModel(frame))
    highest = np.maximum.accumulate([point.factor for point in result.points])
    small = [
        point
        for point, level in zip(result.points, highest, strict=True)
        if 0 < point.factor == level < 0.6 * result.linearised_factor and abs(point.displacement) < 0.02
    ]
    assert small
    for point in small[:: -(-len(small) // 3)]:
        sway = analysis.at(point.factor, 2).nodes[frame.node_index[top], 0]
        assert sway == pytest.approx(point.displacement, rel=0.03, abs=3e-7)


def test_a_storey_that_must_lean_against_the_others_is_no_limit_point():
    result = path(building(12))
    assert min(point.factor for point in result.points) == 0
    assert all(point.factor > 0.5 * result.linearised_factor for point in result.critical)
    assert summary(building(12)).lowest.factor > 0.5 * result.linearised_factor


@pytest.mark.parametrize("anchors", [[(3, 4)], [(3, 6), (3, 2)]], ids=["one tie", "two on one side"])
@pytest.mark.parametrize("angle", [0, 30, 135, 250])
def test_a_mast_that_can_fall_towards_its_ties_is_a_mechanism_however_it_is_turned(angle, anchors):
    points = {"A": (0, 0), "B": (0, 4)} | {f"G{n}": point for n, point in enumerate(anchors)}
    guys = [beam(name, "B", name, kind="tie") for name in points if name[0] == "G"]
    pins = {name: PIN for name in points if name != "B"}
    frame = build(points, [beam("mast", "A", "B"), *guys], pins, [NodalLoad("B", fy=-PUSH)])
    with pytest.raises(MechanismError, match=r"go(es)? slack"):
        buckle(transformed(frame, set(points), rotation((0, 0), angle)))


def test_a_frame_that_wind_overturns_is_refused_with_the_factor():
    frame = mixed_frame(231)  # of its three pinned feet, the first two lift
    fast = replace(frame, supports=tuple(replace(each, lifts=False) for each in frame.supports))
    arms = frame.coordinates[:3, 0] - frame.coordinates[2, 0]
    dead, wind = (static(fast, load=name).reactions[:3, 1] @ arms for name in ("dead", "wind right"))
    with pytest.raises(MechanismError, match="lift") as refusal:
        buckle(frame, 1)
    assert refusal.value.factor == pytest.approx(-dead / (1.5 * wind), rel=1e-5)
