"""Cutting members into pieces that together act as the whole did."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from msgspec.structs import astuple, replace

from ....errors import ModelError
from ....sections.section import Section
from ...frame import Frame, Node, chord_of, map_loads
from ...geometry.pieces import SAME_PLACE, Piece
from ...geometry.points import interpolate
from ...member import Member
from ..geometry import check_member_limit
from ..ids import fresh_ids, unique_id


def split_members(frame: Frame, cuts: Mapping[str, Iterable[float | str]]) -> Frame:
    """Cut each named member at fractions of its length, where new joints appear, or at existing joints.

    The first piece keeps the member's id, and new joints are added last. Pieces of a beam or rigid member
    are continuous with each other. Bars, ties and springs cannot be, so their new joints need holding.
    """
    nodes = list(frame.nodes)
    node_ids = fresh_ids("N", frame.node_index)
    sections = {section.id: section for section in frame.sections}
    taken = set(frame.member_index)
    members: list[Member] = []
    pieces: dict[str, list[Piece]] = {}
    if unknown := [name for name in cuts if name not in taken]:
        raise ModelError(f"There is no member '{unknown[0]}' to split.")
    for member in frame.members:
        if member.id not in cuts or not (places := _places(frame, member, cuts[member.id])):
            members.append(member)
            continue
        first, last = (frame.nodes[frame.node_index[name]] for name in member.nodes)
        joints = [first.id]
        for at, joint in places:
            if joint is None:
                joint = next(node_ids)
                nodes.append(Node(joint, interpolate(first.x, last.x, at), interpolate(first.y, last.y, at)))
            joints.append(joint)
        joints.append(last.id)
        fractions = [0.0, *(at for at, _ in places), 1.0]
        tapers = _sections_along(member, fractions, sections)
        pieces[member.id] = []
        for index, (start, end) in enumerate(pairwise(fractions)):
            piece = Piece(unique_id(f"{member.id}.{index + 1}", taken) if index else member.id, start, end)
            taken.add(piece.id)
            pieces[member.id].append(piece)
            part = member.piece(piece, (joints[index], joints[index + 1]))
            members.append(
                replace(part, section=tapers[index], section_end=tapers[index + 1]) if tapers else part
            )
    check_member_limit(len(members))
    cases = map_loads(
        frame, lambda q: q.split(pieces[q.member]) if q.on == "member" and q.member in pieces else [q]
    )
    return replace(
        frame, nodes=tuple(nodes), members=tuple(members), sections=tuple(sections.values()), load_cases=cases
    )


def _places(frame: Frame, member: Member, cuts: Iterable[float | str]) -> list[tuple[float, str | None]]:
    """The cuts in order along the member, each with its joint if that exists already."""
    first, (dx, dy) = frame.nodes[frame.node_index[member.nodes[0]]], chord_of(frame, member.id)
    if dx == dy == 0:
        raise ModelError(f"Member '{member.id}' has no length to split.", members=[member.id])
    places: list[tuple[float, str | None]] = []
    for cut in dict.fromkeys(cuts):
        if not isinstance(cut, str):
            places.append((float(cut), None))
        elif cut in frame.node_index:
            node = frame.nodes[frame.node_index[cut]]
            places.append((((node.x - first.x) * dx + (node.y - first.y) * dy) / (dx * dx + dy * dy), cut))
        else:
            raise ModelError(f"There is no joint '{cut}' to split member '{member.id}' at.")
    places.sort(key=lambda place: place[0])
    if not all(b - a > SAME_PLACE for a, b in pairwise([0.0, *(at for at, _ in places), 1.0])):
        raise ModelError(
            f"Member '{member.id}' can be split only at distinct points between its ends.",
            members=[member.id],
        )
    return places


def _sections_along(member: Member, fractions: list[float], sections: dict[str, Section]) -> list[str]:
    """A tapered member's section at each fraction, the new ones added to `sections`. Empty if prismatic."""
    if member.section is None or member.section_end in (None, member.section):
        return []
    first, last = sections[member.section], sections[member.section_end]
    if first.shape is None or last.shape is None or type(first.shape) is not type(last.shape):
        raise ModelError(
            f"Member '{member.id}' is tapered, so both its sections need shapes of one type.",
            members=[member.id],
        )
    names = [first.id]
    for at in fractions[1:-1]:
        sizes = zip(astuple(first.shape), astuple(last.shape), strict=True)
        name = unique_id(f"{member.id} at {at:.3g}", sections)
        sections[name] = Section(
            name,
            As=interpolate(first.As, last.As, at) if first.As and last.As else first.As or last.As,
            shape=type(first.shape)(*(interpolate(a, b, at) for a, b in sizes)),
        )
        names.append(name)
    return [*names, last.id]
