import pytest
from frames import case
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from sidesway.core import LineLoad, NodalLoad, PointLoad, SelfWeight, Support, Units, load
from sidesway.core.model.edits.properties import place_nodes, rename_node
from sidesway.gui.base.document import Selection
from sidesway.resources import VERIFICATION
from widget_gestures import CTRL, pick, push, type_into


def test_passing_through_fields_changes_nothing(inspector, document, select, qtbot):
    for ids in ((), ("B",), ("AB",), ("A", "B")):
        select(*ids)
        for _ in range(25):
            qtbot.keyClick(inspector.focusWidget() or inspector, Qt.Key.Key_Tab)
    select("B")
    qtbot.keyClick(inspector.joints.position["y"], Qt.Key.Key_Return)
    assert document.undo_stack.count() == 0
    assert inspector.joints.position["y"].value() == 10 / 3


def test_many_joints_show_mixed_and_change_in_one_step(inspector, document, select):
    select("B", "C")
    x, y = inspector.joints.position.values()
    assert (x.text(), x.placeholderText(), y.text()) == ("", "Mixed", "3.33333")
    type_into(y, "3500 mm", Qt.Key.Key_Tab)
    assert [(node.x, node.y) for node in document.frame.nodes[1:3]] == [(0, 3.5), (6, 3.5)]
    assert document.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("text", "cause"), [("3 kN", "something else"), ("", "missing"), ("0", "member 'AB'")]
)
def test_bad_input_is_explained_and_changes_nothing(inspector, document, select, text, cause):
    select("B")
    field = inspector.joints.position["y"]
    type_into(field, text)
    assert field.note.isVisible() and cause in field.note.label.text()
    assert document.undo_stack.count() == 0


def test_an_ambiguous_number_is_asked_about(inspector, document, select):
    select("C")
    field = inspector.joints.position["x"]
    type_into(field, "1,500", Qt.Key.Key_Tab)
    assert [button.text() for button in field.note.buttons] == ["1500", "1.5"]
    assert document.undo_stack.count() == 0
    push(field.note.buttons[1])
    assert document.frame.nodes[2].x == 1.5


def test_typing_survives_a_refresh_but_never_lands_on_another_joint(inspector, document, select, qtbot):
    select("B")
    field = inspector.joints.position["x"]
    type_into(field, "12", end=None)
    document.apply("Move", place_nodes(document.frame, {"B"}, x=1.0))
    assert (field.text(), field.hasFocus()) == ("12", True)
    select("C")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    assert (field.text(), document.undo_stack.count()) == ("6", 1)


def test_undo_works_from_a_field_once_it_is_entered(inspector, document, select, qtbot):
    QShortcut(QKeySequence.StandardKey.Undo, inspector, document.undo_stack.undo)
    select("C")
    field = inspector.joints.position["x"]
    type_into(field, "7")
    qtbot.keyClick(field, Qt.Key.Key_Z, CTRL)
    assert (document.frame.nodes[2].x, field.text()) == (6, "6")


def test_a_renamed_joint_stays_selected(inspector, document, select):
    select("A")
    type_into(inspector.joints.name, "<b>x")
    assert document.selection.nodes == {"<b>x"} and inspector.joints.name.hasFocus()
    assert document.frame.supports[0].node == "<b>x"


def test_supports_and_nodal_loads(inspector, document, select):
    select("D")
    page = inspector.joints
    pick(page.support, "Roller, slides along x")
    push(page.more.button)
    pick(page.restraints["rz"].choice, "Spring")
    assert document.undo_stack.count() == 1
    type_into(page.restraints["rz"].field, "2 MNm/rad")
    type_into(page.angle, "30")
    type_into(page.forces["fy"], "-2,5")
    assert document.frame.supports[1] == Support("D", "free", "fixed", 2000, 30)
    assert document.frame.load_cases[0].loads == (NodalLoad("D", fy=-2.5),)
    type_into(page.forces["fy"], "")
    assert document.frame.load_cases[0].loads == ()


def test_kinds_and_ends(inspector, document, select):
    select("BC")
    page = inspector.members
    pick(page.kind, "Spring")
    assert not page.section.isVisible()
    type_into(page.numbers["k"], "5 kN/mm")
    select("AB", "BC")
    assert page.kind.placeholderText() == "Mixed" and page.kind.currentIndex() == -1
    pick(page.ends[1].choice, "Pinned")
    beam, spring, _ = document.frame.members
    assert (beam.ends[1], spring.ends[1], spring.k) == ("pinned", "continuous", 5000)


def test_member_loads(inspector, document, select):
    select("BC")
    loads = inspector.members.loads
    push(loads.add_line)
    line = loads.cards[LineLoad, 0]
    assert line.fields["qy"].hasFocus()
    type_into(line.fields["qy"], "-4")
    push(line.more.button)
    type_into(line.fields["qy at end"], "0")
    type_into(line.fields["from distance"], "1.5")
    pick(line.axes, "Global, projected")
    select("AB", "BC")
    push(loads.add_point)
    point = loads.cards[PointLoad, 0]
    type_into(point.fields["at"], "1/4")
    type_into(point.fields["fx"], "3")
    points = (PointLoad("AB", 0.25, fx=3), PointLoad("BC", 0.25, fx=3))
    assert document.frame.load_cases[0].loads == (LineLoad("BC", 0, (-4, 0), (0.25, 1), "projected"), *points)
    push(line.remove)
    assert document.frame.load_cases[0].loads == points


def test_the_model_page(inspector, document, select):
    before = document.frame
    pick(inspector.model.units, "US (ft, kip)")
    assert document.frame.units == Units("ft", "kip")
    select("BC")
    assert (inspector.members.length.text(), inspector.members.length.unit()) == ("19.685", "ft")
    document.undo_stack.undo()
    assert document.frame is before
    select()
    push(inspector.model.self_weight)
    type_into(inspector.model.title, "Shed", end=None)
    assert inspector.commit_typing()
    assert (document.frame.title, document.frame.load_cases[0].loads) == ("Shed", (SelfWeight(),))


def test_a_large_selection_waits_for_the_end_of_a_drag(inspector, document):
    document.reset(frame := case("frame-40x12"))
    document.select(Selection(frozenset(frame.node_index)))
    moved = replace(frame, nodes=tuple(replace(node, x=7.0) for node in frame.nodes))
    document.preview(moved)
    assert inspector.joints.position["x"].text() == ""
    document.apply("Move", moved)
    assert inspector.joints.position["x"].text() == "7"


def test_every_case_is_shown_within_the_width_and_left_unchanged(inspector, document, qapp):
    for path in sorted(VERIFICATION.glob("[!bf]*.sway")):
        frame = load(path)
        document.reset(frame := rename_node(frame, frame.nodes[0].id, "long" * 30))
        for selection in (
            Selection(frozenset(frame.node_index)),
            Selection(members=frozenset([frame.members[0].id])),
            Selection(frozenset(frame.node_index), frozenset(frame.member_index)),
        ):
            document.select(selection)
            qapp.processEvents()
            assert inspector.widget().width() <= inspector.viewport().width(), path.name
        assert document.frame is frame


def test_a_load_added_to_several_members_is_edited_on_all_of_them(inspector, document, select, qtbot):
    loads = inspector.members.loads
    for ids, value in ((["BC"], "-1"), (["AB", "BC"], "-2")):
        select(*ids)
        push(loads.add_line)
        type_into(inspector.focusWidget(), value)
    expected = (LineLoad("BC", qy=-1), LineLoad("AB", qy=-2), LineLoad("BC", qy=-2))
    assert document.frame.load_cases[0].loads == expected
    loads.add_line.setFocus()
    qtbot.keyClick(loads.add_line, Qt.Key.Key_Backtab)
    assert loads.cards[LineLoad, 1].more.button.hasFocus()


def test_a_spring_left_without_stiffness_is_not_shown_as_one(inspector, document, select, qtbot):
    select("AB")
    end = inspector.members.ends[0]
    pick(end.choice, "Spring")
    inspector.activateWindow()  # off screen, a closed list does not hand the focus back
    qtbot.waitUntil(end.field.hasFocus)
    qtbot.keyClick(end.field, Qt.Key.Key_Tab)
    assert (end.choice.currentText(), document.undo_stack.count()) == ("Continuous", 0)


def test_the_save_key_takes_what_is_being_typed(inspector, document, qtbot):
    saved = []
    QShortcut(QKeySequence.StandardKey.Save, inspector, lambda: saved.append(document.committed.title))
    type_into(inspector.model.title, "Shed", end=None)
    qtbot.keyClick(inspector.model.title, Qt.Key.Key_S, CTRL)
    assert saved == ["Shed"]
