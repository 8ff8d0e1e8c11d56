"""Refuses to overwrite the wrong file, and backs up a project before it is replaced."""

import os
import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from ..errors import FileError
from .replacing import replace_content, replaceable
from .text import StrPath, marked_encoding, read_bytes, writing

PROJECT = ".sway"
_START_BYTES = 2**20
_FORMAT = re.compile(r'"format"\s*:\s*"sidesway"')


def check_output(path: StrPath, suffix: str, inputs: Mapping[str, str] | None = None) -> None:
    """Raise FileError unless the file is new, empty, or an earlier output of the kind that `suffix` names.

    `inputs` maps the files that the output is made from to what they are, such as "the report's logo".
    """
    file, real = Path(path), Path(os.path.realpath(path))

    def refusal(cause: str) -> FileError:
        return FileError(f"{os.fspath(path)} {cause}. Write to another name, ending in {suffix}.")

    with writing(path):
        status = replaceable(file)
        for name, role in (inputs or {}).items():
            if status and os.path.exists(name) and file.samefile(name):
                raise refusal(f"is {role}")
        kind = _kind_of_content(file) if status else None
    named = real.suffix.lower()
    if kind == PROJECT or named == PROJECT:
        if file.is_symlink() and (status or suffix != PROJECT):
            raise refusal(f"is a link to the project {real}")
        if status and status.st_nlink > 1:
            raise refusal("is a hard link to a project that has another name too")
        if suffix != PROJECT:
            raise refusal("is a project" if kind == PROJECT else "is named like a project")
    elif suffix != PROJECT and file.suffix.lower() == PROJECT:
        raise refusal("is named like a project")
    elif status and status.st_size and suffix not in (kind, named):
        raise refusal(f"exists, and is not a {suffix} file")


def _kind_of_content(file: Path) -> str | None:
    """The suffix that suits what the file holds, of those that a command writes under any name."""
    with file.open("rb") as opened:
        start = opened.read(_START_BYTES)
    if start.startswith(b"%PDF-"):
        return ".pdf"
    text = start.decode(marked_encoding(start), "replace").lstrip("\ufeff \t\r\n")
    return PROJECT if text.startswith("{") and _FORMAT.search(text) else None


def keep_backup(path: StrPath) -> Path | None:
    """Copy the file to NAME.bak, NAME.2.bak and so on. None if there is nothing to keep. Raises FileError.

    No backup is replaced, or running a script twice would lose the work that the first run put aside.
    """
    file = Path(path)
    if not (file.is_file() and (data := read_bytes(file))):
        return None
    for number in count(1):
        backup = file.with_name(f"{file.name}.bak" if number == 1 else f"{file.name}.{number}.bak")
        with writing(backup):
            if not os.path.lexists(backup):
                replace_content(backup, data, like=file)
                return backup
            if _is_copy(backup, data):
                return backup
    return None


def _is_copy(backup: Path, data: bytes) -> bool:
    try:
        return not backup.is_symlink() and backup.stat().st_size == len(data) and backup.read_bytes() == data
    except OSError:  # a colleague's, which this user may not read
        return False
