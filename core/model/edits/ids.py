"""Names for new objects."""

from collections.abc import Container, Iterator
from itertools import count

from ...errors import ModelError


def fresh_ids(prefix: str, taken: Container[str]) -> Iterator[str]:
    """`prefix`1, `prefix`2, ... without those that are taken."""
    return (name for number in count(1) if (name := f"{prefix}{number}") not in taken)


def unique_id(wanted: str, taken: Container[str]) -> str:
    """`wanted` itself if it is free, else `wanted` (2), `wanted` (3), ..."""
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted} ({number})") not in taken)


def check_name(name: str, noun: str, taken: Container[str]) -> None:
    if not name:
        raise ModelError(f"A {noun} needs a name.")
    if name in taken:
        raise ModelError(f"There is already a {noun} named '{name}'.")
