"""Temperature, prestress, settlement and typed positions, from the tools to the drawing."""

import pytest
from canvas_gestures import click, drag, press
from frames import PIN, beam, build
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit
from sidesway.core import (
    Combination,
    LoadCase,
    NodalLoad,
    PointLoad,
    Prestress,
    Rectangle,
    Section,
    Settlement,
    Temperature,
)
from sidesway.gui.drawing.figure import Figure
from sidesway.gui.drawing.symbols.samples import symbol_entries
from widget_gestures import button, combo_box, pick, push, type_into, visible


def braced(*loads):
    points = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}
    members = [beam("l", "A", "B"), beam("top", "B", "C", section="r"), beam("r", "C", "D")]
    members.append(beam("rod", "A", "C", kind="tie"))
    sections = [Section("r", shape=Rectangle(0.1, 0.4))]
    return build(points, members, {"A": PIN, "D": {"y": "fixed"}}, loads, sections=sections)


@pytest.fixture
def notices(canvas, document):
    document.reset(braced())
    QApplication.processEvents()
    document.notice.connect((said := []).append)
    return said


def loads(document):
    return document.frame.load_cases[0].loads


def fill(canvas, **entries):
    for name, text in entries.items():
        (field,) = [each for each in visible(canvas, QLineEdit) if each.objectName() == name]
        type_into(field, text)


def choose(canvas, kind, **entries):
    press(canvas, "l")
    push(button(canvas, "Other"))
    pick(combo_box(canvas, "Other load"), kind)
    fill(canvas, **entries)


def labels(canvas):
    canvas.grab()
    return dict(canvas.stage.notes.placed)


def test_each_is_placed_with_the_load_tool_and_undone(canvas, document, notices):
    choose(canvas, "Temperature", change="54 F", difference="20")
    click(canvas, (3, 4), (3, 4), (0, 2))
    assert "Member 'l'" in notices[-1] and "no one depth" in notices[-1]
    choose(canvas, "Prestress", force="50")
    drag(canvas, (-0.5, -0.5), (6.5, 4.3))
    choose(canvas, "Lack of fit", elongation="-3")
    click(canvas, (6, 2))
    choose(canvas, "Settlement", y="-12")
    click(canvas, (6, 0), (6, 4))
    assert "Joint 'C' has no support" in notices[-1]
    assert loads(document) == (
        Temperature("top", 30, 50),
        Prestress("rod", 50),
        Prestress("r", elongation=-0.003),
        Settlement("D", y=-0.012),
    )
    shown = {
        "ΔT +30 K",
        "Top 20 K warmer",
        "Pretension 50 kN",
        "3 mm too short",
        "12 mm",
        "Hollow arrow: settlement",
    }
    assert shown <= labels(canvas).keys()
    document.undo_stack.setIndex(0)
    assert not loads(document)


def test_a_factored_load_is_labelled_and_deleted_from_its_own_case(canvas, document):
    frame = braced(NodalLoad("D", 5), Settlement("D", y=-0.01), Temperature("top", gradient=-50))
    cases = (*frame.load_cases, LoadCase("P", (Prestress("rod", 50),)))
    combination = Combination("C", {"loads": 1.5, "P": 1}, ("P",))
    document.reset(replace(frame, load_cases=cases, combinations=(combination,)))
    press(canvas, "v")
    for text in ("15 mm", "Bottom 30 K warmer", "Pretension 50 kN held"):
        document.draw_combination(True)
        click(canvas, labels(canvas)[text].center().toPoint())
        press(canvas, Qt.Key.Key_Delete)
    assert document.frame.load_cases == (LoadCase("loads", (NodalLoad("D", 5),)), LoadCase("P", ()))
    assert (document.frame.members, document.frame.supports) == (frame.members, frame.supports)


def test_hundreds_of_temperatures_are_dots_without_labels(canvas, document):
    points = {f"{n}": (n, n % 2) for n in range(502)}
    members = [beam(f"m{n}", f"{n}", f"{n + 1}") for n in range(501)]
    pictures = []
    for some in (members, members[50:]):
        heated = [Temperature(member.id, 20) for member in some]
        document.reset(build(points, members, {}, heated))
        assert "ΔT +20 K" not in labels(canvas)
        pictures.append(canvas.grab().toImage())
    assert pictures[0] != pictures[1]


def test_the_tool_takes_a_spacing(canvas, document, notices):
    press(canvas, "l")
    fill(canvas, fy="-8", at="every 2.4 m from end")
    click(canvas, (1, 4))
    assert loads(document) == (PointLoad("top", 0.2, fy=-8), PointLoad("top", 0.6, fy=-8))


def test_pressure_is_placed_by_the_axes_list_and_is_not_replaced_unseen(canvas, document, notices):
    press(canvas, Qt.Key.Key_L)
    push(button(canvas, "Distributed"))
    pick(combo_box(canvas, "Axes"), "Following")
    click(canvas, (3, 4))
    assert [(load.axes, load.follows) for load in loads(document)] == [("local", True)]
    assert "Load follows the frame" in [each.text for each in symbol_entries(Figure(document.frame, "loads"))]
    pick(combo_box(canvas, "Axes"), "Local")
    click(canvas, (3, 4))
    assert [load.follows for load in loads(document)] == [False]
    assert "The one it replaced followed" in notices[-1]
