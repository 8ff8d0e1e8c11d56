"""Restraints out of the plane: their words, and how they follow every edit."""

import json
from functools import cache

import numpy as np
import pytest
from braced import braced
from frames import shapeless_example
from msgspec.structs import replace
from sidesway.core import (
    Frame,
    IShape,
    JointRestraint,
    LineLoad,
    LoadCase,
    Material,
    Member,
    ModelError,
    Node,
    PointRestraint,
    Section,
    SelfWeight,
    SideswayError,
    Support,
    Units,
    lateral_frame,
)
from sidesway.core.analyses.lateral.frame.mechanism import SpatialMechanism
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits import restraints as edits
from sidesway.core.model.edits.geometry import delete
from sidesway.core.model.edits.loading.loads import add_loads
from sidesway.core.model.edits.properties import change_members, rename_member, rename_node, set_kind
from sidesway.core.model.edits.restraint_properties import add_of_kind
from sidesway.core.model.edits.restraints import fly_brace, fork, held_joint, purlin, sheeting
from sidesway.core.model.edits.selection import arrange
from sidesway.core.model.edits.selection.match_properties import match_properties, reverse_members
from sidesway.core.model.edits.selection.subframes import extract
from sidesway.core.model.edits.tapers import flip_sections
from sidesway.core.model.edits.topology.joining import join_members
from sidesway.core.model.edits.topology.split import split_members
from sidesway.core.model.frame import map_loads
from sidesway.core.model.geometry.transforms import reflection, rotation, translation
from sidesway.core.model.new_model import new_frame

SI = Units("m", "kN")
STEEL = {"section": "I", "material": "S"}
BARE = Frame(
    units=SI,
    materials=(Material("S", 210e6, 81e6),),
    sections=(Section("I", shape=IShape(0.3, 0.15, 0.007, 0.011)),),
    nodes=(Node("A", 0, 0), Node("B", 0, 4), Node("C", 8, 4), Node("D", 8, 0)),
    members=tuple(Member(name, (name[0], name[1]), **STEEL) for name in ("AB", "BC", "DC")),
    supports=(Support("A", "fixed", "fixed"), Support("D", "fixed", "fixed")),
    load_cases=(LoadCase("G", (LineLoad("BC", qy=-10.0, height="+y"),)),),
)
PORTAL = replace(BARE, restraints=(held_joint("B"), held_joint("C"), purlin("BC", 0.25), sheeting("AB", SI)))


def factor(frame):
    return lateral_frame(frame, 1).modes[0].factor


def test_each_restraint_has_the_designers_name():
    made = purlin("M", 0.5), fly_brace("M", 0.5), fork("M", 0.5), sheeting("M", SI), held_joint("N")
    names = ["purlin or rail", "fly brace", "fork", "sheeting", "held joint"]
    assert list(map(edits.restraint_name, made)) == names
    assert edits.restraint_name(PointRestraint("M", 0.5, warping="fixed")) == "restraint"
    assert (made[3].z, made[3].twist) == (100, 0.5)


def test_the_first_restraint_ends_the_assumption_and_the_last_does_not_restore_it():
    first = edits.add_restraints(BARE, [purlin("AB", 0.0)])
    assert "no longer taken as held" in edits.bracing_note(BARE, first)
    with pytest.raises(SpatialMechanism) as refusal:
        factor(first)
    assert factor(edits.add_holds(first, refusal.value.missing)) > 0
    assert edits.remove_restraints(first, first.restraints).restraints == ()


def test_a_restraint_replaces_one_at_its_place_but_a_hold_adds_to_it():
    frame = change_members(PORTAL, {"BC"}, "lateral_restraints", (0.5, 0.75))
    frame = edits.add_restraints(frame, [fly_brace("BC", 0.25), purlin("BC", 0.5)])
    found = {each for each in edits.all_restraints(frame) if each.acts_on((), {"BC"})}
    assert found == {fly_brace("BC", 0.25), purlin("BC", 0.5), fork("BC", 0.75)}
    assert fly_brace("BC", 0.25) in edits.add_holds(PORTAL, [fork("BC", 0.25)]).restraints
    assert edits.add_restraints(PORTAL, [held_joint("A")]) is PORTAL


@pytest.mark.parametrize("turn", [0, 90, 30, 125])
def test_a_supports_default_written_out_changes_nothing(turn):
    frame = arrange.transformed(PORTAL, set("ABCD"), rotation((0, 0), turn))
    stated = edits.add_restraints(frame, edits.support_holds(frame).values())
    assert len(stated.restraints) == 6
    assert factor(stated) == pytest.approx(factor(PORTAL), rel=1e-6)


def test_a_catalogue_section_of_an_older_file_gets_its_shape_for_a_flange():
    old = shapeless_example("portal")
    top = LineLoad("beam", qy=-1.0, height="+y")
    for frame in (add_of_kind(old, {"beam"}, "purlin"), add_loads(old, "Loads", [top])):
        assert {each.id: each.shape.h for each in frame.sections if each.shape} == {"IPE 360": 0.36}


def test_restraints_follow_names_and_go_with_what_is_deleted():
    renamed = rename_member(rename_node(PORTAL, "B", "Eave"), "BC", "Rafter")
    assert renamed.restraints[::2] == (held_joint("Eave"), purlin("Rafter", 0.25))
    assert delete(PORTAL, ["B"]).restraints == (held_joint("C"),)
    assert delete(PORTAL, "ABCD").restraints == ()
    assert delete(BARE, ["B"]).restraints is None


def test_a_members_other_edits_leave_its_restraints():
    for frame in (
        set_kind(PORTAL, {"BC"}, "bar"),
        flip_sections(PORTAL, {"BC"}),
        match_properties(PORTAL, {"BC"}, extract(PORTAL, (), ["AB"])).frame,
    ):
        assert frame.restraints == PORTAL.restraints


def test_copies_bring_their_restraints_and_double_none():
    made = arrange.array(PORTAL, (), ["BC", "DC"], 2, 8, 0).frame
    held = sorted(made.nodes[made.node_index[each.node]].x for each in made.restraints if each.on == "joint")
    assert held == [0, 8, 16, 24]
    assert [edits.restraint_kind(each) for each in made.restraints].count("purlin") == 3
    mirrored = arrange.copy(PORTAL, (), ["BC"], reflection((8, 0), 90)).frame
    assert purlin(mirrored.members[-1].id, 0.25, "-y") in mirrored.restraints  # still on top


def test_pasting_says_when_it_ends_the_assumption():
    pasted = arrange.paste(BARE, PORTAL, (20, 0))
    assert len(pasted.frame.restraints) == 4
    assert "no longer taken as held" in " ".join(pasted.notes)
    assert arrange.paste(BARE, extract(PORTAL, ["A"], ()), (20, 0)).frame.restraints is None
    alone = arrange.paste(new_frame(Units("mm", "N")), PORTAL, (0, 0))
    assert not any("no longer" in note for note in alone.notes)
    assert factor(alone.frame) == pytest.approx(factor(PORTAL), rel=1e-6)


def test_a_held_joint_merged_into_a_support_leaves_it_its_hold_on_twist():
    frame = replace(PORTAL, nodes=(*PORTAL.nodes, Node("E", 1, 0)))
    frame = edits.add_restraints(frame, [JointRestraint("E", z=5.0, warping="fixed")])
    merged = arrange.merge(frame, {"A", "E"}).frame
    assert merged.restraints[4:] == (JointRestraint("A", "fixed", "free", "fixed", "fixed"),)


def test_a_member_that_vanishes_does_not_lose_its_restraints_silently():
    moved = arrange.move(PORTAL, ["B"], (), translation(8, 0))
    assert "restraints along it go too" in moved.notes[0]
    assert moved.frame.restraints == (held_joint("C"), sheeting("AB", SI))
    with pytest.raises(ModelError, match="'AB' would shrink to a point and lose its continuous restraint"):
        join_members(PORTAL, ["AB"], tolerance=4.1)


def test_a_duplicate_member_hands_its_restraints_on():
    frame = replace(PORTAL, members=(*PORTAL.members, Member("CB", ("C", "B"), **STEEL)))
    frame = edits.add_restraints(frame, [purlin("CB", 0.75, "-y"), fly_brace("CB", 0.4, "-y")])
    assert join_members(frame, ["CB"]).restraints == (*PORTAL.restraints, fly_brace("BC", 0.6))


@cache
def original(seed):
    """Without self weight, which does not turn with a frame."""
    frame = braced(seed)
    frame = replace(frame, load_cases=map_loads(frame, lambda load: [load] * (load != SelfWeight())))
    return frame, factor(frame)


def split(frame, rng):
    beams = (member.id for member in frame.members if member.kind == "beam")
    at_restraint = {each.member: [each.at] for each in frame.restraints if isinstance(each, PointRestraint)}
    return split_members(
        frame, {name: [rng.uniform(0.1, 0.9), *at_restraint.get(name, ())] for name in beams}
    )


def reverse(frame, rng):
    return reverse_members(frame, {member.id for member in frame.members if rng.random() < 0.7})


def mirror(frame, rng):
    return arrange.transformed(frame, set(frame.node_index), reflection((1.0, 2.0), rng.uniform(0, 180)))


def turn(frame, rng):
    return arrange.transformed(frame, set(frame.node_index), rotation((1.0, 2.0), rng.uniform(-180, 180)))


def convert(frame, _):
    return convert_frame(frame, Units("in", "kip"))


@pytest.mark.parametrize("edit", [split, reverse, mirror, turn, convert])
@pytest.mark.parametrize("seed", [1, 2, 3, 5])
def test_the_same_structure_has_the_same_factor(seed, edit):
    frame, expected = original(seed)
    edited = edit(frame, np.random.default_rng(seed))
    assert loads(dumps(edited)) == edited
    assert factor(edited) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("bracing", edits.BRACING)
def test_a_file_keeps_what_is_said_of_the_bracing(bracing):
    assert edits.bracing_of(loads(dumps(edits.set_bracing(BARE, bracing)))) == bracing


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"z": "fixed"}, "Restraint 2: it needs either 'node' or 'member', and has neither"),
        ({"node": "B", "member": "BC"}, "Restraint 2: .* and has both"),
        ({"node": "B", "twist": 1}, "Restraint 2: unknown key 'twist'. One at a joint takes node, z, rx"),
        ({"member": "BC", "warping": 1}, "unknown key 'warping'. One without 'at' takes"),
        ({"node": "B", "form": "joint"}, "Restraint 2: unknown key 'form'"),
        ({"member": "BC", "at": 2}, "Restraint 2, key 'at': must be a fraction"),
        ({"member": "BC", "height": "top"}, "'top' is not known; use \\+y, -y or a distance"),
        ({"node": "Z"}, "Restraint 2 refers to joint 'Z'"),
        ("B", "Restraint 2: expected object"),
    ],
)
def test_a_bad_entry_is_named(entry, message):
    data = json.loads(dumps(PORTAL))
    data["restraints"][1] = entry
    with pytest.raises(SideswayError, match=message):
        loads(json.dumps(data))
