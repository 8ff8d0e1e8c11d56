"""The numbers of a model that can be swept: how to read and set each, and a range worth looking at."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import atan2, ceil, degrees, dist, floor, inf, log10
from typing import Literal

import numpy as np
from msgspec.structs import replace

from ....errors import ModelError, listed
from ....fields import convert
from ....model.edits.faults import check_move, checked
from ....model.edits.library import change_item, items
from ....model.edits.properties import (
    change_members,
    change_supports,
    map_members,
    place_nodes,
    set_end,
    set_slip,
)
from ....model.edits.resizing import depth_of
from ....model.frame import Frame, Support, chords_of, member_lengths
from ....model.member import Member
from ....units.quantities import Quantity, without_noise
from ....units.systems import Units
from .volume import area_ratio, sections_at, with_areas_scaled

Kind = Literal["member", "end", "slip", "haunch", "support", "section", "joint", "pair"]

# By kind and key: what it is called, with a place for its owners, and its quantity.
_KNOWN: dict[tuple[Kind, str], tuple[str, Quantity]] = {
    ("member", "k"): ("Stiffness of {}", Quantity.STIFFNESS),
    ("member", "foundation"): ("Foundation of {}", Quantity.FOUNDATION),
    ("end", "start"): ("Start spring of {}", Quantity.ROTATIONAL_STIFFNESS),
    ("end", "end"): ("End spring of {}", Quantity.ROTATIONAL_STIFFNESS),
    ("slip", "start"): ("Start slip of {}", Quantity.STIFFNESS),
    ("slip", "end"): ("End slip of {}", Quantity.STIFFNESS),
    ("haunch", "length"): ("Haunch length of {}", Quantity.LENGTH),
    ("haunch", "h"): ("Haunch depth of {}", Quantity.DIMENSION),
    ("support", "x"): ("Support spring x at {}", Quantity.STIFFNESS),
    ("support", "y"): ("Support spring y at {}", Quantity.STIFFNESS),
    ("support", "rz"): ("Support spring rz at {}", Quantity.ROTATIONAL_STIFFNESS),
    ("section", "I"): ("I of section {}", Quantity.INERTIA),
    ("section", "A"): ("A of section {}", Quantity.AREA),
    ("section", "As"): ("As of section {}", Quantity.AREA),
    ("joint", "x"): ("x of joint {}", Quantity.LENGTH),
    ("joint", "y"): ("y of joint {}", Quantity.LENGTH),
    ("pair", "distance"): ("Distance between {}", Quantity.LENGTH),
}
_AS_STIFFNESS = {"free": 0.0, "pinned": 0.0, "fixed": inf, "continuous": inf}
# A spring matters between these multiples of EI / L^n of the beams that it holds: n, least, greatest.
_SIGNIFICANT = {
    Quantity.STIFFNESS: (3, 0.3, 300),
    Quantity.ROTATIONAL_STIFFNESS: (1, 0.1, 100),
    Quantity.FOUNDATION: (4, 10, 1e4),
}
_OF_MEMBERS: tuple[tuple[Kind, str, tuple[str, ...]], ...] = (  # with the kinds of member that have it
    ("member", "k", ("spring",)),
    ("end", "start", ("beam", "rigid")),
    ("end", "end", ("beam", "rigid")),
    ("member", "foundation", ("beam",)),
)
_MOST_OFFERED = 40


@dataclass(frozen=True)
class Parameter:
    """One number, which all of its `owners` are given together. A member's two haunches take it alike.

    A pair is two joints that move apart or together about their middle.
    """

    kind: Kind
    key: str
    owners: tuple[str, ...]
    constant_volume: bool = False  # as joints move, the sections that meet them are scaled to keep it

    @property
    def name(self) -> str:
        return _KNOWN[self.kind, self.key][0].format(listed(self.owners, 2))

    @property
    def quantity(self) -> Quantity:
        return _KNOWN[self.kind, self.key][1]

    @property
    def logarithmic(self) -> bool:
        return not self.moves_joints and self.kind != "haunch"

    @property
    def moves_joints(self) -> bool:
        return self.kind in ("joint", "pair")

    def value(self, frame: Frame) -> float | None:
        """0 for what is free and infinity for what is fixed; None if the owners differ."""
        if self.kind == "pair":
            return without_noise(dist(*self._places(frame)))
        if self.kind == "support":
            supports = {support.node: support for support in frame.supports}
            found = {getattr(supports.get(name, Support(name)), self.key) for name in self.owners}
        elif self.kind == "section":
            found = {items(frame, "section")[name].value(self.key) for name in self.owners}
        elif self.kind == "joint":
            found = {getattr(frame.nodes[frame.node_index[name]], self.key) for name in self.owners}
        elif self.kind == "haunch":
            found = {getattr(each, self.key) for m in self._members(frame) for each in m.haunches if each}
        elif self.kind == "member":
            found = {getattr(m, self.key) for m in self._members(frame)}
        else:
            found = {
                (m.ends if self.kind == "end" else m.slips)[self.key == "end"] for m in self._members(frame)
            }
        values = {_AS_STIFFNESS[each] if isinstance(each, str) else each for each in found}
        return values.pop() if len(values) == 1 else None

    def applied(self, frame: Frame, value: float) -> Frame:
        owners = set(self.owners)
        match self.kind:
            case "member":
                return change_members(frame, owners, self.key, value)
            case "end":
                return set_end(frame, owners, int(self.key == "end"), value)
            case "slip":
                return set_slip(frame, owners, int(self.key == "end"), value)
            case "haunch":
                return self._with_haunches(frame, value)
            case "support":
                return change_supports(frame, owners, **{self.key: value})
            case "section":
                return change_item(frame, "section", self.owners[0], **{self.key: value})
            case "joint" | "pair":
                moved = self._moved(frame, value)
                if not self.constant_volume:
                    return moved
                return with_areas_scaled(moved, sections_at(frame, owners), self.area_ratio(frame, value))

    def area_ratio(self, frame: Frame, value: float) -> float:
        """What holding the volume multiplies the areas by."""
        return area_ratio(frame, self._moved(frame, value), sections_at(frame, self.owners))

    def default_range(self, frame: Frame) -> tuple[float, float]:
        """Round numbers on both sides of the present value."""
        present = self.value(frame) or 0.0
        if self.kind == "joint":
            return self._reach(frame, present)
        if self.kind == "pair":
            return self._pair_range(frame, present)
        if self.kind == "haunch":
            return self._haunch_range(frame, present)
        if self.kind == "section":
            return float(f"{present / 10:.1g}"), float(f"{present * 10:.1g}")
        ends = self._significant_range(frame)
        if 0 < present < inf:  # a slip may act against the member's EA, so bending says little of it
            ends = [*ends * (self.kind != "slip"), present / 10, present * 10]
        ends = ends or [convert(k, self.quantity, Units("m", "kN"), frame.units) for k in (1.0, 1e5)]
        return 10.0 ** floor(log10(min(ends))), 10.0 ** ceil(log10(max(ends)))

    def angles(self, frame: Frame, value: float) -> dict[str, float]:
        """If each joint that moves is the end of one member, such as a guy: their degrees from horizontal."""
        if not self.moves_joints or len(self.owners) > 2:
            return {}
        ends = [np.nonzero(frame.connectivity == frame.node_index[name])[0] for name in self.owners]
        if any(len(rows) != 1 for rows in ends):
            return {}
        try:
            chords = abs(chords_of(self._moved(frame, value)))
        except ModelError:
            return {}
        return {frame.members[row].id: degrees(atan2(*chords[row, ::-1])) for (row,) in ends}

    def _places(self, frame: Frame) -> np.ndarray:
        return frame.coordinates[[frame.node_index[name] for name in self.owners]]

    def _moved(self, frame: Frame, value: float) -> Frame:
        if self.kind == "joint":
            return place_nodes(frame, set(self.owners), **{self.key: value})
        if value <= 0:
            raise ModelError(f"The distance between joints {listed(self.owners)} must be above zero.")
        places = self._places(frame)
        places = places + (places - places.mean(0)) * (value / dist(*places) - 1)
        to = dict(zip(self.owners, places.tolist(), strict=True))
        nodes = (
            replace(n, x=without_noise(to[n.id][0]), y=without_noise(to[n.id][1])) if n.id in to else n
            for n in frame.nodes
        )
        check_move(frame, moved := replace(frame, nodes=tuple(nodes)))
        return moved

    def _members(self, frame: Frame) -> list[Member]:
        return [frame.members[frame.member_index[name]] for name in self.owners]

    def _with_haunches(self, frame: Frame, value: float) -> Frame:
        if value <= 0:
            raise ModelError("A haunch's length and depth must be greater than zero.")

        def change(member: Member) -> Member:
            sized = tuple(each and replace(each, **{self.key: value}) for each in member.haunches)
            return replace(member, haunches=sized)

        return checked(frame, map_members(frame, set(self.owners), change), set(self.owners))

    def _haunch_range(self, frame: Frame, present: float) -> tuple[float, float]:
        """From next to no haunch, up to half the member's length or three times its depth."""
        if self.key == "length":
            high = float(member_lengths(frame)[self._nearby(frame)].min()) / 2 or 1.0
            low = high / 25
        else:
            sections = items(frame, "section")
            depths = [depth_of(sections[m.section]) for m in self._members(frame) if m.section in sections]
            low = max(depths, default=0) or present / 2 or 1.0
            high = 3 * low
        step = 10.0 ** (floor(log10(high)) - 2)
        low, high = (float(f"{floor(end / step + 1e-9) * step:.3g}") for end in (low, high))
        return min(low, present or low), max(high, present)

    def _pair_range(self, frame: Frame, present: float) -> tuple[float, float]:
        """Wide enough for guys from steep to flat, but with the joints well short of others in line."""
        first, last = self._places(frame)
        along, rows = (last - first) / present, self._nearby(frame)
        others = np.setdiff1d(frame.connectivity[rows], [frame.node_index[name] for name in self.owners])
        offsets = frame.coordinates[others] - (first + last) / 2
        height = abs(offsets @ [-along[1], along[0]])
        in_line = 2 * abs(offsets @ along)[height <= 1e-9 * present] - present
        down = 0.8 * float((-in_line[in_line < 0]).min(initial=present))
        wide = max(present, 5 * float(height.max(initial=0)) - present)
        up = min(wide, 0.7 * float(in_line[in_line > 0].min(initial=inf)))
        places = -floor(log10(min(down, up, present - down) / 3))
        return round(present - down, places), round(present + up, places)

    def _reach(self, frame: Frame, present: float) -> tuple[float, float]:
        """A member's length each way, but well short of a joint in line, where a member would vanish."""
        rows, axis = self._nearby(frame), "xy".index(self.key)
        reach = float(member_lengths(frame)[rows].max(initial=0)) or 1.0
        ends = frame.coordinates[frame.connectivity[rows]]
        in_line = ends[np.isclose(ends[:, 0, 1 - axis], ends[:, 1, 1 - axis]), :, axis].ravel() - present
        down, up = (0.7 * float(side[side > 0].min(initial=reach / 0.7)) for side in (-in_line, in_line))
        places = -floor(log10(min(down, up) / 3))
        return round(present - down, places) + 0.0, round(present + up, places) + 0.0

    def _nearby(self, frame: Frame) -> np.ndarray:
        """The rows of the members that it acts on."""
        if self.kind in ("joint", "pair", "support"):
            joints = [frame.node_index[name] for name in self.owners]
        else:
            rows = np.array([frame.member_index[name] for name in self.owners])
            if self.key != "k" and self.kind != "slip":
                return rows
            joints = frame.connectivity[rows]
        return np.flatnonzero(np.isin(frame.connectivity, joints).any(1))

    def _significant_range(self, frame: Frame) -> list[float]:
        power, *multiples = _SIGNIFICANT[self.quantity]
        sections, materials, lengths = (
            items(frame, "section"),
            items(frame, "material"),
            member_lengths(frame),
        )
        stiffnesses = [
            materials[member.material].E * inertia / float(lengths[row]) ** power
            for row in self._nearby(frame).tolist()
            if (member := frame.members[row]).kind == "beam" and member.material and member.section
            if lengths[row] and (inertia := sections[member.section].value("I"))
        ]
        return [multiple * max(stiffnesses) for multiple in multiples] if stiffnesses else []


def parameters(frame: Frame, nodes: Collection[str] = (), members: Collection[str] = ()) -> list[Parameter]:
    """Those of these joints and members, the likeliest first; with neither, those of the whole frame."""
    if not (nodes or members):
        every = frame.member_index
        return [*list(_springs(frame))[:_MOST_OFFERED], *_haunches(frame, every), *_sections(frame, every)]
    found = [*_haunches(frame, members), *_sections(frame, members)]
    for side, key in enumerate(("start", "end")):
        if owners := tuple(m.id for m in frame.members if m.id in members and m.slips[side] != "fixed"):
            found.append(Parameter("slip", key, owners))
    for kind, key, kinds in _OF_MEMBERS:
        if owners := tuple(m.id for m in frame.members if m.id in members and m.kind in kinds):
            found.append(Parameter(kind, key, owners))
    if owners := tuple(node.id for node in frame.nodes if node.id in nodes):
        if len(owners) == 2 and (pair := Parameter("pair", "distance", owners)).value(frame):
            found.append(pair)
        places = (Parameter("joint", key, owners) for key in "xy")
        found += [place for place in places if place.value(frame) is not None]
        found += [Parameter("support", key, owners) for key in ("x", "y", "rz")]

    def is_spring(each: Parameter) -> bool:
        return each.logarithmic and each.kind != "section" and each.value(frame) not in (0, inf)

    return sorted(found, key=is_spring, reverse=True)


def _springs(frame: Frame) -> Iterator[Parameter]:
    for support in frame.supports:
        for key in ("x", "y", "rz"):
            if not isinstance(getattr(support, key), str):
                yield Parameter("support", key, (support.node,))
    for member in frame.members:
        if member.kind == "spring":
            yield Parameter("member", "k", (member.id,))
        if member.kind == "beam" and member.foundation:
            yield Parameter("member", "foundation", (member.id,))
        for key, end in zip(("start", "end"), member.ends, strict=True):
            if member.kind in ("beam", "rigid") and not isinstance(end, str):
                yield Parameter("end", key, (member.id,))
        for key, slip in zip(("start", "end"), member.slips, strict=True):
            if not isinstance(slip, str):
                yield Parameter("slip", key, (member.id,))


def _haunches(frame: Frame, members: Collection[str]) -> list[Parameter]:
    owners = tuple(m.id for m in frame.members if m.id in members and any(m.haunches))
    return [Parameter("haunch", key, owners) for key in ("length", "h") if owners]


def _sections(frame: Frame, members: Collection[str]) -> Iterator[Parameter]:
    """Not those of tapers and haunches, whose properties follow from their dimensions."""
    varying = [m for m in frame.members if m.section_end or any(m.haunches)]
    tapered = {name for m in varying for name in (m.section, m.section_end)}
    chosen = [m for m in frame.members if m.id in members and m.kind in ("beam", "bar", "tie")]
    used, bent = {m.section for m in chosen} - tapered, {m.section for m in chosen if m.kind == "beam"}
    for section in frame.sections:
        acting = {"I": section.id in bent, "A": True, "As": section.id in bent and frame.shear_deformation}
        for key in ("I", "A", "As"):
            if section.id in used and acting[key] and section.value(key):
                yield Parameter("section", key, (section.id,))
