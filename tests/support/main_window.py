"""Working the main window as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from widget_gestures import LEFT, PLAIN


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.results.busy, timeout=30_000)


def show(qtbot, window, frame):
    window.document.reset(frame)
    settle(qtbot, window)


def shortcut(window, key, modifiers=PLAIN):
    QApplication.processEvents()  # a dialog that has just closed still holds the keyboard
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    QTest.keyClick(window.focusWidget() or window, key, modifiers)


def turn_to(window, title):
    """Click the tab of a result page."""
    bar = window.results.tabs.tabBar()
    index = [bar.tabText(index) for index in range(bar.count())].index(title)
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())


def open_page(qtbot, window, name):
    """Press F6 until this result page is in front, and wait for its result."""
    page = window.results.pages[name]
    for _ in window.results.pages:
        if window.results.front is not page:
            shortcut(window, Qt.Key.Key_F6)
    assert window.results.front is page
    settle(qtbot, window)
    return page


def open_topic(qtbot, window, title):
    """Choose a topic of the Explain page, and wait for its result."""
    page = open_page(qtbot, window, "explain")
    steps = page.chooser.findText(title) - page.chooser.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(page.chooser, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert page.topic.title == title
    settle(qtbot, window)
    return page.topic
