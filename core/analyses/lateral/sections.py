"""What each member resists with out of the plane, or why it cannot be checked."""

from math import nan
from typing import NamedTuple

import numpy as np

from ...fem.member_table import SHAPES
from ...fem.structure import Structure
from ...model.frame import Material, Member, Section
from ...sections.shapes import IShape, Rectangle


class Rigidities(NamedTuple):
    bending: np.ndarray  # E Iz
    torsion: np.ndarray  # G J
    warping: np.ndarray  # E Cw
    polar: np.ndarray  # (I + Iz) / A
    flare: np.ndarray  # L hs′/hs, with hs the distance between the flanges of a tapered I section; else 0


class _Found(NamedTuple):
    reason: str = ""
    numbers: tuple[float, ...] = (nan,) * 4  # Iz, J, Cw and G
    shape: int = -1  # of a taper, the position in SHAPES
    twists: bool = False


class Sections:
    """Arrays are (members,). `reasons` is empty where a member can be checked."""

    def __init__(self, structure: Structure) -> None:
        self.structure, frame = structure, structure.frame
        sections = {section.id: section for section in frame.sections}
        materials = {material.id: material for material in frame.materials}
        seen: dict[tuple, _Found] = {}
        found: list[_Found] = []
        for m in frame.members:
            if (key := (m.kind, m.section, m.material, m.section_end)) not in seen:
                seen[key] = _look_up(m, sections.get(m.section or ""), materials.get(m.material or ""))
            found.append(seen[key])
        self.reasons = [item.reason for item in found]
        self.checkable = np.array([not reason for reason in self.reasons]) & ~structure.tie
        self.twists = np.array([item.twists for item in found])  # false for a bar with Iz alone
        self._numbers = np.array([item.numbers for item in found]).T
        self._shape = np.array([item.shape for item in found])

    def at(self, member: np.ndarray, at: np.ndarray) -> Rigidities:
        """`member` and `at` have one shape."""
        structure = self.structure
        Iz, J, Cw, G = self._numbers[:, member]
        flare = np.zeros(at.shape)
        for code in np.unique(self._shape[self._shape >= 0]):
            here, kind = self._shape[member] == code, SHAPES[code]
            sizes = structure.dimensions(member[here], at[here])[: len(kind.__struct_fields__)]
            shape = kind(*sizes)
            Iz[here], Cw[here] = shape.lateral_inertia(), shape.warping()
            J[here] = _rectangle_torsion(sizes) if kind is Rectangle else shape.torsion()
            if kind is IShape:
                first, last = (structure.dimensions(member[here], np.array(end)) for end in (0.0, 1.0))
                flare[here] = (_flange_distance(last) - _flange_distance(first)) / _flange_distance(sizes)
        E, twists = structure.E[member], self.twists[member]
        polar = (structure.bending(member, at) / E + Iz) / structure.area(member, at)
        # Without a polar radius no load acts on a bar's twist, so any stiffness serves for it.
        return Rigidities(
            E * Iz,
            np.where(twists, G * J, E * Iz),
            np.where(twists, E * Cw, 0.0),
            np.where(twists, polar, 0.0),
            flare,
        )


def _flange_distance(sizes: np.ndarray) -> np.ndarray:
    h, _, _, tf = sizes
    return h - tf


def _rectangle_torsion(sizes: np.ndarray) -> np.ndarray:
    """The one shape formula that does not take arrays."""
    distinct, inverse = np.unique(sizes.T, axis=0, return_inverse=True)
    return np.array([Rectangle(b, h).torsion() for b, h in distinct.tolist()])[inverse.ravel()]


def _look_up(member: Member, section: Section | None, material: Material | None) -> _Found:
    if member.kind == "tie":
        return _Found()
    if member.kind in ("rigid", "spring") or section is None or material is None:
        return _Found(f"A {'spring' if member.kind == 'spring' else 'rigid member'} has no section.")
    name, shape = section.id, -1
    if member.section_end is not None and section.shape:
        section, shape = Section(name, shape=section.shape), SHAPES.index(type(section.shape))
    values = {key: section.value(key) for key in ("I", "Iz", "J", "Cw")}
    missing = [key for key, value in values.items() if value is None]
    reason = ""
    if missing:
        reason = f"Section '{name}' has no {' or '.join(missing)}."
        if missing == ["J", "Cw"]:
            reason += " Channels have neither, as they are not doubly symmetric."
    elif material.G is None:
        reason = f"Material '{material.id}' has no G."
    elif not (values["J"] or values["Cw"]):
        reason = f"Section '{name}' has no stiffness in twist: J and Cw are both zero."
    if reason and (member.kind != "bar" or "Iz" in missing):
        return _Found(reason if member.kind != "bar" else f"Section '{name}' has no Iz.")
    numbers = (values["Iz"], values["J"], values["Cw"], material.G)
    return _Found("", tuple(number or 0.0 for number in numbers), shape, not reason)
