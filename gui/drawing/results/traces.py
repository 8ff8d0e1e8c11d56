"""A diagram as arrays to draw."""

from dataclasses import dataclass

import numpy as np

from ....core.analyses.static.diagrams import Diagram
from ....core.presentation.static.number_format import NumberFormat
from ....core.units.quantities import Quantity

_POINTS_IN_ALL = 30_000


def points_for(count: int) -> int:
    """How many points each of `count` curves may have."""
    return int(np.clip(_POINTS_IN_ALL // count, 5, 33)) | 1


@dataclass(frozen=True, eq=False)
class Trace:
    member: np.ndarray  # (cells,)
    at: np.ndarray  # (cells, points)
    value: np.ndarray
    marks: np.ndarray  # (n, 4): member, position, value, and the side (-1 or 1) of a jump, else 0

    @property
    def size(self) -> float:
        return float(abs(self.marks[:, 2]).max(initial=0))


def trace(diagram: Diagram, numbers: NumberFormat, quantity: Quantity) -> Trace:
    """With a mark at both sides of each jump, and at each member's extremes and ends."""
    member, at, value = diagram.outline(points_for(len(diagram.cells)))
    member, value = member[:, 0], numbers.clean(value, quantity)
    goes_on = member[1:] == member[:-1]
    jumps = np.flatnonzero(goes_on & (abs(value[1:, 0] - value[:-1, -1]) > 1e-6 * abs(value).max()))
    high, low = diagram.highest, diagram.lowest
    level = high.value - low.value <= 1e-6 * abs(diagram.peak.value)
    rows, first, last = np.arange(len(level)), np.r_[True, ~goes_on], np.r_[~goes_on, True]
    groups = (
        (member[jumps], at[jumps, -1], value[jumps, -1], -1),
        (member[jumps], at[jumps, -1], value[jumps + 1, 0], 1),
        *((rows, np.where(level, 0.5, end.at), numbers.clean(end.value, quantity), 0) for end in (high, low)),
        (rows, 0, value[first, 0], 0),
        (rows, 1, value[last, -1], 0),
    )
    marks = np.concatenate([np.column_stack(np.broadcast_arrays(*group)) for group in groups])
    return Trace(member, at, value, marks[marks[:, 2] != 0])
