"""The unstable bands against the amplitude, as outlines to fill."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import tau

import numpy as np

from ....linalg.floquet import TooFast
from ....linalg.guard import analysis
from ....progress import Progress
from .result import PulsatingResult
from .search import NEUTRAL, Band, BandSearch

_ROWS = 12
_Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class BandChart:
    outlines: np.ndarray  # (points, 2): hertz and amplitude round each region, with NaN between regions
    top: float  # the greatest amplitude


def band_chart(result: PulsatingResult, progress: Progress) -> BandChart:
    """One of its rows is the result's own. The others are found less finely."""
    small, (low, high) = result.modal_model, tau * np.array(result.searched)
    top = max(0.8 * (result.critical_amplitude or 0), 1.1 * result.amplitude)
    even = np.linspace(0, top, _ROWS + 1)
    own = [Band(tau * each.low, tau * each.high, each.resonances, each.rate) for each in result.bands]

    def search(amplitude: float) -> BandSearch:
        return BandSearch(small.floquet(amplitude, 3), small.modes, progress, rough=True)

    def tip(band: Band, closed: float, opened: float) -> _Point:
        """Where its growth passes through zero."""
        middle, start = (band.low + band.high) / 2, None
        for _ in range(4):
            frequency, growth = search(amplitude := (closed + opened) / 2).follow(band.resonances[0])
            if growth > NEUTRAL and abs(frequency / middle - 1) < 0.05:
                start, opened = frequency, amplitude
            else:
                closed = amplitude
        return start or middle, (closed + opened) / 2 if closed or result.damping else 0.0

    amplitudes = sorted([*even[abs(even - result.amplitude) > 0.01 * top].tolist(), result.amplitude])
    edges: dict[_Point, list[_Point]] = {}
    below, lower = 0.0, []
    with analysis():
        for amplitude in filter(None, amplitudes):
            try:
                upper = own if amplitude == result.amplitude else search(amplitude).bands(low, high)
            except TooFast:
                break
            for under, over in _joined(lower, upper):
                if under:
                    edges |= _sides(under, over, below, amplitude)
                else:
                    edges |= _nose(over[0], amplitude, tip(over[0], below, amplitude))
            below, lower = amplitude, upper
    edges |= {(band.low, below): [(band.high, below)] for band in lower}
    return BandChart(np.array(list(_loops(edges))).reshape(-1, 2) / (tau, 1), below)


def _joined(lower: Sequence[Band], upper: Sequence[Band]) -> list[tuple[list[Band], list[Band]]]:
    """The bands of two rows, in groups that belong to one region."""
    groups: list[tuple[list[Band], list[Band]]] = [([band], []) for band in lower]
    for band in upper:
        links = [each for each in lower if each.low <= band.high and band.low <= each.high] or [
            each
            for each in lower
            if each.resonances[0] == band.resonances[0] and abs(each.low / band.low - 1) < 0.1
        ][:1]
        met = [group for group in groups if any(each in links for each in group[0])]
        under = sorted((each for group in met for each in group[0]), key=lambda each: each.low)
        over = sorted([band, *(each for group in met for each in group[1])], key=lambda each: each.low)
        groups = [*(group for group in groups if group not in met), (under, over)]
    return groups


def _sides(under: list[Band], over: list[Band], below: float, above: float) -> dict[_Point, list[_Point]]:
    """From each corner to the next, clockwise. Gaps that close or open do so halfway between the rows."""
    half = (below + above) / 2
    if not over:
        return {(under[0].low, below): [((under[0].low + under[0].high) / 2, half), (under[0].high, below)]}
    edges = {(under[0].low, below): [(over[0].low, above)], (over[-1].high, above): [(under[-1].high, below)]}
    for left, right in pairwise(under):
        edges[right.low, below] = [((left.high + right.low) / 2, half), (left.high, below)]
    for left, right in pairwise(over):
        edges[left.high, above] = [((left.high + right.low) / 2, half), (right.low, above)]
    return edges


def _nose(band: Band, amplitude: float, tip: _Point) -> dict[_Point, list[_Point]]:
    """Damping rounds the tip into a hyperbola."""
    across = np.linspace(1, -1, 13)[1:-1]
    heights = np.sqrt(tip[1] ** 2 + across**2 * (amplitude**2 - tip[1] ** 2))
    middles = tip[0] + ((band.low + band.high) / 2 - tip[0]) * across**2
    points = zip((middles + across * (band.high - band.low) / 2).tolist(), heights.tolist(), strict=True)
    return {(band.high, amplitude): [*points, (band.low, amplitude)]}


def _loops(edges: dict[_Point, list[_Point]]) -> Iterator[_Point]:
    while edges:
        yield (point := next(iter(edges)))
        while point in edges:
            yield from (points := edges.pop(point))
            point = points[-1]
        yield np.nan, np.nan
