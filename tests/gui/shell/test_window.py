import re
from collections import Counter

import pytest
from main_window import shortcut
from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QTreeWidgetItemIterator
from sidesway.core.model.findings import Finding
from sidesway.gui.shell.shortcuts import ShortcutList
from sidesway.gui.shell.window import MainWindow
from widget_gestures import CTRL


def repeated(items):
    return [item for item, count in Counter(items).items() if count > 1]


@pytest.fixture
def restart(window):
    """Closes the window and starts another."""
    started = []

    def start(between=lambda: None):
        window.close()
        between()
        started.append(MainWindow())
        started[-1].start()
        QApplication.processEvents()
        return started[-1]

    yield start
    for each in started:
        each.close()
        each.deleteLater()


def test_no_two_commands_share_a_name_or_a_shortcut(window):
    everywhere = Qt.ShortcutContext.WindowShortcut
    keys = [
        k for a in window.findChildren(QAction) if a.shortcutContext() == everywhere for k in a.shortcuts()
    ]
    keys += [k for s in window.findChildren(QShortcut) if s.context() == everywhere for k in s.keys()]  # noqa: SIM118
    keys += [QKeySequence.mnemonic(action.text()) for action in window.menuBar().actions()]
    assert all(key.toString() for key in keys)
    assert repeated(key.toString() for key in keys) == []
    assert repeated(command.name for command in window.menus.commands) == []


def test_no_menu_underlines_a_letter_twice(window):
    for menu in window.menuBar().findChildren(QMenu):
        letters = re.findall(r"&(\w)", " ".join(action.text() for action in menu.actions()).lower())
        assert repeated(letters) == [], menu.title()


def test_the_toolbar_and_menus_fit_a_small_laptop(window):
    assert window.menus.toolbar.sizeHint().width() <= 1366
    assert window.minimumSizeHint().width() <= 1366
    assert max(menu.sizeHint().height() for menu in window.menus.menus.values()) <= 660


def test_the_list_has_every_shortcut_and_can_be_searched(window):
    def rows():
        shown = QTreeWidgetItemIterator(dialog.tree, QTreeWidgetItemIterator.IteratorFlag.NotHidden)
        return [(each.value().text(0), each.value().text(1)) for each in shown]

    shortcut(window, Qt.Key.Key_F1)
    dialog = window.findChild(ShortcutList)
    listed = {key for _, keys in rows() for key in keys.split(" or ")}
    native = QKeySequence.SequenceFormat.NativeText
    assert {key.toString(native) for action in window.actions() for key in action.shortcuts()} <= listed
    assert ("Zoom", "Scroll") in rows()
    QTest.keyClicks(dialog.search, "save as")
    assert [caption for caption, _ in rows()] == ["File", "Save As"]


def test_the_panels_come_back_as_they_were_left(window, restart):
    shortcut(window, Qt.Key.Key_1, CTRL)
    shortcut(window, Qt.Key.Key_F8)
    again = restart()
    assert again.inspector.isHidden()
    assert not again.menus.actions["inspector"].isChecked()
    assert again.drawer.is_open(again.results.pages["buckling"].members)


def test_size_and_columns_come_back(window, restart):
    window.resize(window.minimumSizeHint().width() + 100, 600)
    QApplication.processEvents()
    window.columns.moveSplitter(window.inspector.minimumWidth() + 50, 1)
    sizes = window.columns.sizes()
    again = restart()
    assert again.height() == 600
    again.resize(window.size())
    QApplication.processEvents()
    assert again.columns.sizes() == sizes


def test_a_window_left_on_a_screen_that_has_gone_is_in_view(window, restart):
    window.move(9000, -5000)
    again = restart()
    assert again.screen().availableGeometry().contains(again.geometry().topLeft())


@pytest.mark.parametrize("nonsense", ["{", "[1]", '{"inspector": true, "drawer": 3}'])
def test_damaged_settings_do_not_stop_the_start(restart, nonsense):
    def damage():
        for key in ("geometry", "columns", "panels"):
            QSettings().setValue(f"layout/{key}", nonsense)

    assert restart(damage).inspector.isVisible()


def test_a_narrow_window_keeps_its_pickers_and_whole_headlines_in_sight(qtbot, window):
    window.resize(1100, 700)
    qtbot.waitUntil(lambda: window.width() == 1100)
    QApplication.processEvents()
    assert window.pickers.load.isVisible()
    headline = "Out of plane, following loads are taken as fixed, it says"
    window.results.findings.set_summary([Finding("Why.", headline=headline)])
    (line,) = window.results.findings.list.lines
    listing = window.results.findings.list
    qtbot.waitUntil(lambda: listing.height() >= line.height() > 2 * line.fontMetrics().height())
    assert " ".join(line.shown) == headline
