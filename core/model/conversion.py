"""The same structure in other units."""

from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from ..sections.shapes import Box, Circle, IShape, Rectangle, Tube
from ..units.quantities import Quantity as Q
from ..units.quantities import without_noise
from .frame import Frame, Material, Member, Node, Section, Support, Units
from .loads import Combination, Imperfection, LineLoad, LoadCase, NodalLoad, PointLoad
from .validate import validate

_FORCES = {"fx": Q.FORCE, "fy": Q.FORCE, "mz": Q.MOMENT}

# What every number of the model measures, except for the plain numbers and angles that no unit changes.
QUANTITIES: dict[type, dict[str, Q]] = {
    Material: {"E": Q.MODULUS, "G": Q.MODULUS, "unit_weight": Q.UNIT_WEIGHT, "fy": Q.STRESS},
    Section: {
        **dict.fromkeys(("A", "As"), Q.AREA),
        **dict.fromkeys(("I", "Iz", "J"), Q.INERTIA),
        "W": Q.SECTION_MODULUS,
        "Cw": Q.WARPING,
    },
    **{
        kind: dict.fromkeys(kind.__struct_fields__, Q.DIMENSION)
        for kind in (Rectangle, Circle, Tube, Box, IShape)
    },
    Node: {"x": Q.LENGTH, "y": Q.LENGTH},
    Member: {"ends": Q.ROTATIONAL_STIFFNESS, "k": Q.STIFFNESS, "foundation": Q.FOUNDATION},
    Support: {"x": Q.STIFFNESS, "y": Q.STIFFNESS, "rz": Q.ROTATIONAL_STIFFNESS},
    NodalLoad: _FORCES,
    PointLoad: _FORCES,
    LineLoad: {"qx": Q.LINE_LOAD, "qy": Q.LINE_LOAD},
    Imperfection: {"amplitude": Q.DISPLACEMENT},
}
_PARTS: dict[type, tuple[str, ...]] = {
    Frame: ("materials", "sections", "nodes", "members", "supports", "load_cases", "combinations"),
    Section: ("shape",),
    LoadCase: ("loads",),
    Combination: ("imperfection",),
}


def convert(value: float, quantity: Q, old: Units, new: Units) -> float:
    return _scaled(value, quantity.in_si(old.force, old.length) / quantity.in_si(new.force, new.length))


def convert_part(part: Any, old: Units, new: Units) -> Any:
    """A material, a section or any other part of a frame, with its numbers in the new units."""
    factors = {q: q.in_si(old.force, old.length) / q.in_si(new.force, new.length) for q in Q}

    def converted(item: Any) -> Any:
        if not isinstance(item, Struct):
            return None if item is None else tuple(map(converted, item))
        numbers = QUANTITIES.get(type(item), {})
        changes = {key: _scaled(getattr(item, key), factors[quantity]) for key, quantity in numbers.items()}
        changes |= {key: converted(getattr(item, key)) for key in _PARTS.get(type(item), ())}
        return replace(item, **changes)

    return converted(part)


def convert_frame(frame: Frame, units: Units) -> Frame:
    """Raises ModelError if a number would leave the range that a file can hold."""
    if units == frame.units:
        return frame
    converted = replace(convert_part(frame, frame.units, units), units=units)
    validate(converted)
    return converted


def _scaled(value: Any, factor: float) -> Any:
    if not value or factor == 1 or isinstance(value, str):
        return value
    if isinstance(value, tuple | list):
        scaled = tuple(_scaled(item, factor) for item in value)
        return value if scaled == value else scaled  # only the default object itself is left out of a file
    return without_noise(value * factor)
