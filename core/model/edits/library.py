"""Edits of the frame's materials and sections."""

from typing import Any, Literal

from msgspec.structs import replace

from ...errors import ModelError
from ...sections.catalogue import BUILT_IN, built_in
from ...sections.profiles import TABLE_UNITS
from ...sections.shapes import Box, Circle, IShape, Rectangle, Shape, Tube
from ...units.quantities import Quantity, is_us
from ..conversion import QUANTITIES, convert
from ..frame import Frame, Material, Member, Section, Units
from ..validate import validate
from .ids import unique_id
from .properties import check_name, check_tapers, members_named

Noun = Literal["material", "section"]
_REFERENCES = {"material": ("material",), "section": ("section", "section_end")}
# Sizes to start from, in millimetres and in inches.
_FIRST_DIMENSIONS = {
    Rectangle: ((200, 400), (8, 16)),
    Circle: ((50,), (2,)),
    Tube: ((150, 6), (6, 0.25)),
    Box: ((200, 100, 6), (8, 4, 0.25)),
    IShape: ((400, 200, 8, 12), (16, 8, 0.375, 0.5)),
}


def items(frame: Frame, noun: Noun) -> dict[str, Any]:
    return {item.id: item for item in getattr(frame, f"{noun}s")}


def users(frame: Frame, noun: Noun, name: str) -> list[str]:
    """The members that refer to this material or section."""
    if noun == "material":
        return [member.id for member in frame.members if member.material == name]
    return [member.id for member in frame.members if name in (member.section, member.section_end)]


def add_item(frame: Frame, item: Material | Section, *, reuse: bool = False) -> tuple[Frame, str]:
    """The new frame and the item's id in it. With `reuse`, an item that is already there is not repeated."""
    noun: Noun = "material" if isinstance(item, Material) else "section"
    present = items(frame, noun)
    if reuse:
        for name, other in present.items():
            if (name == item.id or name.startswith(f"{item.id} (")) and same_figures(item, other):
                return frame, name
    name = unique_id(item.id, present)
    return replace(frame, **{f"{noun}s": (*present.values(), replace(item, id=name))}), name


def same_figures(one: Material | Section, other: Material | Section) -> bool:
    """Equal but for the name and for round-off from a change of units."""
    pairs = [(getattr(one, key), getattr(other, key)) for key in QUANTITIES[type(one)]]
    close = all(a == b or (a and b and abs(a / b - 1) < 1e-12) for a, b in pairs)
    return close and getattr(one, "shape", None) == getattr(other, "shape", None)


def change_item(frame: Frame, noun: Noun, name: str, **changes: Any) -> Frame:
    present = items(frame, noun)
    present[name] = replace(present[name], **changes)
    changed = replace(frame, **{f"{noun}s": tuple(present.values())})
    if "shape" in changes:
        if changes["shape"] and (fault := changes["shape"].fault()):
            raise ModelError(f"Section '{name}': {fault}.")
        check_tapers(changed, set(users(frame, noun, name)))
    return changed


def rename_item(frame: Frame, noun: Noun, old: str, new: str) -> Frame:
    check_name(new, noun, items(frame, noun).keys() - {old})
    return _redirect(change_item(frame, noun, old, id=new), noun, old, new)


def remove_item(frame: Frame, noun: Noun, name: str, replacement: str | None = None) -> Frame:
    """Refused while members use it, unless they are given a `replacement`."""
    kept = {key: item for key, item in items(frame, noun).items() if key != name}
    if members := users(frame, noun, name):
        if replacement not in kept:
            raise ModelError(f"The {noun} '{name}' is used by {members_named(members)}.", members=members)
        frame = _redirect(frame, noun, name, replacement)
        if noun == "section":
            check_tapers(frame, set(members))
    return replace(frame, **{f"{noun}s": tuple(kept.values())})


def first_shape(kind: type[Shape], units: Units) -> Shape:
    given = Units("in" if is_us(units) else "mm", units.force)
    sizes = _FIRST_DIMENSIONS[kind][is_us(units)]
    return kind(*(convert(float(size), Quantity.DIMENSION, given, units) for size in sizes))


def rolled_plates(section: Section, units: Units) -> IShape | None:
    """The web and flanges of the catalogue I section that has this A and I. A name alone proves nothing."""
    if not (section.A and section.I):
        return None
    area = convert(section.A, Quantity.AREA, units, TABLE_UNITS)
    inertia = convert(section.I, Quantity.INERTIA, units, TABLE_UNITS)
    for profile in (profile for title in BUILT_IN for profile in built_in(title).profiles):
        if profile.shape == "I" and max(abs(area / profile.A - 1), abs(inertia / profile.Iy - 1)) < 1e-6:
            sizes = (profile.h, profile.b, profile.tw, profile.tf)
            return IShape(*(convert(size or 0.0, Quantity.DIMENSION, TABLE_UNITS, units) for size in sizes))
    return None


def set_shape_type(frame: Frame, name: str, kind: type[Shape] | None) -> Frame:
    """A new shape replaces the written values, which would override it. Without one, its values are kept."""
    section: Section = items(frame, "section")[name]
    if kind is None:
        values = {key: section.value(key) for key in QUANTITIES[Section]}  # pyright: ignore[reportArgumentType]
        changed = change_item(frame, "section", name, shape=None, **values)
        validate(changed)  # powers of a dimension can leave the range that a file holds
        return changed
    if isinstance(section.shape, kind):
        return frame
    shape = (kind is IShape and rolled_plates(section, frame.units)) or first_shape(kind, frame.units)
    return change_item(frame, "section", name, shape=shape, **dict.fromkeys(QUANTITIES[Section]))


def _redirect(frame: Frame, noun: Noun, old: str, new: str | None) -> Frame:
    def follow(member: Member) -> Member:
        changes = {key: new for key in _REFERENCES[noun] if getattr(member, key) == old}
        return replace(member, **changes) if changes else member

    return replace(frame, members=tuple(map(follow, frame.members)))
