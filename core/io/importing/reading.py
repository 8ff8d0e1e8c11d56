"""From files or pasted text to a source."""

import re
from collections.abc import Sequence
from pathlib import Path

from ...errors import FileError
from ..text import StrPath, read_bytes, read_text
from .source import Source
from .tables import read_tables

_DRAWING = re.compile(rb"AutoCAD Binary DXF|AC1\d{3}\0|\s*+(?:999[ \r]*+\n.*+\n\s*+){0,20}0\s++SECTION\s")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_files(paths: Sequence[StrPath]) -> Source:
    """One drawing, or any number of tables. Raises FileError."""
    files = [Path(path) for path in dict.fromkeys(paths)]
    for file in files:
        data = read_bytes(file)
        if data.startswith(_WORKBOOKS):
            raise FileError(f"{file.name} is a workbook or an archive. Save the table as CSV, or paste it.")
        if file.suffix.lower() in (".dxf", ".dwg") or _DRAWING.match(data[:2000]):
            if len(files) > 1:
                raise FileError(f"{file.name} is a drawing. Import it alone, without other files.")
            from .dxf import read_drawing  # ezdxf takes a while to load

            try:
                return read_drawing(data)
            except FileError as error:
                raise FileError(f"{file.name}: {error}") from None
    return read_tables([(file.name, read_text(file)) for file in files])


def read_pasted(text: str) -> Source:
    return read_tables([("The pasted table", text)])
