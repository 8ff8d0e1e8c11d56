from typing import get_args

import pytest
from sidesway.core import (
    Circle,
    Combination,
    Frame,
    LineLoad,
    LoadCase,
    Material,
    Member,
    ModelError,
    NodalLoad,
    Node,
    Rectangle,
    Section,
    Support,
    Units,
)
from sidesway.core.model.edits import library, properties
from sidesway.core.model.edits.loading import cases
from sidesway.core.model.edits.loading.loads import with_intensity, with_span
from sidesway.core.model.member import Kind
from sidesway.core.model.validate import validate

FRAME = Frame(
    units=Units("m", "kN"),
    materials=(Material("m", 1000.0),),
    sections=(
        Section("a", shape=Rectangle(1, 2)),
        Section("b", shape=Rectangle(1, 3)),
        Section("c", A=1, I=1),
    ),
    nodes=(Node("A", 0, 0), Node("B", 3, 4)),
    members=(Member("1", ("A", "B"), "beam", "a", "m", ("pinned", 5.0), None, "b", 2.0, (0.5,)),),
    supports=(Support("A", "fixed"),),
    load_cases=(LoadCase("G", (NodalLoad("A", fy=-1), LineLoad("1", qy=-1))), LoadCase("Q", ())),
    combinations=(Combination("U", {"G": 1.35, "Q": 1.5}, ("G",)), Combination("S", {"G": 1})),
)


def test_references_follow_a_new_name():
    frame = properties.rename_member(properties.rename_node(FRAME, "A", "Z"), "1", "2")
    frame = library.rename_item(library.rename_item(frame, "section", "b", "y"), "material", "m", "x")
    frame = cases.rename_case(frame, "G", "Dead")
    validate(frame)
    assert frame.load_cases[0] == LoadCase("Dead", (NodalLoad("Z", fy=-1), LineLoad("2", qy=-1)))
    assert frame.combinations[0] == Combination("U", {"Dead": 1.35, "Q": 1.5}, ("Dead",))


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda: properties.rename_node(FRAME, "A", "B"), "already a joint named 'B'"),
        (lambda: properties.rename_member(FRAME, "1", ""), "needs a name"),
        (lambda: cases.rename_case(FRAME, "G", "U"), "already"),
        (lambda: properties.place_nodes(FRAME, {"B"}, x=0, y=0), "no length to member '1'"),
        (lambda: library.remove_item(FRAME, "section", "b"), "used by member '1'"),
        (lambda: library.remove_item(FRAME, "section", "b", "c"), "taper of member '1'"),
        (lambda: library.set_shape_type(FRAME, "a", Circle), "taper"),
        (lambda: properties.change_members(FRAME, {"1"}, "section", "c"), "taper"),
        (lambda: with_span(LineLoad("1", span=(0.5, 1)), 1, 0.5), "start before"),
    ],
)
def test_refusals(edit, cause):
    with pytest.raises(ModelError, match=cause):
        edit()


def test_a_new_length_keeps_the_start_and_the_direction():
    assert properties.set_length(FRAME, "1", 10).nodes == (Node("A", 0, 0), Node("B", 6, 8))


def test_a_spring_made_from_a_beam_has_its_axial_stiffness():
    (member,) = properties.set_kind(FRAME, {"1"}, "spring").members
    assert member == Member("1", ("A", "B"), "spring", k=1000 * 2 / 5)


@pytest.mark.parametrize("first", get_args(Kind))
@pytest.mark.parametrize("second", get_args(Kind))
def test_a_member_has_the_keys_of_its_kind_and_no_others(first, second):
    (member,) = properties.set_kind(properties.set_kind(FRAME, {"1"}, first), {"1"}, second).members
    assert bool(member.section) == bool(member.material) == (second in ("beam", "bar", "tie"))
    assert bool(member.k) == (second == "spring")
    assert ("pinned" in member.ends) == ({first, second} <= {"beam", "rigid"})
    assert bool(member.section_end) == bool(member.foundation) == (first == second == "beam")


def test_a_rigid_model_is_given_a_section_when_it_needs_one():
    rigid = Frame(units=Units("mm", "N"), nodes=FRAME.nodes, members=(Member("1", ("A", "B"), "rigid"),))
    frame = properties.set_kind(rigid, {"1"}, "beam")
    validate(frame)
    assert (frame.members[0].material, frame.materials[0].E) == ("S355", 210_000)


def test_dropping_a_shape_keeps_its_values_and_a_new_shape_is_not_overridden():
    frame = library.set_shape_type(properties.set_kind(FRAME, {"1"}, "bar"), "a", None)
    assert pytest.approx((2, 8 / 12)) == (frame.sections[0].A, frame.sections[0].I)
    assert library.set_shape_type(frame, "a", Circle).sections[0] == Section("a", shape=Circle(0.05))


def test_the_same_section_is_added_once_and_a_namesake_is_kept_apart():
    assert library.add_item(FRAME, Section("c", A=1, I=1), reuse=True) == (FRAME, "c")
    assert library.add_item(FRAME, Section("c", A=1, I=2), reuse=True)[1] == "c (2)"


def test_removing_a_case_removes_it_from_combinations():
    assert cases.remove_case(FRAME, "G").combinations == (Combination("U", {"Q": 1.5}),)


def test_a_line_load_is_uniform_until_it_has_a_last_value():
    load = with_intensity(LineLoad("1", qy=-1), "qy", 0, -2)
    assert load.qy == -2
    load = with_intensity(with_intensity(load, "qy", 1, 0.0), "qy", 0, -3)
    assert load.qy == (-3, 0)
    assert with_intensity(load, "qy", 1, None).qy == -3
