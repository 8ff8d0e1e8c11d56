"""Taking a part out of a frame as a frame of its own, and putting such parts into another."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import floor
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from ....errors import listed
from ...conversion import convert_frame
from ...frame import Frame, Node, map_attached
from ...loads import Load, SelfWeight, Settlement
from ...member import Library
from ..geometry import check_member_limit, joints_of
from ..ids import fresh_ids, unique_id
from ..library import add_item, items
from ..restraints import bracing_note, bracing_of
from ..topology.joining import join_members

_SAME_PLACE = 1e-9  # of the largest coordinate


class EditResult(NamedTuple):
    """An edited frame, what the edit made or moved, and what the user should be told about it."""

    frame: Frame
    nodes: frozenset[str] = frozenset()
    members: frozenset[str] = frozenset()
    notes: tuple[str, ...] = ()


class JointLocator:
    """Finds the joint that lies at a point, but for round-off."""

    def __init__(self, frames: Iterable[Frame]) -> None:
        self._cell = _SAME_PLACE * (max(np.abs(frame.coordinates).max(initial=0) for frame in frames) or 1.0)
        self._joints: dict[tuple[int, int], str] = {}

    def add(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            self._joints.setdefault((round(node.x / self._cell), round(node.y / self._cell)), node.id)

    def find(self, node: Node) -> str | None:
        i, j = floor(node.x / self._cell), floor(node.y / self._cell)
        return next(filter(None, map(self._joints.get, product((i, i + 1), (j, j + 1)))), None)


def extract(frame: Frame, nodes: Iterable[str], members: Iterable[str]) -> Frame:
    """These members and joints, with their sections, materials, supports, loads and restraints."""
    names = set(members)
    joints = joints_of(frame, nodes, names)
    chosen = tuple(member for member in frame.members if member.id in names)
    sections = {name for member in chosen for name in member.references("section")}
    materials = {name for member in chosen for name in member.references("material")}
    return replace(
        map_attached(frame, lambda q: [q] if q.on == "frame" or q.acts_on(joints, names) else []),
        title="",
        materials=tuple(item for item in frame.materials if item.id in materials),
        sections=tuple(item for item in frame.sections if item.id in sections),
        nodes=tuple(node for node in frame.nodes if node.id in joints),
        members=chosen,
        supports=tuple(support for support in frame.supports if support.node in joints),
    )


def adopt_library(frame: Frame, part: Frame) -> tuple[Frame, dict[Library, dict[str, str]], list[str]]:
    """The frame with the part's sections and materials, their names in it, and notes on those renamed."""
    names: dict[Library, dict[str, str]] = {"section": {}, "material": {}}
    notes = []
    for noun, known in names.items():
        for name, item in items(part, noun).items():
            frame, known[name] = add_item(frame, item, reuse=True)
            if known[name] != name:
                notes.append(f"This model has another {noun} '{name}', so the new one is '{known[name]}'.")
    return frame, names, notes


def insert(frame: Frame, parts: Sequence[Frame]) -> EditResult:
    """Add copies of one part, each where it lies, joined to whatever they touch.

    A joint or member that is there already is not repeated, and keeps its own support, loads and restraints.
    """
    check_member_limit(len(frame.members) + sum(len(part.members) for part in parts))
    parts = [convert_frame(part, frame.units) for part in parts]
    frame, library, notes = adopt_library(frame, parts[0])
    if not (
        frame.nodes or frame.combinations or frame.load_cases[1:] or any(c.loads for c in frame.load_cases)
    ):
        frame = _with_cases_of(frame, parts[0])
    if not frame.nodes and bracing_of(frame) == "not stated":
        frame = replace(frame, restraints=None if parts[0].restraints is None else ())
        frame = replace(frame, in_plane_only=parts[0].in_plane_only)
    assembly = _Assembly(frame, JointLocator([frame, *parts]), library)
    for part in parts:
        assembly.add(part)
    added = [member.id for member in assembly.members[len(frame.members) :]]
    joined = join_members(assembly.frame(), added, crossings=False)
    members = pieces_of(joined, added, frame)
    lone = {node.id for node in assembly.nodes[len(frame.nodes) :] if node.id in joined.node_index}
    notes += assembly.notes()
    notes += filter(None, [bracing_note(frame, joined)])
    weighed = _weighed_cases(frame)
    if names := [name for name in _weighed_cases(parts[0]) if name not in weighed]:
        notes.append(f"Self weight in {listed(names)} was left out, as it would act on the whole model.")
    return EditResult(joined, frozenset(joints_of(joined, lone, members)), members, tuple(notes))


def pieces_of(frame: Frame, members: Iterable[str], before: Frame) -> frozenset[str]:
    """What these members have become, now that joining may have split them."""
    whole = set(members)
    return frozenset(
        name
        for name in frame.member_index
        if name in whole or (name not in before.member_index and name.rpartition(".")[0] in whole)
    )


def _with_cases_of(frame: Frame, part: Frame) -> Frame:
    """An empty model takes over the part's cases and combinations, so that it gives the same answers."""
    if not any(case.loads for case in part.load_cases):
        return frame
    cases = {c.id: replace(c, loads=tuple(q for q in c.loads if q.on == "frame")) for c in part.load_cases}
    return replace(
        frame,
        load_cases=tuple(cases.values()),
        combinations=part.combinations,
        mass={name: factor for name, factor in (frame.mass | part.mass).items() if name in cases},
        shear_deformation=frame.shear_deformation or part.shear_deformation,
    )


def _weighed_cases(frame: Frame) -> list[str]:
    return [case.id for case in frame.load_cases if SelfWeight() in case.loads]


class _Assembly:
    """A frame to which parts are being added."""

    def __init__(self, frame: Frame, places: JointLocator, library: dict[Library, dict[str, str]]) -> None:
        self._frame, self._places, self._library = frame, places, library
        self.nodes, self.members = list(frame.nodes), list(frame.members)
        self._node_ids = fresh_ids("N", frame.node_index)
        self._member_ids = fresh_ids("M", frame.member_index)
        self._pairs = {frozenset(member.nodes) for member in frame.members}
        self._supports = {support.node: support for support in frame.supports}
        self._cases = {case.id: list(case.loads) for case in frame.load_cases}
        self._kinds = {case.id: case for case in frame.load_cases}
        self._mass = dict(frame.mass)
        self._loaded = {
            (case.id, q.node, type(q)) for case in frame.load_cases for q in case.loads if q.on == "joint"
        }
        self._restraints = list(frame.restraints or ())
        self._held = {each.node for each in self._restraints if each.on == "joint"}
        self._overlaps = False
        places.add(frame.nodes)

    def add(self, part: Frame) -> None:
        joints = self._add_joints(part)
        members = self._add_members(part, joints)
        self._add_restraints(part, joints, members)
        unlike = set()  # where another support stays, which the copy's settlements would not suit
        for support in part.supports:
            placed = replace(support, node=joints[support.node])
            if self._supports.setdefault(placed.node, placed) != placed:
                unlike.add(support.node)
        for case in part.load_cases:
            loads: list[Load] = []
            for load in case.loads:
                if load.on == "joint" and (
                    (case.id, joints[load.node], type(load)) in self._loaded
                    or (type(load) is Settlement and load.node in unlike)
                ):
                    self._overlaps = True
                elif load.acts_on(joints, members):
                    loads.append(load.renamed(joints, members))
            if loads:
                self._loaded |= {(case.id, load.node, type(load)) for load in loads if load.on == "joint"}
                if case.id in part.mass and case.id not in self._cases:
                    self._mass[case.id] = part.mass[case.id]
                self._cases.setdefault(case.id, []).extend(loads)
                self._kinds.setdefault(case.id, case)

    def _add_restraints(self, part: Frame, joints: dict[str, str], members: dict[str, str]) -> None:
        """A joint that has a restraint or a support already stays held as it is."""
        new = [
            each.renamed(joints, members) for each in part.restraints or () if each.acts_on(joints, members)
        ]
        kept = [q for q in new if not (q.acts_on(self._held, ()) or q.acts_on(self._supports, ()))]
        self._overlaps |= len(kept) < len(new)
        self._held.update(each.node for each in kept if each.on == "joint")
        self._restraints += kept

    def _add_joints(self, part: Frame) -> dict[str, str]:
        names, new = {}, []
        for node in part.nodes:
            if (name := self._places.find(node)) is None:
                new.append(Node(name := next(self._node_ids), node.x, node.y))
            names[node.id] = name
        self._places.add(new)
        self.nodes += new
        return names

    def _add_members(self, part: Frame, joints: dict[str, str]) -> dict[str, str]:
        names, first = {}, len(self.members)
        for member in part.members:
            ends = joints[member.nodes[0]], joints[member.nodes[1]]
            if frozenset(ends) in self._pairs or ends[0] == ends[1]:
                self._overlaps = True
                continue
            names[member.id] = next(self._member_ids)
            self.members.append(replace(member.redirected(self._library), id=names[member.id], nodes=ends))
        self._pairs.update(frozenset(member.nodes) for member in self.members[first:])
        return names

    def _case_name(self, name: str) -> str:
        """A new case may not take a combination's name."""
        combinations = {item.id for item in self._frame.combinations}
        clashes = name in combinations and all(case.id != name for case in self._frame.load_cases)
        return unique_id(name, combinations | self._cases.keys()) if clashes else name

    def frame(self) -> Frame:
        return replace(
            self._frame,
            nodes=tuple(self.nodes),
            members=tuple(self.members),
            supports=tuple(self._supports.values()),
            restraints=tuple(self._restraints) or self._frame.restraints,
            load_cases=tuple(
                replace(self._kinds[name], id=self._case_name(name), loads=tuple(loads))
                for name, loads in self._cases.items()
            ),
            mass={self._case_name(name): factor for name, factor in self._mass.items()},
        )

    def notes(self) -> Iterable[str]:
        if self._overlaps:
            yield "Where a copy falls on a member or a loaded joint, that stays as it is: nothing is doubled."
        if new := list(self._cases)[len(self._frame.load_cases) :]:
            names = listed([self._case_name(name) for name in new])
            yield f"Loads came in new cases, which are in no combination yet: {names}."
