"""Trusses and arches. Loads are positive downward."""

from itertools import pairwise
from math import atan2, cos, hypot, sin

from ...errors import ModelError
from ...units.systems import Units
from ..frame import Frame
from .sketch import CONTINUOUS, PINNED, Sketch


def truss(
    units: Units,
    *,
    pattern: str,
    span: float,
    depth: float,
    panels: int,
    joints: str,
    load: float,
    top_chord: str = "Level",
) -> Frame:
    """Simply supported, with `load` on each top joint. A pitched one is a triangle, `depth` at its ridge.

    A Pratt truss's diagonals are in tension and a Howe truss's in compression, so a pitch reverses them.
    """
    if panels < 2:
        raise ModelError("A truss needs at least 2 panels.")
    pitched = top_chord == "Pitched"
    if pitched and panels % 2 and pattern != "Warren":
        raise ModelError(f"A pitched {pattern} truss needs an even number of panels, for a ridge joint.")

    def above(place: float) -> tuple[float, float]:
        return place * width, depth * min(place, panels - place) * 2 / panels if pitched else depth

    sketch = Sketch(units, 4 * panels - (1 if pattern == "Warren" else 3))
    width, ends = span / panels, PINNED if joints == "Pinned" else CONTINUOUS
    slant = hypot(width, depth)
    end_force = load * panels / 2 * slant / depth
    chord = sketch.section("tube", slant, end_force * max(1, span / ((2 if pitched else 4) * slant)))
    web = sketch.section("tube", slant, end_force)
    bottom = [(n * width, 0.0) for n in range(panels + 1)]
    if pattern == "Warren":
        top = [above(n + 0.5) for n in range(panels)]
        webs = [(bottom[n + side], top[n]) for n in range(panels) for side in (0, 1)]
        if pitched and panels % 2 == 0:  # no diagonal reaches the ridge, so a king post does
            top.insert(panels // 2, above(panels / 2))
            webs.append((bottom[panels // 2], top[panels // 2]))
    else:
        top = [above(n) for n in range(1, panels)]
        webs = [(bottom[0], top[0]), *zip(bottom[1:-1], top, strict=True), (bottom[-1], top[-1])]
        for n in range(1, panels - 1):
            falls = (2 * n < panels) == ((pattern == "Pratt") != pitched)
            webs.append((bottom[n + 1], top[n - 1]) if falls else (bottom[n], top[n]))
    rafters = list(pairwise(top))
    if pitched:  # the end posts are the rafters' lowest lengths
        posts = [(bottom[0], top[0]), (bottom[-1], top[-1])]
        rafters, webs = rafters + posts, [pair for pair in webs if pair not in posts]
    for section, pairs in ((chord, pairwise(bottom)), (chord, rafters), (web, webs)):
        for start, end in pairs:
            sketch.member(start, end, section, ends)
    sketch.support(bottom[0], "Pinned")
    sketch.support(bottom[-1], "Roller")
    for point in top:
        sketch.force(point, down=load)
    return sketch.frame()


def arch(
    units: Units, *, curve: str, span: float, rise: float, pieces: int, hinges: str, load: float
) -> Frame:
    """Straight pieces with their joints on the curve, under `load` per horizontal length."""
    if pieces < 2 or pieces % 2:
        raise ModelError("An arch needs an even number of members, so that it has a joint at the crown.")
    if curve == "Circular" and rise > span / 2:
        raise ModelError("A circular arch can rise by half its span at most.")
    sketch = Sketch(units, pieces)
    force = load * span * hypot(span / (8 * rise), 0.5)
    rib = sketch.section("column", 1.15 * hypot(span / 2, rise), force, load * span**2 / 100)
    places = [2 * n / pieces - 1 for n in range(1, pieces)]
    if curve == "Circular":
        radius, half = (span**2 / 4 + rise**2) / (2 * rise), 2 * atan2(rise, span / 2)
        inner = [(span / 2 + radius * sin(half * s), rise - radius * (1 - cos(half * s))) for s in places]
    else:
        inner = [(span / 2 * (1 + s), rise * (1 - s * s)) for s in places]
    for n, (start, end) in enumerate(pairwise([(0.0, 0.0), *inner, (span, 0.0)]), 1):
        hinged = hinges == "Three-pinned" and 2 * n == pieces
        sketch.member(start, end, rib, ("continuous", "pinned") if hinged else CONTINUOUS, load)
    for x in (0.0, span):
        sketch.support((x, 0.0), "Fixed" if hinges == "Fixed" else "Pinned")
    return sketch.frame()
