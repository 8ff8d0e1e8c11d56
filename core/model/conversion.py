"""Converts a whole frame to other units."""

from msgspec.structs import replace

from ..fields import convert_part
from ..units.systems import Units
from .frame import Frame
from .validate import validate


def convert_frame(frame: Frame, units: Units) -> Frame:
    """Raises ModelError if a number would leave the range that a file can hold."""
    if units == frame.units:
        return frame
    converted = replace(convert_part(frame, frame.units, units), units=units)
    validate(converted)
    return converted
