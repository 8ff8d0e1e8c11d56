"""On posts that are pulled, whose utilisation is N / (A fy) over a partial or a resistance factor."""

from threading import Event

import pytest
from canvas_gestures import click, drag
from frames import PIN, beam, build, with_yield_strength
from main_window import edit, open_page, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton
from sidesway.core import NodalLoad, Section, load
from sidesway.core.design.settings import Design
from sidesway.core.sections.shapes import IShape
from sidesway.gui.drawing.results.utilisation import CheckedPlace
from sidesway.gui.pages.check import controller
from sidesway.gui.widgets import theme
from sidesway.resources import VERIFICATION
from widget_gestures import CTRL, button, cells, click_cell, push, type_into, visible

SQUASH = (2 * 0.1 * 0.01 + 0.18 * 0.006) * 355e3
EN = Design("EN 1993-1-1")
MARKUP = "<b>x</b> & <img src=y>"


def posts(*shares, names=("a", "b", "c"), design=None):
    """Each is pulled by a share of its squash load. For None it is pushed, and its section has no shape."""
    numbers = range(len(shares))
    frame = build(
        {f"{end}{n}": (3 * n, y) for n in numbers for end, y in (("foot", 0), ("head", 4))},
        [beam(names[n], f"foot{n}", f"head{n}", section="I" if shares[n] else "s") for n in numbers],
        {f"{end}{n}": held for n in numbers for end, held in (("foot", PIN), ("head", {"x": "fixed"}))},
        [NodalLoad(f"head{n}", fy=SQUASH * (shares[n] or -0.01)) for n in numbers],
        sections=[Section("I", shape=IShape(0.2, 0.1, 0.006, 0.01))],
        design=design,
    )
    return with_yield_strength(frame)


@pytest.fixture
def page(window):
    window.resize(1366, 768)
    return window.results.pages["check"]


def test_the_first_visit_changes_nothing_and_each_choice_is_one_undo_step(qtbot, window, page):
    show(qtbot, window, frame := posts(0.45))
    assert page.controller.value is None
    open_page(qtbot, window, "check")
    document, settings, table = window.document, page.settings, page.members.table
    assert cells(table, 1) == ["0.450"] and not page.ladder_line.isVisible()
    assert document.frame is frame and not document.undo_stack.count()

    push(settings.more.button)
    assert {"code", *settings.controls} == set(Design.__struct_fields__)
    type_into(settings.controls["gamma_M0"], "0")
    assert settings.controls["gamma_M0"].note.isVisible() and document.frame is frame
    type_into(settings.controls["gamma_M0"], "1.1")
    settle(qtbot, window)
    assert document.frame.design == replace(EN, gamma_M0=1.1) and cells(table, 1) == ["0.495"]
    assert page.ladder_line.title.text() == "Utilisation 0.495: passes"

    QTest.keyClick(settings.code, Qt.Key.Key_Down)
    settle(qtbot, window)
    assert cells(table, 1) == ["0.500"] and document.undo_stack.count() == 2
    assert settings.controls["drift"].isVisible() and not settings.controls["gamma_M0"].isVisible()
    push(settings.keep)
    assert document.frame == frame and not page.ladder_line.isVisible()
    shortcut(window, Qt.Key.Key_Z, CTRL)
    assert settings.code.currentText() == "AISC 360" and settings.keep.isChecked()


def test_failing_and_not_checked_never_look_like_a_pass(qtbot, window, page):
    show(qtbot, window, posts(0.3, None, 1.0004, design=EN))
    push(page.ladder_line)
    assert window.results.front is page
    assert page.ladder_line.title.text() == "Utilisation 1.0004: fails"
    assert cells(page.members.table, 1) == ["fails: 1.0004", "not checked", "0.300"]
    qtbot.wait(20)
    canvas, colours = window.canvas, theme.colours()
    image = canvas.viewport().grab().toImage()

    def along(x):
        return {QColor(image.pixel(canvas.to_screen(x, y / 100))).name() for y in range(40, 100)}

    assert (along(0), along(6)) == ({colours.passing[0]}, {colours.error})
    assert colours.background in along(3) and not along(3) & {*colours.passing}

    edit(qtbot, window, posts(0.3, None, design=EN))
    assert page.ladder_line.title.text() == "Design not fully checked"
    assert "pass" not in page.headline.text().lower() + page.pane.heading.text()
    assert "has no shape" in page.pane.text.toPlainText()


def test_a_click_on_a_member_or_a_row_shows_its_working_and_names_stay_text(qtbot, window, page):
    frame = posts(0.8, 0.2, names=("a", MARKUP))
    show(qtbot, window, replace(frame, load_cases=(replace(frame.load_cases[0], id=MARKUP),)))
    open_page(qtbot, window, "check")
    pane = page.pane
    assert pane.heading.text().startswith("'a'")
    click(window.canvas, (3, 1))
    assert pane.heading.text() == f"'{MARKUP}' (I) passes: utilisation 0.200"
    assert all(each in pane.text.toPlainText() for each in ("6.2.3", f"Under '{MARKUP}'", "3080 × 355"))
    push(pane.copy)
    copied = QApplication.clipboard().mimeData()
    assert MARKUP in copied.text() and "3080 × 355" in copied.text() and "<img" not in copied.html()
    QApplication.clipboard().clear()
    click_cell(page.members.table, 0)
    assert pane.heading.text().startswith("'a'") and window.document.selection.members == {"a"}


def test_the_chosen_check_is_marked_on_the_member(qtbot, window, page):
    """Access Steel's example SX001a, in which lateral-torsional buckling governs at 0.98."""
    show(qtbot, window, load(VERIFICATION / "en-beam.sway"))
    push(page.ladder_line)
    checks = page.pane.checks

    def marked():
        return [each.place for each in window.canvas.stage.scene.overlays if isinstance(each, CheckedPlace)]

    assert float(cells(checks, 1)[0]) == pytest.approx(0.98, abs=0.015) and marked() == [(0, 1)]
    click_cell(checks, cells(checks, 0).index("Bending"))
    assert marked() == [pytest.approx((0.5, 0.5))] and "6.2.5" in page.pane.text.toPlainText()


def test_it_waits_for_a_drag_is_marked_when_stale_and_can_be_cancelled(qtbot, window, page, monkeypatch):
    show(qtbot, window, posts(0.3, design=EN))
    push(page.ladder_line)
    gate, started, check = Event(), [], controller.check

    def held(frame, progress):
        started.append(frame)
        while not gate.wait(0.002):
            progress("Waiting")
        return check(frame)

    monkeypatch.setattr(controller, "check", held)

    def in_the_drag():
        qtbot.waitUntil(lambda: page.ladder_line.place.text().startswith("Out of date"))
        assert window.document.previewing and not started and not window.canvas.stage.scene.overlays

    qtbot.wait(20)
    drag(window.canvas, (0, 4), (0, 3), before_release=in_the_drag)
    qtbot.waitUntil(lambda: bool(started) and bool(visible(window.statusBar(), QToolButton)))
    push(button(window.statusBar(), "Cancel"))
    assert page.headline.text() == "Out of date. Cancelled." and not page.pane.copy.isEnabled()
    gate.set()
    push(page.run)
    settle(qtbot, window)
    assert page.headline.text().startswith("Passes") and not page.run.isVisible()


def test_a_large_frame_waits_for_run(qtbot, window, page, monkeypatch):
    monkeypatch.setattr(controller.DesignCheck, "max_members", 1)
    show(qtbot, window, posts(0.3, 0.6, design=EN))
    assert page.ladder_line.title.text() == "Utilisation not known yet"
    push(page.ladder_line)
    assert not page.controller.busy
    push(page.run)
    settle(qtbot, window)
    assert page.ladder_line.title.text() == "Utilisation 0.600: passes"
