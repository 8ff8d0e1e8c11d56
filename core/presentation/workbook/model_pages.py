"""The sheets of the model."""

from collections.abc import Iterator, Sequence

from ...files.spreadsheet import Cell
from ...files.workbook.writing import Page
from ...io.importing.tables.exported import JOINTS, MEMBERS, SECTIONS
from ...io.model_tables.joints import Joints, Supports
from ...io.model_tables.loads import Loads
from ...io.model_tables.members import Members
from ...io.model_tables.restraints import Restraints
from ...io.model_tables.table import ModelTable
from ...io.records import Record, as_cell, record, section_record
from ...model.frame import Frame
from ...model.loads import Combination
from ...units.quantities import Quantity


def model_pages(frame: Frame) -> Iterator[Page]:
    units = frame.units
    yield _listed(JOINTS, Joints(frame))
    yield _listed(MEMBERS, Members(frame))
    yield _listed("Supports", Supports(frame))
    if frame.restraints:
        yield _listed("Restraints", Restraints(frame))
    yield _recorded(SECTIONS, "Section", {each.id: section_record(each, units) for each in frame.sections})
    yield _recorded("Materials", "Material", {each.id: record(each, units) for each in frame.materials})
    cases = {
        c.id: record(c, units, ["loads"]) | {"Mass factor": frame.mass.get(c.id)} for c in frame.load_cases
    }
    yield _recorded("Load cases", "Case", cases)
    yield _listed("Loads", Loads(frame))
    yield _recorded("Combinations", "Combination", {c.id: _combination(frame, c) for c in frame.combinations})


def _listed(title: str, table: ModelTable) -> Page:
    """With the columns of the window's table. Its plain numbers are fractions of a member's length."""
    units, columns = table.frame.units, table.headings.values()
    labels = ("x/L" if each.quantity is Quantity.NUMBER else each.unit(units) for each in columns)
    headings = [
        f"{each.name} ({unit})" if unit else each.name for each, unit in zip(columns, labels, strict=True)
    ]
    return Page(title, headings, ([as_cell(each.get(item)) for each in columns] for item in table.items))


def _recorded(title: str, noun: str, records: dict[str, Record]) -> Page:
    """Without the columns that are empty."""
    filled = {
        heading for cells in records.values() for heading, cell in cells.items() if cell not in (None, "")
    }
    headings = [
        each for each in dict.fromkeys(h for cells in records.values() for h in cells) if each in filled
    ]
    rows: list[Sequence[Cell]] = [[name, *map(cells.get, headings)] for name, cells in records.items()]
    return Page(title, [noun, *headings], rows)


def _combination(frame: Frame, item: Combination) -> Record:
    factors: Record = {f"Factor on {case.id}": item.factors.get(case.id) for case in frame.load_cases}
    return factors | record(item, frame.units, ["factors"])
