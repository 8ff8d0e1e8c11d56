"""From an empty window to a solved frame, counting each click, shortcut and typed entry."""

from math import tan

import pytest
from canvas_gestures import click
from main_window import rung, settle
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton
from scipy.optimize import brentq
from sidesway.core import LineLoad
from sidesway.core.model.checks import check_model
from sidesway.gui.editors.generators import GeneratorDialog
from widget_gestures import LEFT


class User:
    """Uses only what is on the screen, as a newcomer would."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.gestures = qtbot, window, 0

    def click(self, widget, at=None):
        assert widget.isVisible()
        self.gestures += 1
        QTest.mouseClick(widget, LEFT, pos=at or widget.rect().center())

    def tool(self, name):
        menus = self.window.menus
        self.click(menus.toolbar.widgetForAction(menus.actions[name]))

    def draw(self, *points):
        self.gestures += len(points)
        click(self.window.canvas, *points)

    def type(self, text):
        self.gestures += 1
        QTest.keyClicks(QApplication.focusWidget(), text)

    def generator(self, kind):
        self.tool("generate")
        dialog = next(item for item in self.window.findChildren(GeneratorDialog) if item.isVisible())
        dialog.activateWindow()
        self.qtbot.waitUntil(lambda: QApplication.activeWindow() is dialog)
        (item,) = dialog.kinds.findItems(kind, Qt.MatchFlag.MatchExactly)
        self.click(dialog.kinds.viewport(), dialog.kinds.visualItemRect(item).center())
        return dialog

    def fill(self, dialog, key, text):
        self.click(dialog.form.findChild(QLineEdit, key))
        self.type(text)

    def add(self, dialog):
        self.click(next(button for button in dialog.findChildren(QPushButton) if button.isDefault()))


def solved(qtbot, window):
    settle(qtbot, window)
    result = window.results.context.buckling.result
    assert rung(window).factor.isVisible()
    assert check_model(window.document.frame) == []
    return result.factors[0]


def test_a_portal_by_hand(qtbot, window):
    user = User(qtbot, window)
    user.draw((0, 0), (0, 4), (6, 4), (6, 0))
    user.tool("tool_support")
    user.draw((0, 0), (6, 0))
    user.tool("tool_load")
    user.draw((0, 4), (6, 4))
    (steel,), (section,) = window.document.frame.materials, window.document.frame.sections
    # Sway of a pinned-base portal whose columns shorten, under 100 kN on each.
    u = brentq(lambda u: u * tan(u) - 4 / (1 + 24 * section.I * 4 / (section.A * 6**3)), 0, 1.57, xtol=1e-15)
    assert solved(qtbot, window) == pytest.approx(u**2 * steel.E * section.I / 4**2 / 100, rel=1e-8)
    assert user.gestures == 10 <= 15


def test_a_portal_of_given_sizes_by_the_generator(qtbot, window):
    user = User(qtbot, window)
    dialog = user.generator("Flat portal")
    user.type("12")
    user.fill(dialog, "height", "5")
    user.fill(dialog, "load", "8")
    qtbot.waitUntil(lambda: dialog.preview.frame.load_cases[0].loads == (LineLoad("M2", qy=-8.0),))
    assert not window.document.frame.nodes
    user.add(dialog)
    assert window.document.frame.coordinates.max(axis=0).tolist() == [12, 5]
    assert solved(qtbot, window) > 1
    assert user.gestures == 8 <= 15


def test_ten_storeys_by_five_bays(qtbot, window):
    user = User(qtbot, window)
    dialog = user.generator("Multi-storey frame")
    user.type("10")
    user.fill(dialog, "bays", "5")
    user.add(dialog)
    frame = window.document.frame
    assert (len(frame.nodes), len(frame.members), len(frame.supports)) == (66, 110, 6)
    assert solved(qtbot, window) > 1
    assert user.gestures == 6 <= 10
    assert window.document.undo_stack.count() == 1


def test_a_bad_number_is_explained_and_adds_nothing(qtbot, window):
    user = User(qtbot, window)
    dialog = user.generator("Truss")
    user.type("wide")
    user.add(dialog)
    assert dialog.message.text().startswith("Span: ")
    assert dialog.isVisible() and not window.document.frame.nodes
    dialog.reject()
