import logging
import sys
import threading

import pytest
from answering import answer
from frames import columns
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from sidesway.core import load
from sidesway.gui.shell import error_reports as faults
from widget_gestures import button, push, visible


@pytest.fixture
def log(window, monkeypatch):
    """The log's path, with the window taking unexpected errors as it does in the program."""
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr(faults, "LOG_BYTES", 5000)
    handler = faults.start_log()
    yield faults.log_path()
    logging.getLogger("sidesway").removeHandler(handler)
    handler.close()


def fail(window, kind=KeyError):
    def slot():
        raise kind("<b>x")

    window.errors.install()
    QTimer.singleShot(0, slot)
    for _ in range(2):
        QApplication.processEvents()


def test_an_error_offers_the_log_and_to_save(qtbot, window, log, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(faults.QDesktopServices, "openUrl", lambda url: not opened.append(url.toLocalFile()))
    window.document.apply("Draw", columns(100))
    fail(window)
    (box,) = visible(window, QMessageBox)
    assert "<b>x" in box.text()
    assert box.textFormat() == Qt.TextFormat.PlainText
    assert "in slot" in log.read_text()
    push(button(box, "Open Log Folder"))
    assert opened == [log.parent.as_posix()]
    answer(tmp_path / "rescued.sway")
    push(button(box, "Save As…"))
    qtbot.waitUntil(lambda: not window.isWindowModified())
    assert load(tmp_path / "rescued.sway") == columns(100)


def test_errors_make_no_storm(window, log):
    fail(window)
    push(button(visible(window, QMessageBox)[0], "Close"))
    for _ in range(20):
        fail(window)
    assert not visible(window, QMessageBox)
    assert "Unexpected error" in window.status.currentMessage()
    assert log.read_text().count("Traceback") == 1
    for kind in (ValueError, TypeError, OSError):
        fail(window, kind)
    assert len(visible(window, QMessageBox)) == 1


def test_an_error_on_another_thread_is_shown(qtbot, window, log):
    window.errors.install()
    thread = threading.Thread(target=lambda: 1 / 0)
    thread.start()
    thread.join()
    qtbot.waitUntil(lambda: bool(visible(window, QMessageBox)))
    assert "ZeroDivisionError" in log.read_text()


def test_the_log_does_not_grow_for_ever(log):
    for _ in range(500):
        logging.getLogger("sidesway.gui").error("x" * 100)
    assert [path.stat().st_size <= 5000 for path in log.parent.iterdir()] == [True] * 3
