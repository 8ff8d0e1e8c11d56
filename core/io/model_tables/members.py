"""The table of members."""

from collections.abc import Collection
from functools import partial
from math import dist
from operator import attrgetter
from typing import Any, get_args

from msgspec.structs import replace

from ...errors import ModelError
from ...fields import fraction
from ...files.spreadsheet import Cell
from ...model.edits.geometry import delete, position
from ...model.edits.ids import fresh_ids
from ...model.edits.library import items
from ...model.edits.properties import check_tapers, rename_members, set_kind
from ...model.frame import MAX_MEMBERS, Frame
from ...model.member import MEMBER_FIELDS, REFERENCES, Kind, Member
from ...units.quantities import Quantity
from .columns import ModelColumn
from .table import CellError, Changes, ModelTable, Subjects

_HINGES = {"start_hinge": "At start", "end_hinge": "At end"}  # the two columns of `ends`
# Cells pasted without a header rely on this order. Any other property follows.
_ORDER = ("section", "material", "ends", "section_end", "foundation", "k", "lateral_restraints")


class Members(ModelTable):
    noun, listed_in, identity, required = "member", "members", "id", ("start", "end")

    def subjects(self, items: Collection[int]) -> Subjects:
        return frozenset(), frozenset(self.frame.members[item].id for item in items)

    def about(self, nodes: Collection[str], members: Collection[str]) -> list[int]:
        return [self.frame.member_index[name] for name in members]

    def without(self, items: Collection[int]) -> Frame:
        return delete(self.frame, *self.subjects(items))

    def _headings(self) -> list[ModelColumn]:
        frame = self.frame
        return [
            ModelColumn("id", "Member", attrgetter("id")),
            ModelColumn("start", "Start", lambda m: m.nodes[0], names=frame.node_index, noun="joint"),
            ModelColumn("end", "End", lambda m: m.nodes[1], names=frame.node_index, noun="joint"),
            ModelColumn(
                "length", "L", self._length, Quantity.LENGTH, derived=True, tip="Follows from the joints"
            ),
            ModelColumn("kind", "Kind", attrgetter("kind"), words=get_args(Kind)),
            *(column for key in dict.fromkeys((*_ORDER, *MEMBER_FIELDS)) for column in self._columns_of(key)),
        ]

    def _columns_of(self, key: str) -> list[ModelColumn]:
        column = partial(ModelColumn.of, MEMBER_FIELDS[key], get=partial(_cell, key))
        if key == "ends":
            return [
                column(key=k, name=name, get=partial(_cell, k), blank="continuous")
                for k, name in _HINGES.items()
            ]
        if key == "lateral_restraints":
            return [column(quantity=None, blank="")]
        if library := REFERENCES.get(key):
            return [column(names=items(self.frame, library), noun=library, blank="")]
        return [column()]

    def _length(self, member: Member) -> float:
        return dist(position(self.frame, member.nodes[0]), position(self.frame, member.nodes[1]))

    def _changed(self, changes: Changes) -> Frame:
        renamed = self._new_names(changes, "id", "There is already a member named '{}'.")
        frame = self._connected(rename_members(self.frame, renamed), changes)
        new = (item for item in changes if item >= len(self.items))
        places = {item: place for place, item in enumerate(new, len(self.items))}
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
            key = "section_end" if "section_end" in changes[item] else "section"
            raise CellError(item, key, error) from None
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


def _field_of(key: str) -> str:
    return "ends" if key in _HINGES else key


def _cell(key: str, member: Member) -> Cell:
    if not member.has(_field_of(key)):
        return None
    if key in _HINGES:
        return member.ends[key == "end_hinge"]
    if key == "lateral_restraints":
        return "; ".join(map(repr, member.lateral_restraints))
    return getattr(member, key) or ""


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
    for key, value in row.items():
        if _field_of(key) not in MEMBER_FIELDS:
            continue
        if not member.has(_field_of(key)):
            if value and value != "continuous":
                raise CellError(item, key, f"A member of the kind '{member.kind}' has no such value.")
        elif key in _HINGES:
            ends = (value, member.ends[1]) if key == "start_hinge" else (member.ends[0], value)
            member = replace(member, ends=ends)
        elif key == "lateral_restraints":
            member = replace(member, lateral_restraints=_read_restraints(value, item))
        else:
            member = replace(member, **{key: None if value == "" else value})
    return member
