"""A member's numbers, looked up once for all the members that are alike. Refuses what is unfinished."""

from math import inf, nan
from typing import NamedTuple, TypeVar

from msgspec.structs import astuple

from ..errors import ModelError
from ..model.frame import Frame, Material, Member, Restraint, Section
from ..model.member import End
from ..sections.shapes import Box, Circle, IShape, Rectangle, Tube

KINDS = ("beam", "rigid", "bar", "tie", "spring")
SHAPES = (Rectangle, Circle, Tube, Box, IShape)
_WORDS = {"continuous": inf, "fixed": inf, "pinned": 0.0, "free": 0.0}

T = TypeVar("T")


class MemberType(NamedTuple):
    """NaN stands for a number that the member does not have."""

    kind: int
    hinge_start: float
    hinge_end: float
    foundation: float
    k: float = nan
    E: float = nan
    A: float = nan
    I: float = nan
    W: float = nan
    unit_weight: float = 0.0
    fy: float = nan
    shear_start: float = inf  # G As
    shear_end: float = inf
    taper: int = -1  # the position in SHAPES
    dimensions: tuple[float, ...] = (1.0,) * 8  # of a taper: four at the start, four at the end


def stiffness_of(value: End | Restraint) -> float:
    return _WORDS[value] if isinstance(value, str) else value


class Lookup:
    def __init__(self, frame: Frame) -> None:
        self._sections = {section.id: section for section in frame.sections}
        self._materials = {material.id: material for material in frame.materials}
        self._shear = frame.shear_deformation

    def member_type(self, member: Member) -> MemberType:
        _refuse_misplaced_keys(member)
        start, end = map(stiffness_of, member.ends) if member.kind in ("beam", "rigid") else (0.0, 0.0)
        found = MemberType(KINDS.index(member.kind), start, end, member.foundation)
        if member.kind == "rigid":
            return found
        if member.kind == "spring":
            return found._replace(k=_needed(member.k, member, "is a spring with no stiffness k"))
        section = _needed(self._sections.get(member.section or ""), member, "has no section yet")
        material = _needed(self._materials.get(member.material or ""), member, "has no material yet")
        last = self._sections.get(member.section_end or "", section)
        found = found._replace(
            E=material.E,
            A=_needed(section.value("A"), member, f"has section '{section.id}', which has no area A"),
            I=section.value("I") or nan,
            W=section.value("W") or nan,
            unit_weight=material.unit_weight or 0.0,
            fy=material.fy or nan,
        )
        if member.section_end is not None:
            found = _tapered(found, member, section, last)
        if member.kind != "beam":
            return found
        _needed(section.value("I"), member, f"is a beam, but its section '{section.id}' has no I")
        return _with_shear(found, member, section, last, material) if self._shear else found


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


def _tapered(found: MemberType, member: Member, first: Section, last: Section) -> MemberType:
    if first.shape is None or last.shape is None or type(first.shape) is not type(last.shape):
        raise _refusal(
            member, f"is tapered, so sections '{first.id}' and '{last.id}' need shapes of one type"
        )
    sizes = [(*astuple(shape), 1.0, 1.0, 1.0)[:4] for shape in (first.shape, last.shape)]
    return found._replace(
        A=min(first.shape.area(), last.shape.area()),
        I=min(first.shape.inertia(), last.shape.inertia()),
        W=2 * first.shape.inertia() / first.shape.depth(),
        taper=SHAPES.index(type(first.shape)) if first.shape != last.shape else -1,
        dimensions=(*sizes[0], *sizes[1]),
    )


def _with_shear(
    found: MemberType, member: Member, first: Section, last: Section, material: Material
) -> MemberType:
    written = first.As or last.As
    if written is None:
        return found
    G = _needed(material.G, member, f"deforms in shear, but its material '{material.id}' has no G")
    return found._replace(shear_start=G * (first.As or written), shear_end=G * (last.As or written))
