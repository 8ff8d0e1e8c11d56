"""Translations, rotations and reflections of the plane."""

from dataclasses import dataclass
from math import cos, radians, sin

from .points import Point, decimal_sum


@dataclass(frozen=True)
class Transform:
    """Takes p to centre + matrix (p − centre) + shift. The matrix is orthogonal, and given row by row."""

    matrix: tuple[float, float, float, float] = (1.0, 0.0, 0.0, 1.0)
    centre: Point = (0.0, 0.0)
    shift: Point = (0.0, 0.0)
    turns_loads: bool = True  # False leaves supports, joint loads and global loads pointing as they did

    @property
    def handedness(self) -> float:
        """−1 for a reflection, which reverses moments and puts a member's local y on its other side."""
        a, b, c, d = self.matrix
        return -1.0 if a * d < b * c else 1.0

    def vector(self, x: float, y: float) -> Point:
        a, b, c, d = self.matrix
        return decimal_sum(a * x, b * y), decimal_sum(c * x, d * y)

    def point(self, x: float, y: float) -> Point:
        (a, b, c, d), (cx, cy) = self.matrix, self.centre
        return (
            decimal_sum(a * x, b * y, (1 - a) * cx, -b * cy, self.shift[0]),
            decimal_sum(c * x, d * y, -c * cx, (1 - d) * cy, self.shift[1]),
        )


def translation(dx: float, dy: float) -> Transform:
    return Transform(shift=(dx, dy))


def rotation(centre: Point, angle: float, *, turns_loads: bool = True) -> Transform:
    """Counter-clockwise, in degrees."""
    c, s = direction(angle)
    return Transform((c, -s, s, c), centre, turns_loads=turns_loads)


def reflection(through: Point, angle: float, *, turns_loads: bool = True) -> Transform:
    """In the line at `angle` degrees to x."""
    c, s = direction(2 * angle)
    return Transform((c, s, s, -c), through, turns_loads=turns_loads)


def direction(angle: float) -> Point:
    """The unit vector at `angle` degrees to x, exact along the axes."""
    c, s = cos(radians(angle % 360)), sin(radians(angle % 360))
    return (c, s) if angle % 90 else (float(round(c)), float(round(s)))
