"""Random clicks, keys and commands in the real window. SIDESWAY_RANDOM_STEPS=5000 makes it a long run."""

import os
import random

import pytest
from canvas_gestures import click, drag, hover, scroll
from main_window import settle
from mixed_frames import mixed_frame
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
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
from sidesway.gui.pages.framework.topic_page import TopicPage
from sidesway.gui.widgets.plots.chart import Chart
from sidesway.resources import examples
from sidesway.resources.lessons import LESSONS
from widget_gestures import LEFT, PLAIN, visible

STEPS = int(os.environ.get("SIDESWAY_RANDOM_STEPS", 140))
FIRST, SEEDS = int(os.environ.get("SIDESWAY_RANDOM_SEED", 0)), 4
ROUND = 35  # steps with one model
# A long run waits for each result now and then, so that its views are there to be used.
PATIENCE = 5000 if "SIDESWAY_RANDOM_STEPS" in os.environ else 300  # ms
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
        moves += [self._turn, self._turn, self._row, self._row] + [self._plot] * 3
        self.random.choice(moves)()
        QTest.qWait(self.random.choice([0, 0, 5, 40]))

    def open(self, turn):
        """By turns an example, a lesson, and a building with any keys, such as mass and following loads."""
        if turn % 3 == 0:
            self.window.document.reset(load(self.random.choice(examples())))
        elif turn % 3 == 1:
            self.window.document.undo_stack.setClean()
            self.window.gallery.open_lesson(self.random.choice(sum(LESSONS.values(), ())))
        else:
            self.window.document.reset(mixed_frame(self.random.randrange(10**6)))
        self._wait()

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

    def _wait(self):
        for _ in range(PATIENCE // 20):
            QTest.qWait(20)
            if not self.window.results.busy:
                break

    def _turn(self):
        results = self.window.results
        name = self.random.choice([*results.pages, "motion", "motion", "explain", "explain", "explain"])
        results.turn_to(name)
        if isinstance(page := results.pages[name], TopicPage) and page.topics:
            page.choose(self.random.choice(page.topics).title)
        self._wait()

    def _place_on(self, kind):
        """A visible widget of this kind, or None; and two places on it."""
        if not (widgets := [each for each in visible(self.window, kind) if each.isEnabled()]):
            return None, None, None
        size = (widget := self.random.choice(widgets)).viewport().size()
        places = [[self.random.randint(1, max(most, 1)) for most in size.toTuple()] for _ in range(2)]
        return widget, *(QPoint(*place) for place in places)

    def _plot(self):
        plot, first, last = self._place_on(Chart)
        if plot:
            keys = self.random.choice([PLAIN, PLAIN, Qt.KeyboardModifier.ShiftModifier])
            button = self.random.choice([LEFT, LEFT, Qt.MouseButton.MiddleButton, Qt.MouseButton.RightButton])
            gestures = [
                lambda: hover(plot, first),
                lambda: click(plot, first, button=button),
                lambda: drag(plot, first, last, button, keys),
                lambda: scroll(plot, first, self.random.choice([-30, -1, 1, 30])),
                lambda: QTest.mouseDClick(plot.viewport(), LEFT, PLAIN, first),
            ]
            for gesture in self.random.sample(gestures, 3):
                gesture()

    def _row(self):
        table, place, _ = self._place_on(QAbstractItemView)
        if table:
            QTest.mouseClick(table.viewport(), LEFT, PLAIN, QPoint(place.x(), place.y() // 2))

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


@pytest.mark.parametrize("seed", range(FIRST, FIRST + SEEDS))
def test_random_use_raises_nothing_and_the_model_reopens_equal(window, qtbot, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    monkey, timer = Monkey(window, seed), QTimer(interval=30)
    timer.timeout.connect(monkey.leave_dialogs)
    timer.start()
    for step in range(STEPS // SEEDS):
        if step % ROUND == 0:
            monkey.open(seed + 1 + step // ROUND)
        monkey.step()
        if step % ROUND == ROUND - 1:
            save(window.document.committed, "random.sway")
            assert load("random.sway") == window.document.committed
    qtbot.waitUntil(lambda: QApplication.activeModalWidget() is None)
    timer.stop()
    window.results.turn_to("buckling")
    settle(qtbot, window)
    QApplication.clipboard().clear()
