import numpy as np
import pytest
from frames import CLAMP, COLUMNS_EULER, EI, LENGTH, column, columns
from main_window import edit, open_topic, settle, show
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.gui.base.document import Selection
from sidesway.gui.pages.explain.theory.convergence import MeshConvergence
from sidesway.gui.pages.explain.theory.stability_functions import StabilityFunctions
from sidesway.gui.pages.explain.theory.stiffness_matrices import StiffnessMatrices
from widget_gestures import cells, pick, push, type_into


def select(qtbot, window, nodes=(), members=()):
    window.document.select(Selection(frozenset(nodes), frozenset(members)))
    settle(qtbot, window)


def test_the_selected_members_functions_follow_the_factor(window, qtbot):
    show(qtbot, window, columns(100, 50))
    topic = open_topic(qtbot, window, StabilityFunctions.title)
    assert window.results.pages["explain"].status.text() == "Select one member."
    select(qtbot, window, members=["M1"])
    assert cells(topic.tables.table, 1)[:3] == [f"{np.pi**2 / 4:.4f}", "1", "∞"]
    assert topic.plot.series[2].y == pytest.approx([np.pi**2 / 4, 1])
    type_into(topic.factor, "2")
    settle(qtbot, window)
    assert topic.plot.levels[0].value == pytest.approx(200 / COLUMNS_EULER)
    pick(topic.curves, "χ, ε and ξ")

    def amplifications(ratio):
        u = np.pi / 2 * np.sqrt(ratio)
        return np.array([3 * (np.tan(u) - u) / u**3, 2 * (1 / np.cos(u) - 1) / u**2, np.tan(u) / u])

    *curves, dots = topic.plot.series
    pushed = (curves[0].x > 0.01) & (curves[0].x < 0.85)
    assert np.array([each.y[pushed] for each in curves]) == pytest.approx(amplifications(curves[0].x[pushed]))
    assert dots.y == pytest.approx(amplifications(200 / COLUMNS_EULER))
    assert f"ξ = {dots.y[2]:.4g} multiplies its moment" in topic.meaning.text()
    QTest.keyClick(topic.tables.chooser, Qt.Key.Key_Down)
    assert cells(topic.tables.table, 3) == ["0", "480", "1600", "0", "-480", "800"]
    select(qtbot, window)
    assert not cells(topic.tables.table, 0) and not topic.plot.isVisible()


def test_coefficients_are_copied_and_a_large_frame_says_so(window, qtbot):
    show(qtbot, window, column(CLAMP, {}))
    topic = open_topic(qtbot, window, StiffnessMatrices.title)
    assert cells(topic.tables.table, 0) == ["B x", "B y", "B rz"]
    QTest.keyClick(topic.tables.chooser, Qt.Key.Key_End)
    assert "Select the joints" in topic.tables.title.text()
    select(qtbot, window, nodes=["B"])
    push(topic.tables.copy)
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert rows[0] == ["DOF", "B x", "B y", "B rz"]
    assert float(rows[1][1]) == pytest.approx(LENGTH**3 / (3 * EI))
    edit(qtbot, window, columns(*range(1, 61)))
    select(qtbot, window, nodes=["head0"])
    assert "180 DOFs, too many" in topic.summary.text()
    assert cells(topic.tables.table, 0) == ["head0 y", "head0 rz"]


def test_convergence_and_count(window, qtbot):
    show(qtbot, window, column(CLAMP))
    topic = open_topic(qtbot, window, MeshConvergence.title)
    coefficients = cells(topic.tables.table, 3)
    assert (coefficients[0], coefficients[-1]) == ("30", "20.191")
    assert set(topic.counts.series[0].y) == {0, 1, 2, 3, 4, 5}
    edit(qtbot, window, columns(-100))
    assert topic.summary.text().startswith("Nothing buckles") and not topic.counts.isVisible()
