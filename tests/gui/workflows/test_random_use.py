"""Random clicks, keys and commands in the real window. SIDESWAY_RANDOM_STEPS=5000 makes it a long run."""

import os
import random

import pytest
from canvas_gestures import click, drag
from main_window import settle
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QSlider,
    QWidget,
)
from sidesway.core import load, save
from sidesway.resources import examples
from widget_gestures import LEFT

STEPS = int(os.environ.get("SIDESWAY_RANDOM_STEPS", 240))
SEEDS = 4
KEYS = [
    getattr(Qt.Key, f"Key_{name}") for name in (*"VMSLXF", "Escape", "Return", "Delete", "Up", "F6", "F6")
]
TEXTS = ["3", "-2.5", "0", "1,500", "12 ft", "6/4", "1e30", "1e-9", "<b>x", "=1+1", "", "@0,3", "B:x"]
LEAVING = ("quit", "log", "save")  # commands that close the window, or reach outside it


class Monkey:
    def __init__(self, window, seed):
        self.window, self.random = window, random.Random(seed)
        self._in_dialog = 0

    def step(self):
        moves = [self._click] * 4 + [self._drag, self._key, self._key, self._command] + [self._control] * 4
        self.random.choice(moves)()
        QTest.qWait(self.random.choice([0, 0, 5, 80]))

    def leave_dialogs(self):
        """Called by a timer, since a modal dialog keeps `step` from returning."""
        if popup := QApplication.activePopupWidget():
            popup.close()
        dialogs = [w for w in QApplication.topLevelWidgets() if isinstance(w, QDialog) and w.isVisible()]
        if dialog := QApplication.activeModalWidget() or next(iter(dialogs), None):
            self._in_dialog += 1
            if self._in_dialog % 6 and not isinstance(dialog, QFileDialog | QMessageBox):
                QTimer.singleShot(0, dialog, lambda: self._control(dialog))
            else:
                dialog.reject()

    def _point(self):
        canvas, nodes = self.window.canvas, self.window.document.frame.nodes
        size = canvas.viewport().size()
        if nodes and self.random.random() < 0.6:
            one, other = self.random.choices(nodes, k=2)
            share = self.random.choice([0, 0, 0.5])
            return canvas.to_screen(one.x + share * (other.x - one.x), one.y + share * (other.y - one.y))
        return QPoint(self.random.randrange(1, size.width()), self.random.randrange(1, size.height()))

    def _click(self):
        click(self.window.canvas, self._point())

    def _drag(self):
        drag(self.window.canvas, self._point(), self._point())

    def _key(self):
        QTest.keyClick(self.window.canvas.viewport(), self.random.choice(KEYS))

    def _command(self):
        actions = self.window.menus.actions
        name = self.random.choice(sorted(actions))
        if not any(word in name for word in LEAVING):
            actions[name].trigger()

    def _control(self, parent=None):
        kinds = QAbstractButton | QComboBox | QLineEdit | QSlider
        children = (parent or self.window.centralWidget()).findChildren(QWidget)
        if not (
            controls := [w for w in children if isinstance(w, kinds) and w.isVisible() and w.isEnabled()]
        ):
            return
        control = self.random.choice(controls)
        if isinstance(control, QAbstractButton):
            QTest.mouseClick(control, LEFT, pos=QPoint(6, control.height() // 2))
        elif isinstance(control, QLineEdit):
            control.selectAll()
            QTest.keyClicks(control, self.random.choice(TEXTS))
            QTest.keyClick(control, Qt.Key.Key_Return)
        else:
            QTest.keyClick(control, self.random.choice([Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Up]))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_use_raises_nothing_and_the_model_reopens_equal(window, qtbot, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    monkey, timer = Monkey(window, seed), QTimer(interval=30)
    timer.timeout.connect(monkey.leave_dialogs)
    timer.start()
    for step in range(STEPS // SEEDS):
        if step % 60 == 0:
            window.document.reset(load(monkey.random.choice(examples())))
        monkey.step()
        if step % 60 == 59:
            save(window.document.committed, "random.sway")
            assert load("random.sway") == window.document.committed
    qtbot.waitUntil(lambda: QApplication.activeModalWidget() is None)
    timer.stop()
    window.results.turn_to("buckling")
    settle(qtbot, window)
    QApplication.clipboard().clear()
