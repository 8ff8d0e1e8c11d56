"""Working the main window as a user does, and small frames with known answers."""

from math import pi

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from sidesway.core import Frame, LoadCase, Material, Member, NodalLoad, Node, Section, Support, Units

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier

EULER = pi**2 * 2000 / 5**2  # of `columns`, pinned at both ends, in kN


def columns(*loads, names=None):
    """Separate pinned columns, 5 m long with EI = 2000 kN·m², each pressed by one of `loads`."""
    numbers = range(len(loads))
    names = names or [f"M{n + 1}" for n in numbers]
    return Frame(
        units=Units("m", "kN"),
        materials=(Material("steel", E=200e6),),
        sections=(Section("strut", A=0.005, I=1e-5),),
        nodes=tuple(
            Node(f"{end}{n}", 2.0 * n, y) for n in numbers for end, y in (("foot", 0.0), ("head", 5.0))
        ),
        members=tuple(Member(names[n], (f"foot{n}", f"head{n}"), "beam", "strut", "steel") for n in numbers),
        supports=tuple(
            s for n in numbers for s in (Support(f"foot{n}", "fixed", "fixed"), Support(f"head{n}", "fixed"))
        ),
        load_cases=(LoadCase("dead", tuple(NodalLoad(f"head{n}", fy=-loads[n]) for n in numbers)),),
    )


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.results.busy, timeout=30_000)


def show(qtbot, window, frame):
    window.document.reset(frame)
    settle(qtbot, window)


def shortcut(window, key, modifiers=Qt.KeyboardModifier.NoModifier):
    QApplication.processEvents()  # a dialog that has just closed still holds the keyboard
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    QTest.keyClick(window.focusWidget() or window, key, modifiers)


def turn_to(window, title):
    """Click the tab of a result page."""
    bar = window.results.tabs.tabBar()
    index = [bar.tabText(index) for index in range(bar.count())].index(title)
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())


def push(button):
    assert button.isVisible()
    QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))


def type_into(field, text):
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, CTRL)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def click_row(table, row):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())


def cells(table, column):
    return [table.model().index(row, column).data() for row in range(table.model().rowCount())]


def answer(*replies):
    """Answer the next modal dialogs: a path is pasted into a file dialog, a standard button is clicked."""

    def reply():
        dialog = QApplication.activeModalWidget()
        if dialog is None:
            QTimer.singleShot(10, reply)
            return
        try:
            if isinstance(replies[0], str):
                field = dialog.findChild(QLineEdit, "fileNameEdit")
                QApplication.clipboard().setText(replies[0])
                for key in (Qt.Key.Key_A, Qt.Key.Key_V):
                    QTest.keyClick(field, key, CTRL)
                QTest.keyClick(field, Qt.Key.Key_Return)
            else:
                push(dialog.button(replies[0]))
            assert not dialog.isVisible()
        finally:
            if dialog.isVisible():
                dialog.reject()  # fail rather than hang
        if replies[1:]:
            answer(*replies[1:])

    QTimer.singleShot(0, reply)
