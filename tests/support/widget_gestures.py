"""Mouse and key gestures on buttons, fields, lists, menus and tables, sent as real events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QMenu

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN, CTRL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier
SHIFT, ALT = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.AltModifier


def visible(parent, kind):
    return [child for child in parent.findChildren(kind) if child.isVisible()]


def button(parent, caption):
    """The one visible button with this caption."""
    (found,) = [each for each in visible(parent, QAbstractButton) if each.text().replace("&", "") == caption]
    return found


def combo_box(parent, name):
    """The one visible combo box with this accessible name."""
    (found,) = [each for each in visible(parent, QComboBox) if each.accessibleName() == name]
    return found


def push(button):
    """Click near the left edge, where a check box has its mark."""
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))


def type_into(field, text, end=Qt.Key.Key_Return):
    """Replace what the field holds. With `end=None` the entry is left unfinished."""
    assert field.isVisible() and field.isEnabled()
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, CTRL)
    if text:
        QTest.keyClicks(field, text)
    else:
        QTest.keyClick(field, Qt.Key.Key_Delete)
    if end:
        QTest.keyClick(field, end)


def type_keys(text):
    """Each key goes to whatever has the focus by then. A tab is the Tab key, and a newline is Return."""
    keys = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), keys.get(letter, letter))


def enter(*entries):
    """Type each entry, and Return after it."""
    for text in entries:
        type_keys(text + "\n")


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


def click_cell(table, row, column=0, modifiers=PLAIN):
    place = table.visualRect(table.model().index(row, column)).center()
    QTest.mouseClick(table.viewport(), LEFT, modifiers, place)


def cells(table, column):
    return [table.model().index(row, column).data() for row in range(table.model().rowCount())]


def choose_from_plot(plot, text):
    QTest.mouseClick(plot.viewport(), RIGHT)
    (menu,) = visible(plot, QMenu)
    trigger(menu, text)


def copied_rows(plot):
    choose_from_plot(plot, "Copy &Numbers")
    return [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
