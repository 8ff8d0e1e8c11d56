import os
import subprocess
import sys
from pathlib import Path

import pytest
from answering import answer
from frames import columns
from main_window import shortcut
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox
from sidesway.core import load, save
from sidesway.gui.base.settings import data_folder
from sidesway.gui.files.autosave import RecoveryCopy, claim_abandoned
from sidesway.gui.files.origin import Origin, origin_at
from widget_gestures import CTRL

# The real program, in which the load is doubled once the file is open.
EDITOR = """
import sys
from frames import columns
from sidesway.gui.shell import app

class Edited(app.MainWindow):
    def start(self, path):
        super().start(path)
        self.document.apply("Change load", columns(200))

app.MainWindow = Edited
app.run(sys.argv[1])
"""


def copies():
    return list(data_folder().glob("recovery/*.recovery"))


def abandon(frame, origin=None):
    copy = RecoveryCopy()
    copy.write(frame, origin or Origin())
    copy.release()
    return copy.path


def test_work_survives_a_killed_process_and_is_not_taken_from_a_living_one(qtbot, window, tmp_path):
    path = tmp_path / "column.sway"
    save(columns(100), path)
    with subprocess.Popen(
        [sys.executable, "-c", EDITOR, path], cwd=Path(__file__).parents[2] / "support"
    ) as process:
        try:
            qtbot.waitUntil(lambda: bool(copies()), timeout=60_000)
            assert claim_abandoned() == []
        finally:
            process.kill()
    asked = answer("Recover")
    window.start()
    assert "column.sway" in asked[0]
    assert window.document.frame == columns(200)
    assert window.isWindowModified()
    assert load(path) == columns(100)
    assert len(copies()) == 1  # a second crash would lose nothing either
    assert claim_abandoned() == []
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert load(path) == columns(200)
    qtbot.waitUntil(lambda: not copies())


def test_the_copy_follows_edits_and_goes_when_nothing_is_unsaved(qtbot, window):
    for force in (100, 200):
        window.document.apply("Change load", columns(force), merge="load")
        qtbot.waitUntil(lambda f=force: [RecoveryCopy(p).read()[0] for p in copies()] == [columns(f)])
    shortcut(window, Qt.Key.Key_Z, CTRL)
    qtbot.waitUntil(lambda: not copies())


def test_closing_without_saving_leaves_nothing(qtbot, window):
    window.document.apply("Draw", columns(100))
    qtbot.waitUntil(lambda: bool(copies()))
    answer("Discard")
    shortcut(window, Qt.Key.Key_Q, CTRL)
    assert list(data_folder().glob("recovery/*")) == []


def test_several_copies_are_offered_newest_first_and_kept_until_discarded(window):
    paths = [abandon(columns(force), Origin(f"{force}.sway")) for force in (100, 200, 300)]
    for age, path in enumerate(paths):
        os.utime(path, (1e9 - age, 1e9 - age))
    answer("Later", "Discard", "Recover")
    window.menus.actions["recover"].trigger()
    assert window.document.frame == columns(300)
    ((left, _),) = claim_abandoned()
    assert left.read() == (columns(100), Origin("100.sway"))


LOCKS = {"empty": b"", "zeros": bytes(60), "other host": b"4321\nsidesway\nold-name\n0123abcd\n4567abcd\n"}


@pytest.mark.parametrize("lock", LOCKS.values(), ids=LOCKS)
def test_a_copy_is_offered_whatever_its_abandoned_lock_says(window, lock):
    abandon(columns(100)).with_suffix(".lock").write_bytes(lock)
    answer("Recover")
    window.start()
    assert window.document.frame == columns(100)
    assert claim_abandoned() == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lets nobody else write a lock that is held")
@pytest.mark.usefixtures("window")
@pytest.mark.parametrize("lock", LOCKS.values(), ids=LOCKS)
def test_a_copy_in_use_is_not_offered_whatever_its_lock_says(lock):
    copy = RecoveryCopy()
    copy.write(columns(100), Origin())
    copy.path.with_suffix(".lock").write_bytes(lock)
    assert claim_abandoned() == []
    copy.delete()


def test_a_damaged_copy_is_reported_and_kept(window):
    path = abandon(columns(100))
    half = path.read_bytes()[:300]
    path.write_bytes(half)
    asked = answer("OK")
    window.start()
    kept = path.with_suffix(".damaged")
    assert "cannot be read" in asked[0]
    assert str(kept) in asked[0]
    assert kept.read_bytes() == half
    assert not copies()


def test_recovered_work_knows_that_its_file_has_moved_on(qtbot, window, tmp_path):
    path = tmp_path / "column.sway"
    save(columns(100), path)
    abandon(columns(200), origin_at(path))
    save(columns(300), path)
    asked = answer("Recover", "Keep Mine")
    window.menus.actions["recover"].trigger()
    window.activateWindow()
    qtbot.waitUntil(lambda: len(asked) == 2)
    assert "changed on disk" in asked[1]


@pytest.mark.usefixtures("window")
def test_a_copy_with_a_damaged_first_line_still_gives_the_model():
    path = abandon(columns(100), Origin("column.sway"))
    path.write_bytes(path.read_bytes()[5:])
    assert RecoveryCopy(path).read() == (columns(100), Origin())


def test_an_autosave_that_fails_says_so(qtbot, window):
    data_folder().mkdir(exist_ok=True)
    (data_folder() / "recovery").write_text("in the way")
    window.document.apply("Draw", columns(100))
    qtbot.waitUntil(lambda: bool(window.findChildren(QMessageBox)))
    assert "Autosave is not working" in window.findChild(QMessageBox).text()
