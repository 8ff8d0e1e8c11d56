"""What `sidesway vibrate --critical` prints, and the sentences that the window and the report share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...analyses.motion.critical import CriticalResult
from ...analyses.motion.critical_scan import LEAST_GROWTH
from ..fields import plain
from ..output import LoadOutput, Shown
from ..wording import Statement, format_factor, precise_factor
from .wording import format_frequency


def describe_instability(result: CriticalResult) -> Statement:
    if (critical := result.critical) is None:
        if result.searched_to is None:
            return Statement("No motion grows in the plane under these loads.", "They are conservative.")
        return Statement(f"No undamped motion grows below a factor of {format_factor(result.searched_to)}.")
    headline = f"{critical.kind.capitalize()} at a factor of {precise_factor(critical.factor)}."
    if critical.kind == "flutter":
        detail = f"Two frequencies merge at {format_frequency(critical.frequency)}, and the vibration grows."
        if result.buckling_factor is not None:
            detail += f" Buckling would come only at {format_factor(result.buckling_factor)}."
    elif critical.factor == result.buckling_factor:
        detail = "The lowest frequency falls to zero, and the frame buckles."
    else:
        detail = "The frame moves away without vibrating."
    return Statement(headline, detail, "error" * (critical.factor < 1))


def describe_search(result: CriticalResult) -> str:
    """How sure it is that no flutter is missed."""
    if result.conservative:
        return "The loads are conservative, so the frame cannot flutter."
    highest = result.highest_frequency
    modes = "every mode" + ("" if highest is None else f" up to {format_frequency(highest)}")
    return (
        f"The following loads are not conservative, so no count holds. The search for flutter held {modes}, "
        f"and ignores a growth that a damping ratio of {100 * LEAST_GROWTH:g} % would match."
    )


@dataclass(frozen=True, eq=False)
class CriticalOutput(LoadOutput[CriticalResult]):
    def own_keys(self) -> dict[str, Any]:
        result, critical = self.result, self.result.critical
        return {
            "scaling": result.scaling,
            "critical": critical
            and {"factor": critical.factor, "kind": critical.kind, "frequency": critical.frequency},
            "conservative": result.conservative,
            "buckling_factor": plain(result.buckling_factor),
            "damped_factor": plain(result.damped_factor),
            "searched_to": plain(result.searched_to),
        }

    def cautions(self) -> list[str]:
        return [each.message for each in self.result.doubts]

    def shown(self) -> Shown:
        result = self.result
        factor = result.critical and result.critical.factor
        stated = {(self.load, "in_plane"): result.buckling_factor, (self.load, "flutter"): factor}
        return Shown(factor, stated, ["bar_buckling", "flutter"])

    def headline(self) -> Iterator[str]:
        statement = describe_instability(self.result)
        yield from filter(None, (statement.headline, statement.detail))

    def own_lines(self) -> Iterator[str]:
        yield describe_search(self.result)
