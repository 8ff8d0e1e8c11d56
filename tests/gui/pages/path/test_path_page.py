import numpy as np
import pytest
from frames import case, column
from main_window import open_page, settle, show
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from sidesway.gui.base.document import Selection
from widget_gestures import LEFT, copied_rows, push, type_into


def test_snap_through_is_plotted_scrubbed_and_warned_of(window, qtbot):
    show(qtbot, window, case("snap-through"))
    page = open_page(qtbot, window, "path")
    assert [series.style for series in page.plot.series] == ["solid", "dashed", "dots"]
    assert page.plot.series[2].y == pytest.approx([26.678777, -26.678777])
    assert page.plot.getAxis("bottom").autoSIPrefixScale == 1
    limit = page.controller.path.critical[0]
    assert page.figures.text().endswith("limit point.")
    QTest.keyClick(page.slider, Qt.Key.Key_End)
    place = page.plot.getViewBox().mapViewToScene(QPointF(limit.displacement, limit.factor))
    QTest.mouseClick(page.plot.viewport(), LEFT, pos=page.plot.mapFromScene(place))
    assert page.figures.text().startswith("Factor 26.")
    QTest.keyClick(page.slider, Qt.Key.Key_Home)
    assert page.figures.text().startswith("Factor 0,")
    push(page.play)
    qtbot.waitUntil(lambda: page.slider.value() > 1)
    assert [float(row[-1]) for row in copied_rows(page.plot)[1:3]] == pytest.approx([26.678777, -26.678777])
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
    assert not page.slider.isEnabled()
    window.document.select(Selection(nodes=frozenset("B")))
    push(page.controls.selected)
    settle(qtbot, window)
    assert str(page.controller.path.watch) == "B:x"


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
