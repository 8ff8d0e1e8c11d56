"""A warning about a model or a result, with an optional fix."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum

from .frame import Frame


@dataclass(frozen=True)
class Fix:
    label: str
    apply: Callable[[Frame], Frame]


class Severity(IntEnum):
    """In the order in which warnings are ranked."""

    UNSAFE = 0  # a number may be on the unsafe side
    CAUTION = 1  # something is unchecked, assumed or probably unintended
    NOTE = 2  # no number is the worse for it


@dataclass(frozen=True)
class Finding:
    """`message` names the objects; `nodes` and `members` let the window point at them."""

    message: str
    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    fix: Fix | None = None
    severity: Severity = Severity.CAUTION
    headline: str = ""  # of up to 40 letters, where the first sentence is too long or misses the point

    @property
    def title(self) -> str:
        """What stands for it in a list."""
        return self.headline or self.message.partition(". ")[0].removesuffix(".")


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """Each message once, the most severe first. Equals keep their order."""
    return sorted({each.message: each for each in findings}.values(), key=lambda each: each.severity)


def elsewhere(places: int) -> str:
    """The end of a message that describes only the first of several places."""
    return "" if places == 1 else f" The same is true in {places - 1:,} more place{'s' * (places > 2)}."
