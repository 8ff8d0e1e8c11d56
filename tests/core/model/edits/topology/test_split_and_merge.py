import pytest
from frames import case
from msgspec.structs import replace
from sidesway.core import LineLoad, LoadCase, ModelError, NodalLoad, Node, PointLoad, Support, buckle
from sidesway.core.model.edits.topology.merge import merge_joints
from sidesway.core.model.edits.topology.split import split_members
from sidesway.core.model.validate import validate


def column(*loads, **changes):
    """Member 'c', 4 m up from joint 'A' to joint 'B'."""
    frame = case("column-pinned")
    return replace(frame, members=(replace(frame.members[0], **changes),), load_cases=(LoadCase("L", loads),))


def assert_same_factors(frame, cuts=(0.25, 0.6)):
    bending = {member.id: cuts for member in frame.members if member.kind in ("beam", "rigid")}
    split = split_members(frame, bending)
    assert len(split.members) == len(frame.members) + len(cuts) * len(bending)
    assert buckle(split, 2).factors == pytest.approx(buckle(frame, 2).factors, rel=1e-7)


@pytest.mark.parametrize(
    "name",
    [
        "portal-pitched",
        "portal-tapered",
        "portal-semi-rigid",
        "column-foundation",
        "column-self-weight",
        "column-shear",
        "truss-pin-jointed",
        "rigid-two-struts",
    ],
)
def test_splitting_changes_no_factor(name):
    assert_same_factors(case(name))


def test_splitting_under_member_loads_changes_no_factor():
    assert_same_factors(
        column(
            PointLoad("c", 0.25, fy=-30),
            PointLoad("c", 0.8, fx=-20, axes="local"),
            LineLoad("c", qy=(-5, -40), span=(0.1, 0.7)),
        )
    )


def test_splitting_a_taper_with_shear_changes_no_factor():
    frame = case("column-tapered")
    assert_same_factors(
        replace(
            frame,
            shear_deformation=True,
            materials=tuple(replace(material, G=material.E / 2.6) for material in frame.materials),
            sections=tuple(replace(section, As=section.value("A") / 50) for section in frame.sections),
        )
    )


def test_pieces_share_out_loads_releases_and_restraints():
    loads = (PointLoad("c", 0.75, fx=1), LineLoad("c", qx=(2, 8), span=(0.25, 1)))
    split = split_members(
        column(*loads, ends=("pinned", 9.0), lateral_restraints=(0.125, 0.5, 0.75)), {"c": [0.5]}
    )
    validate(split)
    assert split.nodes[-1] == Node("N1", 0, 2)
    assert [member.ends for member in split.members] == [("pinned", "continuous"), ("continuous", 9)]
    assert [member.lateral_restraints for member in split.members] == [(0.25, 1.0), (0.5,)]
    assert split.load_cases[0].loads == (
        PointLoad("c.2", 0.5, fx=1),
        LineLoad("c", qx=(2, 4), span=(0.5, 1)),
        LineLoad("c.2", qx=(4, 8)),
    )


def test_springs_stay_as_stiff_in_series():
    frame = column(kind="spring", k=30.0)
    split = split_members(replace(frame, nodes=(*frame.nodes, Node("J", 0, 1))), {"c": ["J"]})
    assert [(member.nodes, member.k) for member in split.members] == [(("A", "J"), 120), (("J", "B"), 40)]


@pytest.mark.parametrize(
    "cuts", [{"c": [0]}, {"c": [1.5]}, {"c": [float("nan")]}, {"c": ["B"]}, {"c": ["Q"]}, {"Q": [0.5]}]
)
def test_bad_cuts_are_refused(cuts):
    with pytest.raises(ModelError, match=r"'[cQ]'"):
        split_members(column(), cuts)


def test_a_vanishing_member_leaves_its_point_loads():
    merged = merge_joints(column(PointLoad("c", 0.5, fx=3, axes="local"), LineLoad("c", 1)), [["A", "B"]])
    validate(merged)
    assert merged.members == ()
    assert merged.load_cases[0].loads == (NodalLoad("A", pytest.approx(0), 3),)


def test_groups_that_share_a_joint_become_one():
    frame = split_members(column(), {"c": [0.01, 0.02]})
    merged = merge_joints(frame, [["N1", "N2"], ["A", "N2"]])
    assert [member.nodes for member in merged.members] == [("A", "B")]


@pytest.mark.parametrize(
    ("first", "second", "both"),
    [
        (Support("A", 2.0, "fixed"), Support("B", 3.0, 1.0, "fixed"), Support("A", 5.0, "fixed", "fixed")),
        (Support("A", y="fixed"), Support("B", y="fixed", angle=90), Support("A", "fixed", "fixed")),
        (Support("A", rz=4.0), Support("B", y="fixed", angle=30), Support("A", y="fixed", rz=4.0, angle=30)),
    ],
)
def test_merged_supports_act_together(first, second, both):
    assert merge_joints(replace(column(), supports=(first, second)), [["A", "B"]]).supports == (both,)


def test_supports_at_odd_angles_are_not_guessed_at():
    frame = replace(column(), supports=(Support("A", y=1.0), Support("B", y=2.0, angle=30)))
    with pytest.raises(ModelError, match="different angles"):
        merge_joints(frame, [["A", "B"]])
