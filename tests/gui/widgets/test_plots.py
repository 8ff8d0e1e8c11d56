import csv
import io
from xml.etree import ElementTree

import numpy as np
import pytest
from answering import answer
from frames import case, column
from main_window import open_page, show
from PIL import Image
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QScrollArea
from sidesway.gui.export.plot import plot_rows
from sidesway.gui.widgets.plots import Level, Plot, Series
from sidesway.gui.widgets.theme import colours
from widget_gestures import CTRL, LEFT, PLAIN, RIGHT, choose_from_plot, push, visible

NO_BUTTON = Qt.MouseButton.NoButton
CURVES = [Series([0, 2, 4], [0, 4, 16], name="=1+1"), Series([0, 2, 4], [0, -2, np.nan], name="<b>b")]


@pytest.fixture
def plot(qtbot):
    plot = Plot("test")
    qtbot.addWidget(plot)
    plot.resize(700, 400)
    plot.draw("x", "y", CURVES)
    plot.show()
    for _ in range(2):  # the axes take their room as they are first painted
        plot.grab()
        QApplication.processEvents()
    return plot


def place(plot, x, y):
    return plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(x, y)))


def view(plot):
    plot.grab()
    return np.array(plot.getViewBox().viewRange())


def move(plot, pixel, buttons=NO_BUTTON):
    event = QMouseEvent(QMouseEvent.Type.MouseMove, pixel, plot.mapToGlobal(pixel), NO_BUTTON, buttons, PLAIN)
    QApplication.sendEvent(plot.viewport(), event)


def wheel(plot, pixel, modifiers=PLAIN):
    """One notch in, and whether the plot took it."""
    phase = Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(pixel, pixel, QPoint(), QPoint(0, 120), NO_BUTTON, modifiers, phase, False)
    QApplication.sendEvent(plot.viewport(), event)
    return event.isAccepted()


def test_zoom_pan_pick_and_fit(plot):
    whole, picked = view(plot), []
    plot.picked.connect(lambda *point: picked.append(point))
    wheel(plot, place(plot, 2, 4))
    assert view(plot) == pytest.approx([[2], [4]] + (whole - [[2], [4]]) / 1.2, abs=0.02)
    zoomed, end = view(plot), place(plot, 3, 6)
    QTest.mousePress(plot.viewport(), RIGHT, pos=place(plot, 2, 4))
    move(plot, end, RIGHT)
    QTest.mouseRelease(plot.viewport(), RIGHT, pos=end)
    assert view(plot) == pytest.approx(zoomed - [[1], [2]], abs=0.06)
    assert not picked and not visible(plot, QMenu)
    QTest.mouseClick(plot.viewport(), LEFT, pos=end)
    assert picked == [pytest.approx((2, 4), abs=0.06)]
    panned = view(plot)
    plot.draw("x", "y", CURVES)
    assert view(plot) == pytest.approx(panned)
    push(plot.fit_button)
    assert view(plot) == pytest.approx(whole) and not plot.fit_button.isVisible()
    wheel(plot, QPoint(300, plot.height() - 10))
    assert np.ptp(view(plot), axis=1) == pytest.approx(np.ptp(whole, axis=1) / (1.2, 1))
    plot.draw("x", "another", CURVES, y_range=(0, 1))
    assert view(plot) == pytest.approx(np.array([whole[0], (0, 1)]))


def test_a_panel_that_scrolls_keeps_the_wheel(plot):
    area = QScrollArea()
    area.setWidget(plot)
    area.resize(720, 200)
    area.show()
    assert not wheel(plot, QPoint(300, 100)) and plot.zoom is None
    assert wheel(plot, QPoint(300, 100), CTRL) and plot.zoom is not None
    area.takeWidget()


def test_the_cursor_snaps_to_the_nearest_curve(plot):
    move(plot, place(plot, 2, -2) + QPoint(3, 9))
    assert plot.reading().lines == ["<b>b", "x = 2", "y = -2"]
    move(plot, place(plot, 3, 10))
    name, *values = plot.reading().lines
    assert name == "=1+1"
    assert [float(each.split("≈")[1]) for each in values] == pytest.approx([3, 10], abs=0.05)
    move(plot, place(plot, 0, 15))
    assert plot.reading() is None


def test_numbers_are_those_of_the_axes_and_names_stay_text(plot):
    series = [*CURVES, Series([1], [0.5], style="dots")]
    plot.draw("k", "y", series, [Level(3, "Now", vertical=True)], log_x=True)
    assert plot_rows(plot, ",") == [
        ["'=1+1: k", "'=1+1: y", "<b>b: y", "dots: k", "dots: y"],
        ["1", "0", "0", "10", "0,5"],
        ["100", "4", "-2", "", ""],
        ["10000", "16", "", "", ""],
        [],
        ["Now", "1000"],
    ]


def test_a_plot_is_copied_and_saved_unless_it_is_stale(window, qtbot, tmp_path):
    show(qtbot, window, case("snap-through"))
    plot = open_page(qtbot, window, "path").plot
    for text in ("Save as PN&G…", "Save as &SVG…", "Save as &CSV…"):
        answer(tmp_path / "plot")
        choose_from_plot(plot, text)
    image = Image.open(tmp_path / "plot.png")
    assert image.size == (2 * plot.width(), 2 * plot.height())
    assert (np.asarray(image)[..., :3] == list(bytes.fromhex(colours().shape[1:]))).all(2).sum() > 200
    svg = (tmp_path / "plot.svg").read_text("utf-8")
    assert "Load factor" in "".join(ElementTree.fromstring(svg).itertext()) and colours().shape in svg
    rows = list(csv.reader(io.StringIO((tmp_path / "plot.csv").read_text("utf-8-sig"))))
    assert [float(row[-1]) for row in rows[1:3]] == pytest.approx([26.678777, -26.678777])
    choose_from_plot(plot, "Copy &Numbers")
    assert QApplication.clipboard().text().splitlines()[1].split("\t") == rows[1]
    choose_from_plot(plot, "Copy &Picture")
    assert QApplication.clipboard().image().width() == image.width
    window.results.scheduler.toggle_live_solve()
    window.document.apply("Edit", column())
    choose_from_plot(plot, "Copy &Numbers")
    (box,) = visible(window, QMessageBox)
    assert box.text().startswith("The result is out of date")
    box.close()


@pytest.mark.parametrize("x_way", [1, -1])
@pytest.mark.parametrize("y_way", [1, -1])
def test_the_legend_keeps_off_the_curves(qtbot, x_way, y_way):
    plot, x = Plot("test"), np.linspace(0, 1, 40)
    qtbot.addWidget(plot)
    plot.resize(700, 260)
    curves = [(x_way * x, y_way * y) for y in (0 * x, x)]  # which leave one corner free
    plot.draw("x", "y", [Series(*curve, name=f"Mode {number}") for number, curve in enumerate(curves)])
    plot.show()
    plot.grab()
    item = plot.getPlotItem()
    points = [
        item.getViewBox().mapViewToScene(QPointF(*at)) for curve in curves for at in np.transpose(curve)
    ]
    assert not any(map(item.legend.sceneBoundingRect().contains, points))
