from math import pi

import pytest
from canvas_gestures import click, drag, press
from frames import example
from main_window import open_topic, show
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from widget_gestures import pick, push


def test_pick_and_sketch_trial_shapes(qtbot, window):
    """The load is EI/L², so the factors are the textbook's coefficients."""
    show(qtbot, window, frame := example("trial-shapes"))
    topic, canvas = open_topic(qtbot, window, "Rayleigh-Ritz"), window.canvas
    selecting = canvas.hint()
    assert topic.headline.text() == "Estimate 3 is 21.6 % above the exact factor, 2.4674."
    assert "U = 40 kN·m" in topic.energies.text() and "W = 13.333 kN·m" in topic.energies.text()
    assert topic.plot.levels[0].value == pytest.approx(pi**2 / 4)
    QTest.keyClick(topic.terms, Qt.Key.Key_Up)
    assert topic.headline.text().startswith("Estimate 2.486 is")
    pick(topic.family, "Uniform load")
    assert topic.plot.series[0].y[0] == pytest.approx(2.8)

    push(topic.sketch)
    during = []
    drag(canvas, (0, 5), (1, 4.8), before_release=lambda: during.append(topic.trial.estimate))
    assert during == pytest.approx([2.5])
    trial, exact, _ = canvas.stage.scene.overlays
    for drawn in (trial, exact):
        assert drawn.scale * drawn.shape[0, -1] == pytest.approx([1, 0], abs=0.03)
    drag(canvas, (5 / 16, 2.5), (-0.5, 2.5))  # from the bent shape
    assert topic.trial.shape[0, 16, 0] == pytest.approx(-0.5, abs=0.03)
    assert topic.trial.estimate > 5
    click(canvas, (-0.5, 2.5))
    assert topic.trial.estimate == pytest.approx(2.5)
    assert window.document.frame is frame and not window.document.undo_stack.count()

    press(canvas, Qt.Key.Key_Escape)
    assert canvas.hint() == selecting and topic.trial.estimate == pytest.approx(2.5)
    push(topic.erase)
    assert topic.headline.text() == "Drag a point of the frame."
    open_topic(qtbot, window, "Sweep")
    assert canvas.hint() == selecting
