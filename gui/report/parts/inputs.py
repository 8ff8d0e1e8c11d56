"""The model, complete and in the file's own units, so that a checker can rebuild it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, assert_never, get_args

from msgspec.structs import asdict

from ....core.fields import Field, fields_of
from ....core.model.frame import Frame, Node, Support
from ....core.model.loads import Combination, LineLoad, Load, LoadCase, NodalLoad, PointLoad, SelfWeight
from ....core.model.member import MEMBER_FIELDS, Member
from ....core.sections.material import Material
from ....core.sections.section import PROPERTIES, Section, SectionProperty
from ....core.units.quantities import Quantity as Q
from ....core.units.quantities import format_number, shown_unit
from ....core.values import Value
from ..drawings import is_upright, model_drawing
from ..layout.blocks import Block, Heading, Paragraph, Table, in_rows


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
    yield from _table(("Joint", *_titles(frame, Node)), rows, "<>>")
    yield from _members(frame)
    yield Heading("Supports", 2)
    rows = [(support.node, *_cells(support)) for support in frame.supports]
    yield from _table(("Joint", *_titles(frame, Support)), rows, "<" + _align(Support))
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


def _cells(item: Value) -> Iterator[str]:
    return (_cell(getattr(item, key)) for key in fields_of(type(item)))


def _title(frame: Frame, name: str, quantity: Q | None) -> str:
    """With the file's own unit. The plain numbers of a model are fractions of a member's length."""
    if quantity is None:
        return name
    return f"{name} ({quantity.value[2].format(force=frame.units.force, length=frame.units.length) or 'x/L'})"


def _titles(frame: Frame, kind: type[Value], *keys: str) -> list[str]:
    """Of these fields, or of all. Each is called by its key in the file."""
    fields = fields_of(kind)
    return [_title(frame, key.replace("_", " "), fields[key].quantity) for key in keys or fields]


def _align(kind: type[Value]) -> str:
    return "".join(">" if field.quantity else "<" for field in fields_of(kind).values())


def _table(header: tuple[str, ...], rows: list[tuple[str, ...]], align: str) -> Iterator[Block]:
    yield Table(header, rows, align) if rows else Paragraph("None.")


def _library(frame: Frame) -> Iterator[Block]:
    yield Heading("Materials", 2)
    rows = [(material.id, *_cells(material)) for material in frame.materials]
    yield from _table(("Material", *_titles(frame, Material)), rows, "<" + _align(Material))
    yield from _customary(frame, Material, frame.materials, getattr)
    yield Heading("Sections", 2)
    first, others = PROPERTIES[:4], PROPERTIES[4:]  # they do not fit across one page
    rows = [(item.id, *_properties(item, *first)) for item in frame.sections]
    yield from _table(("Section", *_titles(frame, Section, *first)), rows, "<>>>>")
    header = ("Section", *_titles(frame, Section, *others), _title(frame, "Shape", Q.LENGTH))
    more = [(item.id, *_properties(item, *others), _shape(item)) for item in frame.sections]
    yield Table(header, more, f"<{'>' * len(others)}<").without_empty_columns()
    if any(cell.endswith("*") for row in (*rows, *more) for cell in row[1:]):
        yield Paragraph("* Not given, but worked out from the shape with sharp corners.", "muted")
    yield from _customary(frame, Section, frame.sections, Section.value)


def _customary(
    frame: Frame, kind: type[Value], items: Sequence[Any], get: Callable[[Any, Any], float | None]
) -> Iterator[Block]:
    """As handbooks and the window give them: nobody knows a section by its ft⁴."""
    units = {key: shown_unit(f.quantity, frame.units) for key, f in fields_of(kind).items() if f.quantity}
    if all(scale == 1 for _, scale in units.values()):
        return

    def cell(item: Any, key: str) -> str:
        return "–" if (value := get(item, key)) is None else format_number(value * units[key][1], 5)

    header = (kind.__name__, *(f"{key.replace('_', ' ')} ({unit})" for key, (unit, _) in units.items()))
    rows = [(item.id, *(cell(item, key) for key in units)) for item in items]
    caption = "The same in customary units, rounded"
    yield Table(header, rows, "<" + ">" * len(units), caption).without_empty_columns()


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
        title = _title(frame, "stiffness", MEMBER_FIELDS["ends"].quantity)
        yield Paragraph(f"A number at an end is the connection's rotational {title}.", "muted")
    fields = [field for key, field in MEMBER_FIELDS.items() if key not in ("section", "material", "ends")]
    rows = [(m.id, *(_property(m, field) for field in fields)) for m in members]
    header = ("Member", *(_title(frame, field.label, field.quantity) for field in fields))
    align = "<" + "".join(">" if field.quantity and field.is_scalar else "<" for field in fields)
    yield Table(header, [row for row in rows if set(row[1:]) != {"–"}], align).without_empty_columns()


def _ends(member: Member) -> tuple[object, ...]:
    return member.ends if member.has("ends") else (None, None)


def _property(member: Member, field: Field) -> str:
    if (value := getattr(member, field.key)) in (field.default, []):
        return "–"
    return _cell(value) if field.is_scalar else ", ".join(map(_cell, value))


def _loads(frame: Frame, case: LoadCase) -> Iterator[Block]:
    """One table for each type of load, with a column for each of its fields."""
    yield Heading(f"Load case '{case.id}'", 2)
    if not case.loads:
        yield Paragraph("No loads.")
    rows: dict[type[Load], list[tuple[str, ...]]] = {kind: [] for kind in get_args(Load)}
    weights = 0
    for load in case.loads:
        match load:
            case NodalLoad():
                rows[NodalLoad].append((load.node, *_cells(load)))
            case PointLoad() | LineLoad():
                rows[type(load)].append((load.member, *_cells(load)))
            case SelfWeight():
                weights += 1
            case _:
                assert_never(load)
    if weights:
        yield Paragraph(f"Self weight{f' × {weights}' * (weights > 1)}: unit weight × A, downward.")
    for kind in filter(rows.get, rows):
        header = (kind.on.capitalize(), *_titles(frame, kind))
        yield Table(header, rows[kind], "<" + _align(kind), f"{kind.noun.capitalize()}s")


def describe_imperfection(frame: Frame, combination: Combination) -> str:
    if (imperfection := combination.imperfection) is None:
        return "none"
    if imperfection.mode:
        return f"mode {imperfection.mode}, amplitude {_cell(imperfection.amplitude)} {frame.units.length}"
    return f"sway {_cell(imperfection.sway)}"


def _combination(frame: Frame, item: Combination) -> Iterator[tuple[str, ...]]:
    for number, (case, factor) in enumerate(item.factors.items() or [("–", None)]):
        name, imperfection = ("", "") if number else (item.id, describe_imperfection(frame, item))
        yield name, case, _cell(factor), "held" if case in item.held else "scaled", imperfection
