"""Removes members that duplicate others, and passes on their loads."""

from msgspec.structs import replace

from ....errors import ModelError
from ...frame import Frame, map_loads
from ...loads import Load
from ...member import Member


def drop_duplicates(frame: Frame, names: set[str], before: Frame) -> Frame:
    """Drop each of these members that has the joints of another, which takes over its loads.

    Members of different kinds that were side by side in `before`, as a spring beside a bar, are meant so.
    """
    kept: dict[frozenset[str], Member] = {}
    heirs: dict[str, tuple[Member, Member]] = {}
    for member in sorted(frame.members, key=lambda member: member.id in names):
        other = kept.setdefault(frozenset(member.nodes), member)
        if other is not member and member.id in names and not _meant(member, other, before):
            heirs[member.id] = member, other
    if not heirs:
        return frame
    return replace(
        frame,
        members=tuple(member for member in frame.members if member.id not in heirs),
        load_cases=map_loads(frame, lambda load: [_inherited(load, heirs)]),
    )


def _meant(one: Member, other: Member, before: Frame) -> bool:
    index = before.member_index
    if one.kind == other.kind or one.id not in index or other.id not in index:
        return False
    return set(before.members[index[one.id]].nodes) == set(before.members[index[other.id]].nodes)


def _inherited(load: Load, heirs: dict[str, tuple[Member, Member]]) -> Load:
    if load.on != "member" or load.member not in heirs:
        return load
    dropped, heir = heirs[load.member]
    if heir.kind not in (dropped.kind, "beam", "rigid"):
        raise ModelError(
            f"Member '{dropped.id}' would lie on the {heir.kind} '{heir.id}', "
            "which cannot take over its load.",
            members=[dropped.id, heir.id],
        )
    return replace(load if dropped.nodes == heir.nodes else load.reversed(), member=heir.id)
