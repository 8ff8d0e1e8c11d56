"""How a generated frame enters a model."""

from msgspec.structs import replace

from ...fields import convert
from ...units.quantities import Quantity, is_us
from ...units.systems import Units
from ..edits.selection.arrange import paste
from ..edits.selection.subframes import EditResult
from ..frame import Frame, map_loads
from ..loads import SelfWeight
from .sketch import CASE


def add_generated(frame: Frame, part: Frame, case: str | None) -> EditResult:
    """At the origin of an empty model, else clear of its right side.

    A part with one plain case puts its loads into `case`. Other cases join those of the same name.
    """
    if case and [item.id for item in part.load_cases] == [CASE]:
        part = replace(part, load_cases=(replace(part.load_cases[0], id=case),))
    if frame.nodes:
        gap, units = (10.0, Units("ft", "kip")) if is_us(frame.units) else (3.0, Units("m", "kN"))
        x, y = frame.coordinates.T
        gap = convert(gap, Quantity.LENGTH, units, frame.units)
        placed = paste(frame, part, (float(x.max()) + gap, float(y.min())))
        if part.combinations and not frame.combinations:
            note = "The model's own loads would be in none of the code's combinations, so none was added."
            return placed._replace(notes=(*placed.notes, note))
        return placed
    return paste(_ready_for(frame, part), part, (0.0, 0.0))


def _ready_for(frame: Frame, part: Frame) -> Frame:
    """A model without joints keeps the cases and combinations that the user set up, and gains the part's."""
    blank = not frame.combinations and [(case.id, case.loads) for case in frame.load_cases] == [(CASE, ())]
    cases = {} if blank else {case.id: case for case in frame.load_cases}
    weighed = any(SelfWeight() in case.loads for case in cases.values())
    for case in map_loads(part, lambda load: [load] * (load.on == "frame" and not weighed)):
        own = cases.get(case.id, replace(case, loads=()))
        kind = own if own.action else case
        cases[case.id] = replace(kind, loads=(*own.loads, *case.loads))
    return replace(
        frame,
        load_cases=tuple(cases.values()),
        combinations=frame.combinations or part.combinations,
        mass={name: factor for name, factor in frame.mass.items() if name in cases},
    )
