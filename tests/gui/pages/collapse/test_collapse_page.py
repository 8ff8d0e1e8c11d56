from dataclasses import replace as changed

import numpy as np
import pytest
from canvas_gestures import click
from main_window import edit, open_page, rung, settle, show
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from sidesway.core import Frame, IShape, LoadCase, Member, NodalLoad, Node, Section, Support, Units, collapse
from sidesway.gui.drawing.results.stresses import stress_profile
from sidesway.gui.pages.collapse import controller
from widget_gestures import LEFT, cells, click_cell, copied_rows, push
from yielding import STEEL

H, B, TW, TF, FY, SPAN, LOAD = 0.3, 0.15, 0.008, 0.012, 355e3, 6.0, 100.0
PLASTIC_MOMENT = FY * (B * TF * (H - TF) + TW * (H - 2 * TF) ** 2 / 4)


def beam(load=LOAD, overhang="plain"):
    """A propped cantilever with a load at its middle, and an idle overhang."""
    sections = Section("I", shape=IShape(H, B, TW, TF), residual_stress=1e5), Section("plain", A=0.01, I=1e-4)
    return Frame(
        units=Units("m", "kN"),
        materials=(STEEL,),
        sections=sections,
        nodes=(Node("A", 0, 0), Node("B", SPAN / 2, 0), Node("C", SPAN, 0), Node("D", SPAN + 2, 0)),
        members=tuple(
            Member(a + b, (a, b), section=overhang if b == "D" else "I", material="steel")
            for a, b in ("AB", "BC", "CD")
        ),
        supports=(Support("A", "fixed", "fixed", "fixed"), Support("C", y="fixed")),
        load_cases=(LoadCase("P", (NodalLoad("B", fy=-load),)),),
    )


def opened(qtbot, window, frame):
    show(qtbot, window, frame)
    push(rung(window, "collapse"))
    settle(qtbot, window)
    page = window.results.front
    page.pane.grab()  # the plot places its numbers as it paints
    return page


def click_plot(curve, pixel):
    QTest.mouseClick(curve.viewport(), LEFT, pos=QPoint(*np.rint(pixel).astype(int).tolist()))


def test_a_beam_is_followed_to_its_mechanism_and_its_sections_are_picked(window, qtbot):
    page, canvas = opened(qtbot, window, beam()), window.canvas
    pane, result, section = page.pane, page.controller.result, page.pane.section
    assert float(page.verdict.factor.text()) == pytest.approx(6 * PLASTIC_MOMENT / SPAN / LOAD, rel=0.01)
    assert "No yield in member 'CD'" in rung(window, "collapse").caveats.text()
    assert result is window.results.context.summary.collapse(window.document.frame, "P")
    assert pane.slider.value() == result.peak
    assert cells(page.hinges, 3)[:2] == ["'A'", "'B'"]
    assert any(text.startswith("Yield begins") for text in pane.curve.captions)

    click_cell(page.hinges, 0)
    assert window.document.selection.members == {"AB"} and section.place.text() == "AB, at joint 'A'"
    assert section.drawing.state.moment == pytest.approx(-PLASTIC_MOMENT, rel=0.01)
    assert stress_profile(section.drawing.state)[1][[0, -1], 1] == pytest.approx([-FY, FY], rel=0.01)

    click_plot(pane.curve, pane.curve.pixels(pane.curve.points)[1])
    assert pane.slider.value() == 1
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Left)
    assert section.forces.text() == "N 0 kN    M 0 kN·m"
    assert stress_profile(section.drawing.state)[1][0] == pytest.approx([-1e5, 0, 1e5], abs=3e3)
    click_plot(pane.curve, pane.curve.numbers[0])
    assert pane.slider.value() == result.hinges[0].point

    click(canvas, (4.5, 0))
    assert section.drawing.state[:2] == ("BC", pytest.approx(0.5, abs=0.1))
    assert not page.hinges.selected_rows()
    click(canvas, (7, 0))
    assert "stays elastic" in section.note.text() and section.drawing.state is None
    click(canvas, canvas.to_screen(0, 0) + QPoint(6, 0))
    assert page.hinges.selected_rows() == [0]

    rows = copied_rows(pane.curve)[: len(result.points) + 1]
    assert max(float(row[1]) for row in rows[1:]) == pytest.approx(result.factor, rel=1e-3)

    QTest.keyClick(pane.slider, Qt.Key.Key_End)
    push(pane.play)
    assert pane.slider.value() == 0
    qtbot.waitUntil(lambda: pane.slider.value() > 0)
    open_page(qtbot, window, "path")
    assert not (pane.play.isChecked() or pane.isVisible())


def test_edits_are_followed_unless_the_frame_is_large_and_a_run_can_be_cancelled(window, qtbot):
    page = opened(qtbot, window, beam())
    verdict, before = page.verdict, float(page.verdict.factor.text())
    edit(qtbot, window, beam(2 * LOAD))
    assert float(verdict.factor.text()) == pytest.approx(before / 2, rel=0.01)

    page.controller.max_members = 2
    window.document.apply("Edit", beam(overhang="I"))
    assert verdict.state.text() == "Out of date" and not window.canvas.stage.scene.overlays
    assert not (verdict.factor.isEnabled() or page.pane.slider.isEnabled() or page.hinges.isEnabled())
    push(verdict.button)
    assert verdict.progress.isVisible()
    push(verdict.button)
    assert "cancelled" in verdict.state.text()
    push(verdict.button)
    settle(qtbot, window)
    assert float(verdict.factor.text()) == pytest.approx(before, rel=0.01)

    page.controller.max_members = 3
    edit(qtbot, window, replace(beam(), materials=(replace(STEEL, fy=None),)))
    assert "material with fy" in verdict.state.text()
    assert not (verdict.factor.isVisible() or page.pane.isVisible())


def test_a_lower_bound_never_reads_as_the_collapse_load(window, qtbot, monkeypatch):
    def lost(frame, load, *_):
        return changed(collapse(frame, load=load), ending="lost", error_estimate=None)

    monkeypatch.setattr(controller, "_analyse", lost)
    monkeypatch.setattr(window.results.context.summary, "collapse", lambda *_: None)
    show(qtbot, window, beam())
    page = open_page(qtbot, window, "collapse")
    page.pane.grab()
    assert page.verdict.bound.isVisible() and page.verdict.bound.text() == "At least"
    assert page.pane.curve.captions[0].startswith("At least")
    assert "lower bound" in page.pane.stage.text()
    assert "Collapse" not in page.verdict.meaning.text() + page.pane.stage.text()
