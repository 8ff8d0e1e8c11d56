"""Telling a frame that takes up the slack in its ties from one that fails."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import named
from ...units.quantities import format_number
from .point import PathPoint

MOST_TURN = 0.02  # radians, of any tie: a frame that sways further before it is caught has failed
BELOW_LINEARISED = 0.95


@dataclass(frozen=True)
class TakeUp:
    """At `factor` the frame sways through the slack in `ties`, which then hold it."""

    factor: float
    displacement: float
    ties: tuple[str, ...]

    def __str__(self) -> str:
        return (
            f"At a factor of {format_number(self.factor)} the frame sways until "
            f"{named('tie', self.ties, 'takes up its', 'take up their')} slack, and then carries more. "
            "That is a small movement, not a failure."
        )


def separate_take_up(
    points: Sequence[PathPoint], loose: Sequence[str], linearised: float | None
) -> tuple[tuple[PathPoint, ...], tuple[TakeUp, ...]]:
    """The points without the critical ones that only take up slack; and those, one for each movement.

    The ties `loose` have too much slack at the design load to count.
    """
    points, found, index = list(points), [], 0
    while index < len(points):
        start = points[index]
        if start.kind:
            early = start.factor < BELOW_LINEARISED * (linearised or np.inf)
            if not early or not (caught := _caught(points, index, frozenset(loose))):
                break
            end, ties = caught
            points[index:end] = (replace(point, kind=None, branch=None) for point in points[index:end])
            found.append(TakeUp(start.factor, start.displacement, ties))
            index = end
        index += 1
    return tuple(points), tuple(found)


def _caught(points: list[PathPoint], first: int, loose: frozenset[str]) -> tuple[int, tuple[str, ...]] | None:
    """The first stable point that carries more than `first`, with the ties that have tightened since."""
    start = points[first]
    slack = [name for name in points[max(first - 1, 0)].slack if name not in loose]
    for index in range(first + 1, len(points) if slack else 0):
        point = points[index]
        if point.tie_rotation_since(start) > MOST_TURN:
            break
        taut = tuple(name for name in slack if name not in point.slack)
        if taut and not (point.kind or point.unstable_modes) and point.factor > start.factor:
            return index, taut
    return None
