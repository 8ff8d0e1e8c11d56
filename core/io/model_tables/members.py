"""The table of members."""

from collections.abc import Callable, Collection, Sequence
from math import dist
from operator import attrgetter
from typing import Any, get_args

from msgspec.structs import replace

from ...errors import ModelError
from ...model.edits.geometry import delete, position
from ...model.edits.ids import fresh_ids
from ...model.edits.properties import KIND_KEYS, check_tapers, rename_members, set_kind
from ...model.frame import MAX_MEMBERS, Frame, Kind, Member
from ...units.quantities import Quantity
from .columns import Cell, Heading, fraction, not_negative, positive
from .table import CellError, Changes, Listing, Subjects

_HINGES = ("start_hinge", "end_hinge")
_PROPERTIES = ("section", "material", "section_end", "foundation", "k", *_HINGES, "lateral_restraints")
_RESTRAINTS_TIP = "Lateral restraints, as fractions of the length: 0.25; 0.5"


class Members(Listing):
    noun, identity, required = "member", "id", ("start", "end")

    @property
    def items(self) -> Sequence[Member]:
        return self.frame.members

    def subjects(self, items: Collection[int]) -> Subjects:
        return frozenset(), frozenset(self.frame.members[item].id for item in items)

    def about(self, nodes: Collection[str], members: Collection[str]) -> list[int]:
        return [self.frame.member_index[name] for name in members]

    def without(self, items: Collection[int]) -> Frame:
        return delete(self.frame, *self.subjects(items))

    def _headings(self) -> list[Heading]:
        frame = self.frame
        sections, materials = ([item.id for item in each] for each in (frame.sections, frame.materials))

        def named(key: str, name: str, names: list[str], noun: str) -> Heading:
            return Heading(key, name, _getter(key), names=names, noun=noun, blank="")

        def hinge(key: str, name: str) -> Heading:
            words, quantity = ("continuous", "pinned"), Quantity.ROTATIONAL_STIFFNESS
            return Heading(key, name, _getter(key), quantity, not_negative, words, blank="continuous")

        return [
            Heading("id", "Member", attrgetter("id")),
            Heading("start", "Start", lambda m: m.nodes[0], names=frame.node_index, noun="joint"),
            Heading("end", "End", lambda m: m.nodes[1], names=frame.node_index, noun="joint"),
            Heading(
                "length", "L", self._length, Quantity.LENGTH, derived=True, tip="Follows from the joints"
            ),
            Heading("kind", "Kind", attrgetter("kind"), words=get_args(Kind)),
            named("section", "Section", sections, "section"),
            named("material", "Material", materials, "material"),
            hinge("start_hinge", "At start"),
            hinge("end_hinge", "At end"),
            named("section_end", "Taper to", sections, "section"),
            Heading(
                "foundation",
                "Foundation",
                _getter("foundation"),
                Quantity.FOUNDATION,
                not_negative,
                blank=0.0,
            ),
            Heading("k", "k", _getter("k"), Quantity.STIFFNESS, positive, tip="A spring's axial stiffness"),
            Heading("lateral_restraints", "Restraints", _restraints, blank="", tip=_RESTRAINTS_TIP),
        ]

    def _length(self, member: Member) -> float:
        return dist(position(self.frame, member.nodes[0]), position(self.frame, member.nodes[1]))

    def _changed(self, changes: Changes) -> Frame:
        old = self.frame.members
        self._names(changes, "id", [member.id for member in old], "There is already a member named '{}'.")
        renamed = {
            old[item].id: row["id"] for item, row in changes.items() if "id" in row and item < len(old)
        }
        frame = self._connected(rename_members(self.frame, renamed), changes)
        new = (item for item in changes if item >= len(old))
        places = {item: place for place, item in enumerate(new, len(old))}
        names = {item: frame.members[places.get(item, item)].id for item in changes}
        for kind in {row["kind"] for row in changes.values() if "kind" in row}:
            frame = set_kind(frame, {names[i] for i, row in changes.items() if row.get("kind") == kind}, kind)
        members = list(frame.members)
        for item, row in changes.items():
            place = places.get(item, item)
            members[place] = _with_properties(members[place], item, row)
        frame = replace(frame, members=tuple(members))
        resized = {
            names[item]: item for item, row in changes.items() if row.keys() & {"section", "section_end"}
        }
        try:
            check_tapers(frame, resized)
        except ModelError as error:
            item = resized[error.members[0]]
            raise CellError(
                item, "section_end" if "section_end" in changes[item] else "section", error
            ) from None
        return frame

    def _connected(self, frame: Frame, changes: Changes) -> Frame:
        """With the joints changed, and the new members as beams of the first section and material."""
        members, count = list(frame.members), len(frame.members)
        fresh = fresh_ids("M", {*self.frame.member_index, *(row.get("id") for row in changes.values())})
        section, material = (each[0].id if each else None for each in (frame.sections, frame.materials))
        for item, row in changes.items():
            if not row.keys() & {"start", "end"}:
                continue
            if item < count:
                start, end = members[item].nodes
                member = members[item] = replace(
                    members[item], nodes=(row.get("start", start), row.get("end", end))
                )
            else:
                member = Member(
                    row.get("id") or next(fresh), (row["start"], row["end"]), "beam", section, material
                )
                members.append(member)
            key = "end" if "end" in row else "start"
            if not self._length(member):
                raise CellError(item, key, "A member needs two different points.")
            if len(members) > MAX_MEMBERS:
                raise CellError(item, key, f"The model has reached the limit of {MAX_MEMBERS:,} members.")
        return replace(frame, members=tuple(members))


def _applies(key: str, member: Member) -> bool:
    return ("ends" if key in _HINGES else key) in KIND_KEYS[member.kind]


def _getter(key: str) -> Callable[[Member], Cell]:
    def get(member: Member) -> Cell:
        if not _applies(key, member):
            return None
        return member.ends[_HINGES.index(key)] if key in _HINGES else getattr(member, key) or ""

    return get


def _restraints(member: Member) -> Cell:
    return "; ".join(map(repr, member.lateral_restraints)) if _applies("lateral_restraints", member) else None


def _read_restraints(entry: str | float, item: int) -> tuple[float, ...]:
    try:
        places = tuple(float(part.replace(",", ".")) for part in str(entry).replace(";", " ").split())
    except ValueError:
        raise CellError(
            item, "lateral_restraints", "Write fractions of the length, such as 0.25; 0.5."
        ) from None
    if fault := next(filter(None, map(fraction, places)), None):
        raise CellError(item, "lateral_restraints", fault)
    return places


def _with_properties(member: Member, item: int, row: dict[str, Any]) -> Member:
    for key in (key for key in _PROPERTIES if key in row):
        value = row[key]
        if not _applies(key, member):
            if value and value != "continuous":
                raise CellError(item, key, f"A member of the kind '{member.kind}' has no such value.")
        elif key in _HINGES:
            ends = (value, member.ends[1]) if key == _HINGES[0] else (member.ends[0], value)
            member = replace(member, ends=ends)
        elif key == "lateral_restraints":
            member = replace(member, lateral_restraints=_read_restraints(value, item))
        else:
            member = replace(member, **{key: None if value == "" else value})
    return member
