from itertools import combinations
from math import dist
from random import Random

import pytest
from frames import member_ends
from msgspec.structs import replace
from sidesway.core.errors import ModelError
from sidesway.core.model.edits.topology.joining import join_members
from sidesway.core.model.frame import Frame, Node
from sidesway.core.model.loads import LineLoad, LoadCase, PointLoad
from sidesway.core.model.member import Member
from sidesway.core.model.validate import validate
from sidesway.core.units.systems import Units


def loose(*lines, loads=(), kinds=()):
    """Members M0, M1, ... that each have joints of their own."""
    nodes = [
        Node(f"J{2 * n + end}", *map(float, line[end])) for n, line in enumerate(lines) for end in (0, 1)
    ]
    members = [Member(f"M{n}", (f"J{2 * n}", f"J{2 * n + 1}")) for n in range(len(lines))]
    members[: len(kinds)] = [replace(member, kind=kind) for member, kind in zip(members, kinds, strict=False)]
    cases = (LoadCase("L", tuple(loads)),)
    return Frame(units=Units("m", "kN"), nodes=tuple(nodes), members=tuple(members), load_cases=cases)


def lines(frame):
    return sorted(tuple(sorted(map(tuple, ends))) for ends in member_ends(frame))


CROSS = ((0, 0), (4, 4)), ((0, 4), (4, 0))


def test_the_older_joint_survives_within_the_tolerance():
    frame = loose(((0, 0), (0, 4)), ((0.01, 4), (6, 4)))
    assert join_members(frame, ["M1"]) == frame
    assert join_members(frame, ["M1"], tolerance=0.02).members[1].nodes == ("J1", "J3")


@pytest.mark.parametrize("name", ["M0", "M1"])
def test_an_end_on_a_member_splits_it_and_shares_out_its_load(name):
    frame = loose(((0, 0), (4, 0)), ((1, 0), (1, 3)), loads=[LineLoad("M0", qy=(0, -8))])
    frame = join_members(frame, [name], crossings=False)
    assert [member.nodes for member in frame.members] == [("J0", "J2"), ("J2", "J1"), ("J2", "J3")]
    assert [load.qy for load in frame.load_cases[0].loads] == [(0, -2), (-2, -8)]


def test_three_members_through_one_point_get_one_joint():
    frame = join_members(loose(*CROSS, ((2, 0), (2, 5))), ["M0", "M1", "M2"])
    assert (len(frame.nodes), len(frame.members), frame.nodes[-1].x, frame.nodes[-1].y) == (7, 6, 2, 2)


def test_crossings_stay_when_not_asked_for_or_not_of_these_members():
    frame = loose(*CROSS, ((9, 0), (9, 1)))
    assert join_members(frame, ["M0"], crossings=False) == join_members(frame, ["M2"]) == frame


@pytest.mark.parametrize("kind", ["bar", "tie", "spring"])
def test_a_member_that_cannot_bend_is_not_split_at_a_crossing(kind):
    frame = loose(*CROSS, kinds=[kind])
    assert join_members(frame, ["M0", "M1"]) == frame


def test_a_duplicate_drawn_the_other_way_hands_over_its_loads():
    loads = [PointLoad("M1", 0.25, 1, 2, 3, axes="local"), LineLoad("M1", qy=(1, 5), span=(0, 0.25))]
    frame = join_members(loose(((0, 0), (4, 0)), ((4, 0), (0, 0)), loads=loads), ["M1"])
    assert [member.id for member in frame.members] == ["M0"]
    assert frame.load_cases[0].loads == (
        PointLoad("M0", 0.75, -1, -2, 3, axes="local"),
        LineLoad("M0", qy=(5, 1), span=(0.75, 1)),
    )


def test_a_load_that_would_be_lost_is_refused():
    line, loads = ((0, 0), (4, 0)), [LineLoad("M1", qy=1)]
    with pytest.raises(ModelError, match="cannot take over"):
        join_members(loose(line, line, loads=loads, kinds=["tie"]), ["M1"])
    with pytest.raises(ModelError, match="lose its distributed load"):
        join_members(loose(line, ((4, 0), (4, 0.01)), loads=loads), ["M1"], tolerance=0.1)


@pytest.mark.parametrize("seed", range(10))
def test_a_random_tangle_keeps_its_load_and_has_nothing_left_to_join(seed):
    random, points = Random(seed), [(x, y) for x in range(5) for y in range(4)]
    drawn = [random.sample(points, 2) for _ in range(12)]
    frame = loose(*drawn, loads=[LineLoad(f"M{n}", qy=1) for n in range(12)])
    frame = join_members(frame, frame.member_index)
    validate(frame)
    length = dict(zip(frame.member_index, map(dist, *frame.coordinates[frame.connectivity.T]), strict=True))
    total = sum(length[load.member] * (load.span[1] - load.span[0]) for load in frame.load_cases[0].loads)
    assert total == pytest.approx(sum(dist(*line) for line in drawn))

    def side(a, b, c):
        return round((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 9)

    for (a, b), (c, d) in combinations(lines(frame), 2):
        assert (a, b) != (c, d)
        assert side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0
    assert join_members(frame, frame.member_index) == frame
