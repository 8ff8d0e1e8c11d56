"""The units of length and force that a model is written in."""

from typing import Literal

from ..values import Value

LengthUnit = Literal["m", "cm", "mm", "ft", "in"]
ForceUnit = Literal["N", "kN", "MN", "kgf", "tf", "lbf", "kip"]


class Units(Value, frozen=True):
    length: LengthUnit
    force: ForceUnit


UNIT_SYSTEMS = (
    (Units("m", "kN"), "SI (m, kN)"),
    (Units("mm", "N"), "SI (mm, N)"),
    (Units("ft", "kip"), "US (ft, kip)"),
    (Units("in", "kip"), "US (in, kip)"),
)
