"""Keys and clicks for the inspector's controls."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def type_in(field, text, end=Qt.Key.Key_Return):
    assert field.isVisible() and field.isEnabled()
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    if end:
        QTest.keyClick(field, end)


def click(button):
    assert button.isVisible() and button.isEnabled()
    QApplication.processEvents()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=button.rect().adjusted(8, 8, 0, 0).topLeft())


def pick(box, text):
    assert box.isVisible() and box.findText(text) >= 0
    QTest.keyClick(box, Qt.Key.Key_F4)
    QTest.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(text)):
        QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    QApplication.processEvents()


def trigger(menu, *path):
    for text in path:
        action = next(action for action in menu.actions() if action.text() == text)
        menu.setActiveAction(action)
        if action.menu():
            menu = action.menu()
        else:
            QTest.keyClick(menu, Qt.Key.Key_Return)
