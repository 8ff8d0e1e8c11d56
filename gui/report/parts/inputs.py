"""The model, complete and in the file's own units, so that a checker can rebuild it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import asdict

from ....core.model.conversion import QUANTITIES
from ....core.model.frame import Frame, Member, Section, SectionProperty
from ....core.model.loads import Combination, LineLoad, LoadCase, NodalLoad, PointLoad, SelfWeight
from ....core.units.quantities import Quantity as Q
from ....core.units.quantities import format_number, shown_unit
from ..drawings import is_upright, model_drawing
from ..layout.blocks import Block, Heading, Paragraph, Table, in_rows

_COLUMNS: tuple[SectionProperty, ...] = ("A", "I", "As", "W", "Iz", "J", "Cw")
_PROPERTIES = {name: QUANTITIES[Section][name] for name in _COLUMNS}


def drawings(frame: Frame) -> Iterator[Block]:
    if not frame.nodes:
        yield Paragraph("The model has no joints.")
        return
    unit, abreast = f"Dimensions in {frame.units.length}.", 2 if is_upright(frame) else 1
    crosses = " A cross is a lateral restraint." * any(member.lateral_restraints for member in frame.members)
    drawn = [model_drawing(frame, None, f"Joints, members and supports. {unit}{crosses}")]
    drawn += (
        model_drawing(frame, case.id, f"Load case '{case.id}', unfactored. {unit}")
        for case in frame.load_cases
    )
    yield Paragraph(
        "Labels and dimensions that have no room are left out. The input tables are complete.", "muted"
    )
    yield from in_rows(drawn, abreast)


def inputs(frame: Frame) -> Iterator[Block]:
    yield Paragraph(
        f"Lengths are in {frame.units.length} and forces in {frame.units.force}, as in the file, to 12 "
        f"significant digits. Shear deformation is {'on' if frame.shear_deformation else 'off'}. "
        "A dash: not given."
    )
    yield from _library(frame)
    yield Heading("Joints", 2)
    rows = [(node.id, _cell(node.x), _cell(node.y)) for node in frame.nodes]
    yield from _table(("Joint", *_titles(frame, x=Q.LENGTH, y=Q.LENGTH)), rows, "<>>")
    yield from _members(frame)
    yield Heading("Supports", 2)
    springs = _titles(frame, x=Q.STIFFNESS, y=Q.STIFFNESS, rz=Q.ROTATIONAL_STIFFNESS, angle=Q.ANGLE)
    rows = [tuple(map(_cell, (s.node, s.x, s.y, s.rz, s.angle))) for s in frame.supports]
    yield from _table(("Joint", *springs), rows, "<>>>>")
    if any(s.angle or not all(isinstance(way, str) for way in (s.x, s.y, s.rz)) for s in frame.supports):
        yield Paragraph("A number is a spring's stiffness. The angle turns the support's x and y.", "muted")
    for case in frame.load_cases:
        yield from _loads(frame, case)
    yield Heading("Combinations", 2)
    rows = [row for item in frame.combinations for row in _combination(frame, item)]
    yield from _table(("Combination", "Load case", "Factor", "Scaled or held", "Imperfection"), rows, "<<><<")


def _cell(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, tuple | list):
        return " to ".join(map(_cell, value))
    return f"{value:z.12g}" if isinstance(value, float | int) else str(value)


def _titles(frame: Frame, **quantities: Q) -> list[str]:
    units = {"force": frame.units.force, "length": frame.units.length}
    return [f"{name.replace('_', ' ')} ({q.value[2].format(**units)})" for name, q in quantities.items()]


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]], align: str) -> Iterator[Block]:
    yield Table(header, rows, align) if rows else Paragraph("None.")


def _library(frame: Frame) -> Iterator[Block]:
    yield Heading("Materials", 2)
    titles = _titles(frame, E=Q.MODULUS, G=Q.MODULUS, unit_weight=Q.UNIT_WEIGHT, fy=Q.STRESS)
    rows = [tuple(map(_cell, (m.id, m.E, m.G, m.unit_weight, m.fy))) for m in frame.materials]
    yield from _table(("Material", *titles), rows, "<>>>>")
    quantities = {"E": Q.MODULUS, "G": Q.MODULUS, "unit weight": Q.UNIT_WEIGHT, "fy": Q.STRESS}
    values = [(m.id, (m.E, m.G, m.unit_weight, m.fy)) for m in frame.materials]
    yield from _customary(frame, "Material", quantities, values)
    yield Heading("Sections", 2)
    titles = _titles(frame, A=Q.AREA, I=Q.INERTIA, As=Q.AREA, W=Q.SECTION_MODULUS)
    rows = [(item.id, *_properties(item, "A", "I", "As", "W")) for item in frame.sections]
    yield from _table(("Section", *titles), rows, "<>>>>")
    titles = _titles(frame, Iz=Q.INERTIA, J=Q.INERTIA, Cw=Q.WARPING, Shape=Q.LENGTH)
    more = [(item.id, *_properties(item, "Iz", "J", "Cw"), _shape(item)) for item in frame.sections]
    yield Table(("Section", *titles), more, "<>>><").without_empty_columns()
    if any(cell.endswith("*") for row in (*rows, *more) for cell in row[1:]):
        yield Paragraph("* Not given, but worked out from the shape with sharp corners.", "muted")
    values = [(item.id, [item.value(name) for name in _COLUMNS]) for item in frame.sections]
    yield from _customary(frame, "Section", _PROPERTIES, values)


def _customary(
    frame: Frame, noun: str, quantities: Mapping[Any, Q], values: Sequence[tuple[str, Sequence[float | None]]]
) -> Iterator[Block]:
    """As handbooks and the window give them: nobody knows a section by its ft⁴."""
    units = [shown_unit(quantity, frame.units) for quantity in quantities.values()]
    if all(scale == 1 for _, scale in units):
        return
    header = (noun, *(f"{name} ({unit})" for name, (unit, _) in zip(quantities, units, strict=True)))
    rows = [
        (
            name,
            *(
                "–" if x is None else format_number(x * unit[1], 5)
                for x, unit in zip(row, units, strict=True)
            ),
        )
        for name, row in values
    ]
    yield Table(
        header, rows, "<" + ">" * len(units), "The same in customary units, rounded"
    ).without_empty_columns()


def _properties(section: Section, *names: SectionProperty) -> Iterator[str]:
    for name in names:
        written, value = getattr(section, name), section.value(name)
        yield f"{value:.6g}*" if written is None and value is not None else _cell(written)


def _shape(section: Section) -> str:
    if (shape := section.shape) is None:
        return "–"
    sizes = ", ".join(f"{name}={_cell(size)}" for name, size in asdict(shape).items())
    return f"{shape.__struct_config__.tag}: {sizes}"


def _members(frame: Frame) -> Iterator[Block]:
    yield Heading("Members", 2)
    members = frame.members
    rows = [tuple(map(_cell, (m.id, *m.nodes, m.kind, m.section, m.material, *_ends(m)))) for m in members]
    header = ("Member", "Start", "End", "Kind", "Section", "Material", "At start", "At end")
    yield from _table(header, rows, "<" * 8)
    if any(not isinstance(end, str) for member in members for end in member.ends):
        (title,) = _titles(frame, stiffness=Q.ROTATIONAL_STIFFNESS)
        yield Paragraph(f"A number at an end is the connection's rotational {title}.", "muted")
    rows = [
        (m.id, *map(_cell, (m.section_end, m.k, m.foundation or None, _restraints(m))))
        for m in members
        if m.section_end or m.k or m.foundation or m.lateral_restraints
    ]
    titles = _titles(frame, Spring_k=Q.STIFFNESS, Foundation=Q.FOUNDATION)
    header = ("Member", "Tapers to section", *titles, "Lateral restraints (x/L)")
    yield Table(header, rows, "<<>><").without_empty_columns()


def _ends(member: Member) -> tuple[object, ...]:
    return member.ends if member.kind in ("beam", "rigid") else (None, None)


def _restraints(member: Member) -> str | None:
    return ", ".join(map(_cell, member.lateral_restraints)) or None


def _loads(frame: Frame, case: LoadCase) -> Iterator[Block]:
    yield Heading(f"Load case '{case.id}'", 2)
    nodal, point, line, weights = [], [], [], 0
    for load in case.loads:
        match load:
            case NodalLoad():
                nodal.append(tuple(map(_cell, (load.node, load.fx, load.fy, load.mz))))
            case PointLoad():
                point.append(tuple(map(_cell, (load.member, load.at, load.fx, load.fy, load.mz, load.axes))))
            case LineLoad():
                line.append(tuple(map(_cell, (load.member, load.qx, load.qy, load.span, load.axes))))
            case SelfWeight():
                weights += 1
    if not case.loads:
        yield Paragraph("No loads.")
    if weights:
        yield Paragraph(f"Self weight{f' × {weights}' * (weights > 1)}: unit weight × A, downward.")
    forces = _titles(frame, fx=Q.FORCE, fy=Q.FORCE, mz=Q.MOMENT)
    yield Table(("Joint", *forces), nodal, "<>>>", "Loads at joints")
    yield Table(("Member", "at (x/L)", *forces, "Axes"), point, "<>>>><", "Point loads on members")
    spread = _titles(frame, qx=Q.LINE_LOAD, qy=Q.LINE_LOAD)
    yield Table(("Member", *spread, "Span (x/L)", "Axes"), line, "<>>><", "Line loads")


def describe_imperfection(frame: Frame, combination: Combination) -> str:
    if (flaw := combination.imperfection) is None:
        return "none"
    if flaw.mode:
        return f"mode {flaw.mode}, amplitude {_cell(flaw.amplitude)} {frame.units.length}"
    return f"sway {_cell(flaw.sway)}"


def _combination(frame: Frame, item: Combination) -> Iterator[tuple[str, ...]]:
    for number, (case, factor) in enumerate(item.factors.items() or [("–", None)]):
        name, flaw = ("", "") if number else (item.id, describe_imperfection(frame, item))
        yield name, case, _cell(factor), "held" if case in item.held else "scaled", flaw
