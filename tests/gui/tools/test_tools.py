from random import Random

import pytest
from canvas_gestures import click, drag, press, scroll
from frames import joint_points
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit
from sidesway.core.model.edits.loading.loads import case_loads
from sidesway.core.model.frame import Frame, Support
from sidesway.core.model.loads import LineLoad, NodalLoad, PointLoad
from sidesway.core.model.validate import validate
from sidesway.core.sections.section import Section
from sidesway.core.units.systems import Units
from sidesway.gui.base.document import Selection
from widget_gestures import CTRL, RIGHT, SHIFT, button, push, type_into

ESC, DELETE = Qt.Key.Key_Escape, Qt.Key.Key_Delete
RIGHT, SHIFT = RIGHT, SHIFT
CORNERS = [(0, 0), (0, 4), (6, 4), (6, 0)]


def loads(document):
    return case_loads(document.frame, document.case)


@pytest.fixture
def portal(canvas, document):
    click(canvas, *CORNERS)
    press(canvas, "s")
    click(canvas, (0, 0), (6, 0))
    press(canvas, "l")
    click(canvas, (0, 4))
    press(canvas, ESC)
    QApplication.processEvents()
    return document.frame


def test_a_portal_is_drawn_supported_and_loaded_and_undone(portal, document):
    assert joint_points(document.frame) == CORNERS
    assert [member.nodes for member in portal.members] == [("N1", "N2"), ("N2", "N3"), ("N3", "N4")]
    assert portal.supports == (Support("N1", "fixed", "fixed"), Support("N4", "fixed", "fixed"))
    assert loads(document) == (NodalLoad("N2", fy=-100),)
    assert document.undo_stack.count() == 6
    document.undo_stack.setIndex(0)
    assert not document.frame.nodes


def test_clicks_snap_to_the_grid_and_to_joints_off_it(canvas, document):
    click(canvas, (0.1, -0.1))
    press(canvas, "g", SHIFT)
    click(canvas, (2.23, 3.27))
    press(canvas, ESC)
    press(canvas, "g", SHIFT)
    click(canvas, (2.2, 3.2), (5.1, 0.9))
    assert joint_points(document.frame) == [(0, 0), pytest.approx((2.23, 3.27), abs=0.015), (5, 1)]


def test_esc_and_a_right_click_stop_the_chain_but_a_right_drag_does_not(canvas, document):
    click(canvas, (0, 0), (0, 2))
    press(canvas, ESC)
    click(canvas, (2, 0), (2, 2))
    click(canvas, (3, 3), button=RIGHT)
    click(canvas, (4, 0))
    drag(canvas, (3, 3), (4, 3), RIGHT)
    click(canvas, (4, 2))
    assert [member.nodes for member in document.frame.members] == [("N1", "N2"), ("N3", "N4"), ("N5", "N6")]


def test_a_drag_draws_one_member_and_a_repeat_draws_none(canvas, document, qtbot):
    drag(canvas, (0, 0), (3, 0))
    click(canvas, (3, 0))
    with qtbot.waitSignal(document.notice) as notice:
        click(canvas, (0, 0))
    assert "already joins" in notice.args[0]
    assert len(document.frame.members) == 1


def test_undo_in_a_chain_leaves_no_dangling_start(canvas, document):
    click(canvas, (0, 0), (0, 2), (2, 2))
    document.undo_stack.undo()
    canvas.grab()
    click(canvas, (4, 0), (4, 2))
    assert joint_points(document.frame) == [(0, 0), (0, 2), (4, 0), (4, 2)]


def test_a_new_member_takes_the_section_last_given_to_a_member(portal, canvas, document):
    click(canvas, (3, 4))
    members = tuple(replace(m, section="big") if m.id == "M2" else m for m in portal.members)
    sections = (*portal.sections, Section("big", A=1, I=1))
    document.apply("Section", replace(portal, sections=sections, members=members))
    press(canvas, "m")
    click(canvas, (0, 0), (6, 4))
    assert document.frame.members[-1].section == "big"


def test_select_by_click_shift_box_and_all(portal, canvas, document):
    click(canvas, (3, 4))
    click(canvas, (0, 0), modifiers=SHIFT)
    assert document.selection == Selection(frozenset({"N1"}), frozenset({"M2"}))
    click(canvas, (3, 4), modifiers=SHIFT)
    assert document.selection == Selection(frozenset({"N1"}))
    drag(canvas, (7, 5), (5, -1))
    assert document.selection == Selection(frozenset({"N3", "N4"}), frozenset({"M3"}))
    click(canvas, (3, 2))
    assert not document.selection
    press(canvas, "a", CTRL)
    press(canvas, DELETE)
    assert not (document.frame.nodes or document.frame.supports or loads(document))


def test_a_drag_previews_and_then_commits_one_step(portal, canvas, document):
    def previewed():
        assert document.committed is portal
        assert joint_points(document.frame)[2] == (7, 5)

    drag(canvas, (6, 4), (7.1, 4.9), before_release=previewed)
    drag(canvas, (0, 2), (1, 2))
    assert joint_points(document.frame) == [(1, 0), (1, 4), (7, 5), (6, 0)]
    assert document.undo_stack.count() == 8


def test_esc_cancels_a_drag(portal, canvas, document):
    drag(canvas, (6, 4), (7, 5), before_release=lambda: press(canvas, ESC))
    assert document.frame is portal


def test_a_symbol_selects_its_joint_and_delete_removes_only_the_symbol(portal, canvas, document):
    click(canvas, canvas.to_screen(0, 4) - QPoint(0, 35))
    assert document.selection == Selection(frozenset({"N2"}))
    press(canvas, DELETE)
    QApplication.processEvents()
    click(canvas, canvas.to_screen(6, 0) + QPoint(0, 18))
    press(canvas, DELETE)
    assert (document.frame.members, loads(document)) == (portal.members, ())
    assert document.frame.supports == portal.supports[:1]


@pytest.mark.parametrize(
    ("kind", "held"),
    [
        ("Fixed", [Support("N1", "fixed", "fixed", "fixed")]),
        ("Roller", [Support("N1", y="fixed")]),
        ("None", []),
    ],
)
def test_the_kind_of_support_is_chosen_in_the_strip(portal, canvas, document, kind, held):
    press(canvas, "s")
    push(button(canvas, kind))
    click(canvas, (0, 0))
    assert [support for support in document.frame.supports if support.node == "N1"] == held


def test_typed_values_go_on_joints_and_members(portal, canvas, document):
    press(canvas, "l")
    type_into(canvas.findChild(QLineEdit, "fx"), "2500 N", end=None)
    click(canvas, (0, 4), (1.5, 4))
    push(button(canvas, "Distributed"))
    axes = next(box for box in canvas.findChildren(QComboBox) if box.isVisible())
    QTest.keyClick(axes, Qt.Key.Key_Down)
    click(canvas, (4, 4), (5, 4))
    assert loads(document) == (
        NodalLoad("N2", 2.5, -100),
        PointLoad("M2", 0.25, 2.5, -100),
        LineLoad("M2", qy=-10, axes="local"),
    )


def test_no_load_is_placed_while_its_value_is_not_understood(portal, canvas, document):
    press(canvas, "l")
    type_into(canvas.findChild(QLineEdit, "fy"), "heavy", end=None)
    click(canvas, (6, 4))
    assert document.frame is portal


def test_a_model_in_other_units_gets_a_fitting_grid_and_load(canvas, document):
    document.reset(Frame(units=Units("mm", "N")))
    click(canvas, (0, 0), (20, 3480))
    press(canvas, "l")
    click(canvas, (0, 3500))
    assert joint_points(document.frame) == [(0, 0), (0, 3500)]
    assert loads(document) == (NodalLoad("N2", fy=-100_000),)


def test_zoom_keeps_the_point_under_the_cursor_and_fit_comes_back(portal, canvas):
    press(canvas, "f")
    anchor, far = canvas.to_screen(6, 4), canvas.to_screen(0, 0)
    scroll(canvas, (6, 4), 3)
    assert (canvas.to_screen(6, 4) - anchor).manhattanLength() <= 1
    assert canvas.to_screen(0, 0).x() < far.x() - 100
    press(canvas, "f")
    assert canvas.to_screen(0, 0) == far


@pytest.mark.parametrize("seed", range(2))
def test_random_gestures_keep_the_model_sound_and_undo_to_the_start(portal, canvas, document, seed):
    random, start = Random(seed), document.undo_stack.index()

    def point():
        return random.randint(0, 3) * 2, random.choice([0, 2, 4, 4.3])

    def interrupt():
        press(canvas, random.choice(["v", "m", "s", "l", "f", ESC, DELETE]))

    gestures = [
        lambda: click(canvas, point()),
        lambda: click(canvas, point(), modifiers=SHIFT),
        lambda: drag(canvas, point(), point()),
        lambda: drag(canvas, point(), point(), before_release=interrupt),
        lambda: drag(canvas, point(), point(), before_release=undo),
        interrupt,
    ]

    def undo():
        document.undo_stack.setIndex(max(start, document.undo_stack.index() - 1))

    for _ in range(80):
        random.choice(gestures)()
        QApplication.processEvents()
        assert document.frame == document.committed
        validate(document.frame)
    document.undo_stack.setIndex(start)
    assert document.frame == portal
