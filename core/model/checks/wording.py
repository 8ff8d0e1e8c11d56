"""Singular and plural phrases for messages."""

from collections.abc import Sequence

from ...errors import listed


def named(noun: str, ids: Sequence[str]) -> str:
    """Such as: Joint 'A', or: Joints 'A', 'B' and 3 more."""
    return f"{plural(noun, ids)} {listed(ids, 4)}"


def plural(word: str, things: Sequence[object], many: str = "") -> str:
    return word if len(things) == 1 else many or f"{word}s"


def elsewhere(places: int) -> str:
    """The end of a message that describes only the first of several places."""
    return "" if places == 1 else f" The same is true in {places - 1:,} more place{'s' * (places > 2)}."
