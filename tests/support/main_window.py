"""Working the main window as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from widget_gestures import PLAIN, push


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.results.busy, timeout=120_000)  # generous, for a busy machine


def show(qtbot, window, frame):
    window.document.reset(frame)
    settle(qtbot, window)


def edit(qtbot, window, frame):
    """Unlike `show`, it leaves the results on the view that was chosen."""
    window.document.apply("Edit", frame)
    settle(qtbot, window)


def shortcut(window, key, modifiers=PLAIN):
    QApplication.processEvents()  # a dialog that has just closed still holds the keyboard
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    QTest.keyClick(window.focusWidget() or window, key, modifiers)


def rung(window, kind="in_plane"):
    """The ladder's rung for this kind of failure, or None."""
    return next((each for each in window.results.ladder.rungs if each.kind == kind), None)


def open_page(qtbot, window, name):
    """Click the button of this result page, or else its rung, and wait for its result."""
    results = window.results
    page = results.pages[name]
    if page not in results.views:
        push(next(filter(None, (rung(window, kind) for kind in page.shows))))
    elif not results.views[page].isChecked():
        push(results.views[page])
    assert results.front is page
    settle(qtbot, window)
    return page


def open_topic(qtbot, window, title, page="explain"):
    """Choose a topic of the Explain or Motion page, and wait for its result."""
    page = open_page(qtbot, window, page)
    titles = [topic.title for topic in page.topics]
    steps = titles.index(title) - titles.index(page.topic.title)
    for _ in range(abs(steps)):
        QTest.keyClick(page.chooser, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert page.topic.title == title
    settle(qtbot, window)
    return page.topic
