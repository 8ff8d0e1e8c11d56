"""New, Open and Save, with a prompt before unsaved work is dropped."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QMessageBox, QWidget

from ... import resources
from ...core.errors import SideswayError
from ...core.files.overwrite_guard import PROJECT
from ...core.io.project import load, save
from ...core.model.frame import Frame
from ...core.model.new_model import new_frame
from ..base.document import Document
from ..base.worker import Runner
from ..widgets.basic import ask, message_box, plain_caption, warn
from ..widgets.waiting import wait_for
from .origin import Origin, digest_of, origin_at
from .saving import ask_save_path, starting_folder

MAX_RECENT = 8
_SLOW_MEMBERS, _SLOW_BYTES = 10_000, 2_000_000  # a model that is read and written off the window's thread
_KIND = "Sidesway projects"
_Button = QMessageBox.StandardButton
_Role = QMessageBox.ButtonRole


class Files(QObject):
    changed = Signal()  # `name` or `modified` may differ
    example_opened = Signal(str)  # its file's stem

    def __init__(self, document: Document, window: QWidget, commit_typing: Callable[[], bool]) -> None:
        super().__init__(window)
        self._document = document
        self._window = window
        self._commit_typing = commit_typing
        self.origin = Origin()
        self._seen: str | None = None  # the digest of the last state on disk that the user knows of
        self.disk_check = Runner(self)  # a shared drive can take long to answer
        self.disk_check.finished.connect(self._compare_with_disk)
        document.undo_stack.cleanChanged.connect(self.changed)
        document.example_left.connect(self._forget_origin)

    @property
    def path(self) -> Path | None:
        return Path(self.origin.path) if self.origin.path else None

    @property
    def name(self) -> str:
        return self.origin.name

    @property
    def modified(self) -> bool:
        return not self._document.undo_stack.isClean()

    def open_at_start(self, path: Path | None) -> None:
        """The file asked for; else an example the first time, and afterwards the last file."""
        settings = QSettings()
        first = not settings.contains("started")
        settings.setValue("started", True)
        last = recent_files()[:1]
        if path:
            self.open_path(path)
        elif last and os.path.isfile(last[0]):
            self.open_path(last[0])
        elif first:
            self.open_path(resources.examples()[0])

    def new(self) -> None:
        if self.may_discard():
            self._show(new_frame(self._document.committed.units), Origin())

    def open(self) -> None:
        dialog = QFileDialog(
            self._window, "Open", str(self._folder()), f"{_KIND} (*{PROJECT});;All files (*)"
        )
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path:
            self.open_path(path)

    def open_path(self, path: Path) -> bool:
        # Asked first: the answer may be to save to the very file that is about to be read.
        if not (self.may_discard() and (read := self._read(path))):
            return False
        frame, origin = read
        if _is_shipped(path):
            self._show(frame, Origin(f"{frame.title or path.stem} (example)"))
            self._document.example = frame
            self.example_opened.emit(path.stem)
        else:
            self._show(frame, origin)
        return True

    def take_recovered(self, frame: Frame, origin: Origin) -> None:
        self._show(frame, origin)
        self._document.undo_stack.resetClean()
        self._document.notice.emit(f"Recovered {origin.name}. It is not saved yet.")

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        return self.finish_typing() and self._write(self.path)

    def save_as(self, stem: str = "") -> bool:
        if not self.finish_typing():
            return False
        stem = stem or (self.path.stem if self.path else "frame")
        path = ask_save_path(self._window, "Save As", _KIND, self._folder() / f"{stem}{PROJECT}")
        return path is not None and self._write(path)

    def save_copy(self) -> bool:
        """Save As, with a name proposed that leaves the present file alone."""
        return self.save_as(f"{self.path.stem} copy" if self.path else "")

    def may_discard(self) -> bool:
        """Whether the open model may go, after offering to save its changes."""
        if not self.finish_typing():
            return False
        if not self.modified:
            return True
        box = message_box(self._window, QMessageBox.Icon.Question, f"Save the changes to {self.name}?")
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def check_disk(self) -> None:
        """Find out in the background whether somebody else has changed the file, and say so once."""
        if path := self.path:
            self.disk_check.submit(lambda _progress: digest_of(path))

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(plain_caption(f"{path.name} — {path.parent}"), partial(self.open_path, path))
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)

    def _read(self, path: Path) -> tuple[Frame, Origin] | None:
        origin = origin_at(path)  # first, so that a change between the two readings is noticed later
        try:
            if os.path.isfile(path) and os.path.getsize(path) > _SLOW_BYTES:
                return wait_for(
                    self._window, f"Opening {path.name}…", lambda _: load(path), cancel=False
                ), origin
            return load(path), origin
        except SideswayError as error:
            warn(self._window, str(error))
            return None

    def _show(self, frame: Frame, origin: Origin) -> None:
        self._adopt(origin)
        self._document.reset(frame)
        self.changed.emit()

    def _forget_origin(self) -> None:
        self._adopt(Origin())
        self.changed.emit()

    def _write(self, path: Path) -> bool:
        if _is_shipped(path):
            return self._save_elsewhere("The examples are part of the program.")
        if self._would_overwrite_changes(path):
            self._document.undo_stack.resetClean()
            more = {"Overwrite": _Role.DestructiveRole, "Cancel": _Role.RejectRole}
            choice = self._ask_about_change(" Overwriting it destroys those changes.", more)
            if choice != "Overwrite":
                return self._settle_change(choice)
        frame = self._document.committed
        try:
            if len(frame.members) > _SLOW_MEMBERS:
                wait_for(self._window, f"Saving {path.name}…", lambda _: save(frame, path), cancel=False)
            else:
                save(frame, path)
        except SideswayError as error:
            return self._save_elsewhere(str(error))
        self._mark_saved(origin_at(path), "Saved")
        return True

    def _save_elsewhere(self, cause: str) -> bool:
        text = f"{cause}\n\nNothing on disk was changed, and your model is still open."
        choices = {"Save As…": _Role.AcceptRole, "Cancel": _Role.RejectRole}
        return ask(self._window, text, choices, "Save As…") == "Save As…" and self.save_copy()

    def _mark_saved(self, origin: Origin, verb: str) -> None:
        self._adopt(origin)
        self._document.example = None
        self._document.undo_stack.setClean()
        self._document.notice.emit(f"{verb} {origin.name}.")
        self.changed.emit()

    def _adopt(self, origin: Origin) -> None:
        self.disk_check.cancel()
        self.origin, self._seen = origin, origin.digest
        if self.path:
            paths = dict.fromkeys([self.path, *recent_files()])
            QSettings().setValue("recent", [str(each) for each in paths][:MAX_RECENT])

    def _would_overwrite_changes(self, path: Path) -> bool:
        try:
            own = self.path is not None and path.is_file() and path.samefile(self.path)
        except OSError:
            return False
        if own:
            self._seen = digest_of(path)  # or coming back from the question would ask it again
        return own and self._seen != self.origin.digest

    def _compare_with_disk(self, digest: str | None) -> None:
        if digest == self._seen or QApplication.activeModalWidget():
            return  # closing that dialog activates the window, which checks again
        self._seen = digest
        if digest == self.origin.digest:
            return
        self._document.undo_stack.resetClean()  # this window may now hold the only copy
        if digest is None:
            self._document.notice.emit(f"{self.name} was moved or deleted, or cannot be reached.")
        else:
            self._settle_change(self._ask_about_change("", {"Keep Mine": _Role.RejectRole}))

    def _ask_about_change(self, warning: str, more: dict[str, QMessageBox.ButtonRole]) -> str:
        text = (
            f"{self.name} was changed on disk by another person or program.{warning}\n\n"
            "Reload shows the version on disk, and Undo then brings yours back. Save As keeps both."
        )
        choices = {"Reload": _Role.ActionRole, "Save As…": _Role.AcceptRole, **more}
        return ask(self._window, text, choices, "Save As…")

    def _settle_change(self, choice: str) -> bool:
        """Whether this window's version was saved."""
        if choice == "Reload" and self.path and (read := self._read(self.path)):
            frame, origin = read
            self._document.apply("Reload", frame)
            self._mark_saved(origin, "Reloaded")
        return choice == "Save As…" and self.save_copy()

    def finish_typing(self) -> bool:
        """A field applies its text on losing the focus, which a shortcut alone does not take."""
        if not self._commit_typing():
            self._document.notice.emit("First correct the entry that was refused, or press Esc in it.")
            return False
        if field := self._window.focusWidget():
            field.clearFocus()
            field.setFocus()
        return True

    def _folder(self) -> Path:
        known = [self.path] if self.path else recent_files()
        return starting_folder(known[0].parent if known else Path())


def recent_files() -> list[Path]:
    stored = QSettings().value("recent") or []
    # An INI file gives a list of one back as a plain string.
    return [Path(str(each)) for each in (stored if isinstance(stored, list) else [stored])]


def _is_shipped(path: Path) -> bool:
    return path.resolve().is_relative_to(resources.FOLDER.resolve())
