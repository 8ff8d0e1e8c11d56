import pytest
from canvas_gestures import click, drag, hover, press
from frames import example
from PySide6.QtCore import Qt
from sidesway.gui.tools.restraint import RestraintTool
from widget_gestures import button, push


@pytest.fixture
def tool(canvas, document):
    document.reset(example("leaning-column"))
    press(canvas, Qt.Key.Key_X)
    return canvas.findChild(RestraintTool)


def restraints(document):
    return [member.lateral_restraints for member in document.frame.members]


def test_a_click_places_one_at_a_round_fraction_and_another_removes_it(canvas, document, tool):
    click(canvas, (0, 2.46), (0, 1.66))
    assert restraints(document) == [(1 / 3, 0.5), (), ()]
    hover(canvas, (0, 2.52))
    canvas.grab()
    click(canvas, (0, 2.52))
    assert restraints(document) == [(1 / 3,), (), ()]
    assert document.undo_stack.count() == 3


def test_a_rigid_member_takes_none(canvas, document, tool):
    click(canvas, (2, 5))
    assert document.undo_stack.count() == 0


def test_equally_spaced_in_a_box_and_none(canvas, document, tool):
    push(button(tool.options, "Equally spaced"))
    drag(canvas, (-0.5, -0.3), document.frame.coordinates.max(axis=0) + 0.3)
    assert restraints(document) == [(0.25, 0.5, 0.75), (), (0.25, 0.5, 0.75)]
    push(button(tool.options, "None"))
    hover(canvas, (0, 2))
    canvas.grab()
    click(canvas, (0, 2))
    assert restraints(document) == [(), (), (0.25, 0.5, 0.75)]


@pytest.mark.parametrize("snap", [True, False])
@pytest.mark.parametrize("place", [(0, 5), (0, 4.96), (0.03, 5)])
def test_a_click_on_a_joint_restrains_the_joint(canvas, document, tool, place, snap):
    tool.stage.snap_to_grid = snap
    for expected in ([(1.0,), (), ()], [(), (), ()]):
        hover(canvas, place)
        canvas.grab()
        click(canvas, place)
        assert restraints(document) == expected


def test_a_cross_beside_a_joint_can_be_removed(canvas, document, tool):
    click(canvas, (0, 4.75), (0, 5))
    assert restraints(document)[0] == (0.95, 1.0)
    click(canvas, (0, 4.75))
    assert restraints(document)[0] == (1.0,)


def test_equal_spacing_keeps_a_joint_restrained(canvas, document, tool):
    click(canvas, (0, 5))
    push(button(tool.options, "Equally spaced"))
    click(canvas, (0, 2))
    assert restraints(document)[0] == (0.25, 0.5, 0.75, 1.0)


def test_a_box_restrains_each_joint_in_it_once(canvas, document, tool):
    click(canvas, (0, 5))
    drag(canvas, (-0.5, 4.5), document.frame.coordinates.max(axis=0) + 0.3)
    first, link, last = document.frame.members
    assert (first.lateral_restraints, link.lateral_restraints) == ((1.0,), ())
    assert [last.nodes[int(at)] for at in last.lateral_restraints] == [link.nodes[1]]
