"""Holding the volume of material constant while joints move."""

from collections.abc import Collection
from math import sqrt

import numpy as np
from msgspec.structs import asdict, replace

from ....errors import ModelError
from ....fem.structure.structure import Structure
from ....model.edits.library import items, rename_item
from ....model.frame import Frame
from ....model.member import SECTION_KINDS, Member
from ....sections.section import Section
from ....units.quantities import without_noise

# The power of length in each property.
_POWERS = {"A": 2, "As": 2, "W": 3, "Wpl": 3, "I": 4, "Iz": 4, "J": 4, "Cw": 6, "ys": 1, "zs": 1, "beta": 1}
_SCALED = " scaled"


def sections_at(frame: Frame, joints: Collection[str]) -> list[str]:
    """Those of the members that meet these joints, and any that a taper ties to them."""
    solid = [member for member in frame.members if member.kind in SECTION_KINDS]
    names = {member.section for member in solid if not set(member.nodes).isdisjoint(joints)}
    tapers = [{member.section, member.section_end} for member in solid if member.section_end]
    while joined := [pair for pair in tapers if pair & names and pair - names]:
        names.update(*joined)
    return [section.id for section in frame.sections if section.id in names]


def area_ratio(before: Frame, after: Frame, names: Collection[str]) -> float:
    """What the areas of these sections must be multiplied by, for `after` to have the volume of `before`."""
    if not names:
        raise ModelError("Only springs and rigid members meet these joints, and they have no volume to hold.")
    return _volume(before, names) / _volume(after, names)


def with_areas_scaled(frame: Frame, names: Collection[str], ratio: float) -> Frame:
    """Each section keeps its proportions, haunches included, so that I goes as the square of A."""
    if abs(ratio - 1) < 1e-9:
        return frame
    size = sqrt(ratio)

    def haunched(member: Member) -> Member:
        if member.section not in names or not any(member.haunches):
            return member
        return replace(member, haunches=tuple(h and replace(h, h=h.h * size) for h in member.haunches))

    sections = tuple(_scaled(each, size) if each.id in names else each for each in frame.sections)
    frame = replace(frame, sections=sections, members=tuple(map(haunched, frame.members)))
    for section in sections:  # it must not pass for the catalogue's any more
        if section.id in names and section.is_tabulated and not section.id.endswith(_SCALED):
            name = section.id + _SCALED
            while name in items(frame, "section"):
                name += _SCALED
            frame = rename_item(frame, "section", section.id, name)
    return frame


def _scaled(section: Section, size: float) -> Section:
    shape = section.shape
    if shape:
        lengths = {key: value for key, value in asdict(shape).items() if isinstance(value, int | float)}
        shape = replace(shape, **{key: without_noise(value * size) for key, value in lengths.items()})
    written = {key: value for key in _POWERS if (value := getattr(section, key))}
    scaled = {key: without_noise(value * size ** _POWERS[key]) for key, value in written.items()}
    return replace(section, shape=shape, **scaled)


def _volume(frame: Frame, names: Collection[str]) -> float:
    structure = Structure(frame)
    chosen = np.array([each.kind in SECTION_KINDS and each.section in names for each in frame.members])
    member, at, weight = structure.sections.segments.only(chosen).quadrature(3)
    return float(structure.area(member, at) @ (weight * structure.length[member]))
