"""The one place that turns files into text and text into files."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import FileError
from .replacing import replace_content

MAX_FILE_BYTES = 64 * 2**20

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Any bytes decode as Windows-1252, but these show that the result would be garbled: a byte that it lacks,
# a run of letters from another script's code page, or a letter of damaged UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{3}|[\x80-\x9f\xa1-\xff]{4}|[\xc2-\xc5\xce-\xd1][\x80-\xbf]|\xe2[\x80-\xbf]{2}"
)


def read_bytes(path: StrPath) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise FileError(f"{os.fspath(path)} is larger than the limit of 64 MB a file.")
    return data


def read_text(path: StrPath) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Western text in Windows-1252."""
    data = read_bytes(path)
    encoding = marked_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")  # a second mark, from a careless conversion
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(error.encoding, "replace").count("\n") + 1
    if encoding == "utf-8" and not _NOT_WESTERN.search(data):
        return data.decode("cp1252")
    raise FileError(
        f"{os.fspath(path)}: line {line} is not text in a known encoding. Save the file as UTF-8."
    )


def marked_encoding(data: bytes) -> str:
    """What a byte-order mark or the zeros of a wide encoding show; else UTF-8."""
    if marked := [encoding for mark, encoding in _MARKS if data.startswith(mark)]:
        return marked[0]
    start = data[:200]
    if start.count(0) <= len(start) // 10:  # a stray zero is damage, not a wide encoding
        return "utf-8"
    bits = 32 if b"\0\0\0" in start else 16
    size = bits // 8
    return f"utf-{bits}-{'le' if start[size - 1 :: size].count(0) > start[::size].count(0) else 'be'}"


def write_atomically(path: StrPath, data: bytes) -> None:
    """Replace the file only once all of the new content is on disk. Raises FileError."""
    with writing(path):
        replace_content(Path(path), data)


@contextmanager
def writing(path: StrPath) -> Iterator[None]:
    """Turns the system's errors into a FileError that names the file."""
    try:
        yield
    except OSError as error:
        raise FileError(f"Cannot write {os.fspath(path)}: {error.strerror}.") from None
