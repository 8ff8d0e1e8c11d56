"""The pulsating load in the window, against Mathieu's bands."""

from math import log, pi, sqrt

import pytest
from frames import AREA, EI, EULER, LENGTH, PUSH, column
from main_window import open_topic, settle, show
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from scipy.optimize import brentq
from scipy.special import mathieu_a, mathieu_b
from widget_gestures import cells, click_cell, type_into

FIRST = pi / 2 / LENGTH**2 * sqrt(EI * 9.80665 / (77.0 * AREA))


def test_a_column_has_mathieus_bands_and_a_click_plays_the_motion(qtbot, window):
    def click(frequency, amplitude):
        topic.chart.grab()  # the range is found on painting
        place = topic.chart.getViewBox().mapViewToScene(QPointF(frequency, amplitude))
        QTest.mouseClick(
            topic.chart.viewport(), Qt.MouseButton.LeftButton, pos=topic.chart.mapFromScene(place)
        )

    show(qtbot, window, column())
    topic = open_topic(qtbot, window, "Pulsating load", "motion")
    qtbot.waitUntil(topic.chart.isVisible)
    click(1.4 * FIRST, 0.1 * EULER / PUSH)
    assert topic.verdict.text().startswith("Stable")
    assert f"halves every {log(2) / (0.02 * 2 * pi * FIRST):.2g} s" in topic.verdict.text()

    type_into(topic.damping, "2")
    assert "such as 0.02" in topic.damping.note.label.text()
    type_into(topic.damping, "0")
    type_into(topic.amplitude, f"{0.3 * EULER / PUSH}")
    settle(qtbot, window)
    for side, value in enumerate((mathieu_a, mathieu_b)):
        edges = [
            FIRST * brentq(lambda x, k=k, value=value: value(k, 0.6 / x**2) - 4 / x**2, 1.5 / k, 2.5 / k)
            for k in range(6, 0, -1)
        ]
        assert list(map(float, cells(topic.table, side))) == pytest.approx(edges, rel=5e-4)

    click(2 * FIRST, 0.2 * EULER / PUSH)
    assert topic.verdict.text().startswith("Unstable")
    assert topic.response.rate == pytest.approx(
        2 * pi * FIRST * topic.response.amplitude * PUSH / EULER / 4, rel=0.03
    )
    assert abs(topic.history.series[0].y).max() > 5
    click_cell(topic.table, 4)
    assert topic.response.frequency == pytest.approx(FIRST, rel=0.02)
    assert topic.timer.isActive()
    open_topic(qtbot, window, "Natural frequencies", "motion")
    assert not topic.timer.isActive()
