from math import pi

import pytest
from canvas_gestures import click
from frames import CLAMP, EI, LENGTH, PIN, PUSH, beam, build, example, single_span
from main_window import open_topic, settle, show
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from sidesway.core import NodalLoad, Settlement
from widget_gestures import LEFT, cells, click_cell, copied_rows, pick, push, type_into

POINTS = {"A": (0, 0), "M": (0, LENGTH / 2), "B": (0, LENGTH)}
HALVES = [beam("lower", "A", "M"), beam("upper", "M", "B")]


def test_read_apply_and_copy_a_sweep(qtbot, window):
    supports = {"A": PIN, "M": {"x": 1000.0}, "B": {"x": "fixed"}}
    frame = build(POINTS, HALVES, supports, [NodalLoad("B", fy=-PUSH)])
    show(qtbot, window, frame)
    topic = open_topic(qtbot, window, "Sweep")
    assert topic.point.value == pytest.approx(16 * pi**2 * EI / LENGTH**3, rel=1e-3)
    assert [level.name for level in topic.plot.levels] == ["Now", "Threshold"]

    qtbot.waitUntil(topic.plot.isVisible)
    topic.plot.grab()  # the range is found on painting
    place = topic.plot.mapFromScene(topic.plot.getViewBox().mapViewToScene(QPointF(4, 100)))
    QTest.mouseClick(topic.plot.viewport(), LEFT, pos=place)
    assert topic.reading.text().startswith("At 10000 kN/m")
    rows = copied_rows(topic.plot)
    assert rows[0][:2] == ["Support spring x at 'M' (kN/m)", "Mode 1: Critical factor"]
    assert float(rows[len(topic.swept.points)][1]) == pytest.approx(4 * pi**2 * EI / LENGTH**2 / PUSH)

    push(topic.use)
    assert window.document.frame.supports[1].x == 10000
    window.document.undo_stack.undo()
    assert window.document.frame == frame

    type_into(topic.low, "-1")
    settle(qtbot, window)
    assert "above zero" in window.results.pages["explain"].status.text()
    assert not topic.use.isEnabled()


def test_the_best_angle_of_two_guys_at_constant_volume(qtbot, window):
    show(qtbot, window, frame := example("guyed-mast"))
    click(window.canvas, (-4.5, 0))
    click(window.canvas, (4.5, 0), modifiers=Qt.KeyboardModifier.ShiftModifier)
    topic = open_topic(qtbot, window, "Sweep")
    assert "(both 35.3° from horizontal)" in topic.reading.text()
    push(topic.volume)
    settle(qtbot, window)
    assert topic.reading.text().startswith("At 12 m (both 45.0° from horizontal)")
    assert topic.plot.levels[-1].name == "Best, 45.0°"
    push(topic.use)
    settle(qtbot, window)
    used = window.document.frame
    assert used.coordinates[[0, 2], 0] == pytest.approx([-6, 6])
    assert used.sections[0].value("A") == pytest.approx(2e-5 * 7.5 / 72**0.5)
    assert topic.point is topic.swept.present
    window.document.undo_stack.undo()
    assert window.document.frame == frame


def test_a_cantilever_on_a_spring(qtbot, window):
    spring, force = 5000.0, 10.0
    frame = build(POINTS, HALVES, {"A": {**PIN, "rz": spring}}, [NodalLoad("B", fx=force)])
    show(qtbot, window, frame)
    topic = open_topic(qtbot, window, "Where a deflection comes from")

    def figures():
        return [float(line[1].text().split()[0]) for line in topic.lines if line[1].isVisible()]

    bending, turning = 1000 * force * LENGTH**3 / 3 / EI, 1000 * force * LENGTH**2 / spring
    tip = [bending, 0, 0, turning, bending + turning, bending + turning]
    assert figures() == pytest.approx(tip, rel=1e-3)
    assert cells(topic.page.table, 0) == ["lower", "upper", "Support at A"]
    totals = [float(text) for text in cells(topic.page.table, 5)]
    assert totals == pytest.approx([7 / 8 * bending, bending / 8, turning], rel=1e-3)

    click(window.canvas, POINTS["M"])
    settle(qtbot, window)
    click_cell(topic.page.table, 1)
    settle(qtbot, window)
    assert window.document.selection.members == {"upper"}
    assert figures()[5] == pytest.approx(5 / 16 * bending + turning / 2, rel=1e-3)

    pick(topic.split, "Strain energy")
    settle(qtbot, window)
    assert topic.lines[-1][0].text() == "External work"
    assert figures() == pytest.approx([force * each / 2000 for each in tip], rel=1e-3)


def test_a_flat_sweep_says_so_and_names_no_value(qtbot, window):
    """The strut governs, whatever the spring on the column beside it."""
    points = POINTS | {"C": (3, 0), "D": (3, LENGTH)}
    supports = {"A": PIN, "M": {"x": 1000.0}, "B": {"x": "fixed"}, "C": PIN, "D": {"x": "fixed"}}
    loads = [NodalLoad("B", fy=-PUSH / 2), NodalLoad("D", fy=-PUSH)]
    frame = build(points, [*HALVES, beam("strut", "C", "D")], supports, loads)
    show(qtbot, window, frame)
    topic = open_topic(qtbot, window, "Sweep")
    assert topic.verdict.text().startswith("No value is best")
    assert [level.name for level in topic.plot.levels] == ["Now"]
    pick(topic.modes, "1")
    settle(qtbot, window)
    topic.plot.grab()  # the range is found on painting
    low, high = topic.plot.getViewBox().viewRange()[1]
    assert low <= 0 < pi**2 * EI / LENGTH**2 / PUSH < high


def test_a_settlement_has_its_own_share(qtbot, window):
    show(qtbot, window, single_span([Settlement("A", rz=0.002)], CLAMP, {}))
    topic = open_topic(qtbot, window, "Where a deflection comes from")
    shown = {line[0].text(): line[1].text() for line in topic.lines if line[1].isVisible()}
    assert shown == dict.fromkeys(["Settlement", "Sum", "'B' moves in y"], "8 mm")
    assert cells(topic.page.table, 0) == ["b", "Support at A"]
