"""Tapers and haunches. A taper needs dimensions, so a rolled I section is exchanged for its plates."""

from collections.abc import Collection

from msgspec.structs import replace

from ...errors import ModelError
from ...sections.section import Section
from ...sections.shapes import Circle, Tube
from ..frame import Frame
from ..member import Member
from .library import add_item, items, rolled_plates
from .properties import check_tapers


def set_section(frame: Frame, members: Collection[str], key: str, name: str | None) -> Frame:
    """Set `section` or `section_end`. On a taper, a rolled I section is exchanged for its three plates."""
    changed = [
        replace(member, **{key: name}) if member.id in members and member.has(key) else member
        for member in frame.members
    ]
    tapered = [index for index, member in enumerate(changed) if member.id in members and member.section_end]
    shaped: dict[str | None, str] = {}
    for index in tapered:
        member = changed[index]
        for end in (member.section, member.section_end):
            if end not in shaped:
                frame, shaped[end] = _with_dimensions(frame, end or "", member)
        changed[index] = replace(
            member, section=shaped[member.section], section_end=shaped[member.section_end]
        )
    frame = replace(frame, members=tuple(changed))
    check_tapers(frame, members)
    return frame


def add_haunch(frame: Frame, members: Collection[str], side: int) -> Frame:
    """Taper beams to a new section, twice as deep as their other end, at the start (`side` 0) or end (1)."""
    changed = list(frame.members)
    pairs: dict[str | None, tuple[str, str]] = {}
    for index, member in enumerate(changed):
        if member.id not in members or member.kind != "beam":
            continue
        kept = member.section if side else member.section_end or member.section
        if kept not in pairs:
            frame, shallow = _with_dimensions(frame, kept or "", member)
            shape = items(frame, "section")[shallow].shape
            deeper = replace(shape, **{"d" if isinstance(shape, Circle | Tube) else "h": 2 * shape.depth()})
            frame, deep = add_item(frame, Section(f"{shallow.removesuffix(' plates')} haunch", shape=deeper))
            pairs[kept] = (shallow, deep) if side else (deep, shallow)
        changed[index] = replace(member, section=pairs[kept][0], section_end=pairs[kept][1])
    return replace(frame, members=tuple(changed))


def _with_dimensions(frame: Frame, name: str, member: Member) -> tuple[Frame, str]:
    """This section if its shape defines it, else one made of its plates. Other members keep the old one."""
    section: Section = items(frame, "section")[name]
    if section.defining_shape:
        return frame, name
    if plates := rolled_plates(section, frame.units):
        return add_item(frame, Section(f"{name} plates", As=section.As, shape=plates), reuse=True)
    raise ModelError(
        f"Member '{member.id}' cannot taper: section '{name}' has no dimensions to vary. Use a section given "
        "by dimensions, or a catalogue I section on its strong axis.",
        members=[member.id],
    )
