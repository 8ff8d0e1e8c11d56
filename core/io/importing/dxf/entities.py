"""The geometry of single DXF entities, in the coordinates of the block or space that holds them.

Numbers such as 10 and 41 are the group codes of Autodesk's DXF reference.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import atan, cos, isnan, nan, radians, sin, tau

import numpy as np
from ezdxf.math import OCS, Vec3

from ....errors import FileError
from ....files.cancellation import cancellable
from ..source import LARGEST_COORDINATE
from .records import Record

Stroke = tuple[tuple[Vec3, Vec3, Vec3], float]  # the three points and the sweep of a Source

LINEWORK = ("LINE", "ARC", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")

_STRAIGHT = 1e-5  # a bulge below this is round-off
_LEAST_SWEEP = 1e-4  # an ellipse that lacks less is whole
_CLOSED, _SPATIAL, _SURFACE = 1, 8, 16 | 64  # a polyline's flags
_SPLINE_CONTROL_POINT = 16  # a vertex's
_NUMERIC = {*range(10, 61), *range(70, 73), 210, 220, 230}
_LISTS = ("LWPOLYLINE", "SPLINE")
_REQUIRED = {
    "LINE": (10, 20, 11, 21),
    "ARC": (10, 20, 40, 50, 51),
    "ELLIPSE": (10, 20, 11, 21, 40),
}
_WORLD = OCS()


class Entity:
    """A record's numbers, checked: a coordinate that is missing or unreadable must not become zero.

    What is wrong is kept in `fault`, as it matters only if the entity is imported.
    """

    __slots__ = ("fault", "handle", "kind", "layer", "name", "numbers", "record", "vertices")

    def __init__(self, record: Record) -> None:
        self.kind, self.layer = record.kind, record.text(8) or "0"
        self.handle = record.text(5) if record.kind == "LWPOLYLINE" else ""
        self.name = record.text(2) if record.kind == "INSERT" else ""
        self.vertices: list[Entity] = []
        self.fault = ""
        pairs = [
            (code, self._number(record, value))
            for code, value in cancellable(record.tags)
            if code in _NUMERIC
        ]
        self.numbers = dict(pairs)
        if self.kind not in _LISTS and sum(code in (10, 20) for code, _ in pairs) > 2:
            self.blame(record.fault("has its coordinates twice"))
        if not all(code in self.numbers for code in _REQUIRED.get(self.kind, ())):
            self.blame(record.fault("lacks one of its numbers"))
        self.record = record._replace(tags=pairs if self.kind in _LISTS else [])

    def blame(self, fault: FileError | str) -> None:
        self.fault = self.fault or str(fault)

    def _number(self, record: Record, value: str | float) -> float:
        """NaN for a faulty number."""
        try:
            number = record.number(value)
        except FileError as error:
            self.blame(error)
            return nan
        if abs(number) <= LARGEST_COORDINATE:
            return number
        cause = f"has a number that is not finite, or is past the limit of {LARGEST_COORDINATE:g}"
        self.blame(self.fault or record.fault(cause))
        return nan

    def get(self, code: int, default: float = 0.0) -> float:
        return self.numbers.get(code, default)

    def whole(self, code: int) -> int:
        return 0 if isnan(value := self.get(code)) else int(value)

    def point(self, code: int) -> Vec3:
        return Vec3(self.get(code), self.get(code + 10), self.get(code + 20))

    def listed_points(self, x: int) -> list[dict[int, float]]:
        """The numbers from each x coordinate on to the next."""
        points: list[dict[int, float]] = []
        for code, value in cancellable(self.record.tags):
            if code == x:
                points.append({})
            if points:
                points[-1].setdefault(code, value)
        ys = sum(code == x + 10 for code, _ in self.record.tags)
        if ys != len(points) or not all(x + 10 in point for point in points):
            raise self.record.fault("lacks one of its numbers")
        return points

    def axes(self) -> OCS:
        normal = Vec3(self.get(210), self.get(220), self.get(230, 1.0))
        return _WORLD if normal.is_null or normal.xyz == (0, 0, 1) else OCS(normal)


def may_be_member(entity: Entity) -> bool:
    """For a faulty entity: False only if its sound numbers show a surface or a whole ellipse."""
    if entity.kind == "POLYLINE":
        return not entity.whole(70) & _SURFACE
    if entity.kind == "ELLIPSE":
        sweep = (entity.get(42, tau) - entity.get(41)) % tau
        return isnan(sweep) or _LEAST_SWEEP < sweep < tau - _LEAST_SWEEP
    return True


def strokes(entity: Entity) -> Iterable[Stroke] | None:
    """None for what is no member: a surface, a whole ellipse or a curved spline."""
    kind, closed = entity.kind, bool(entity.whole(70) & _CLOSED)
    if kind == "LINE":
        return [_line(entity.point(10), entity.point(11))]
    if kind == "ARC":
        turn = entity.get(51) - entity.get(50)
        sweep = radians(turn % 360) or (tau if turn else 0.0)
        centre, arm = entity.point(10), Vec3.from_deg_angle(entity.get(50) % 360, abs(entity.get(40)))
        return [_in_world(entity.axes(), _arc(centre, arm, sweep) if sweep else _line(centre, centre))]
    if kind == "ELLIPSE":
        return _elliptical(entity)
    if kind == "SPLINE":
        return _straight_spline(entity)
    if kind == "LWPOLYLINE":
        level = entity.get(38)
        corners = [(Vec3(each[10], each[20], level), each.get(42, 0.0)) for each in entity.listed_points(10)]
        return _chain(corners, closed, entity.axes())
    if entity.whole(70) & _SURFACE:
        return None
    vertices = [each for each in entity.vertices if not each.whole(70) & _SPLINE_CONTROL_POINT]
    for each in vertices:
        if not {10, 20} <= each.numbers.keys():
            raise each.record.fault("lacks one of its numbers")
    if entity.whole(70) & _SPATIAL:
        return _chain([(each.point(10), 0.0) for each in cancellable(vertices)], closed, _WORLD)
    level = entity.get(30) or entity.get(38)
    corners = [(each.point(10).replace(z=level or None), each.get(42)) for each in cancellable(vertices)]
    return _chain(corners, closed, entity.axes())


def _elliptical(entity: Entity) -> Iterable[Stroke] | None:
    """As an arc that a block has stretched. CAD programs make one of the other when they explode it."""
    start = entity.get(41)
    sweep = (entity.get(42, tau) - start) % tau
    if not _LEAST_SWEEP < sweep < tau - _LEAST_SWEEP:
        return None
    centre, major = entity.point(10), entity.point(11)
    minor = Vec3(entity.axes().uz).cross(major) * entity.get(40)
    arm, ahead = major * cos(start) + minor * sin(start), minor * cos(start) - major * sin(start)
    return [((centre, centre + arm, centre + ahead), sweep)]


def _straight_spline(entity: Entity) -> Iterable[Stroke] | None:
    """Illustration and modelling programs write even straight lines as splines."""
    x = 10 if 10 in entity.numbers else 11  # control points, else fit points
    points = [Vec3(each[x], each[x + 10], each.get(x + 20, 0.0)) for each in entity.listed_points(x)]
    knots, degree = [value for code, value in entity.record.tags if code == 40], max(entity.whole(71), 1)
    clamped = len(set(knots[1 : degree + 1])) < 2 and len(set(knots[-degree - 1 : -1])) < 2
    if len(points) < 2 or not clamped or (x == 11 and {12, 13} & entity.numbers.keys()):  # end tangents
        return None
    if entity.whole(71) == 1:
        return _chain([(point, 0.0) for point in points], False, _WORLD)
    way = sum(a.distance(b) for a, b in cancellable(pairwise(points)))
    return [_line(points[0], points[-1])] if way <= points[0].distance(points[-1]) * (1 + 1e-9) else None


def _line(start: Vec3, end: Vec3) -> Stroke:
    return (start, end, end), 0.0


def _arc(centre: Vec3, arm: Vec3, sweep: float) -> Stroke:
    return (centre, centre + arm, centre + arm.orthogonal(ccw=sweep > 0)), abs(sweep)


def _in_world(axes: OCS, stroke: Stroke) -> Stroke:
    first, second, third = axes.points_to_wcs(stroke[0])
    return (first, second, third), stroke[1]


def _chain(corners: list[tuple[Vec3, float]], closed: bool, axes: OCS) -> Iterator[Stroke]:
    if closed and len(corners) > 1 and corners[0][0] != corners[-1][0]:
        corners = [*corners, corners[0]]
    for (start, bulge), (end, _) in cancellable(pairwise(corners)):
        if abs(bulge) < _STRAIGHT or start == end:
            yield _in_world(axes, _line(start, end))
        else:
            # A bulge is the tangent of a quarter of the angle turned.
            centre = (start + end) / 2 + (end - start).orthogonal() * ((1 / bulge - bulge) / 4)
            yield _in_world(axes, _arc(centre, start - centre, 4 * atan(bulge)))


def grid_size(insert: Entity) -> tuple[int, int]:
    """The columns and rows of a block reference. Copies with no spacing are one."""
    return (
        max(insert.whole(70), 1) if insert.get(44) else 1,
        max(insert.whole(71), 1) if insert.get(45) else 1,
    )


def placed(points: np.ndarray, base: tuple[float, float, float], insert: Entity) -> np.ndarray:
    """A block's (n, 3, 3) points at each copy of a reference, copy after copy."""
    axes = insert.axes()
    along = Vec3.from_deg_angle(insert.get(50) % 360)
    turned = np.array([axes.to_wcs(axis).xyz for axis in (along, along.orthogonal(), Vec3(0, 0, 1))])
    scaled = (points - base) * [insert.get(code, 1.0) for code in (41, 42, 43)]
    if (size := grid_size(insert)) != (1, 1):
        grid = np.indices((*size, 1)).reshape(3, -1).T * (insert.get(44), insert.get(45), 0)
        scaled = (scaled + grid[:, None, None]).reshape(-1, 3, 3)
    return scaled @ turned + Vec3(axes.to_wcs(insert.point(10))).xyz
