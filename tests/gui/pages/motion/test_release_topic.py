from functools import partial

import numpy as np
import pytest
from frames import example
from main_window import open_topic, settle, shortcut, show
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from scipy.optimize import brentq
from sidesway.core import Units
from sidesway.core.model.conversion import convert_frame
from sidesway.gui.pages.motion import release
from widget_gestures import LEFT, push, type_into


def test_a_truss_rings_down_short_of_its_barrier_and_snaps_past_it(window, qtbot, monkeypatch):
    def resistance(down):
        return 2 * 630e3 * (1 / np.hypot(2, 0.2 - down) - 1 / np.hypot(2, 0.2)) * (0.2 - down) - 150

    start, hump, other = (1000 * brentq(resistance, *ends) for ends in [(0, 0.08), (0.09, 0.2), (0.4, 0.6)])
    monkeypatch.setattr(release, "release", partial(release.release, swings=0.8))  # for speed
    show(qtbot, window, example("two-bar-truss"))
    topic = open_topic(qtbot, window, "Perturb and release", page="motion")
    assert "50 kg/m" in topic.basis.text()
    type_into(topic.factor, "1.5")
    type_into(topic.push, f"{0.99 * (hump - start):.2f}")
    settle(qtbot, window)
    assert topic.verdict.text() == "Stable: it rings down."
    type_into(topic.push, f"{1.01 * (hump - start):.2f}")
    settle(qtbot, window)
    assert topic.verdict.text() == "It snaps to another state."
    assert f"rest at uy = -{other:.4g} mm" in topic.outcome.text().replace("−", "-")
    assert topic.motion_plot.series[0].y[0] == pytest.approx(-start - 1.01 * (hump - start), abs=0.01)

    QTest.mouseClick(topic.motion_plot.viewport(), LEFT)
    assert not topic.timer.isActive()
    push(topic.again)
    assert topic.timer.isActive()
    type_into(topic.push, "0")
    assert topic.push.note.isVisible() and topic.push.value()
    QTest.keyClick(topic.push, Qt.Key.Key_Escape)

    window.document.apply("Units", convert_frame(window.document.frame, Units("in", "kip")))
    assert not topic.verdict.text()
    assert topic.push.value() == pytest.approx(1.01 * (hump - start) / 25.4, rel=1e-3)
    settle(qtbot, window)
    QTest.keyClick(topic.level, Qt.Key.Key_End)
    settle(qtbot, window)
    assert "150 % of critical" in topic.outcome.text()
    shortcut(window, Qt.Key.Key_F6)
    assert not topic.timer.isActive()
