"""Which file a model came from, and noticing when somebody else has changed it."""

from hashlib import sha256
from pathlib import Path

from msgspec import Struct

from ...core.errors import FileError
from ...core.files.text import read_bytes


class Origin(Struct, frozen=True):
    name: str = "Untitled"
    path: str | None = None  # None for a new model and for an example
    digest: str | None = None  # of the file as it was last read or written here


def digest_of(path: Path) -> str | None:
    """A fingerprint of the content, since shared drives have poor clocks. None if it cannot be read."""
    try:
        return sha256(read_bytes(path)).hexdigest()
    except FileError:
        return None


def origin_at(path: Path) -> Origin:
    return Origin(path.name, str(path.absolute()), digest_of(path))
