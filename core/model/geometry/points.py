"""Points, and sums of coordinates that stay short decimals."""

from math import ceil, log10

Point = tuple[float, float]
Place = str | Point  # a joint's id, or coordinates


def shifted(point: Point, dx: float, dy: float) -> Point:
    return _sum(point[0], dx), _sum(point[1], dy)


def _sum(value: float, shift: float) -> float:
    """Without binary noise, so that 0.1 + 0.2 is saved as 0.3."""
    if shift == 0:
        return value
    digits = 14 - ceil(log10(max(abs(value), abs(shift))))
    return round(float(value + shift), digits) + 0.0


def decimal_sum(*terms: float) -> float:
    """A sum of products without binary noise. A lone term keeps every digit."""
    present = [term for term in terms if term]
    if len(present) < 2:
        return float(sum(present))
    exponent = int(f"{max(map(abs, present)):e}".partition("e")[2] or 0)
    return round(float(sum(present)), 13 - exponent) + 0.0


def interpolate(first: float, last: float, at: float) -> float:
    return first + (last - first) * at
