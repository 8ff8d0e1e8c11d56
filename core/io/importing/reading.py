"""Reads files or pasted text into a `Source`."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import FileError, located
from ...files.other_formats import DRAWING, TABLE, format_of, format_of_text, refusal
from ...files.text import StrPath, read_bytes, read_text
from .source import Source
from .tables.reader import read_tables


def read_files(paths: Sequence[StrPath]) -> Source:
    """One drawing, or any number of tables. Raises FileError."""
    files = [Path(path) for path in dict.fromkeys(paths)]
    for file in files:
        found = format_of(file)
        if found is DRAWING:
            if len(files) > 1:
                raise FileError(f"{file.name} is a drawing. Import it alone, without other files.")
            from .dxf.reader import read_drawing  # ezdxf takes a while to load

            data = read_bytes(file)
            with located(file.name):
                return read_drawing(data)
        if found and found is not TABLE:
            raise FileError(refusal(file.name, found))
    return read_tables([(file.name, read_text(file)) for file in files])


def read_pasted(text: str) -> Source:
    if found := format_of_text(text):
        raise FileError(refusal("The pasted text", found))
    return read_tables([("The pasted table", text)])
