import csv

import numpy as np
import pytest
from answering import answer
from frames import case, column
from main_window import open_page, settle, show
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.gui.base.document import Selection
from widget_gestures import LEFT, push, type_into


def test_snap_through_is_plotted_scrubbed_and_warned_of(window, qtbot, tmp_path):
    show(qtbot, window, case("snap-through"))
    page = open_page(qtbot, window, "path")
    assert [series.style for series in page.plot.series] == ["solid", "dashed", "dots"]
    assert page.plot.series[2].y == pytest.approx([26.678777, -26.678777])
    assert page.plot.getAxis("bottom").autoSIPrefixScale == 1
    limit = page.controller.path.critical[0]
    place = page.plot.getViewBox().mapViewToScene(QPointF(limit.displacement, limit.factor))
    QTest.mouseClick(page.plot.viewport(), LEFT, pos=page.plot.mapFromScene(place))
    assert page.figures.text().startswith("Factor 26.")
    QTest.keyClick(page.slider, Qt.Key.Key_Home)
    assert page.figures.text().startswith("Factor 0,")
    push(page.play)
    qtbot.waitUntil(lambda: page.slider.value() > 1)
    push(page.copy)
    assert len(QApplication.clipboard().text().splitlines()) == len(page.controller.path.points) + 1
    answer(tmp_path / "path.csv")
    push(page.save)
    rows = list(csv.reader((tmp_path / "path.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == len(page.controller.path.points) + 1
    assert [float(row[0]) for row in rows if row[3] == "limit"] == pytest.approx([26.678777, -26.678777])
    assert any("81 % below" in finding.message for finding in window.results.findings.listed)
    open_page(qtbot, window, "buckling")
    assert not page.play.isChecked()


def test_a_typed_goal_takes_units_and_bad_input_is_explained(window, qtbot):
    show(qtbot, window, case("rigid-propped"))
    page = open_page(qtbot, window, "path")
    type_into(page.controls.end_value, "-2000 mm")
    settle(qtbot, window)
    last = page.controller.path.points[-1]
    assert (last.displacement, last.factor) == pytest.approx((-2, 2 * np.cos(np.pi / 6)))
    assert "is unstable" in page.critical.text()
    type_into(page.controls.monitor, "B:z")
    assert "B:rz" in page.controls.fault.text()
    type_into(page.controls.monitor, "A:x")
    settle(qtbot, window)
    assert "cannot move" in page.state.text()
    assert not page.copy.isEnabled()
    window.document.select(Selection(nodes=frozenset("B")))
    push(page.controls.selected)
    settle(qtbot, window)
    assert str(page.controller.path.watch) == "B:x"


@pytest.mark.parametrize("presses", [1, 2])
def test_imperfect_paths_are_overlaid_and_peak_as_koiter_says(window, qtbot, presses):
    show(qtbot, window, case("rigid-propped"))
    page = open_page(qtbot, window, "path")
    type_into(page.controls.end_value, "-2")
    for _ in range(presses):
        QTest.keyClick(page.controls.compare, Qt.Key.Key_Down)
    settle(qtbot, window)
    leans = 1 / np.array([1000, 200, 50])
    peaks = 2 * np.hypot(1, leans) * (1 - np.sin(np.arctan(leans)) ** (2 / 3)) ** 1.5
    assert [other.critical[0].factor for _, other in page.controller.imperfect] == pytest.approx(
        peaks, rel=1e-6
    )
    assert len([series for series in page.plot.series if series.name]) == 3
    assert not window.files.modified


def test_cancel_keeps_the_points_found(window, qtbot):
    show(qtbot, window, column())
    page = open_page(qtbot, window, "path")
    window.document.apply("Edit", case("frame-40x12"))
    push(page.controls.button)
    qtbot.waitUntil(lambda: bool(page.controller.path and page.controller.path.points[1:]), timeout=60_000)
    push(page.controls.button)
    assert "Cancelled" in page.state.text()
    assert len(page.controller.path.points) > 1
    assert not page.controller.path.complete
