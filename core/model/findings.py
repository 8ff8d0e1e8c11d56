"""A warning about a model or a result, with an optional fix."""

from collections.abc import Callable
from dataclasses import dataclass

from .frame import Frame


@dataclass(frozen=True)
class Fix:
    label: str
    apply: Callable[[Frame], Frame]


@dataclass(frozen=True)
class Finding:
    """`message` names the objects; `nodes` and `members` let the window point at them."""

    message: str
    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    fix: Fix | None = None


def elsewhere(places: int) -> str:
    """The end of a message that describes only the first of several places."""
    return "" if places == 1 else f" The same is true in {places - 1:,} more place{'s' * (places > 2)}."
