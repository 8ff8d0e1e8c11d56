"""Making one joint out of several."""

from collections.abc import Iterable, Iterator, Mapping
from math import atan2, cos, sin

from msgspec.structs import replace

from ....errors import ModelError
from ...frame import Frame, Restraint, Support
from ...loads import LineLoad, Load, LoadCase, NodalLoad, PointLoad


def merge_joints(frame: Frame, groups: Iterable[Iterable[str]]) -> Frame:
    """Merge each group into its first joint, which takes over the members, supports and loads of the rest.

    A member between two merged joints vanishes with its line loads; its point loads pass to the joint.
    """
    target = _targets(frame, groups)
    members, vanished = [], {}
    for member in frame.members:
        start, end = (target.get(name, name) for name in member.nodes)
        if start == end and (member.nodes[0] in target or member.nodes[1] in target):
            vanished[member.id] = start
        else:
            members.append(member if (start, end) == member.nodes else replace(member, nodes=(start, end)))
    supports: dict[str, Support] = {}
    for support in frame.supports:
        node = target.get(support.node, support.node)
        moved = replace(support, node=node)
        supports[node] = _joined(supports[node], moved) if node in supports else moved
    return replace(
        frame,
        nodes=tuple(node for node in frame.nodes if node.id not in target),
        members=tuple(members),
        supports=tuple(supports.values()),
        load_cases=tuple(
            LoadCase(case.id, tuple(_moved(frame, case.loads, target, vanished))) for case in frame.load_cases
        ),
    )


def _targets(frame: Frame, groups: Iterable[Iterable[str]]) -> dict[str, str]:
    """The joint that each vanishing joint becomes. Groups that share a joint become one."""
    target: dict[str, str] = {}

    def final(name: str) -> str:
        if name not in frame.node_index:
            raise ModelError(f"There is no joint '{name}' to merge.")
        while name in target:
            name = target[name]
        return name

    for group in groups:
        names = list(dict.fromkeys(map(final, group)))
        target.update((name, names[0]) for name in names[1:])
    return {name: final(name) for name in target}


def _moved(
    frame: Frame, loads: Iterable[Load], target: Mapping[str, str], vanished: Mapping[str, str]
) -> Iterator[Load]:
    for load in loads:
        if isinstance(load, NodalLoad) and load.node in target:
            yield replace(load, node=target[load.node])
        elif isinstance(load, PointLoad) and load.member in vanished:
            start, end = frame.coordinates[frame.connectivity[frame.member_index[load.member]]]
            angle = atan2(end[1] - start[1], end[0] - start[0]) if load.axes == "local" else 0.0
            c, s = cos(angle), sin(angle)
            yield NodalLoad(
                vanished[load.member], c * load.fx - s * load.fy, s * load.fx + c * load.fy, load.mz
            )
        elif not (isinstance(load, LineLoad) and load.member in vanished):
            yield load


def _joined(first: Support, second: Support) -> Support:
    rz = _parallel(first.rz, second.rz)
    turn = (first.angle - second.angle) % 180
    if turn in (0, 90):
        x, y = (second.y, second.x) if turn else (second.x, second.y)
        return replace(first, x=_parallel(first.x, x), y=_parallel(first.y, y), rz=rz)
    for one, other in ((first, second), (second, first)):
        if one.x == one.y == "fixed" or other.x == other.y == "free":
            return replace(one, rz=rz)
    raise ModelError(
        f"The supports that would meet at joint '{first.node}' are turned by different angles. "
        "Remove one of them first.",
        nodes=[first.node],
    )


def _parallel(first: Restraint, second: Restraint) -> Restraint:
    if first == "fixed" or second == "free":
        return first
    if second == "fixed" or first == "free":
        return second
    return first + second
