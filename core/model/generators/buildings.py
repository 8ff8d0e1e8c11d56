"""Columns, portals and multi-storey frames. Loads are positive downward, and wind to the right."""

from math import hypot, radians, tan

from ...errors import ModelError
from ...units.systems import Units
from ..frame import Frame
from .sketch import PINNED, Sketch

# The base, the top, and the effective length factor.
COLUMN_ENDS = {
    "Pinned – pinned": ("Pinned", "Held sideways", 1.0),
    "Fixed – free": ("Fixed", "Free", 2.0),
    "Fixed – pinned": ("Fixed", "Held sideways", 0.7),
    "Fixed – fixed": ("Fixed", "Clamped", 0.5),
}
BRACING = ("None", "Diagonal", "Cross", "Chevron")


def column(units: Units, *, height: float, ends: str, load: float) -> Frame:
    base, top, factor = COLUMN_ENDS[ends]
    sketch = Sketch(units, 1)
    sketch.member((0, 0), (0, height), sketch.section("column", factor * height, load))
    sketch.support((0, 0), base)
    sketch.support((0, height), top)
    sketch.force((0, height), down=load)
    return sketch.frame()


def portal(
    units: Units,
    *,
    span: float,
    height: float,
    bays: int,
    bases: str,
    load: float,
    wind: float,
    pitch: float = 0,
) -> Frame:
    """`pitch` is in degrees, and `height` is to the eaves."""
    if not 0 <= pitch <= 75:
        raise ModelError("The pitch must be from 0° to 75°.")
    sketch = Sketch(units, (3 if pitch else 2) * bays + 1)
    moment = abs(load) * span**2 / 14 + abs(wind) * height / (bays + 1)
    post = sketch.section("column", 2.5 * height, load * span, moment)
    rafter = sketch.section("beam", span, 0, moment)
    ridge = height + span / 2 * tan(radians(pitch))
    for line in range(bays + 1):
        left, x = (line - 1) * span, line * span
        if line and pitch:
            sketch.member((left, height), (x - span / 2, ridge), rafter, load=load)
            sketch.member((x - span / 2, ridge), (x, height), rafter, load=load)
        elif line:
            sketch.member((left, height), (x, height), rafter, load=load)
        sketch.member((x, 0), (x, height), post)
        sketch.support((x, 0), bases)
    sketch.force((0, height), right=wind)
    return sketch.frame()


def multi_storey(
    units: Units,
    *,
    storeys: int,
    bays: int,
    height: float,
    span: float,
    bases: str,
    load: float,
    wind: float,
    bracing: str = "None",
    braced_bay: int = 1,
) -> Frame:
    """`wind` acts at every floor. Braces are pin-ended, and a cross is not joined at its middle."""
    if bracing != "None" and not 1 <= braced_bay <= bays:
        raise ModelError(f"The braced bay must be from 1 to {bays}.")
    sketch = Sketch(units, storeys * (2 * bays + 1 + BRACING.index(bracing)))
    beam = sketch.section("beam", span, 0, abs(load) * span**2 / 10)
    brace = sketch.section("tube", hypot(span, height), 2 * wind * storeys) if bracing != "None" else ""
    for storey in range(storeys):
        low, high = storey * height, (storey + 1) * height
        above = storeys - storey // 3 * 3  # columns change size every third floor
        moment = abs(load) * span**2 / 24 + abs(wind) * above * height / (2 * bays + 2)
        post = sketch.section("column", 2 * height, load * span * above, moment)
        for line in range(bays + 1):
            sketch.member((line * span, low), (line * span, high), post)
        for bay in range(1, bays + 1):
            left, middle, right = (bay - 1) * span, (bay - 0.5) * span, bay * span
            style = bracing if bay == braced_bay else "None"
            if style == "Chevron":
                sketch.member((left, high), (middle, high), beam, load=load)
                sketch.member((middle, high), (right, high), beam, load=load)
            else:
                sketch.member((left, high), (right, high), beam, load=load)
            for foot, head in {
                "None": (),
                "Diagonal": ((left, right),),
                "Cross": ((left, right), (right, left)),
                "Chevron": ((left, middle), (right, middle)),
            }[style]:
                sketch.member((foot, low), (head, high), brace, PINNED)
        sketch.force((0, high), right=wind)
    for line in range(bays + 1):
        sketch.support((line * span, 0), bases)
    return sketch.frame()
