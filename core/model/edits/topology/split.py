"""Cutting members into pieces that together act as the whole did."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import astuple, replace

from ....errors import ModelError
from ...frame import MAX_MEMBERS, Frame, Member, Node, Section
from ...loads import Intensity, LineLoad, Load, LoadCase, PointLoad, first_and_last
from ..ids import fresh_ids, unique_id

# Fractions this close are one place: round-off must not leave a sliver of a member or of a load.
_SAME_PLACE = 1e-12


class _Piece(NamedTuple):
    id: str
    start: float
    end: float

    def local(self, fraction: float) -> float:
        """A fraction of the whole member as a fraction of this piece."""
        return min(max((fraction - self.start) / (self.end - self.start), 0.0), 1.0)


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
    pieces: dict[str, list[_Piece]] = {}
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
                nodes.append(Node(joint, _between(first.x, last.x, at), _between(first.y, last.y, at)))
            joints.append(joint)
        joints.append(last.id)
        fractions = [0.0, *(at for at, _ in places), 1.0]
        tapers = _sections_along(member, fractions, sections)
        pieces[member.id] = []
        for index, (start, end) in enumerate(pairwise(fractions)):
            piece = _Piece(unique_id(f"{member.id}.{index + 1}", taken) if index else member.id, start, end)
            taken.add(piece.id)
            pieces[member.id].append(piece)
            part = _part(member, piece, (joints[index], joints[index + 1]))
            members.append(
                replace(part, section=tapers[index], section_end=tapers[index + 1]) if tapers else part
            )
    if len(members) > MAX_MEMBERS:
        raise ModelError(f"That would make {len(members):,} members; the limit is {MAX_MEMBERS:,}.")
    cases = tuple(
        LoadCase(case.id, tuple(part for load in case.loads for part in _shared_out(load, pieces)))
        for case in frame.load_cases
    )
    return replace(
        frame, nodes=tuple(nodes), members=tuple(members), sections=tuple(sections.values()), load_cases=cases
    )


def _between(first: float, last: float, at: float) -> float:
    return first + (last - first) * at


def _places(frame: Frame, member: Member, cuts: Iterable[float | str]) -> list[tuple[float, str | None]]:
    """The cuts in order along the member, each with its joint if that exists already."""
    first, last = (frame.nodes[frame.node_index[name]] for name in member.nodes)
    dx, dy = last.x - first.x, last.y - first.y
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
    if not all(b - a > _SAME_PLACE for a, b in pairwise([0.0, *(at for at, _ in places), 1.0])):
        raise ModelError(
            f"Member '{member.id}' can be split only at distinct points between its ends.",
            members=[member.id],
        )
    return places


def _part(member: Member, piece: _Piece, joints: tuple[str, str]) -> Member:
    # A restraint at a cut holds the new joint, and goes to the piece that ends there.
    low, high = piece.start + _SAME_PLACE if piece.start else -1, piece.end - _SAME_PLACE
    inside = (at for at in member.lateral_restraints if low < at < piece.end + _SAME_PLACE)
    return replace(
        member,
        id=piece.id,
        nodes=joints,
        ends=(
            member.ends[0] if piece.start == 0 else "continuous",
            member.ends[1] if piece.end == 1 else "continuous",
        ),
        k=member.k and member.k / (piece.end - piece.start),  # springs in series
        lateral_restraints=tuple(piece.local(at) if at < high else 1.0 for at in inside),
    )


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
            As=_between(first.As, last.As, at) if first.As and last.As else first.As or last.As,
            shape=type(first.shape)(*(_between(a, b, at) for a, b in sizes)),
        )
        names.append(name)
    return [*names, last.id]


def _shared_out(load: Load, pieces: Mapping[str, list[_Piece]]) -> Iterator[Load]:
    if not isinstance(load, PointLoad | LineLoad) or load.member not in pieces:
        yield load
        return
    parts = pieces[load.member]
    if isinstance(load, PointLoad):
        piece = parts[bisect_left(parts, load.at - _SAME_PLACE, key=lambda piece: piece.end)]
        yield replace(load, member=piece.id, at=piece.local(load.at))
        return
    for piece in parts:
        start, end = max(load.span[0], piece.start), min(load.span[1], piece.end)
        if end - start > _SAME_PLACE * (load.span[1] - load.span[0]):
            yield replace(
                load,
                member=piece.id,
                qx=_clipped(load.qx, load.span, start, end),
                qy=_clipped(load.qy, load.span, start, end),
                span=(piece.local(start), piece.local(end)),
            )


def _clipped(intensity: Intensity, span: tuple[float, float], start: float, end: float) -> Intensity:
    first, last = first_and_last(intensity)
    if first == last:
        return first
    width = span[1] - span[0]
    return _between(first, last, (start - span[0]) / width), _between(first, last, (end - span[0]) / width)
