"""The Response page, worked with the mouse. Expected values are the beam-column's closed forms."""

from math import cos, hypot, pi, sqrt, tan

import numpy as np
import pytest
from canvas_gestures import click, hover
from frames import COLUMNS_EULER, E, columns, two_bars
from main_window import open_page, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from sidesway.core import LoadCase, NodalLoad
from sidesway.core.model.loads import Combination, Imperfection, PointLoad
from sidesway.gui.canvas import view
from sidesway.gui.drawing.figure import Figure
from sidesway.gui.drawing.overlay import Displaced, MemberColours
from sidesway.gui.drawing.painting.camera import Camera
from sidesway.gui.drawing.painting.sheet import Sheet
from sidesway.gui.drawing.scene import Scene
from sidesway.gui.widgets import theme
from widget_gestures import CTRL, SHIFT, cells, click_cell, push

HALF = COLUMNS_EULER / 2
U = pi / 2 * sqrt(0.5)


def beam_column(press=HALF, side=8.0):
    """Pushed to the right at mid-height."""
    loads = (NodalLoad("head0", fy=-press), PointLoad(member="M1", at=0.5, fx=side))
    return replace(columns(press), load_cases=(LoadCase("dead", loads),))


@pytest.fixture
def respond(qtbot, window):
    def respond(frame, shown="moment"):
        show(qtbot, window, frame)
        page = open_page(qtbot, window, "response")
        push(page.controls.views[shown])
        settle(qtbot, window)
        return page

    return respond


def written(window):
    window.canvas.viewport().grab()
    return dict(window.canvas.stage.notes.placed)


def column(table, title):
    return cells(table, [each.title for each in table.arrays.columns].index(title))


def test_moment_is_amplified_and_drawn_on_the_tension_side(window, respond):
    page, moment = respond(beam_column()), f"{10 * tan(U) / U:.4g}"
    assert page.summary.headline.text() == f"{moment} kN·m"
    assert page.summary.amplification.text() == f"{tan(U) / U:.4g} × first order; 1/(1 − 1/αcr) = 2"
    assert page.summary.balance.text().startswith("Reactions balance")
    assert "'M1'" in page.summary.first_yield.text() and "Not checked" in page.summary.first_yield.text()
    labels = written(window)
    assert labels[moment].left() > window.canvas.to_screen(0, 2.5).x() + 20
    assert {"4 kN", f"{HALF:.4g} kN", "Dashed: first order"} <= labels.keys()


def test_both_sides_of_a_jump_are_labelled(window, respond):
    respond(beam_column(press=0.0), "shear")
    assert {"4", "-4"} <= written(window).keys()


def test_round_off_is_not_drawn_as_a_diagram(window, respond):
    respond(columns(HALF))
    assert "No bending moment anywhere" in written(window)


def test_values_under_the_pointer(window, respond, monkeypatch):
    respond(beam_column())
    cards = []
    monkeypatch.setattr(view, "draw_probe", lambda _sheet, _point, lines: cards.append(lines))
    hover(window.canvas, (0, 2.5))
    written(window)
    assert cards[-1][0] == "M1, 2.5 m from foot0"
    assert f"M {10 * tan(U) / U:.4g} kN·m (first order 10 kN·m)" in cards[-1]


def test_the_slider_ends_in_a_refusal_and_one_click_returns(qtbot, window, respond):
    page = respond(beam_column(), "shape")
    QTest.keyClick(page.level.slider, Qt.Key.Key_PageUp)
    settle(qtbot, window)
    u = pi / 2 * sqrt(0.6)
    sideways, shortening = 1.2 * 8 * 125 / 96 * 3 * (tan(u) - u) / u**3, 0.6 * COLUMNS_EULER * 2.5 / 1000
    assert page.summary.headline.text() == f"{hypot(sideways, shortening):.4g} mm"
    QTest.keyClick(page.level.slider, Qt.Key.Key_End)
    settle(qtbot, window)
    assert page.summary.headline.text() == "Critical at 2"
    loads = {f"{HALF:.4g} kN", "8 kN"}
    assert {text for text in written(window) if text.endswith(("mm", "kN"))} == loads
    push(page.level.design)
    settle(qtbot, window)
    assert page.summary.caption.text() == "Second order at the design load"


def test_the_plot_follows_the_selection(window, respond):
    page = respond(beam_column())
    click(window.canvas, (0, 1))
    assert page.level.chooser.currentText() == "Moment in M1"
    first, second = page.level.plot.series
    factors = np.array(second.y[1:])
    u = U * np.sqrt(factors)
    assert second.x[1:] == pytest.approx(10 * factors * np.tan(u) / u, rel=1e-7)
    assert first.x == pytest.approx(10 * np.array(first.y))


def test_first_yield_is_the_secant_formula(respond):
    frame = columns(100)
    loads = (NodalLoad("head0", fy=-100, mz=5), NodalLoad("foot0", mz=-5))
    fy = 200 / 0.005 + 10 / 1e-4 / cos(pi / 2 * sqrt(200 / COLUMNS_EULER))
    frame = replace(
        frame,
        sections=(replace(frame.sections[0], W=1e-4),),
        materials=(replace(frame.materials[0], fy=fy),),
        load_cases=(LoadCase("dead", loads),),
    )
    assert respond(frame).summary.first_yield.text() == "First yield at a load factor of 2, in 'M1'."


def test_the_imperfect_shape_is_shown_and_doubled_at_half_the_critical_load(qtbot, window, respond):
    bowed = Combination("bowed", {"dead": 1.0}, imperfection=Imperfection(mode=1, amplitude=0.01))
    page = respond(replace(columns(HALF), combinations=(bowed,)))
    assert page.summary.headline.text() == f"{HALF * 0.02:.4g} kN·m"
    push(page.controls.views["shape"])
    settle(qtbot, window)
    assert "Dotted: the imperfect shape before loading" in written(window)


def test_an_envelope_names_what_was_refused(qtbot, window, respond):
    combinations = tuple(Combination(name, {"dead": f}) for name, f in (("a", 0.5), ("b", 1.0), ("c", 3.0)))
    page = respond(replace(beam_column(), combinations=combinations))
    push(page.controls.envelope)
    settle(qtbot, window)
    assert page.summary.headline.text() == f"{10 * tan(U) / U:.4g} kN·m"
    assert page.summary.detail.text().endswith("under 'b'")
    assert page.summary.caution.text() == "Incomplete: no result for 'c'."
    assert "Incomplete: without 'c'" in written(window)
    assert any(each.message.startswith("'c' is not in") for each in window.results.findings.listed)


def test_an_envelope_has_the_ranges_of_reactions_and_forces_with_their_cases(qtbot, window, respond):
    sides = {"east": 8.0, "west": -4.0}
    cases = tuple(LoadCase(name, (PointLoad("M1", 0.5, fx=side),)) for name, side in sides.items())
    page = respond(replace(beam_column(), load_cases=cases))
    push(page.controls.envelope)
    settle(qtbot, window)
    assert {"-4 to 2 kN", "10", "5"} <= set(written(window))
    push(page.controls.reactions)
    assert "-4 to 2 kN" not in written(window)
    for table, wanted in (
        (page.forces, ["M1", "-5", "west", "10", "east"]),
        (page.joints, ["foot0", "-4", "east", "2", "west"]),
    ):
        push(window.drawer.buttons[table])
        assert [cells(table.table, index)[0] for index in range(5)] == wanted


def test_an_axial_force_that_reverses_is_labelled_both_ways(qtbot, window, respond):
    frame = two_bars(100.0)
    combinations = Combination("down", {"loads": 1.0}), Combination("up", {"loads": -0.4})
    page = respond(replace(frame, combinations=combinations), "axial")
    page.controller.choose(order=1)
    push(page.controls.envelope)
    settle(qtbot, window)
    assert {"40", "-100"} <= written(window).keys()
    outlines = window.canvas.stage.notes.slanted.values()
    assert len(outlines) == 4 and not any(a.intersects(b) for a in outlines for b in outlines if a is not b)


def test_tables_belong_to_their_page(qtbot, window):
    show(qtbot, window, beam_column())
    results, buttons = window.results, window.drawer.buttons
    page = results.pages["response"]
    assert not buttons[page.forces].isVisible() and page.controller.response is None
    shortcut(window, Qt.Key.Key_5, CTRL)
    settle(qtbot, window)
    assert results.front is page and not buttons[results.pages["buckling"].members].isVisible()
    table = page.forces.table
    assert (column(table, "Amplification"), column(table, "Estimate")) == ([f"{tan(U) / U:.3f}"], ["2.000"])
    click_cell(table, 0)
    assert window.document.selection.members == {"M1"}
    push(buttons[page.joints])
    assert column(page.joints.table, "Reaction Fx (kN)") == ["-4", "-4"]


def test_only_the_page_in_front_computes_and_draws(qtbot, window, respond):
    page, results = respond(beam_column()), window.results
    assert window.canvas.stage.scene.shape is None and not results.pages["path"].controller.current
    open_page(qtbot, window, "buckling")
    window.document.apply("Edit", beam_column(side=16.0))
    settle(qtbot, window)
    scene = window.canvas.stage.scene
    assert scene.shape is not None and not scene.overlays and not page.controller.current
    open_page(qtbot, window, "response")
    settle(qtbot, window)
    assert page.summary.headline.text() == f"{20 * tan(U) / U:.4g} kN·m"


def test_a_stale_response_does_not_pass_for_current(qtbot, window, respond):
    page = respond(beam_column())
    shortcut(window, Qt.Key.Key_F5, SHIFT)
    window.document.apply("Edit", beam_column(side=16.0))
    assert page.summary.caption.text() == "Out of date" and not page.summary.headline.isEnabled()
    assert not window.canvas.stage.scene.overlays
    shortcut(window, Qt.Key.Key_F5)
    settle(qtbot, window)
    assert page.summary.headline.text() == f"{20 * tan(U) / U:.4g} kN·m"


def test_a_mode_becomes_the_imperfection_with_one_click(qtbot, window):
    show(qtbot, window, columns(HALF))
    click_cell(window.results.pages["buckling"].modes.table, 1)
    push(window.results.pages["buckling"].modes.imperfection)
    assert window.document.frame.combinations[0].imperfection.mode == 2


def test_overlays_draw_without_a_widget(qapp):
    scene, camera = Scene(Figure(columns(1, 1), None)), Camera(1, 2.5, 50, 400, 400)
    scene.overlays = [MemberColours(np.array([1.0, -1.0])), Displaced(np.full((2, 3, 2), (1.01, 0)))]
    image = QImage(400, 400, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        scene.draw_symbols(Sheet(painter, camera))
    colours = theme.colours()
    for x, colour in ((0, colours.shape), (2, colours.error), (3.01, colours.shape)):
        assert image.pixelColor(*camera.to_screen((x, 1)).astype(int).tolist()) == QColor(colour)


def test_a_bar_past_its_euler_load_is_said_in_the_summary_and_the_plot(respond):
    page = respond(two_bars(pi**2 * E * 1e-6 / 5**2 / 0.8))
    words, _, factor = page.summary.caution.text().rpartition(" ")
    assert words.endswith("buckles first, at a factor of about")
    assert float(factor.rstrip(".")) == pytest.approx(0.8, rel=1e-3)
    assert page.summary.first_yield.text().startswith("No yield before bar")
    levels = {level.name: level.value for level in page.level.plot.levels}
    assert levels["A bar buckles"] == pytest.approx(0.8, rel=1e-3) and "First yield" not in levels
