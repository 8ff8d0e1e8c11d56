"""A diagram as arrays to draw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....core.analyses.static.diagrams import Diagram, Extremes, points_for
from ....core.analyses.static.envelope import Envelope
from ....core.presentation.static.number_format import NumberFormat
from ....core.units.quantities import Quantity

_LEVEL = 0.02  # self weight alone changes the force in the diagonal of a truss by about 1 %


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
    extremes = diagram.peak, diagram.highest, diagram.lowest
    return _marked(member[:, 0], at, value, extremes, partial(numbers.clean, quantity=quantity))


def bounding_traces(envelope: Envelope, force: str, quantity: Quantity) -> list[Trace]:
    """The lowest and the highest value at each point. Only what lies on the outside is marked."""
    (member, at), found, traces = envelope.stations, envelope.ranges[force], []
    clean = partial(NumberFormat(envelope).clean, quantity=quantity)
    for sign, value, end in zip(
        (-1, 1), envelope.outlines[force], (found.lowest, found.highest), strict=True
    ):
        bound = _marked(member[:, 0], at, value, [end], clean)
        traces.append(replace(bound, marks=bound.marks[sign * bound.marks[:, 2] > 0]))
    return traces


def _marked(
    member: np.ndarray,
    at: np.ndarray,
    value: np.ndarray,
    extremes: Sequence[Extremes],
    clean: Callable[[np.ndarray], np.ndarray],
) -> Trace:
    """With a mark at both sides of each jump, and at each member's extremes and ends.

    A member along which the value hardly changes has only the first extreme, at its middle.
    """
    value, peak = clean(value), clean(extremes[0].value)
    goes_on = member[1:] == member[:-1]
    jumps = np.flatnonzero(goes_on & (abs(value[1:, 0] - value[:-1, -1]) > 1e-6 * abs(value).max()))
    rows, first, last = np.arange(member[-1] + 1), np.r_[True, ~goes_on], np.r_[~goes_on, True]
    others = [(end.at, clean(end.value)) for end in extremes[1:]] + [
        (0, value[first, 0]),
        (1, value[last, -1]),
    ]
    change = np.maximum.reduceat(abs(value - peak[member, None]).max(axis=1), np.flatnonzero(first))
    level = change <= _LEVEL * np.maximum(abs(peak), 0.1 * abs(peak).max())
    groups = (
        (member[jumps], at[jumps, -1], value[jumps, -1], -1),
        (member[jumps], at[jumps, -1], value[jumps + 1, 0], 1),
        (rows, np.where(level, 0.5, extremes[0].at), peak, 0),
        *((rows, place, np.where(level, 0, size), 0) for place, size in others),
    )
    marks = np.concatenate([np.column_stack(np.broadcast_arrays(*group)) for group in groups])
    return Trace(member, at, value, marks[marks[:, 2] != 0])
