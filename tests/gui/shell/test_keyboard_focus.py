"""What is typed after a click goes where the user expects."""

from canvas_gestures import click, hover
from main_window import shortcut
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QToolButton
from widget_gestures import LEFT, enter, push


def test_a_first_click_selects_the_number_and_a_second_places_the_cursor(window):
    shortcut(window, Qt.Key.Key_L)
    field = window.canvas.findChild(QLineEdit, "fy")
    behind = QPoint(field.width() // 2 + 10, field.height() // 2)
    QTest.mouseClick(field, LEFT, pos=behind)
    enter("-500")
    assert field.value() == -500
    click(window.canvas, (3, 3))
    for _ in range(2):
        QTest.mouseClick(field, LEFT, pos=behind)
    enter("*2")
    assert field.value() == -1000


def test_a_point_can_be_typed_after_choosing_units(window):
    shortcut(window, Qt.Key.Key_M)
    units = window.inspector.model.units
    units.setFocus()
    QTest.keyClick(units, Qt.Key.Key_End)
    assert units.hasFocus()
    hover(window.canvas, (1, 1))
    enter("0,0", "0,13")
    assert window.document.frame.coordinates.tolist() == [[0, 0], [0, 13]]


def test_a_point_can_be_typed_after_the_catalogue(qtbot, window):
    shortcut(window, Qt.Key.Key_M)
    window.inspector.model.units.setFocus()
    push(next(b for b in window.canvas.findChildren(QToolButton) if b.accessibleName() == "Catalogue"))
    qtbot.waitUntil(QApplication.activeModalWidget().isActiveWindow)
    enter("ipe 300")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    enter("0,0", "0,4")
    assert [member.section for member in window.document.frame.members] == ["IPE 300"]
