"""The whole main job, through mouse and key events alone."""

from math import pi, tan

import pytest
from answering import answer
from canvas_gestures import click
from main_window import rung, settle, shortcut
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit
from scipy.optimize import brentq
from widget_gestures import CTRL, push, type_into


def sway_factor(h, b, load, E, A, I):
    """A pinned-base portal of one section, with columns that shorten."""
    u = brentq(
        lambda u: u * tan(u) - 6 * (h / b) / (1 + 24 * I * h / (A * b**3)), 0, pi / 2 - 1e-9, xtol=1e-15
    )
    return u**2 * E * I / h**2 / load


def test_draw_load_solve_save_and_reopen_a_portal(qtbot, window, tmp_path):
    canvas, verdict, analysis = (
        window.canvas,
        window.results.ladder,
        window.results.context.buckling,
    )
    (steel,), (section,) = window.document.frame.materials, window.document.frame.sections
    expected = sway_factor(h=4, b=6, load=500, E=steel.E, A=section.A, I=section.I)
    assert verdict.headline.text() == "Draw a frame"

    shortcut(window, Qt.Key.Key_M)
    click(canvas, (0, 0), (0, 4), (6, 4), (6, 0))
    shortcut(window, Qt.Key.Key_Escape)
    settle(qtbot, window)
    assert verdict.headline.text() == "Add supports"

    push(window.menus.toolbar.widgetForAction(window.menus.actions["tool_support"]))
    click(canvas, (0, 0), (6, 0))
    settle(qtbot, window)
    assert verdict.headline.text() == "Add loads"

    shortcut(window, Qt.Key.Key_L)
    type_into(canvas.findChild(QLineEdit, "fy"), "-500")
    click(canvas, (0, 4), (6, 4))
    settle(qtbot, window)
    drawn, factors = window.document.frame, analysis.result.factors
    assert factors[0] == pytest.approx(expected, rel=1e-8)
    assert rung(window).factor.text() == f"{expected:.4g}"
    assert analysis.mode.kind == "sway"

    path = tmp_path / "portal.sway"
    answer(path)
    shortcut(window, Qt.Key.Key_S, CTRL)
    shortcut(window, Qt.Key.Key_N, CTRL)
    assert not window.results.ladder.rungs
    answer(path)
    shortcut(window, Qt.Key.Key_O, CTRL)
    settle(qtbot, window)
    assert window.document.frame == drawn
    assert analysis.result.factors == pytest.approx(factors, rel=1e-12)
    assert rung(window).factor.text() == f"{expected:.4g}"
