"""Moving, copying, mirroring and reversing, checked against the solver and against statics."""

from math import cos, radians, sin

import numpy as np
import pytest
from msgspec.structs import replace
from sidesway.core import (
    Combination,
    Frame,
    IShape,
    LineLoad,
    LoadCase,
    Material,
    Member,
    ModelError,
    NodalLoad,
    Node,
    PointLoad,
    Section,
    SelfWeight,
    Support,
    Units,
    buckle,
)
from sidesway.core.model.checks import check_model
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.selection import arrange
from sidesway.core.model.edits.selection.match_properties import match_properties, reverse_members, similar
from sidesway.core.model.edits.selection.subframes import extract
from sidesway.core.model.geometry.transforms import reflection, rotation, translation
from sidesway.core.model.new_model import new_frame

# Nothing about it is symmetric, and every load changes the axial forces.
AWKWARD = Frame(
    units=Units("m", "kN"),
    materials=(Material("steel", 210e6, unit_weight=77.0),),
    sections=(
        Section("thin", shape=IShape(0.2, 0.15, 0.006, 0.01)),
        Section("deep", shape=IShape(0.4, 0.15, 0.006, 0.01)),
    ),
    nodes=(Node("a", 0.0, 0.0), Node("b", 0.5, 4.0), Node("c", 6.0, 5.5), Node("d", 7.0, 1.0)),
    members=(
        Member("left", ("a", "b"), "beam", "thin", "steel", section_end="deep"),
        Member(
            "roof", ("b", "c"), "beam", "thin", "steel", (9000.0, "continuous"), lateral_restraints=(0.25,)
        ),
        Member("right", ("d", "c"), "beam", "thin", "steel", ("pinned", "continuous")),
    ),
    supports=(Support("a", "fixed", "fixed", 5000.0), Support("d", 300.0, "fixed", angle=20.0)),
    load_cases=(
        LoadCase(
            "all",
            (
                NodalLoad("b", 15.0, -100.0, 40.0),
                PointLoad("roof", 0.3, 20.0, -60.0, 25.0, "local"),
                PointLoad("right", 0.7, -10.0, -30.0, -35.0),
                LineLoad("roof", (1.0, 4.0), (-5.0, -20.0), (0.1, 0.7), "local"),
                LineLoad("roof", 6.0, (-12.0, -3.0), axes="projected"),
                LineLoad("left", (3.0, 0.0), -2.0, (0.2, 1.0)),
            ),
        ),
    ),
)
ALL = ((), ("left", "roof", "right"))
PORTAL = replace(
    AWKWARD,
    nodes=(Node("a", 0.0, 0.0), Node("b", 0.0, 4.0), Node("c", 6.0, 4.0), Node("d", 6.0, 0.0)),
    members=tuple(Member(m.id, m.nodes, "beam", "thin", "steel") for m in AWKWARD.members),
    supports=(Support("a", "fixed", "fixed", 800.0), Support("d", "fixed", "fixed", 800.0)),
    load_cases=(
        LoadCase("all", (NodalLoad("b", fy=-50.0), NodalLoad("c", fy=-50.0), LineLoad("roof", qy=-5.0))),
    ),
)


def factors(frame):
    return buckle(frame, modes=3).factors


def same_as_awkward(frame):
    return factors(frame) == pytest.approx(factors(AWKWARD), rel=1e-7)


@pytest.mark.parametrize("angle", [0, 90, 45, 20, 110, -33.3, 180])
@pytest.mark.parametrize("make", [reflection, rotation])
def test_a_mirrored_or_turned_frame_has_the_same_factors(make, angle):
    assert same_as_awkward(arrange.move(AWKWARD, *ALL, make((2.0, -1.0), angle)).frame)


def test_a_mirrored_copy_repeats_each_factor():
    both = arrange.copy(AWKWARD, *ALL, reflection((9.0, 0.0), 90)).frame
    assert buckle(both, modes=6).factors == pytest.approx(np.repeat(factors(AWKWARD), 2), rel=1e-7)


def test_coordinates_are_exact_at_right_angles_and_right_elsewhere():
    assert rotation((0.1, 0.2), 90).point(0.4, 0.2) == (0.1, 0.5)
    assert reflection((0.3, 0), 90).point(0.1, 1 / 3) == (0.5, 1 / 3)
    assert rotation((1, 0), 30).point(3, 0) == pytest.approx((1 + 2 * cos(radians(30)), 2 * sin(radians(30))))


def test_gravity_and_supports_can_stay_as_they_are():
    turned = arrange.move(PORTAL, *ALL, rotation((0, 0), 30, turns_loads=False)).frame
    assert (turned.load_cases, turned.supports) == (PORTAL.load_cases, PORTAL.supports)


@pytest.mark.parametrize("members", [{"left"}, {"roof"}, {"right"}])
def test_reversing_changes_nothing_physical(members):
    reversed_once = reverse_members(AWKWARD, members)
    assert reversed_once != AWKWARD
    assert same_as_awkward(reversed_once)
    assert reverse_members(reversed_once, members) == AWKWARD


def test_splitting_changes_no_factor():
    placed = arrange.divide(AWKWARD, ALL[1], 3)
    assert len(placed.members) == 9
    assert same_as_awkward(placed.frame)


def test_an_array_of_bays_shares_columns_and_doubles_nothing():
    placed = arrange.array(PORTAL, *ALL, 2, 6.0, 0.0)
    frame, loads = placed.frame, placed.frame.load_cases[0].loads
    assert (len(frame.nodes), len(frame.members), len(placed.members)) == (8, 7, 4)
    assert [support.rz for support in frame.supports] == [800.0] * 4
    assert [load.fy for load in loads if isinstance(load, NodalLoad)] == [-50.0] * 4
    assert [load.qy for load in loads if isinstance(load, LineLoad)] == [-5.0] * 3
    assert placed.notes and not check_model(frame)


def test_a_copy_that_ends_on_members_joins_them():
    frame = arrange.copy(PORTAL, (), ["roof"], translation(0, -1.5)).frame
    assert (len(frame.nodes), len(frame.members)) == (6, 6)
    assert not check_model(frame)


def test_a_paste_in_other_units_gives_the_same_factors():
    source = replace(
        AWKWARD,
        load_cases=(*AWKWARD.load_cases, LoadCase("own", (SelfWeight(),))),
        combinations=(Combination("both", {"all": 1.0, "own": 1.35}),),
    )
    pasted = arrange.paste(new_frame(Units("ft", "kip")), extract(source, *ALL), (10.0, 5.0)).frame
    assert arrange.base_point(pasted) == pytest.approx((10.0, 5.0))
    assert factors(pasted) == pytest.approx(factors(source), rel=1e-7)


def test_a_name_clash_changes_no_section_and_is_told():
    other = replace(PORTAL, sections=(Section("thin", A=1.0, I=1.0),))
    placed = arrange.paste(other, extract(AWKWARD, *ALL), (20.0, 0.0))
    assert placed.frame.sections[0] == other.sections[0]
    assert "'thin (2)'" in placed.notes[0]
    assert same_as_awkward(extract(placed.frame, placed.nodes, placed.members))
    assert len(arrange.paste(placed.frame, AWKWARD, (40.0, 0.0)).frame.sections) == 3


def test_pasted_self_weight_does_not_load_what_was_there():
    heavy = replace(PORTAL, load_cases=(LoadCase("all", (SelfWeight(),)),))
    placed = arrange.paste(PORTAL, extract(heavy, *ALL), (20.0, 0.0))
    assert placed.frame.load_cases == PORTAL.load_cases
    assert "Self weight in 'all' was left out" in placed.notes[0]


def test_properties_cross_units():
    source = convert_frame(extract(AWKWARD, (), ["roof"]), Units("mm", "N"))
    given = match_properties(PORTAL, {"left"}, source).frame
    assert given.members[0] == replace(AWKWARD.members[1], id="left", nodes=("a", "b"))
    assert (given.members[1:], given.sections) == (PORTAL.members[1:], PORTAL.sections)


def test_similar_members_and_joints():
    assert similar(PORTAL, (), ["left"]).members == {"left", "right"}
    assert similar(PORTAL, ["a"], ()).nodes == {"a", "d"}


def test_merging_keeps_the_supported_joint_and_names_a_lost_member():
    placed = arrange.merge(PORTAL, {"c", "d"})
    assert placed.nodes == {"d"}
    assert "'right'" in placed.notes[0]


def test_too_many_members_are_refused_before_any_is_made():
    with pytest.raises(ModelError, match="limit is 100,000"):
        arrange.array(PORTAL, *ALL, 10**12, 7.0, 0.0)
    with pytest.raises(ModelError, match="limit is 100,000"):
        arrange.divide(PORTAL, ["roof"], 10**12)
    with pytest.raises(ModelError, match="200,000 joints"):
        arrange.array(PORTAL, ["a"], (), 10**12, 7.0, 0.0)
