"""The generators on offer, and how what they make enters a model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from ...errors import ModelError
from ...fields import convert
from ...units.quantities import Quantity, is_us
from ...units.systems import Units
from ..edits.selection.arrange import paste
from ..edits.selection.subframes import EditResult
from ..frame import Frame
from ..loads import LoadCase
from ..validate import validate
from .buildings import BRACING, COLUMN_ENDS, column, multi_storey, portal
from .parameters import Parameter, choice
from .sketch import CASE
from .spans import arch, truss


@dataclass(frozen=True)
class Generator:
    name: str
    build: Callable[..., Frame]
    parameters: tuple[Parameter, ...]

    def make(self, units: Units, values: Mapping[str, Any]) -> Frame:
        """Values that are not given take their defaults. Raises ModelError."""
        given = {item.key: item.default for item in self.parameters} | dict(values)
        for item in self.parameters:
            if not item.choices and (fault := item.fault(float(given[item.key]))):
                raise ModelError(fault)
        frame = self.build(units, **given)
        validate(frame)
        return frame


def generators(units: Units) -> list[Generator]:
    """With defaults that are round in metres and kN, or in feet and kips."""

    def number(key: str, label: str, quantity: Quantity, *defaults: float) -> Parameter:
        value = convert(float(defaults[is_us(units)]), quantity, _customary(units), units)
        if quantity is not Quantity.LENGTH:
            value = float(f"{value:.2g}")
        return Parameter(key, label, value, quantity, positive=quantity is Quantity.LENGTH)

    length, force, line = Quantity.LENGTH, Quantity.FORCE, Quantity.LINE_LOAD

    def portal_of(span: Parameter, height: Parameter, *pitch: Parameter) -> tuple[Parameter, ...]:
        return (
            span,
            height,
            *pitch,
            Parameter("bays", "Bays", 1),
            choice("bases", "Bases", "Pinned", "Fixed"),
            number("load", "Roof load, down", line, 10, 0.7),
            number("wind", "Wind at the eaves", force, 0, 0),
        )

    return [
        Generator(
            "Column",
            column,
            (
                number("height", "Height", length, 4, 14),
                choice("ends", "Base – top", *COLUMN_ENDS),
                number("load", "Load, down", force, 500, 100),
            ),
        ),
        Generator(
            "Flat portal",
            portal,
            portal_of(number("span", "Span", length, 8, 25), number("height", "Height", length, 4, 14)),
        ),
        Generator(
            "Pitched portal",
            portal,
            portal_of(
                number("span", "Span", length, 20, 60),
                number("height", "Height to eaves", length, 6, 20),
                Parameter("pitch", "Pitch", 10.0, Quantity.ANGLE),
            ),
        ),
        Generator(
            "Multi-storey frame",
            multi_storey,
            (
                Parameter("storeys", "Storeys", 4),
                Parameter("bays", "Bays", 3),
                number("height", "Storey height", length, 3.5, 12),
                number("span", "Bay width", length, 6, 20),
                choice("bases", "Bases", "Fixed", "Pinned"),
                choice("bracing", "Bracing", *BRACING),
                Parameter("braced_bay", "Braced bay", 1, only_with=("bracing", *BRACING[1:])),
                number("load", "Floor load, down", line, 30, 2),
                number("wind", "Wind at each floor", force, 0, 0),
            ),
        ),
        Generator(
            "Truss",
            truss,
            (
                choice("pattern", "Pattern", "Pratt", "Warren", "Howe"),
                choice("top_chord", "Top chord", "Level", "Pitched"),
                number("span", "Span", length, 18, 60),
                number("depth", "Depth", length, 2, 7),
                Parameter("panels", "Panels", 6, least=2),
                choice("joints", "Joints", "Pinned", "Rigid"),
                number("load", "Load on top joints", force, 30, 7),
            ),
        ),
        Generator(
            "Arch",
            arch,
            (
                choice("curve", "Curve", "Parabolic", "Circular"),
                number("span", "Span", length, 24, 80),
                number("rise", "Rise", length, 6, 20),
                Parameter("pieces", "Members", 16, least=2),
                choice("hinges", "Type", "Two-pinned", "Three-pinned", "Fixed"),
                number("load", "Load on plan, down", line, 15, 1),
            ),
        ),
    ]


def add_generated(frame: Frame, part: Frame, case: str | None) -> EditResult:
    """At the origin of an empty model, else clear of its right side. The loads go into `case`."""
    name = case or CASE
    cases = {item.id: LoadCase(item.id, ()) for item in frame.load_cases} | {
        name: LoadCase(name, part.load_cases[0].loads)
    }
    part = replace(part, load_cases=tuple(cases.values()))
    if not frame.nodes:
        return paste(frame, part, (0.0, 0.0))
    gap = convert(10.0 if is_us(frame.units) else 3.0, Quantity.LENGTH, _customary(frame.units), frame.units)
    x, y = frame.coordinates.T
    return paste(frame, part, (float(x.max()) + gap, float(y.min())))


def _customary(units: Units) -> Units:
    return Units("ft", "kip") if is_us(units) else Units("m", "kN")
