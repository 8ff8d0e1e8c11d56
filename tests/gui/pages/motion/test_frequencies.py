from math import pi, sqrt

import numpy as np
import pytest
from frames import EI, EULER, LENGTH, PUSH, column, example
from main_window import open_topic, rung, settle, shortcut, show
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog
from sidesway.core.model.loads import NodalLoad
from widget_gestures import CTRL, LEFT, cells, click_cell, push, type_into, type_keys, visible


def open_frequencies(qtbot, window):
    return open_topic(qtbot, window, "Natural frequencies", "motion")


def frequencies(topic):
    return [float(text) for text in cells(topic.table, 1)]


def click_plot(qtbot, window, plot, factor):
    qtbot.waitUntil(plot.isVisible)
    plot.grab()
    pixel = plot.pixels(np.array([factor, 0])).round().astype(int)
    QTest.mouseClick(plot.viewport(), LEFT, pos=QPoint(*pixel.tolist()))
    settle(qtbot, window)


def rate(frame):
    """√(EI / m L⁴), of a column in metres and kilonewtons."""
    return sqrt(EI * 9.80665 / (frame.materials[0].unit_weight * frame.sections[0].A * LENGTH**4))


def test_the_frequency_of_a_strut_falls_to_zero_at_the_euler_load(window, qtbot):
    show(qtbot, window, frame := column())
    topic, scene = open_frequencies(qtbot, window), lambda: window.canvas.stage.scene
    unloaded, critical = pi / 2 * rate(frame), EULER / PUSH
    assert frequencies(topic)[0] == pytest.approx(unloaded * sqrt(1 - 1 / critical), rel=1e-4)
    assert float(cells(topic.table, 3)[0].removesuffix(" %")) == pytest.approx(800 / pi**2, abs=0.05)
    assert topic.count.text().startswith("None is missed")
    (curve,) = topic.plot.series
    assert curve.y == pytest.approx(unloaded**2 * (1 - curve.x / critical), abs=1e-5 * unloaded**2)
    click_plot(qtbot, window, topic.plot, 0.75 * critical)
    factor = float(topic.factor.text())
    assert factor == pytest.approx(0.75 * critical, rel=0.01)
    assert frequencies(topic)[0] == pytest.approx(unloaded * sqrt(1 - factor / critical), rel=1e-4)
    click_cell(topic.table, 1)
    sway = scene().shape[0, :, 0]
    assert abs(sway) / abs(sway).max() == pytest.approx(
        abs(np.sin(np.linspace(0, 2 * pi, len(sway)))), abs=1e-4
    )
    assert [each.name for each in topic.plot.series] == ["Mode 1", "Mode 2"]
    shortcut(window, Qt.Key.Key_P)
    assert not window.canvas.playing
    type_into(topic.factor, str(1.1 * critical))
    settle(qtbot, window)
    assert topic.verdict.text().startswith("It buckles") and not topic.table.isVisible()
    assert scene().shape is None and scene().overlays
    push(rung(window))
    assert window.canvas.playing and not scene().overlays
    show(qtbot, window, column(loads=[]))
    assert frequencies(open_frequencies(qtbot, window))[0] == pytest.approx(unloaded, rel=1e-4)


def test_the_flutter_rung_of_becks_column_plays_the_growing_motion(window, qtbot):
    built_in = dict.fromkeys(("x", "y", "rz"), "fixed")
    show(qtbot, window, frame := column(built_in, {}, [NodalLoad("B", fy=-PUSH, follows=True)]))
    push(rung(window, "flutter"))
    settle(qtbot, window)
    topic, critical = window.results.front.topic, 20.05 * EI / LENGTH**2 / PUSH
    assert topic.verdict.text().startswith("It flutters")
    assert topic.factor.value() == topic.plot.levels[0].value == pytest.approx(critical, rel=3e-4)
    # Bolotin: the first two frequencies meet at ω = 11.02 √(EI / m L⁴).
    for curve in topic.plot.series[:2]:
        assert np.sqrt(curve.y[np.isfinite(curve.y)][-1]) == pytest.approx(
            11.02 * rate(frame) / 2 / pi, rel=0.01
        )
    first = window.canvas.stage.scene.overlays[0].shape[0, -1, 0]
    qtbot.waitUntil(lambda: window.canvas.stage.scene.overlays[0].shape[0, -1, 0] * first < 0)
    click_plot(qtbot, window, topic.plot, -0.02 * critical)
    assert frequencies(topic)[0] == pytest.approx(1.875104**2 * rate(frame) / 2 / pi, rel=1e-4)
    assert window.results.navigator.view is window.results.front and not topic.growing.timer.isActive()


def test_the_mass_is_changed_from_the_topic_and_undone(window, qtbot):
    show(qtbot, window, example("floor-mass"))
    topic = open_frequencies(qtbot, window)
    before = frequencies(topic)
    assert "own weight + 1 × 'Dead' + 0.3 × 'Imposed'" in topic.mass.text()
    assert not topic.table.horizontalScrollBar().maximum()
    push(topic.change_mass)
    (dialog,) = visible(window, QDialog)
    qtbot.waitUntil(dialog.isActiveWindow)
    type_keys("2\n")
    dialog.accept()
    settle(qtbot, window)
    assert "2 × 'Dead'" in topic.mass.text() and before[0] / sqrt(2) < frequencies(topic)[0] < 0.8 * before[0]
    shortcut(window, Qt.Key.Key_Z, CTRL)
    settle(qtbot, window)
    assert frequencies(topic) == before
