"""The model, complete and in the units that engineers read, so that a checker can rebuild it."""

from collections.abc import Iterator
from math import hypot, inf, log10
from typing import assert_never, get_args

from msgspec.structs import replace

from ....core.fields import Field, fields_of
from ....core.model.edits.loading.imposed import LoadRules
from ....core.model.edits.restraints import BRACING, bracing_of, restraint_name
from ....core.model.frame import Frame, Node, Support, all_attached, chord_of, extent_of
from ....core.model.loads import (
    LineLoad,
    Load,
    LoadCase,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    is_following,
    of_type,
)
from ....core.model.member import MEMBER_FIELDS, Haunch, Member
from ....core.model.restraints import JointRestraint, LateralRestraint, LineRestraint, PointRestraint
from ....core.progress import Progress
from ....core.sections.material import Material
from ....core.sections.section import ASYMMETRY, PROPERTIES, Section, SectionProperty
from ....core.units.quantities import Quantity as Q
from ....core.units.quantities import format_number, shown_unit
from ....core.values import Value
from ...drawing.section_view import SectionView
from ..drawings import is_upright, load_drawing, model_drawing
from ..layout.blocks import Block, Heading, Paragraph, Table, in_rows
from .combinations import combinations

_DIGITS = 6
_LISTED_APART = ("section", "material", "ends", "offsets", "haunches", "slips")  # of a member
_DERIVED: dict[type[Load], tuple[str, Q]] = {
    PointLoad: ("from start", Q.LENGTH),
    LineLoad: ("from start", Q.LENGTH),
    Temperature: ("across depth", Q.TEMPERATURE),
}
_CAPTIONS: dict[type[Load], str] = {
    Temperature: "Temperature loads (a positive gradient warms the local +y face)",
    Prestress: "Prestress (tension with both ends held) and lack of fit (made too long)",
    Settlement: "Settlements (in the support's axes)",
}
_RESTRAINTS: dict[type[LateralRestraint], str] = {
    JointRestraint: "At joints",
    PointRestraint: "At points of members",
    LineRestraint: "Along members",
}


def drawings(frame: Frame, _progress: Progress, view: SectionView) -> Iterator[Block]:
    if not frame.nodes:
        yield Paragraph("The model has no joints.")
        return
    crosses = " A cross is a lateral restraint." * any(member.lateral_restraints for member in frame.members)
    caption = (
        f"Joints, members and supports. Dimensions in {frame.units.length}.{crosses} "
        "Labels that have no room are left out; the input tables are complete."
    )
    drawn = [model_drawing(frame, caption, view)]
    drawn += (load_drawing(frame, case.id, f"Load case '{case.id}', unfactored") for case in frame.load_cases)
    yield from in_rows(drawn, 2 if is_upright(frame) else 1)


def inputs(frame: Frame, _progress: Progress) -> Iterator[Block]:
    yield Paragraph(
        f"Numbers have {_DIGITS} significant digits; the attached project has them in full. "
        f"Shear deformation is {'on' if frame.shear_deformation else 'off'}. A dash: not given.",
        "muted",
    )
    yield from _library(_in_use(frame))
    yield Heading("Joints", 2)
    yield from _table(("Joint", *_titles(frame, Node)), _joints(frame), "<>>")
    yield from _members(frame)
    yield from _supports(frame)
    yield from _restraints(frame)
    for case in frame.load_cases:
        yield from _loads(frame, case)
    yield from combinations(frame)


def _joints(frame: Frame) -> list[tuple[str, ...]]:
    """A frame that lies far from the origin needs more digits to show its own size."""
    if not frame.nodes:
        return []
    digits = _DIGITS + int(log10(max(abs(frame.coordinates).max() / (extent_of(frame) or inf), 1)))
    return [(node.id, format_number(node.x, digits), format_number(node.y, digits)) for node in frame.nodes]


def _cell(value: object, scale: float = 1.0) -> str:
    if value is None:
        return "–"
    if isinstance(value, tuple | list):
        return " to ".join(_cell(each, scale) for each in value)
    return format_number(value * scale, _DIGITS) if isinstance(value, float | int) else str(value)


def _scale(frame: Frame, quantity: Q | None) -> float:
    return shown_unit(quantity or Q.NUMBER, frame.units)[1]


def _cells(frame: Frame, item: Value) -> Iterator[str]:
    fields = fields_of(type(item))
    return (_cell(getattr(item, key), _scale(frame, field.quantity)) for key, field in fields.items())


def _title(frame: Frame, name: str, quantity: Q | None) -> str:
    """The plain numbers of a model are fractions of a member's length."""
    return name if quantity is None else f"{name} ({shown_unit(quantity, frame.units)[0] or 'x/L'})"


def _titles(frame: Frame, kind: type[Value], *keys: str) -> list[str]:
    """Of these fields, or of all. Each is called by its key in the file."""
    fields = fields_of(kind)
    return [_title(frame, key.replace("_", " "), fields[key].quantity) for key in keys or fields]


def _align(kind: type[Value]) -> str:
    return "".join(">" if field.quantity else "<" for field in fields_of(kind).values())


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]], align: str) -> Iterator[Block]:
    yield Table(header, rows, align) if rows else Paragraph("None.")


def _in_use(frame: Frame) -> Frame:
    """Without the sections and materials that no member has. The attached project keeps them."""
    sections = {name for member in frame.members for name in member.references("section")}
    materials = {member.material for member in frame.members}
    return replace(
        frame,
        sections=tuple(item for item in frame.sections if item.id in sections),
        materials=tuple(item for item in frame.materials if item.id in materials),
    )


def _library(frame: Frame) -> Iterator[Block]:
    yield Heading("Materials", 2)
    fields = fields_of(Material)
    keys = [
        k for k in fields if k not in ("alpha", "hardening") or any(getattr(m, k) for m in frame.materials)
    ]
    rows = [
        (item.id, *(_cell(getattr(item, key), _scale(frame, fields[key].quantity)) for key in keys))
        for item in frame.materials
    ]
    yield from _table(("Material", *_titles(frame, Material, *keys)), rows, "<" + ">" * len(keys))
    yield Heading("Sections", 2)
    rows = [(item.id, *_properties(frame, item, PROPERTIES)) for item in frame.sections]
    yield from _table(("Section", *_titles(frame, Section, *PROPERTIES)), rows, "<" + ">" * len(PROPERTIES))
    yield from _further_properties(frame)
    if any(cell.endswith("*") for row in rows for cell in row[1:]) or not all(
        item.is_doubly_symmetric or not item.shape for item in frame.sections
    ):
        yield Paragraph("* Not given, but worked out from the shape.", "muted")
    shapes = [(item.id, _shape(frame, item.shape)) for item in frame.sections if item.shape]
    yield Table(("Section", _title(frame, "Shape", Q.DIMENSION)), shapes, "<<")


def _further_properties(frame: Frame) -> Iterator[Block]:
    """Only the columns that say something, for the sections that have something to say."""
    fields = fields_of(Section)
    lopsided = ASYMMETRY * (not all(item.is_doubly_symmetric for item in frame.sections))
    given = ("Wpl", "residual_stress", "process")
    keys = [key for key in given if any(getattr(item, key) is not None for item in frame.sections)]
    rows = [
        (
            item.id,
            *_properties(frame, item, lopsided),
            *(_cell(getattr(item, key), _scale(frame, fields[key].quantity)) for key in keys),
        )
        for item in frame.sections
        if not item.is_doubly_symmetric or any(getattr(item, key) is not None for key in keys)
    ]
    if rows:
        yield Table(
            ("Section", *_titles(frame, Section, *lopsided, *keys)), rows, "<" + ">" * len(rows[0][1:])
        )


def _properties(frame: Frame, section: Section, names: tuple[SectionProperty, ...]) -> Iterator[str]:
    for name in names:
        value, scale = section.value(name), _scale(frame, fields_of(Section)[name].quantity)
        yield _cell(value, scale) + "*" * (bool(value) and getattr(section, name) is None)


def _shape(frame: Frame, shape: Value) -> str:
    cells = zip(fields_of(type(shape)), _cells(frame, shape), strict=True)
    return (
        f"{shape.__struct_config__.tag}: {', '.join(f'{k}={text}' for k, text in cells if getattr(shape, k))}"
    )


def _supports(frame: Frame) -> Iterator[Block]:
    yield Heading("Supports", 2)
    supports = frame.supports
    lifting = any(support.lifts for support in supports)
    header = ("Joint", *_titles(frame, Support, "x", "y", "rz", "angle"), *["lifts off"] * lifting)
    rows = [
        (s.node, *map(_cell, (s.x, s.y, s.rz, s.angle)), *["yes" if s.lifts else "no"] * lifting)
        for s in supports
    ]
    yield from _table(header, rows, "<>>>>" + "<" * lifting)
    if any(s.angle or not all(isinstance(way, str) for way in (s.x, s.y, s.rz)) for s in supports):
        yield Paragraph("A number is a spring's stiffness. The angle turns the support's x and y.", "muted")
    if lifting:
        yield Paragraph("A support that lifts off only pushes along its own y.", "muted")


def _restraints(frame: Frame) -> Iterator[Block]:
    """One table for each form, without the directions that all its rows leave free."""
    yield Heading("Restraints out of the plane", 2)
    state, meaning = BRACING[bracing_of(frame)]
    yield Paragraph(f"Bracing: {state.lower()}. {meaning}")
    for kind, caption in _RESTRAINTS.items():
        found = [each for each in frame.restraints or () if type(each) is kind]
        fields = fields_of(kind)
        keys = [key for key, field in fields.items() if any(getattr(q, key) != field.default for q in found)]
        rows = [
            (
                each.node if each.on == "joint" else each.member,
                restraint_name(each),
                *(cell for key, cell in zip(fields, _cells(frame, each), strict=True) if key in keys),
                *([_along(frame, each.member, each.at)] if isinstance(each, PointRestraint) else ()),
            )
            for each in found
        ]
        derived = [_title(frame, *_DERIVED[PointLoad])] * (kind is PointRestraint)
        header = (kind.on.capitalize(), "Kind", *(_titles(frame, kind, *keys) if keys else ()), *derived)
        if rows:
            yield Table(header, rows, "<<" + ">" * (len(header) - 2), caption)
    if frame.restraints is not None:
        yield Paragraph(
            "A direction that is not listed is free, and a number is a stiffness. A support whose joint is "
            "not listed holds z and its members' twist; if its rz is fixed, z, rx and ry.",
            "muted",
        )
    if any(getattr(each, "height", 0) for each in all_attached(frame)):
        yield Paragraph(
            "The height of a restraint or a load is a face of the section, or a distance from the shear "
            "centre along local y, which is 90° counter-clockwise from the member's direction.",
            "muted",
        )


def _members(frame: Frame) -> Iterator[Block]:
    yield Heading("Members", 2)
    members = frame.members
    rows = [tuple(map(_cell, (m.id, *m.nodes, m.kind, m.section, m.material, *_ends(m)))) for m in members]
    header = ("Member", "Start", "End", "Kind", "Section", "Material", "At start", "At end")
    yield from _table(header, rows, "<" * 8)
    if any(not isinstance(end, str) for member in members for end in member.ends):
        title = _title(frame, "stiffness", MEMBER_FIELDS["ends"].quantity)
        yield Paragraph(f"A number at an end is the connection's rotational {title}.", "muted")
    fields = [field for key, field in MEMBER_FIELDS.items() if key not in _LISTED_APART]
    rows = [(m.id, *(_property(frame, m, field) for field in fields)) for m in members]
    header = ("Member", *(_title(frame, field.label, field.quantity) for field in fields))
    align = "<" + "".join(">" if field.quantity and field.is_scalar else "<" for field in fields)
    yield Table(header, [row for row in rows if set(row[1:]) != {"–"}], align).without_empty_columns()
    yield from _member_ends(frame)


def _member_ends(frame: Frame) -> Iterator[Block]:
    """A row for each end that has a haunch, an offset or a slip."""
    rows, depth = [], _scale(frame, Q.DIMENSION)
    for m in frame.members:
        for joint, haunch, offset, slip in zip(m.nodes, m.haunches, m.offsets, m.slips, strict=True):
            cells = (
                _cell(haunch and haunch.length),
                _cell(haunch and haunch.h, depth),
                *(_cell(part or None) for part in offset),
                _cell(None if slip == "fixed" else slip),
            )
            if set(cells) != {"–"}:
                rows.append((m.id, joint, *cells))
    titles = (
        *((field.label, field.quantity) for field in fields_of(Haunch).values()),
        ("Offset x", Q.LENGTH),
        ("Offset y", Q.LENGTH),
        ("Slip", Q.STIFFNESS),
    )
    header = ("Member", "At joint", *(_title(frame, *title) for title in titles))
    if rows:
        yield Table(header, rows, "<<>>>>>", "Member ends").without_empty_columns()


def _ends(member: Member) -> tuple[object, ...]:
    return member.ends if member.has("ends") else (None, None)


def _property(frame: Frame, member: Member, field: Field) -> str:
    if (value := getattr(member, field.key)) in (field.default, []):
        return "–"
    scale = _scale(frame, field.quantity)
    return ", ".join(_cell(each, scale) for each in ([value] if field.is_scalar else value))


def _loads(frame: Frame, case: LoadCase) -> Iterator[Block]:
    """One table for each type of load, with a column for each of its fields."""
    yield Heading(f"Load case '{case.id}'", 2)
    if not case.loads:
        yield Paragraph("No loads.")
    if factor := frame.mass.get(case.id):
        yield Paragraph(
            f"Its downward loads × {_cell(factor)} count as mass. Self weight always counts, once."
        )
    rows: dict[type[Load], list[tuple[str, ...]]] = {kind: [] for kind in get_args(Load)}
    weights, rules = 0, LoadRules(frame)
    for load in case.loads:
        match load:
            case NodalLoad() | Settlement():
                rows[type(load)].append((load.node, *_cells(frame, load)))
            case PointLoad():
                rows[PointLoad].append(
                    (load.member, *_cells(frame, load), _along(frame, load.member, load.at))
                )
            case LineLoad():
                rows[LineLoad].append(
                    (load.member, *_cells(frame, load), _along(frame, load.member, *load.span))
                )
            case Temperature():
                difference = _cell(rules.across_depth(load) or None, _scale(frame, Q.TEMPERATURE))
                rows[Temperature].append((load.member, *_cells(frame, load), difference))
            case Prestress():
                rows[type(load)].append((load.member, *_cells(frame, load)))
            case SelfWeight():
                weights += 1
            case _:
                assert_never(load)
    if weights:
        yield Paragraph(f"Self weight{f' × {weights}' * (weights > 1)}: unit weight × A, downward.")
    for kind in filter(rows.get, rows):
        derived = [_title(frame, *_DERIVED[kind])] if kind in _DERIVED else []
        header = (kind.on.capitalize(), *_titles(frame, kind), *derived)
        caption = _CAPTIONS.get(kind, f"{kind.noun.capitalize()}s")
        align = "<" + _align(kind) + ">" * len(derived)
        if any(follows := [is_following(load) for load in of_type(kind, case.loads)]):
            header, align = (*header, "follows"), align + "<"
            rows[kind] = [(*row, "yes" if on else "no") for row, on in zip(rows[kind], follows, strict=True)]
        yield Table(header, rows[kind], align, caption)
    if any(map(is_following, case.loads)):
        yield Paragraph("A load that follows turns with its joint or member as the frame moves.", "muted")


def _along(frame: Frame, member: str, *places: float) -> str:
    return _cell([at * hypot(*chord_of(frame, member)) for at in places])
