"""Merges several joints into one."""

from collections.abc import Iterable

from msgspec.structs import replace

from ....errors import ModelError
from ...frame import Frame, Restraint, Support, chord_of, map_loads
from ...loads import Load


def merge_joints(frame: Frame, groups: Iterable[Iterable[str]]) -> Frame:
    """Merge each group into its first joint, which takes over the members, supports and loads of the rest.

    A member between two merged joints vanishes with its distributed loads. Point loads pass to the joint.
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
        support = replace(support, node=node)
        supports[node] = _joined(supports[node], support) if node in supports else support

    def moved(load: Load) -> list[Load]:
        if load.on == "member" and load.member in vanished:
            left = load.collapsed(vanished[load.member], chord_of(frame, load.member))
            return [left] if left else []
        return [load.renamed(target, {})]

    return replace(
        frame,
        nodes=tuple(node for node in frame.nodes if node.id not in target),
        members=tuple(members),
        supports=tuple(supports.values()),
        load_cases=map_loads(frame, moved),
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
