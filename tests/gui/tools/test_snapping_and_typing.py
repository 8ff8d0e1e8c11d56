import pytest
from canvas_gestures import click, drag, hover, press
from frames import joint_points
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QPushButton, QToolButton
from sidesway.core.model.edits.loading.loads import case_loads
from sidesway.core.model.loads import LineLoad, NodalLoad
from sidesway.gui.base.document import Selection
from sidesway.gui.canvas import Preview
from sidesway.gui.tools.pick import pick_point
from widget_gestures import RIGHT, SHIFT, combo_box, enter, pick, push

ESC = Qt.Key.Key_Escape


@pytest.fixture
def portal(canvas):
    enter("0,0", "0,4.2", "6.2,4.2", "6.2,0")
    press(canvas, ESC)


def test_a_frame_is_typed_without_a_click_and_shortcuts_leave_its_letters(canvas, document):
    enter("-1,0", "@10 ft<90", "@3000 mm,0")
    hover(canvas, (2.02, 1))
    enter("3.048")
    assert joint_points(document.frame) == [(-1, 0), (-1, 3.048), (2, 3.048), (2, 0)]
    enter("@30,0")
    assert canvas.viewport().rect().contains(canvas.to_screen(32, 0))


def test_a_refused_entry_stays_to_be_mended_and_esc_drops_only_it(canvas, document):
    enter("0,0", "@1,x")
    field = canvas.findChild(QLineEdit, "typed_point")
    assert field.text() == "@1,x"
    QTest.keyClick(field, ESC)
    enter("@1,2")
    assert joint_points(document.frame) == [(0, 0), (1, 2)]


def test_with_a_decimal_comma_a_length_or_point_is_asked_about(canvas, document):
    enter("0;0")
    hover(canvas, (0, 1))
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        enter("3,5")
    finally:
        QLocale.setDefault(usual)
    buttons = canvas.findChildren(QPushButton)
    assert ([button.text() for button in buttons], joint_points(document.frame)) == (["3; 5", "3.5"], [])
    push(buttons[1])
    assert joint_points(document.frame) == [(0, 0), (0, 3.5)]


@pytest.mark.parametrize(
    ("near", "point"),
    [
        ((6.15, 4.15), (6.2, 4.2)),  # joint
        ((3.06, 4.23), (3.1, 4.2)),  # midpoint
        ((1.33, 4.18), (1.3, 4.2)),  # perpendicular
        ((4.9, 4.23), (5, 4.2)),  # on a member
        ((7.4, 4.22), (7.5, 4.2)),  # in line with a joint
        ((6.21, 5.1), (6.2, 5)),
        ((3.9, 1.12), (4, 1.1)),  # level with the start
        ((3.9, 2.9), (4, 3)),  # grid
    ],
)
def test_a_click_snaps(portal, canvas, document, near, point):
    enter("1.3,1.1")
    click(canvas, near)
    assert point in joint_points(document.frame)


def test_shift_keeps_a_member_square_and_ends_it_on_the_one_it_meets(portal, canvas, document):
    enter("1.3,1.1")
    click(canvas, (1.9, 2.9), (6.25, 3.4), modifiers=SHIFT)
    assert joint_points(document.frame)[4:] == [(1.3, 1.1), (1.3, 3), (6.2, 3)]
    assert len(document.frame.members) == 6


def test_crossings_join_unless_switched_off_and_can_be_snapped_to(portal, canvas, document):
    drag(canvas, (0, 0), (6.2, 4.2))
    drag(canvas, (0, 4.2), (6.2, 0))
    assert (joint_points(document.frame)[4:], len(document.frame.members)) == ([pytest.approx((3.1, 2.1))], 7)
    document.undo_stack.undo()
    press(canvas, "j")
    drag(canvas, (0, 2.1), (6.2, 0))
    assert joint_points(document.frame)[4:] == [(0, 2.1)]
    hover(canvas, (2.1, 1.45))
    assert canvas.cursor_point() == pytest.approx((6.2 / 3, 1.4))


def test_two_drags_make_a_cross_bracing_of_ties(portal, canvas, document):
    pick(combo_box(canvas, "Kind"), "Tie")
    drag(canvas, (0, 0), (6.2, 4.2))
    drag(canvas, (0, 4.2), (6.2, 0))
    braces = [(member.kind, *member.nodes) for member in document.frame.members[3:]]
    assert braces == [("tie", "N1", "N3"), ("tie", "N2", "N4")]


def test_pins_go_on_the_ends_of_the_whole_line_and_overlaps_add_nothing(portal, canvas, document, qtbot):
    pick(combo_box(canvas, "Ends"), "Both pinned")
    drag(canvas, (-1, 1), (1, 1))
    assert [member.ends for member in document.frame.members[-2:]] == [
        ("pinned", "continuous"),
        ("continuous", "pinned"),
    ]
    frame = document.frame
    with qtbot.waitSignal(document.notice):
        drag(canvas, (0, 0), (0, 4.2))
    assert document.frame is frame


def test_a_spring_needs_its_stiffness(canvas, document, qtbot):
    pick(combo_box(canvas, "Kind"), "Spring")
    with qtbot.waitSignal(document.notice):
        drag(canvas, (0, 0), (2, 0))
    QTest.keyClicks(canvas.findChild(QLineEdit, "spring_stiffness"), "50")
    drag(canvas, (0, 0), (2, 0))
    assert [(member.k, member.section) for member in document.frame.members] == [(50, None)]


def test_a_box_supports_or_loads_many_in_one_step(portal, canvas, document):
    press(canvas, "s")
    drag(canvas, (-1, 0), (7, 0))
    press(canvas, "l")
    drag(canvas, (-1, 3), (7, 5))
    line = next(button for button in canvas.findChildren(QToolButton) if button.text() == "Distributed")
    push(line)
    drag(canvas, (-1, -0.5), (7, 5))
    assert [support.node for support in document.frame.supports] == ["N1", "N4"]
    loads = NodalLoad("N2", fy=-100), NodalLoad("N3", fy=-100), LineLoad("M2", qy=-10)
    assert case_loads(document.frame, document.case) == loads
    assert document.undo_stack.count() == 6


def test_a_point_is_picked_by_click_or_typing_and_esc_gives_up(portal, canvas, document):
    press(canvas, "v")
    hint, picked, hovered = canvas.hint(), [], []
    for answer in (lambda: click(canvas, (6.15, 4.2)), lambda: enter("1,2"), lambda: press(canvas, ESC)):
        pick_point(canvas, "Where?", picked.append, hovered.append)
        assert canvas.hint() == "Where?"
        answer()
        assert canvas.hint() == hint
    assert picked == [(6.2, 4.2), (1, 2)]
    assert set(hovered) == set(picked)


def test_a_right_click_selects_and_asks_for_a_menu_but_a_right_drag_does_not(portal, canvas, document):
    asked = []
    canvas.context_menu_requested.connect(asked.append)
    press(canvas, "v")
    drag(canvas, (3, 2), (4, 2), RIGHT)
    click(canvas, (2, 4.2), button=RIGHT)
    assert asked == [canvas.viewport().mapToGlobal(canvas.to_screen(2, 4.2))]
    assert document.selection == Selection(members=frozenset({"M2"}))


def test_a_preview_draws_the_frame_it_is_given(portal, document, qtbot):
    preview = Preview()
    qtbot.addWidget(preview)
    blank = preview.grab().toImage()
    preview.show_frame(document.frame)
    assert preview.grab().toImage() != blank
