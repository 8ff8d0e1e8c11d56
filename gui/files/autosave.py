"""Recovery copies on disk. Each belongs to whoever holds its lock, which ends with the process."""

import json
import secrets
from contextlib import suppress
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile

from ...core.errors import FileError
from ...core.files.text import write_atomically
from ...core.io.project import dumps, loads
from ...core.model.frame import Frame
from ..base.settings import data_folder
from .origin import Origin

_SUFFIX = ".recovery"


class RecoveryCopy:
    """One line that gives the origin, then a project file's text: in one file, they cannot disagree."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{secrets.token_hex(8)}{_SUFFIX}"
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # age does not make a lock stale; only the end of its process does

    def claim(self) -> bool:
        """Qt never counts a lock as stale if it is empty, as after a power cut, or names another host.

        It removes one on request, unless the system says that a process still holds it.
        """
        lock = self._lock
        return lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))

    def release(self) -> None:
        self._lock.unlock()

    def write(self, frame: Frame, origin: Origin) -> None:
        with suppress(OSError):  # the claim then fails
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self.claim():
            raise FileError(f"Cannot write in {self.path.parent}.")
        write_atomically(self.path, f"{json.dumps(msgspec.structs.asdict(origin))}\n{dumps(frame)}".encode())

    def read(self) -> tuple[Frame, Origin]:
        try:
            head, _, project = self.path.read_text(encoding="utf-8").partition("\n")
        except OSError as error:
            raise FileError(f"{error.strerror}.") from None
        except UnicodeError:
            raise FileError("It is not text.") from None
        frame = loads(project)
        try:
            return frame, msgspec.convert(json.loads(head), Origin)
        except (ValueError, msgspec.ValidationError):
            return frame, Origin()  # the model is what matters

    def delete(self) -> None:
        with suppress(OSError):  # at worst it is offered once more
            self.path.unlink()
        self.release()

    def set_aside(self) -> Path:
        """Keep a damaged copy under a name that is not offered again."""
        try:
            return self.path.rename(self.path.with_suffix(".damaged"))
        except OSError:
            return self.path
        finally:
            self.release()


def claim_abandoned() -> list[tuple[RecoveryCopy, float]]:
    """The copies that no running window holds, with when they were written, newest first."""
    found = []
    for path in _folder().glob(f"*{_SUFFIX}"):
        copy = RecoveryCopy(path)
        if copy.claim():
            try:
                found.append((copy, path.stat().st_mtime))
            except OSError:  # its window has just saved or closed
                copy.release()
    return sorted(found, key=lambda each: -each[1])


def _folder() -> Path:
    return data_folder() / "recovery"
