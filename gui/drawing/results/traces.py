"""A diagram as arrays to draw."""

from dataclasses import dataclass

import numpy as np

from ....core.analyses.static.diagrams import Diagram, Extremes, points_for
from ....core.analyses.static.envelope import Envelope
from ....core.presentation.static.number_format import NumberFormat
from ....core.units.quantities import Quantity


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
    member, at, value = diagram.outline(points_for(len(diagram.cells)))
    high, low = diagram.highest, diagram.lowest
    level = high.value - low.value <= 1e-6 * abs(diagram.peak.value)
    ends = [Extremes(numbers.clean(end.value, quantity), np.where(level, 0.5, end.at)) for end in (high, low)]
    return _marked(member[:, 0], at, numbers.clean(value, quantity), ends)


def bounding_traces(envelope: Envelope, force: str, quantity: Quantity) -> list[Trace]:
    """The lowest and the highest value at each point."""
    (member, at), found, numbers = envelope.stations, envelope.ranges[force], NumberFormat(envelope)
    first, traces = np.flatnonzero(at[:, 0] == 0), []
    for value, end in zip(envelope.outlines[force], (found.lowest, found.highest), strict=True):
        spread = np.maximum.reduceat(abs(value - end.value[member]).max(axis=1), first)
        place = np.where(spread <= 1e-6 * abs(end.value), 0.5, end.at)
        extreme = Extremes(numbers.clean(end.value, quantity), place)
        traces.append(_marked(member[:, 0], at, numbers.clean(value, quantity), [extreme]))
    return traces


def _marked(member: np.ndarray, at: np.ndarray, value: np.ndarray, extremes: list[Extremes]) -> Trace:
    """With a mark at both sides of each jump, and at each member's extremes and ends."""
    goes_on = member[1:] == member[:-1]
    jumps = np.flatnonzero(goes_on & (abs(value[1:, 0] - value[:-1, -1]) > 1e-6 * abs(value).max()))
    rows, first, last = np.arange(member[-1] + 1), np.r_[True, ~goes_on], np.r_[~goes_on, True]
    groups = (
        (member[jumps], at[jumps, -1], value[jumps, -1], -1),
        (member[jumps], at[jumps, -1], value[jumps + 1, 0], 1),
        *((rows, end.at, end.value, 0) for end in extremes),
        (rows, 0, value[first, 0], 0),
        (rows, 1, value[last, -1], 0),
    )
    marks = np.concatenate([np.column_stack(np.broadcast_arrays(*group)) for group in groups])
    return Trace(member, at, value, marks[marks[:, 2] != 0])
