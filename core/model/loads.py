"""Loads, load cases and combinations."""

from typing import Annotated, Literal

from msgspec import Meta

from ..values import Fraction, Id, Number, Value

# msgspec misreads a bounded float in a union with a fixed-length tuple, so validate.py checks the range.
Intensity = float | tuple[float, float]


class NodalLoad(Value, frozen=True, tag="nodal"):
    node: Id
    fx: Number = 0.0
    fy: Number = 0.0
    mz: Number = 0.0


class PointLoad(Value, frozen=True, tag="point"):
    member: Id
    at: Fraction
    fx: Number = 0.0
    fy: Number = 0.0
    mz: Number = 0.0
    axes: Literal["global", "local"] = "global"


class LineLoad(Value, frozen=True, tag="line"):
    member: Id
    qx: Intensity = 0.0
    qy: Intensity = 0.0
    span: tuple[Fraction, Fraction] = (0.0, 1.0)
    axes: Literal["global", "local", "projected"] = "global"


class SelfWeight(Value, frozen=True, tag="self_weight"):
    pass


Load = NodalLoad | PointLoad | LineLoad | SelfWeight


class LoadCase(Value, frozen=True):
    id: Id
    loads: tuple[Load, ...]


class Imperfection(Value, frozen=True):
    """Either `sway`, or `mode` with `amplitude`."""

    sway: Number | None = None
    mode: Annotated[int, Meta(ge=1)] | None = None
    amplitude: Number | None = None


class Combination(Value, frozen=True):
    id: Id
    factors: dict[Id, Number]
    held: tuple[Id, ...] = ()
    imperfection: Imperfection | None = None


def first_and_last(intensity: Intensity) -> tuple[float, float]:
    """A line load's values at the two ends of its span."""
    return (intensity[0], intensity[1]) if isinstance(intensity, tuple | list) else (intensity, intensity)
