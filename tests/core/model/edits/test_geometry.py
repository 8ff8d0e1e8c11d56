import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sidesway.core.errors import ModelError
from sidesway.core.model.edits.geometry import add_member, delete, position
from sidesway.core.model.edits.loading.loads import add_loads, case_loads, place_member_load, remove_loads
from sidesway.core.model.edits.properties import change_supports
from sidesway.core.model.edits.selection.arrange import move
from sidesway.core.model.frame import Frame
from sidesway.core.model.geometry.transforms import translation
from sidesway.core.model.loads import LineLoad, NodalLoad, PointLoad, SelfWeight
from sidesway.core.model.new_model import new_frame
from sidesway.core.model.validate import validate
from sidesway.core.units.systems import Units


@pytest.fixture
def portal():
    frame = new_frame()
    for start, end in [((0, 0), (0, 4)), ((0, 4), (6, 4)), ((6, 4), (6, 0))]:
        frame = add_member(frame, start, end)
    frame = change_supports(frame, ["N1", "N4"], x="fixed", y="fixed")
    frame = add_loads(frame, "Loads", [NodalLoad("N2", fy=-1), LineLoad("M2", qy=-1), SelfWeight()])
    return add_loads(frame, "Wind", [NodalLoad("N2", fx=1), PointLoad("M1", 0.5, fx=1)])


def test_members_share_the_joints_that_exist(portal):
    assert [member.nodes for member in portal.members] == [("N1", "N2"), ("N2", "N3"), ("N3", "N4")]
    assert add_member(portal, (1e-16, 0), "N3").nodes == portal.nodes


def test_a_member_takes_the_first_section_and_material_if_there_are_any():
    member = add_member(new_frame(), (0, 0), (1, 0), section="gone").members[0]
    assert (member.section, member.material) == ("HEB 200", "S355")
    assert add_member(Frame(units=Units("m", "N")), (0, 0), (1, 0)).members[0].section is None


@pytest.mark.parametrize(
    ("start", "end", "words"), [("N2", "N1", "'M1' already joins"), ((9, 9), (9, 9), "two different points")]
)
def test_useless_members_are_refused(portal, start, end, words):
    with pytest.raises(ModelError, match=words):
        add_member(portal, start, end)


def test_moved_coordinates_are_as_one_would_type_them():
    frame = add_member(new_frame(), (0.1, 1 / 3), (5, 5))
    assert position(move(frame, ["N1"], (), translation(0.2, 0)).frame, "N1") == (0.3, 1 / 3)


def test_deleting_a_joint_removes_what_depends_on_it_in_every_case(portal):
    frame = delete(portal, nodes=["N2"])
    assert [member.id for member in frame.members] == ["M3"]
    assert [node.id for node in frame.nodes] == ["N3", "N4"]
    assert [support.node for support in frame.supports] == ["N4"]
    assert [case.loads for case in frame.load_cases] == [(SelfWeight(),), ()]


def test_deleting_a_member_keeps_the_joints_that_others_use(portal):
    frame = delete(portal, members=["M2"])
    assert frame.nodes == portal.nodes
    assert case_loads(frame, "Loads") == (NodalLoad("N2", fy=-1), SelfWeight())


def test_a_load_replaces_only_the_one_in_its_place(portal):
    frame = place_member_load(portal, "Loads", LineLoad("M2", qy=-7))
    frame = place_member_load(frame, "Loads", LineLoad("M2", qy=-2, axes="local"))
    assert case_loads(frame, "Loads")[1:] == (
        LineLoad("M2", qy=-7),
        SelfWeight(),
        LineLoad("M2", qy=-2, axes="local"),
    )


def test_loads_come_off_one_case_only(portal):
    frame = remove_loads(portal, "Loads", ["N2"], [LineLoad("M2", qy=-1)])
    assert case_loads(frame, "Loads") == (SelfWeight(),)
    assert case_loads(frame, "Wind") == case_loads(portal, "Wind")


points = st.tuples(st.integers(0, 3), st.integers(0, 3))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(["add", "add", "move", "delete"]), points, points), max_size=25))
def test_any_run_of_edits_leaves_a_sound_frame(steps):
    frame = new_frame()
    for action, one, other in steps:
        picked = [node.id for node in frame.nodes[one[0] : one[0] + 1]]
        try:
            if action == "add":
                frame = add_member(frame, one, other)
                frame = add_loads(frame, "Loads", [LineLoad(frame.members[-1].id, qy=-1)])
            elif action == "move":
                frame = move(frame, picked, (), translation(*other)).frame
            else:
                frame = delete(frame, picked)
        except ModelError:
            continue
        validate(frame)
        assert len({(node.x, node.y) for node in frame.nodes}) == len(frame.nodes)
        assert {end for member in frame.members for end in member.nodes} == set(frame.node_index)
