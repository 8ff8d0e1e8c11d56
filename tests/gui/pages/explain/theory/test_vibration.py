import numpy as np
import pytest
from frames import AREA, EI, LENGTH, case, column
from main_window import open_topic, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from sidesway.gui.pages.explain.theory.vibration import PerturbAndRelease
from widget_gestures import push


def test_a_column_rings_down_stays_and_runs_away(window, qtbot):
    show(qtbot, window, column())
    topic = open_topic(qtbot, window, PerturbAndRelease.title)
    unloaded = (np.pi / LENGTH) ** 2 * np.sqrt(EI * 9.80665 / (77 * AREA)) / (2 * np.pi)
    assert f"{unloaded * np.sqrt(0.4):.4g} Hz" in topic.figures.text()
    assert topic.verdict.text().startswith("Stable")
    assert abs(topic.motion_plot.series[0].y[-1]) < 0.05
    push(topic.critical)
    assert topic.verdict.text().startswith("Neutral")
    assert topic.motion_plot.series[0].y[-200:] == pytest.approx(topic.motion_plot.series[0].y[-1])
    assert topic.motion_plot.series[0].y[-1] > 0.95  # the nudge is nearly the buckled shape
    QTest.keyClick(topic.level, Qt.Key.Key_PageUp)
    assert topic.verdict.text().startswith("Unstable")
    assert topic.motion_plot.series[0].y[-1] > 5
    assert topic.timer.isActive()
    shortcut(window, Qt.Key.Key_F6)
    assert not topic.timer.isActive()


def test_a_nominal_mass_is_stated_and_an_edit_takes_the_old_answer_away(window, qtbot):
    show(qtbot, window, case("rigid-hinged"))
    topic = open_topic(qtbot, window, PerturbAndRelease.title)
    assert "50 kg/m" in topic.basis.text()
    window.document.apply("Edit", replace(case("column-tension"), title="Hanger"))
    assert not topic.verdict.text()
    settle(qtbot, window)
    assert "does not buckle" in window.results.pages["explain"].status.text()
