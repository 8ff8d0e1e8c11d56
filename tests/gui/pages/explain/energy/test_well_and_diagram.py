import numpy as np
import pytest
from frames import example
from main_window import open_topic, settle, show
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from widget_gestures import LEFT, push


def click(plot, x, y):
    QTest.mouseClick(plot.viewport(), LEFT, pos=QPoint(*plot.pixels(np.array([x, y])).round().astype(int)))


def tip(window):
    """The top of the strut on the canvas."""
    (shape,) = window.canvas.stage.scene.overlays
    return shape.shape[0, -1]


def test_one_well_becomes_two_and_the_ball_rolls_into_either(window, qtbot):
    show(qtbot, window, example("rigid-strut"))
    topic = open_topic(qtbot, window, "Energy well")
    assert "one well becomes two" in topic.kind.text()
    assert topic.equilibria.text() == "Well at 0 m; no hump."
    push(topic.critical)
    assert topic.load.text() == "Load factor 3, 100 % of critical"
    QTest.keyClick(topic.level, Qt.Key.Key_End)
    assert not window.results.busy
    qtbot.waitUntil(lambda: topic.ball.amplitude > 0.1)  # off the hump
    click(topic.plot, -2.2, 0)
    qtbot.waitUntil(lambda: not topic.timer.isActive(), timeout=20_000)
    angle = np.arcsin(tip(window)[0] / 4)
    assert angle < 0
    assert topic.factor == pytest.approx(3 * angle / np.sin(angle), rel=1e-4)

    QTest.keyClick(topic.mode, Qt.Key.Key_Up)
    settle(qtbot, window)
    assert "only 1 mode" in window.results.front.status.text()
    assert not topic.plot.series


def test_the_diagram_draws_the_branches_and_a_click_shows_a_shape(window, qtbot):
    show(qtbot, window, example("propped-strut"))
    topic = open_topic(qtbot, window, "Bifurcation diagram")
    assert "Unstable bifurcation at 3" in topic.critical.text()
    assert [each.style for each in topic.plot.series if each.name == "Fundamental"] == ["solid", "dashed"]
    branches = [each for each in topic.plot.series if each.name == "Branches"]
    assert [each.style for each in branches] == ["dashed", "dashed"]
    for x, factor in (each.points.T for each in branches):
        assert factor == pytest.approx(3 * np.cos(np.arcsin(x / 4)))
    click(topic.plot, *(point := branches[1].points[-2]))
    assert tip(window)[0] == pytest.approx(point[0], rel=0.05)
    assert "unstable in 1 mode" in topic.chosen.text()
    click(topic.peak_plot, -0.08, 2.7)
    lean = np.arctan(0.02)
    assert topic.point.factor == pytest.approx(3 / np.cos(lean) * (1 - np.sin(lean) ** (2 / 3)) ** 1.5)
    assert topic.chosen.text().startswith("Imperfection -0.08 m")
