import threading
import time

import pytest
from frames import case
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.core import ModelError, load, save
from sidesway.core.errors import Cancelled
from sidesway.gui.files import project_files as files
from sidesway.gui.widgets.waiting import wait_for
from widget_gestures import CTRL


def press_escape_and(then):
    """Runs only if the window takes events while the job does."""

    def act():
        QTest.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Escape)
        then()

    QTimer.singleShot(0, act)


def test_a_quick_job_gives_its_answer_or_its_refusal(window):
    def refuse(_):
        raise ModelError("no")

    assert wait_for(window, "", lambda _: 7) == 7
    with pytest.raises(ModelError):
        wait_for(window, "", refuse)


def test_escape_stops_a_long_job(window):
    def endless(progress):
        while True:
            progress("")
            time.sleep(0.01)

    press_escape_and(lambda: None)
    with pytest.raises(Cancelled):
        wait_for(window, "", endless)


def test_a_large_model_is_saved_while_the_window_lives_and_escape_does_not_stop_it(
    window, tmp_path, monkeypatch
):
    path, go = tmp_path / "large.sway", threading.Event()
    save(case("portal-fixed"), path)
    monkeypatch.setattr(files, "_SLOW_BYTES", 0)
    monkeypatch.setattr(files, "_SLOW_MEMBERS", 0)
    window.files.open_path(path)
    assert window.document.frame == case("portal-fixed")
    window.document.apply("Change", case("portal-pinned"))
    monkeypatch.setattr(files, "save", lambda *both: go.wait(30) and save(*both))
    press_escape_and(go.set)
    QTest.keyClick(window, Qt.Key.Key_S, CTRL)
    assert load(path) == case("portal-pinned") and not window.files.modified
