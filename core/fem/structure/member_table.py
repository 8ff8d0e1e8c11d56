"""Each member's section and material, looked up once for all that are alike. Refuses what is unfinished."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from math import inf
from typing import Any, TypeVar

import numpy as np

from ...errors import ModelError
from ...model.frame import Frame, Restraint
from ...model.member import End, Member, Slip
from ...sections.material import Material
from ...sections.section import Section
from ...sections.shapes import Shape, family

_WORDS = {"continuous": inf, "fixed": inf, "pinned": 0.0, "free": 0.0}

T = TypeVar("T")


def stiffness_of(value: End | Restraint | Slip) -> float:
    return _WORDS[value] if isinstance(value, str) else value


def _properties(members: Sequence[Member]) -> list[list[Any]]:
    """Every field but the id and the joints. Spelt out, they are read three times as fast as by name."""
    return [
        [m.kind for m in members],
        [m.section for m in members],
        [m.material for m in members],
        [m.ends for m in members],
        [
            (m.k, m.section_end, m.foundation, m.lateral_restraints, m.offsets, m.haunches, m.slips)
            for m in members
        ],
    ]


def _all_equal(values: list[Any]) -> bool:
    try:
        return values.count(values[0]) == len(values)
    except ValueError:  # a script has given an array
        return False


@dataclass(frozen=True)
class MemberType:
    """The members that differ only in id and joints. Rigid members and springs have no section."""

    member: Member
    material: Material | None = None
    sections: tuple[Section, ...] = ()  # at its start and its end; those of a taper are their shapes alone
    shear_rigidity: tuple[float, float] = (inf, inf)  # G As at its start and its end

    @property
    def tapered(self) -> bool:
        return bool(self.sections) and self.sections[0].shape != self.sections[1].shape

    @property
    def varies(self) -> bool:
        return self.tapered or any(self.member.haunches)

    @property
    def shapes(self) -> list[Shape]:
        return [section.shape for section in self.sections if section.shape]


class MemberTable:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._sections = {section.id: section for section in frame.sections}
        self._materials = {material.id: material for material in frame.materials}
        # Most properties are the same throughout, and comparing costs far less than hashing.
        columns = _properties(frame.members)
        columns = [each for each in columns if not _all_equal(each)] or columns[:1]
        seen: dict[object, int] = {}
        try:
            alike = np.fromiter(map(seen.setdefault, zip(*columns, strict=True), count()), int)
        except TypeError:  # a script has given a list for a tuple
            seen = {}
            alike = np.fromiter(map(seen.setdefault, map(repr, zip(*columns, strict=True)), count()), int)
        self.types = [self._look_up(frame.members[index]) for index in seen.values()]
        self.row = np.searchsorted(list(seen.values()), alike)  # (members,): the position in `types`

    def column(self, value: Callable[[MemberType], Any], kind: type = float) -> np.ndarray:
        """(members, ...). As a float, None is NaN."""
        return np.array([value(each) for each in self.types], kind).take(self.row, 0)

    def _look_up(self, member: Member) -> MemberType:
        _refuse_misplaced_keys(member)
        if member.kind == "spring":
            _needed(member.k, member, "is a spring with no stiffness k")
        if member.kind in ("rigid", "spring"):
            return MemberType(member)
        first = _needed(self._sections.get(member.section or ""), member, "has no section yet")
        material = _needed(self._materials.get(member.material or ""), member, "has no material yet")
        _needed(first.value("A"), member, f"has section '{first.id}', which has no area A")
        sections = first, last = first, self._sections.get(member.section_end or "", first)
        if member.section_end is not None:
            if first.shape is None or last.shape is None or family(first.shape) != family(last.shape):
                cause = f"is tapered, so sections '{first.id}' and '{last.id}' need shapes of one type"
                cause += ", the same way round" * (
                    first.shape is not None and type(first.shape) is type(last.shape)
                )
                raise _refusal(member, cause)
            sections = tuple(Section(each.id, shape=each.shape) for each in sections)
        if member.kind == "beam":
            _needed(first.value("I"), member, f"is a beam, but its section '{first.id}' has no I")
            if self._frame.shear_deformation and (area := first.As or last.As):
                G = _needed(
                    material.G, member, f"deforms in shear, but its material '{material.id}' has no G"
                )
                return MemberType(member, material, sections, (G * (first.As or area), G * (last.As or area)))
        return MemberType(member, material, sections)


def _refusal(member: Member, cause: str) -> ModelError:
    return ModelError(f"Member '{member.id}' {cause}.", members=[member.id])


def _needed(value: T | None, member: Member, cause: str) -> T:
    if value is None:
        raise _refusal(member, cause)
    return value


def _refuse_misplaced_keys(member: Member) -> None:
    if member.k is not None and member.kind != "spring":
        raise _refusal(member, f"is a {member.kind} member, and only a spring takes the key 'k'")
    if member.kind not in ("beam", "rigid") and any(0 < stiffness_of(end) < inf for end in member.ends):
        raise _refusal(
            member, f"is a {member.kind}, which carries no moment, so 'ends' cannot be a stiffness"
        )
    if member.kind == "tie" and member.foundation:
        raise _refusal(member, "is a tie, which cannot rest on a 'foundation'")
    if not any(map(stiffness_of, member.slips)):
        raise _refusal(
            member, "is free to slip at both ends, so it is a mechanism: nothing holds it along its axis"
        )
