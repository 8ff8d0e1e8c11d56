import pytest
from frames import COLUMNS_EULER, columns, with_leaning_column
from main_window import rung, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.core import Combination, LoadCase, NodalLoad
from sidesway.gui.base.document import Selection
from widget_gestures import CTRL, LEFT, cells, click_cell, push


@pytest.fixture
def members(qtbot, window):
    show(qtbot, window, columns(25, 100, -10, names=["M10", "=1+1", "M9"]))
    push(window.drawer.buttons[window.results.pages["buckling"].members])
    return window.results.pages["buckling"].members.table


def sort_by(table, column):
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(column) + 15, 8))


def test_k_is_marked_where_the_member_takes_no_part(members):
    assert cells(members, 4) == ["(2.000)", "1.000", "–"]
    assert "not meaningful" in cells(members, 6)[0]


def test_k_of_a_leaning_column_is_marked(qtbot, window, members):
    show(qtbot, window, with_leaning_column())
    assert [text.startswith("(") for text in cells(members, 4)] == [False, False, True]
    assert cells(members, 6)[2] == "Leaning column: K not meaningful"


def test_sorting_keeps_the_selection_shared(window, members):
    window.document.select(Selection(members=frozenset({"M10"})))
    sort_by(members, 0)
    assert cells(members, 0) == ["=1+1", "M9", "M10"]
    assert [index.data() for index in members.selectionModel().selectedRows()] == ["M10"]
    click_cell(members, 1)
    assert window.document.selection == Selection(members=frozenset({"M9"}))


def test_copied_rows_hold_full_numbers_and_no_formula(window, members):
    click_cell(members, 1)
    members.setFocus()
    shortcut(window, Qt.Key.Key_C, CTRL)
    heading, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert heading[2] == "Axial force (kN)"
    assert row[0] == "'=1+1"
    assert float(row[2].replace(",", ".")) == pytest.approx(-COLUMNS_EULER, rel=1e-8)


@pytest.fixture
def combined(qtbot, window):
    frame = columns(100)
    cases = (*frame.load_cases, LoadCase("snow", (NodalLoad("head0", fy=-50.0),)))
    combinations = (Combination("light", {"dead": 1.0}), Combination("heavy", {"dead": 1.0, "snow": 2.0}))
    show(qtbot, window, replace(frame, load_cases=cases, combinations=combinations))


def test_the_pickers_choose_what_is_analysed_and_drawn(qtbot, window, combined):
    for _ in range(2):  # past the first case
        QTest.keyClick(window.pickers.case, Qt.Key.Key_Down)
    assert (window.document.case, window.document.load) == ("snow", "heavy")
    QTest.keyClick(window.pickers.load, Qt.Key.Key_End)
    settle(qtbot, window)
    assert cells(window.results.pages["buckling"].modes.table, 1)[0] == f"{COLUMNS_EULER / 50:.4g}"
    assert rung(window).factor.text() == f"{COLUMNS_EULER / 200:.4g}"
    assert window.results.ladder.showing.text() == "Of the combinations; one case is shown"
