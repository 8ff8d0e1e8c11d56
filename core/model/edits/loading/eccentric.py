"""Eccentric loads, entered as a force and its moment."""

from collections.abc import Iterable

from ....units.quantities import without_noise
from ...frame import Frame
from ...loads import NodalLoad, PointLoad
from .loads import add_loads

Pair = tuple[float, float]


def offset_moment(force: Pair, offset: Pair) -> float:
    """Counter-clockwise, of a force that acts at `offset` from the point; both are in global axes."""
    return without_noise(offset[0] * force[1] - offset[1] * force[0]) + 0.0


def add_eccentric_loads(
    frame: Frame, case: str | None, ids: Iterable[str], force: Pair, offset: Pair, at: float | None = None
) -> Frame:
    """On each of these joints or, with `at`, members. It adds to the loads that are there."""
    values = (*force, offset_moment(force, offset))
    if at is None:
        joints = sorted(ids, key=frame.node_index.__getitem__)
        return add_loads(frame, case, (NodalLoad(name, *values) for name in joints))
    members = sorted(ids, key=frame.member_index.__getitem__)
    return add_loads(frame, case, (PointLoad(name, at, *values) for name in members))
