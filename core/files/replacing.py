"""Replaces a file's content safely, keeping its owner and permissions."""

import errno
import os
import secrets
import stat
import sys
import time
from contextlib import suppress
from io import FileIO
from pathlib import Path

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 0)  # seconds after each try
_HELD = (5, 32)  # Windows' codes for "access is denied" and "used by another process"
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP)
_DRAFT = ".sidesway-{}.tmp"
_ABANDONED = 24 * 3600  # seconds after which no program is still writing a draft


def replaceable(path: Path) -> os.stat_result | None:
    """The status of the file, or None if there is none. Raises OSError if it must not be replaced."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or a device"
        raise OSError(0, f"it is {kind}. Give the name of an ordinary file")
    if not os.access(path, os.W_OK):
        raise PermissionError(0, "the file is read-only")
    return status


def replace_content(path: Path, data: bytes, like: Path | None = None) -> None:
    """A link is followed. A new file takes the permissions of `like`, if that is given. Raises OSError."""
    old = replaceable(path)
    target = Path(os.path.realpath(path))
    model = target if old else like
    draft = target.with_name(_DRAFT.format(secrets.token_hex(4)))
    mode = model.stat().st_mode & 0o666 | 0o600 if model else 0o666
    try:
        with FileIO(draft, "x", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if model:
                _copy_access(model, draft)
            _fill(file, data)
        new = draft.stat()
        if old and sys.platform != "win32" and (old.st_gid, old.st_mode) != (new.st_gid, new.st_mode):
            _overwrite(target, data)
        else:
            _rename(draft, target)
    finally:
        with suppress(OSError):  # it must not hide the outcome
            draft.unlink()
    _remove_abandoned_drafts(target.parent, new.st_mtime)


def _copy_access(model: Path, draft: Path) -> None:
    """As much as is allowed: only root gives a file away, and many shares and sticks refuse all of it."""
    if sys.platform == "win32":
        return  # the draft has the folder's access list
    status = model.stat()
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
        with suppress(OSError):
            os.chown(draft, owner, group)
    if sys.platform == "linux":  # access control lists are among the extended attributes
        with suppress(OSError):
            for name in os.listxattr(model):
                with suppress(OSError):
                    os.setxattr(draft, name, os.getxattr(model, name))
    with suppress(OSError):
        os.chmod(draft, stat.S_IMODE(status.st_mode))


def _fill(file: FileIO, data: bytes) -> None:
    file.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    if os.fstat(file.fileno()).st_size > len(data):
        file.truncate()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise


def _overwrite(target: Path, data: bytes) -> None:
    """For a file whose group or permissions a new one cannot have. After a crash, the draft is whole."""
    with FileIO(target, "r+") as file:
        old = file.readall()
        try:
            _fill(file, data)
        except BaseException:
            _fill(file, old)
            raise


def _rename(draft: Path, target: Path) -> None:
    """Windows refuses while either file is open, as in a virus scanner or our own check of the disk."""
    for pause in _PAUSES:
        try:
            os.replace(draft, target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _HELD:
                raise
        time.sleep(pause)
    raise PermissionError(0, "it is open in another program, or you may not replace it")


def _remove_abandoned_drafts(folder: Path, now: float) -> None:
    """Those of a program that was killed while saving. `now` is by the clock of the folder's drive."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 8)):
            with suppress(OSError):
                if now - draft.stat().st_mtime > _ABANDONED:
                    draft.unlink()
