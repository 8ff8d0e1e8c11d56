"""The ladder, worked with the mouse and keys. The columns' factors are Euler loads and squash loads."""

import csv
import time
from threading import Event

import pytest
from answering import answer
from canvas_gestures import hover, pixel
from frames import COLUMNS_EULER, case_file, columns, fault_file, sine_arch, with_sections
from main_window import edit, open_page, rung, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea
from sidesway.core import Combination, LoadCase, NodalLoad, Support
from sidesway.core.analyses.summary import failures
from sidesway.core.analyses.summary.analysis import summarise
from sidesway.gui.pages.framework import summary
from sidesway.gui.pages.ladder.card import LOOKING
from sidesway.gui.widgets.status_bar import Activity
from sidesway.gui.widgets.theme import colours
from widget_gestures import CTRL, LEFT, SHIFT, cells, click_cell, pick, push, visible

SIDEWAYS, SQUASH = COLUMNS_EULER / 2, 600.0


def strut(dead=100.0, Iz=5e-6):
    """It buckles sideways, then yields, then buckles in its plane. 'heavy' doubles the load."""
    frame = with_sections(columns(dead), Iz=Iz, J=1e-6, Cw=0.0, W=1e-4)
    return replace(
        frame,
        materials=(replace(frame.materials[0], G=80e6, fy=SQUASH / frame.sections[0].A),),
        load_cases=(*frame.load_cases, LoadCase("snow", (NodalLoad("head0", fy=-dead / 2),))),
        combinations=(Combination("light", {"dead": 1.0}), Combination("heavy", {"dead": 1.0, "snow": 2.0})),
    )


def read(window):
    return [(each.kind, each.factor.text()) for each in window.results.ladder.rungs]


def expected(load):
    capacities = {"out_of_plane": SIDEWAYS, "first_yield": SQUASH, "in_plane": COLUMNS_EULER}
    return [(kind, f"{capacity / load:.4g}") for kind, capacity in capacities.items()]


def selected(window):
    return [each.kind for each in window.results.ladder.rungs if each.selected]


def warns_of_yield(window):
    return any("Yield comes before" in finding.message for finding in window.results.findings.listed)


def written(window):
    window.canvas.viewport().grab()
    return [text for text, _ in window.canvas.stage.notes.placed]


@pytest.fixture
def gate(monkeypatch):
    """While it is cleared, the summary gets nowhere."""
    gate = Event()

    def held(frame, loads, progress, on_step, **options):
        while not gate.is_set():
            progress("waiting")
            time.sleep(0.002)
        return summarise(frame, loads, progress, on_step, **options)

    monkeypatch.setattr(summary, "summarise", held)
    gate.set()
    return gate


@pytest.mark.parametrize(
    ("name", "kind", "factor", "label", "page"),
    [
        ("haunched-portal", "first_yield", 1.43, "First yield", "response"),
        ("truss-uplift", "out_of_plane", 0.917, "Buckles sideways", "lateral"),
        ("shallow-bars", "snap_through", 0.787, "Snap-through", "path"),
    ],
)
def test_a_project_opens_on_its_first_failure(qtbot, window, name, kind, factor, label, page):
    answer((fault_file if name == "haunched-portal" else case_file)(name))
    shortcut(window, Qt.Key.Key_O, CTRL)
    settle(qtbot, window)
    first, *rest = window.results.ladder.rungs
    assert (first.kind, float(f"{float(first.factor.text()):.3g}")) == (kind, factor)
    assert first.selected and window.document.load == first.failure.load
    assert (first.factor.property("tone") == "error") == (factor < 1)
    assert rest and all(each.factor.property("tone") == "" for each in rest)
    assert window.results.front.name == page
    assert f"{label} at {first.factor.text()}" in written(window)
    assert not window.files.modified
    bars = [area.verticalScrollBar() for area in visible(window.results, QScrollArea)]
    qtbot.waitUntil(lambda: not any(bar.maximum() for bar in bars))
    warnings = window.results.findings.list
    push(warnings.lines[0])
    qtbot.waitUntil(lambda: warnings.height() > 60 and not warnings.verticalScrollBar().maximum())
    if page == "path":
        assert window.results.front.figures.text().endswith("limit point.")


def test_a_bare_column_has_one_number_and_is_told_what_to_add(qtbot, window):
    show(qtbot, window, columns(100))
    assert read(window) == [("in_plane", f"{COLUMNS_EULER / 100:.4g}")]
    assert not window.results.ladder.showing.isVisible()
    warnings = " ".join(finding.message for finding in window.results.findings.listed)
    assert "not checked out of plane" in warnings and "not checked for yield" in warnings


def test_rungs_are_chosen_by_click_and_arrow_keys(qtbot, window):
    show(qtbot, window, strut())
    results = window.results
    assert read(window) == expected(200)
    assert results.ladder.showing.text() == "Showing the governing combination"
    push(results.views[results.pages["check"]])  # the line stays, so the buttons under it do not jump
    assert results.ladder.showing.text() == "Showing every combination"
    push(results.views[results.pages["check"]])
    pick(window.pickers.load, "light")
    assert (selected(window), results.ladder.showing.text()) == ([], "Showing 'light', which does not govern")
    settle(qtbot, window)
    assert f"Buckles sideways at {SIDEWAYS / 100:.4g}" in written(window)
    push(rung(window, "first_yield"))
    settle(qtbot, window)
    assert (selected(window), window.document.load) == (["first_yield"], "heavy")
    assert results.front.summary.headline.text() == f"{-SQUASH:.4g} kN"
    shortcut(window, Qt.Key.Key_Down)
    assert selected(window) == ["in_plane"] and window.canvas.stage.scene.shape is not None
    assert not warns_of_yield(window)
    for _ in range(3):
        shortcut(window, Qt.Key.Key_Up)
    assert selected(window) == ["out_of_plane"] and window.canvas.stage.scene.shape is None


def test_the_view_follows_the_lowest_failure_only_until_the_user_chooses(qtbot, window):
    show(qtbot, window, strut())
    edit(qtbot, window, strut(Iz=1e-4))
    assert selected(window) == ["first_yield"]
    pick(window.pickers.load, "light")
    edit(qtbot, window, strut(120))
    assert (window.results.front.name, window.document.load) == ("response", "light")
    assert window.results.front.controller.options.factor == pytest.approx(SQUASH / 120)
    open_page(qtbot, window, "path")
    edit(qtbot, window, strut())
    assert window.results.front.name == "path"
    show(qtbot, window, strut())
    assert (selected(window), window.document.load) == (["out_of_plane"], "heavy")


def test_an_edit_never_changes_the_case_that_takes_new_loads(qtbot, window):
    frame = replace(strut(), combinations=())
    show(qtbot, window, frame)
    snow = LoadCase("snow", (NodalLoad("head0", fy=-300.0),))
    edit(qtbot, window, replace(frame, load_cases=(frame.load_cases[0], snow)))
    assert (read(window), window.document.case) == (expected(300), "dead")


def test_f6_and_the_buttons_go_through_the_views_and_back(qtbot, window):
    show(qtbot, window, strut(Iz=1e-4))
    results, seen = window.results, []
    for _ in range(7):
        shortcut(window, Qt.Key.Key_F6)
        seen.append((results.front.name, results.pages["response"].controller.options.factor))
    assert seen == [
        ("response", 1),
        ("path", 1),
        ("collapse", 1),
        ("check", 1),
        ("motion", 1),
        ("explain", 1),
        ("response", pytest.approx(SQUASH / 200)),
    ]
    forces = results.views[results.front]
    push(results.front.level.design)
    assert forces.isChecked() and not selected(window)
    push(forces)
    assert selected(window) == ["first_yield"] and window.menus.actions["view_failure"].isChecked()


def test_in_a_drag_only_the_in_plane_factor_is_shown_and_nothing_moves(qtbot, window):
    show(qtbot, window, strut())
    ladder, canvas = window.results.ladder, window.canvas
    places = [each.geometry() for each in (ladder, *ladder.rungs)]
    QTest.mousePress(canvas.viewport(), LEFT, pos=pixel(canvas, (0, 5)))
    hover(canvas, (0, 4), LEFT)
    settle(qtbot, window)
    in_plane = f"{COLUMNS_EULER / 200 * (5 / 4) ** 2:.4g}"
    assert read(window) == [("out_of_plane", "…"), ("first_yield", "…"), ("in_plane", in_plane)]
    assert ladder.caption.text() == LOOKING and not canvas.stage.scene.overlays
    QApplication.processEvents()
    assert [each.geometry() for each in (ladder, *ladder.rungs)] == places
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=pixel(canvas, (0, 4)))
    settle(qtbot, window)
    assert read(window)[:2] == [
        ("first_yield", "3"),
        ("out_of_plane", f"{SIDEWAYS / 200 * (5 / 4) ** 2:.4g}"),
    ]


def test_the_search_can_be_cancelled_and_started_again(qtbot, window, gate):
    show(qtbot, window, strut())
    ladder = window.results.ladder
    gate.clear()
    window.document.apply("Edit", strut(150))
    assert [text for _, text in read(window)[:2]] == ["…", "…"]
    qtbot.waitUntil(lambda: bool(visible(window, Activity)) and window.results.context.buckling.current)
    qtbot.waitUntil(lambda: len(visible(window, Activity)) == 1)
    push(visible(window, Activity)[0].cancel)
    assert read(window) == expected(300)[2:] and rung(window).factor.property("tone") == ""
    assert "not ruled out" in ladder.gap.text()
    gate.set()
    push(ladder.search)
    settle(qtbot, window)
    assert read(window) == expected(300) and not ladder.gap.isVisible()


def test_with_live_solve_off_no_old_rung_has_a_figure(qtbot, window):
    show(qtbot, window, strut())
    shortcut(window, Qt.Key.Key_F5, SHIFT)
    edit(qtbot, window, strut(150))
    assert not any(each.factor.isEnabled() for each in window.results.ladder.rungs)
    shortcut(window, Qt.Key.Key_F5)
    settle(qtbot, window)
    assert read(window) == expected(300) and window.results.front.controller.current


def test_a_large_model_is_summed_up_on_demand(qtbot, window, monkeypatch):
    monkeypatch.setattr(summary, "MOST_MEMBERS", 0)
    show(qtbot, window, strut())
    assert read(window) == expected(100)[2:] and "only on demand" in window.results.ladder.gap.text()
    assert warns_of_yield(window)
    push(window.results.ladder.search)
    settle(qtbot, window)
    assert read(window) == expected(200)
    edit(qtbot, window, strut(150))
    assert read(window) == expected(300)[2:] and window.results.ladder.gap.isVisible()
    assert window.results.front.name == "buckling"


def test_a_mechanism_takes_the_rungs_away_and_is_animated(qtbot, window):
    show(qtbot, window, strut())
    edit(qtbot, window, replace(strut(), supports=(Support("foot0", "fixed", "fixed"),)))
    assert (read(window), window.results.ladder.headline.text()) == ([], "Mechanism")
    assert window.canvas.stage.scene.shape is not None


def test_a_kind_that_no_page_declares_has_its_place_marked(qtbot, window, monkeypatch):
    outcome = failures.Outcome(0.5, ("M1",), note="It cracks.")
    monkeypatch.setitem(failures.KINDS, "bar_buckling", failures.FailureKind("Cracking", lambda *_: outcome))
    show(qtbot, window, columns(100))
    assert window.results.front.note.text() == "It cracks."
    assert "Cracking at 0.5" in written(window)


def test_the_table_marks_the_lowest_and_a_click_chooses_both(qtbot, window, tmp_path):
    frame = strut(250)
    show(qtbot, window, replace(frame, combinations=(*frame.combinations, Combination("up", {"dead": -1.0}))))
    shortcut(window, Qt.Key.Key_2, CTRL)
    page, role = window.results.combinations, Qt.ItemDataRole
    table, cell = page.table, page.table.model().index
    assert cells(table, 2) == [f"{SIDEWAYS / 250:.4g}", f"{SIDEWAYS / 500:.4g}", "–"]
    assert [cell(row, 2).data(role.FontRole).bold() for row in range(3)] == [False, True, False]
    assert [cell(row, 2).data(role.ForegroundRole) for row in range(2)] == [None, QColor(colours().error)]
    assert "No member buckles out of plane." in cell(2, 2).data(role.ToolTipRole)
    click_cell(table, 0, 1)
    settle(qtbot, window)
    assert (window.results.front.name, window.document.load) == ("buckling", "light")
    assert page.isVisible()
    push(page.copy)
    assert QApplication.clipboard().text().splitlines()[2].endswith("Governs")
    answer(tmp_path / "all.csv")
    table.export()
    heavy = list(csv.reader((tmp_path / "all.csv").read_text("utf-8-sig").splitlines()))[2]
    assert (heavy[0], float(heavy[2])) == ("heavy", pytest.approx(SIDEWAYS / 500, rel=1e-5))
    window.document.apply("Edit", strut())
    assert set(cells(table, 2)) == {"–"} and not page.copy.isEnabled()


def test_nonlinear_buckling_opens_on_the_path(qtbot, window):
    show(qtbot, window, sine_arch(rise := 5.5))
    (kind, factor), _ = read(window)
    assert [kind] == selected(window) == ["nonlinear_buckling"]
    assert float(factor) == pytest.approx(rise + 3 * (rise**2 - 16) ** 0.5, rel=0.01)
    assert window.results.pages["path"].isVisible()
    assert any(factor in text for text in written(window))


def test_a_long_combination_name_leaves_room_for_the_place(qtbot, window):
    frame, name = columns(100), "ULS 12: Snow + Wind from right + Imposed, min G"
    show(qtbot, window, replace(frame, combinations=(Combination(name, {frame.load_cases[0].id: 1.0}),)))
    place = window.results.ladder.rungs[0].place
    assert place.text().startswith(name) and place.shown().startswith("ULS 12 · member")
