"""Putting loads on members and taking loads off, as a click on the drawing does."""

from collections.abc import Iterable

import numpy as np

from ...frame import Frame
from ...geometry.segments import cross
from ...loads import LineLoad, Load, MemberLoad, first_and_last
from ...member import BENDING_KINDS
from .loads import case_loads, set_case_loads


def place_member_load(frame: Frame, case: str | None, *new: MemberLoad) -> Frame:
    """Add loads. Each replaces one of its type, place and axes, so that a second click doubles nothing."""
    waiting = {_place(load): load for load in new}
    loads = [waiting.pop(_place(old), old) for old in case_loads(frame, case)]
    return set_case_loads(frame, case, [*loads, *waiting.values()])


def members_to_load(frame: Frame, members: Iterable[str], load: LineLoad) -> list[str]:
    """Those of many members that a distributed load is meant for, in the frame's order.

    Braces and springs are left out, and so are members that the load runs along, unless it does so on all.
    """
    rows = sorted(frame.member_index[name] for name in members)
    rows = np.array([row for row in rows if frame.members[row].kind in BENDING_KINDS], int)
    if load.axes != "local":
        runs = np.diff(frame.coordinates[frame.connectivity[rows]], axis=1)[:, 0]
        way = np.array([first_and_last(load.qx)[0], first_and_last(load.qy)[0]])
        across = np.abs(cross(runs, way)) > 1e-6 * np.abs(runs @ way)
        rows = rows[across] if across.any() else rows
    return [frame.members[row].id for row in rows]


def _place(load: Load) -> object:
    return (type(load), load.place) if load.on == "member" else None


def remove_loads(
    frame: Frame, case: str | None, nodes: Iterable[str] = (), loads: Iterable[Load] = ()
) -> Frame:
    """Remove from one case all that acts on these joints, and one of each of these loads."""
    joints = set(nodes)
    kept = [load for load in case_loads(frame, case) if not load.acts_on(joints, ())]
    for load in loads:
        kept.remove(load)
    return set_case_loads(frame, case, kept)
