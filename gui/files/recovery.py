"""Autosave of unsaved work, and getting it back after a crash."""

import logging
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from ...core.errors import FileError
from ...core.model.frame import Frame
from ..base.document import Document
from ..widgets.basic import ask, message_box, warn
from .autosave import RecoveryCopy, claim_abandoned
from .origin import Origin
from .project_files import Files

AUTOSAVE_MS = 1000
_Role = QMessageBox.ButtonRole
_log = logging.getLogger(__name__)


class Recovery(QObject):
    _failed = Signal(str)

    def __init__(self, document: Document, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self._copy = RecoveryCopy()
        self._kept: Frame | None = None  # what the copy holds once the writer has caught up
        self._warned = self._closed = False
        # One thread, so that writes and deletions happen in the order in which they were asked for.
        self._writer = ThreadPoolExecutor(1, "sidesway-autosave")
        self._last: Future[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self._autosave_when_free)
        self._failed.connect(self._warn, Qt.ConnectionType.QueuedConnection)
        document.undo_stack.indexChanged.connect(self._schedule)
        files.changed.connect(self._follow_file)

    def autosave(self) -> None:
        """Bring the recovery copy up to date, in the background."""
        frame = self._document.committed if self._files.modified else None
        if frame is not self._kept and not self._closed:
            self._kept = frame
            self._last = self._writer.submit(self._store, self._copy, frame, self._files.origin)

    def close(self) -> None:
        """For when the user has saved the work or let it go."""
        self._closed = True
        self._writer.shutdown(cancel_futures=True)
        self._copy.delete()

    def offer(self) -> bool:
        """Offer what crashed windows have left, until one is recovered. False if there is nothing."""
        found = claim_abandoned()
        try:
            for number, (copy, written) in enumerate(found, 1):
                if self._offer(copy, written, len(found) - number):
                    break
        finally:
            for copy, _ in found:
                if copy is not self._copy:
                    copy.release()
        return bool(found)

    def offer_again(self) -> None:
        if not self.offer():
            self._document.notice.emit("There is no unsaved work to recover.")

    def _offer(self, copy: RecoveryCopy, written: float, more: int) -> bool:
        try:
            frame, origin = copy.read()
        except FileError as error:
            text = (
                "Sidesway did not close properly, and its copy of the unsaved work cannot be read. "
                f"{error}\n\nThe copy is kept as {copy.set_aside()}"
            )
            _log.error(text)
            message_box(self._window, QMessageBox.Icon.Warning, text).exec()
            return False
        text = (
            f"Sidesway did not close properly. Recover the unsaved changes to {origin.name} "
            f"from {datetime.fromtimestamp(written):%d %b %Y, %H:%M}?"
        )
        if more:
            text += f"\n\nFile > Recover Unsaved Work has {more} more."
        choices = {"Recover": _Role.AcceptRole, "Discard": _Role.DestructiveRole, "Later": _Role.RejectRole}
        choice = ask(self._window, text, choices, "Recover")
        if choice == "Discard":
            copy.delete()
        elif choice == "Recover" and self._files.may_discard():
            self._files.take_recovered(frame, origin)
            # The old copy becomes this window's, so the work is on disk at every moment.
            self._writer.submit(self._copy.delete)
            self._copy, self._kept = copy, frame
            return True
        return False

    def _schedule(self) -> None:
        # Not restarted, or steady editing would put it off for ever.
        if not self._closed and not self._timer.isActive():
            self._timer.start()

    def _follow_file(self) -> None:
        """A copy of work that has been saved or let go is deleted at once."""
        if not self._closed and not self._files.modified:
            self.autosave()
        self._schedule()

    def _autosave_when_free(self) -> None:
        if self._last and not self._last.done():
            self._timer.start()
        else:
            self.autosave()

    def _store(self, copy: RecoveryCopy, frame: Frame | None, origin: Origin) -> None:
        try:
            if frame is None:
                copy.delete()
            else:
                copy.write(frame, origin)
        except Exception as error:  # the executor would swallow it
            _log.exception("Autosave failed")
            self._failed.emit(str(error))

    def _warn(self, cause: str) -> None:
        text = f"Autosave is not working, so save often. {cause}"
        if self._warned:
            self._document.notice.emit(text)
        elif not self._closed:
            self._warned = True
            warn(self._window, text)
