import os

import pytest
from answering import answer
from frames import columns
from main_window import shortcut
from msgspec.structs import replace
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QWidget
from sidesway import resources
from sidesway.core import load, save
from sidesway.gui.base.document import Selection
from sidesway.gui.files.project_files import recent_files
from sidesway.gui.widgets.fields import Field
from widget_gestures import CTRL, LEFT, SHIFT, type_into, visible
from workbooks import saved


@pytest.fixture
def edited(window, tmp_path):
    """The path of the window's project, whose load has been doubled since it was saved."""
    path = tmp_path / "column.sway"
    save(columns(100), path)
    window.files.open_path(path)
    window.document.apply("Change load", columns(200))
    return path


def test_modified_follows_undo_redo_and_save(window, edited):
    assert window.isWindowModified()
    shortcut(window, Qt.Key.Key_Z, CTRL)
    assert not window.isWindowModified()
    shortcut(window, Qt.Key.Key_Y, CTRL)
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert not window.isWindowModified()
    assert load(edited) == columns(200)
    assert recent_files() == [edited]


@pytest.mark.parametrize(
    ("reply", "on_disk", "kept"),
    [("Save", 200, False), ("Discard", 100, False), ("Cancel", 100, True)],
)
def test_new_asks_about_unsaved_changes(window, edited, reply, on_disk, kept):
    answer(reply)
    shortcut(window, Qt.Key.Key_N, CTRL)
    assert load(edited) == columns(on_disk)
    assert bool(window.document.frame.members) == kept


def test_closing_can_be_cancelled(window, edited):
    answer("Cancel")
    shortcut(window, Qt.Key.Key_Q, CTRL)
    assert window.isVisible()


def test_a_failed_save_keeps_the_model_open(window, edited):
    edited.unlink()
    edited.mkdir()
    asked = answer("Save", "Cancel")
    shortcut(window, Qt.Key.Key_N, CTRL)
    assert window.document.frame == columns(200)
    assert window.isWindowModified()
    assert "Cannot write" in asked[1]


def test_a_bad_file_is_refused_and_nothing_is_lost(window, edited, tmp_path):
    bad = tmp_path / "bad.sway"
    bad.write_text("{")
    answer(bad, "Discard")
    shortcut(window, Qt.Key.Key_O, CTRL)
    assert window.document.frame == columns(200)
    assert window.files.path == edited
    assert any("bad.sway" in box.text() for box in window.findChildren(QMessageBox))


def test_an_example_is_saved_as_a_copy(window, tmp_path):
    example = resources.examples()[0]
    before = example.read_bytes()
    window.files.open_path(example)
    window.document.apply("Rename", replace(window.document.frame, title="Mine"))
    answer(tmp_path / "mine")
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert load(tmp_path / "mine.sway").title == "Mine"
    assert example.read_bytes() == before


def test_a_full_disk_leaves_the_old_file_whole_and_offers_another_place(window, edited, monkeypatch):
    def full(_descriptor):
        monkeypatch.setattr(os, "fsync", fsync)
        raise OSError(28, "No space left on device")

    fsync, before, other = os.fsync, edited.read_bytes(), edited.with_name("other.sway")
    window.recovery.close()  # or its write might be the one that fails
    monkeypatch.setattr(os, "fsync", full)
    asked = answer("Save As…", other)
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert "No space left" in asked[0]
    assert edited.read_bytes() == before
    assert load(other) == columns(200)
    assert not window.isWindowModified()
    assert not list(edited.parent.glob("*.tmp"))


def change_unseen(path):
    """As a colleague would on a drive with a poor clock: neither size nor time gives it away."""
    before = path.stat()
    save(columns(300), path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size


def leave_and_return(qtbot, window):
    other = QWidget()
    qtbot.addWidget(other)
    for each in (other, window):
        with qtbot.waitActive(each):
            each.show()
            each.activateWindow()
    qtbot.waitUntil(lambda: not window.files.disk_check.busy)


@pytest.mark.parametrize(
    ("choice", "on_disk", "shown"), [("Overwrite", 200, 200), ("Cancel", 300, 200), ("Reload", 300, 300)]
)
def test_saving_asks_before_it_overwrites_a_colleague(qtbot, window, edited, choice, on_disk, shown):
    change_unseen(edited)
    asked = answer(choice)
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert "changed on disk" in asked[0]
    leave_and_return(qtbot, window)  # the question is not asked twice
    assert (load(edited), window.document.frame) == (columns(on_disk), columns(shown))
    assert window.isWindowModified() == (on_disk != shown)


def test_save_as_keeps_both_versions(window, edited):
    change_unseen(edited)
    answer("Save As…", edited.with_name("mine.sway"))
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert (load(edited), load(edited.with_name("mine.sway"))) == (columns(300), columns(200))


def test_a_reload_on_returning_can_be_undone(qtbot, window, edited):
    change_unseen(edited)
    answer("Reload")
    leave_and_return(qtbot, window)
    assert window.document.frame == columns(300)
    assert not window.isWindowModified()
    shortcut(window, Qt.Key.Key_Z, CTRL)
    assert window.document.frame == columns(200)
    assert window.isWindowModified()


def test_keeping_mine_is_asked_once_and_leaves_the_model_unsaved(qtbot, window, edited):
    shortcut(window, Qt.Key.Key_Z, CTRL)
    change_unseen(edited)
    asked = answer("Keep Mine")
    for _ in range(2):
        leave_and_return(qtbot, window)
    assert len(asked) == 1
    assert window.document.frame == columns(100)
    assert window.isWindowModified()


def test_a_new_time_alone_is_no_change_but_a_deleted_file_is(qtbot, window, edited):
    shortcut(window, Qt.Key.Key_S, CTRL)
    os.utime(edited, (1e9, 1e9))
    leave_and_return(qtbot, window)
    assert not window.isWindowModified()
    edited.unlink()
    leave_and_return(qtbot, window)
    assert window.isWindowModified()
    shortcut(window, Qt.Key.Key_S, CTRL)
    assert load(edited) == columns(200)


def start_typing(window, text):
    """Into the field that shows the height of the column's head."""
    window.document.select(Selection(nodes=frozenset({"head0"})))
    (field,) = [f for f in window.inspector.findChildren(Field) if f.isVisible() and f.value() == 5]
    type_into(field, text, end=None)
    return field


def test_what_is_being_typed_is_saved(window, edited):
    start_typing(window, "7")
    window.menus.actions["save"].trigger()
    assert load(edited).nodes[1].y == 7


@pytest.mark.parametrize("command", ["save", "save_as", "new", "quit"])
def test_a_refused_entry_stops_saving_and_leaving(window, edited, command):
    field = start_typing(window, "7 apples")
    window.menus.actions[command].trigger()
    assert load(edited) == columns(100)
    assert window.document.frame == columns(200)
    assert field.isVisible()
    assert field.text() == "7 apples"


def test_the_first_start_shows_an_example_and_later_ones_the_last_file(window, tmp_path):
    def restart():
        window.files.new()
        window.files.open_at_start(None)
        return window.document.frame

    assert restart() == load(resources.examples()[0])
    assert not restart().members
    path = tmp_path / "last.sway"
    save(columns(100), path)
    window.files.open_path(path)
    assert restart() == columns(100)
    path.unlink()
    assert not restart().members
    assert not window.findChildren(QMessageBox)


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(600, 300), actions, data, LEFT, SHIFT)
        QApplication.sendEvent(window.windowHandle(), event)
        assert event.isAccepted()
        assert event.dropAction() == Qt.DropAction.CopyAction
    QApplication.processEvents()


def test_a_dropped_project_opens(window, tmp_path):
    save(columns(100), tmp_path / "Dropped.SWAY")
    drop(window, tmp_path / "Dropped.SWAY")
    assert window.document.frame == columns(100)


@pytest.mark.parametrize("name", ["members.csv", "members.XLSX"])
def test_a_dropped_table_is_offered_for_import(window, tmp_path, name):
    (tmp_path / "members.csv").write_text("x1,y1,x2,y2\n0,0,0,4\n")
    saved(tmp_path / "members.XLSX", {"Frame": [["x1", "y1", "x2", "y2"], [0, 0, 0, 4]]})
    drop(window, tmp_path / name)
    (dialog,) = visible(window, QDialog)
    assert "Import" in dialog.windowTitle()
    dialog.reject()


def test_another_programs_file_is_named_when_dropped_or_opened(window, edited):
    (path := edited.with_name("hall.std")).write_text("STAAD PLANE\n")
    window.document.undo_stack.setClean()
    for gesture in (lambda path: drop(window, path), window.files.open_path):
        gesture(path)
        (box,) = visible(window, QMessageBox)
        assert "hall.std is a STAAD model" in box.text() and "DXF" in box.text()
        box.reject()
    assert window.document.frame == columns(200)


def test_another_kind_of_file_is_refused_by_name(window, edited):
    drop(window, edited.with_name("plan.pdf"))
    assert "plan.pdf" in window.findChild(QMessageBox).text()
    assert window.document.frame == columns(200)
