"""A DXF file as a stream of records: text or binary, any release, however its writer spelt it."""

import codecs
import io
import re
import struct
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.tools.codepage import toencoding

from ....errors import FileError
from ....files.cancellation import cancellable, checkpoint
from ....files.text import marked_encoding

MAX_OBJECTS = 400_000
_MAX_POINTS = 2_000_000  # more than 64 MB hold, as CAD programs write them
_MAX_VALUES = 3_000_000  # of one object: enough for a polyline of the most lines allowed
_BINARY = b"AutoCAD Binary DXF"
CUT_SHORT = "The drawing is cut short or damaged: its entities are not all there."


class Record(NamedTuple):
    """An object's type, and its values under their group codes."""

    kind: str
    line: int  # 0 in a binary file
    tags: list[tuple[int, Any]]

    def text(self, code: int) -> str:
        return next((str(value).strip() for each, value in self.tags if each == code), "")

    def number(self, value: Any) -> float:
        try:
            return float(value)
        except ValueError:
            try:  # some exporters write numbers in their user's locale
                return float(value.replace(",", "."))
            except ValueError:
                raise self.fault(f"has '{value.strip()[:30]}' in place of a number") from None

    def fault(self, cause: str) -> FileError:
        place = f"at line {self.line}" if self.line else f"on layer '{readable(self.text(8)) or 0}'"
        return FileError(f"The drawing is damaged: the {self.kind} {place} {cause}. Save it again as DXF.")


def readable(name: str) -> str:
    """A name with its escaped letters spelt out."""
    name = name[:2000]
    if "\\" in name:
        try:
            name = decode_mif_to_unicode(decode_dxf_unicode(name))
        except ValueError:  # it only looked like an escape
            return name[:255]
    return name.encode(errors="replace").decode()[:255]


def records(data: bytes) -> Iterator[Record]:
    """Raises FileError: at once for a file that is cut short or too large, else on reaching the damage."""
    binary = data.startswith(_BINARY)
    if not binary:
        data = _with_plain_lines(data)
    _check_whole(data, binary)
    if binary:
        return _grouped(binary_tags_loader(data, errors="replace"), 0, 0)
    body = data.lstrip()
    stream = io.TextIOWrapper(io.BytesIO(body), _encoding(body), errors="replace", newline="\n")
    first = data.count(b"\n", 0, len(data) - len(body)) + 1
    return _grouped(ascii_tags_loader(stream, skip_comments=False), first, 2)


def _with_plain_lines(data: bytes) -> bytes:
    if (encoding := marked_encoding(data)).startswith(("utf-16", "utf-32")):  # saved by a text editor
        data = data.decode(encoding, "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    for ending in (b"\r\r\n", b"\r\n", b"\r") if b"\n" not in data[:1000] else (b"\r\r\n", b"\r\n"):
        checkpoint()
        data = data.replace(ending, b"\n")
    return data


def _encoding(data: bytes) -> str:
    """Some programs write UTF-8 whatever the header says; text in a code page is next to never valid so."""
    try:
        data.decode()
    except UnicodeDecodeError:
        found = dict(re.findall(rb"\$(ACADVER|DWGCODEPAGE)\n *\d+ *\n(\w+)", data[:100_000]))
        if found.get(b"ACADVER", b"") < b"AC1021":
            return toencoding(found.get(b"DWGCODEPAGE", b"").decode())
    return "utf-8"


def _check_whole(data: bytes, binary: bool) -> None:
    if re.match(rb"AC1\d{3}", data):
        raise FileError("This is a DWG drawing. Save it as DXF in your CAD program.")
    if b"SECTION" not in data:
        raise FileError("This is not a DXF drawing." if data.strip() else "The file is empty.")
    start = re.search(rb"ENTITIES *[\r\n\0]", data)
    if not start or data.find(b"ENDSEC", start.end()) < 0:
        raise FileError(CUT_SHORT)
    starts = re.finditer(rb"\0\0[A-Z]{3,30}\0" if binary else rb"\n {0,2}0\n[A-Z]", data)
    if any(islice(cancellable(starts), MAX_OBJECTS, None)):
        raise _too_many()
    if not binary and data.count(b"\n10\n") + data.count(b"\n 10\n") > _MAX_POINTS:
        raise _too_many(f"{_MAX_POINTS:,} points")


def _too_many(limit: str = f"{MAX_OBJECTS:,} objects") -> FileError:
    return FileError(f"The drawing has more than the limit of {limit}. Save the frame's lines alone.")


def _grouped(tags: Iterable[Any], line: int, step: int) -> Iterator[Record]:
    record, count, own = Record("", 0, []), 0, []
    try:
        for tag in cancellable(tags, 10_000):
            code = tag.code
            if code == 0:
                yield record
                if (count := count + 1) > MAX_OBJECTS:
                    raise _too_many()
                record = Record(tag.value.strip().upper()[:40], line and line + 1, own := [])
            else:
                own.append((code, tag.value))
                if len(own) > _MAX_VALUES:
                    raise _too_many(f"{_MAX_VALUES:,} values in one object")
            line += step
    except (DXFStructureError, IndexError, ValueError, struct.error):
        if record.kind == "EOF":  # what follows the end is no part of the drawing
            return
        place = f"line {line} should hold a group code" if step else "its binary data break off"
        raise FileError(f"The drawing is damaged: {place}. Save it again as DXF.") from None
    yield record
