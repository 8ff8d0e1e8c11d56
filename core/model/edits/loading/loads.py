"""Edits of the loads in a case."""

from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any

import numpy as np
from msgspec.structs import replace

from ....errors import ModelError
from ....units.quantities import without_noise
from ...drafting.positions import Positions
from ...frame import Frame, chords_of
from ...geometry.segments import cross
from ...loads import (
    LineLoad,
    Load,
    LoadCase,
    MemberLoad,
    NodalLoad,
    PointLoad,
    SelfWeight,
    Settlement,
    first_and_last,
    intensity,
    of_type,
)
from ...member import BENDING_KINDS
from ..tapers import with_flanges

# A type of member load and a rank: each member's newest distributed load, say, or its second newest.
# Counted from the newest, loads that were added together share a slot.
Slot = tuple[type[MemberLoad], int]
Pair = tuple[float, float]


def case_loads(frame: Frame, case: str | None) -> tuple[Load, ...]:
    return next((item.loads for item in frame.load_cases if item.id == case), ())


def set_case_loads(frame: Frame, case: str | None, loads: Iterable[Load]) -> Frame:
    """Replace the loads of a case, which is made if the frame has none of that name."""
    cases = {item.id: item for item in frame.load_cases}
    name = case or "Loads"
    cases[name] = replace(cases.get(name, LoadCase(name, ())), loads=tuple(loads))
    return with_flanges(replace(frame, load_cases=tuple(cases.values())))


def add_loads(frame: Frame, case: str | None, loads: Iterable[Load]) -> Frame:
    return set_case_loads(frame, case, (*case_loads(frame, case), *loads))


def nodal_totals(frame: Frame, case: str | None, follows: bool | None = None) -> dict[str, NodalLoad]:
    """The sum of the nodal loads at each loaded joint: of all, or of those that follow or do not."""
    totals: dict[str, NodalLoad] = {}
    for load in of_type(NodalLoad, case_loads(frame, case)):
        if follows in (None, load.follows):
            if old := totals.get(load.node):
                load = replace(load, fx=old.fx + load.fx, fy=old.fy + load.fy, mz=old.mz + load.mz)
            totals[load.node] = load
    return totals


def change_nodal_loads(frame: Frame, case: str | None, nodes: Iterable[str], **changes: float) -> Frame:
    """Set the total fx, fy or mz at these joints, or whether it follows. A load of nothing is removed."""
    totals, nodes = nodal_totals(frame, case), set(nodes)
    both = nodes.intersection(nodal_totals(frame, case, True), nodal_totals(frame, case, False))
    if both and "follows" not in changes:
        raise ModelError(
            f"Joint '{min(both)}' has a following load and one that keeps its direction. "
            "Change each in the table of loads.",
            nodes=sorted(both),
        )
    changed = {
        node: replace(totals.get(node, NodalLoad(node)), **changes)
        for node in sorted(nodes, key=frame.node_index.__getitem__)
    }
    changed |= {
        node: NodalLoad(node) for node, load in changed.items() if not (load.fx or load.fy or load.mz)
    }
    return set_joint_totals(frame, case, NodalLoad, changed)


def set_joint_totals(
    frame: Frame, case: str | None, kind: type[NodalLoad | Settlement], changed: Mapping[str, Load]
) -> Frame:
    """Each takes the place of all the loads of this type at its joint, unless it is nil."""
    pending, loads = dict(changed), []
    for load in case_loads(frame, case):
        if not (load.on == "joint" and type(load) is kind and load.node in changed):
            loads.append(load)
        elif load.node in pending:
            loads.append(pending.pop(load.node))
    loads += pending.values()
    empty = {kind(node) for node in changed}
    return set_case_loads(frame, case, (load for load in loads if load not in empty))


def set_self_weight(frame: Frame, case: str | None, included: bool) -> Frame:
    others = [load for load in case_loads(frame, case) if load != SelfWeight()]
    return set_case_loads(frame, case, [*others, SelfWeight()] if included else others)


def member_load_slots(frame: Frame, case: str | None, members: Container[str]) -> dict[Slot, list[int]]:
    """Positions in the case of these members' loads, grouped so that like loads can be edited together."""
    slots: dict[Slot, list[int]] = {}
    ranks: dict[tuple[type, str], int] = {}
    for position, load in reversed(list(enumerate(case_loads(frame, case)))):
        if load.on == "member" and load.member in members:
            rank = ranks[type(load), load.member] = ranks.get((type(load), load.member), -1) + 1
            slots.setdefault((type(load), rank), []).append(position)
    return slots


def change_loads(
    frame: Frame, case: str | None, positions: Iterable[int], change: Callable[[Any], Load | None]
) -> Frame:
    """Replace the loads at these positions in the case. None removes one."""
    loads: list[Load | None] = list(case_loads(frame, case))
    for position in positions:
        loads[position] = change(loads[position])
    return set_case_loads(frame, case, (load for load in loads if load is not None))


def place_point_loads(frame: Frame, case: str | None, positions: Iterable[int], places: Positions) -> Frame:
    """Move the point loads at these positions in the case. Several places make a row of each."""
    loads, moved = list[Load](), set(positions)
    for position, load in enumerate(case_loads(frame, case)):
        if position in moved and type(load) is PointLoad:
            loads += (replace(load, at=at) for at in places.some_on(frame, load.member))
        else:
            loads.append(load)
    return set_case_loads(frame, case, loads)


def with_intensity(load: LineLoad, key: str, side: int, value: float | None) -> LineLoad:
    """Set the first (`side` 0) or last value of qx or qy. A uniform load stays so until given a last."""
    first, last = first_and_last(getattr(load, key))
    if side:
        last = first if value is None else value
    else:
        first, last = value or 0.0, (value or 0.0) if first == last else last
    return replace(load, **{key: intensity(first, last)})


def with_span(load: LineLoad, side: int, fraction: float) -> LineLoad:
    span = (load.span[0], fraction) if side else (fraction, load.span[1])
    if span[0] >= span[1]:
        raise ModelError(
            f"The load on member '{load.member}' must start before it ends.", members=[load.member]
        )
    return replace(load, span=span)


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
        runs = chords_of(frame)[rows]
        way = np.array([first_and_last(load.qx)[0], first_and_last(load.qy)[0]])
        across = np.abs(cross(runs, way)) > 1e-6 * np.abs(runs @ way)
        rows = rows[across] if across.any() else rows
    return [frame.members[row].id for row in rows]


def _place(load: Load) -> object:
    return (type(load), load.place) if load.on == "member" else None


def remove_loads(
    frame: Frame, case: str | None, nodes: Iterable[str] = (), loads: Iterable[Load] = ()
) -> Frame:
    """Remove from one case the nodal loads at these joints, and one of each of these loads."""
    joints = set(nodes)
    kept = [
        load for load in case_loads(frame, case) if type(load) is not NodalLoad or load.node not in joints
    ]
    for load in loads:
        kept.remove(load)
    return set_case_loads(frame, case, kept)


def offset_moment(force: Pair, offset: Pair) -> float:
    """Counter-clockwise, of a force that acts at `offset` from the point; both are in global axes."""
    return without_noise(offset[0] * force[1] - offset[1] * force[0]) + 0.0


def add_eccentric_loads(
    frame: Frame, case: str | None, ids: Iterable[str], force: Pair, offset: Pair, at: Positions | None = None
) -> Frame:
    """Add a force and its moment to the loads on each of these joints or, with `at`, members."""
    values = (*force, offset_moment(force, offset))
    if at is None:
        joints = sorted(ids, key=frame.node_index.__getitem__)
        return add_loads(frame, case, (NodalLoad(name, *values) for name in joints))
    members = sorted(ids, key=frame.member_index.__getitem__)
    return add_loads(
        frame,
        case,
        (PointLoad(name, share, *values) for name in members for share in at.some_on(frame, name)),
    )
