"""Distributed loads: bands of arrows whose height follows the intensity."""

from collections.abc import Iterator

import numpy as np

from ....core.units.quantities import Quantity, format_number
from ..figure import Figure
from ..load_bands import Bands, runs_of
from ..painting.label_placement import spread
from ..painting.labels import Label, Notes, Symbol
from ..painting.sheet import Sheet, faded, left_of, unit
from .members import in_view
from .point_loads import mark_following

_HEIGHT, _LEVEL, _SPACING = 26.0, 46.0, 26.0
_SHARES = np.array([0.5, 0.3, 0.7, 0.15, 0.85, 0, 1])  # of a band: where its label may stand
_INNER, _MOST_SPOTS = 5, 21  # the ends serve only within a run
_FEW = 6  # labels, which even a small drawing has room for


def draw_line_loads(sheet: Sheet, figure: Figure, chords: np.ndarray, notes: Notes) -> None:
    bands = figure.bands
    rows = in_view(sheet, chords[bands.members], np.arange(len(bands.members)))
    for held in (True, False):
        if len(some := rows[bands.held[rows] == held]):
            _draw_bands(sheet, figure, chords, notes, some, held)


def _draw_bands(
    sheet: Sheet, figure: Figure, chords: np.ndarray, notes: Notes, rows: np.ndarray, held: bool
) -> None:
    bands, colour = figure.bands, sheet.colours.held if held else sheet.colours.load
    size = figure.symbol_size(sheet.camera)
    feet = _feet(bands, rows, chords, size)
    raised = np.flatnonzero(bands.flanges[rows])
    if len(raised):
        feet += bands.sides[rows, None] * _clearances(sheet, figure, rows)[:, None, None]
        sheet.lines(_flange_lines(sheet, figure, rows[raised], size), colour, 1.6)
    values, lengthwise = bands.values[rows], bands.lengthwise[rows]
    peaks = np.abs(values).max(axis=1, keepdims=True)
    # A light load beside a heavy one is drawn lower, but never too low to see.
    heights = values / peaks * (0.55 + 0.45 * peaks / np.abs(bands.values).max()) * _HEIGHT * size
    pushes = heights[..., None] * bands.directions[rows, None]
    pulls = bands.pulls[rows]
    tops = feet + np.where(lengthwise, 0, np.where(pulls, 1, -1))[:, None, None] * pushes
    outlines = np.concatenate([feet[:, :1], tops, feet[:, 1:]], axis=1)
    if not sheet.hairlines:
        sheet.polygons(outlines[~lengthwise], faded(colour, 0.08))
    sheet.lines(outlines[~lengthwise], colour, 1.2)
    apart = (bands.projected[rows] | (bands.levels[rows] > 0)) & ~lengthwise
    sheet.lines(feet[apart], faded(colour, 0.5))

    if sheet.hairlines and size < 0.4:
        return  # the arrows would be smaller than a few pixels

    widths = np.linalg.norm(feet[:, 1] - feet[:, 0], axis=1)
    owner, share = spread(np.clip(np.rint(widths / (_SPACING * size**0.5)) + 1, 2, 400).astype(int))
    tips, push = (
        ends[owner, 0] + share[:, None] * (ends[owner, 1] - ends[owner, 0]) for ends in (feet, pushes)
    )
    running = lengthwise[owner]
    push[running] *= 0.7
    tips[running] += push[running] / 2
    inside = ~running | ((share > 0) & (share < 1)) | (widths[owner] < 2 * _SPACING)
    shown = inside & (np.linalg.norm(push, axis=1) > 3)
    tails = tips - push
    if len(raised):
        tails, tips = (np.where(pulls[owner, None], end + push, end) for end in (tails, tips))
        # Beside a haunch the band is straight, so its arrows grow to reach the flange.
        on = np.flatnonzero((bands.flanges[rows] != 0)[owner] & ~(apart | lengthwise)[owner])
        some, spans = rows[owner[on]], bands.spans[rows[owner[on]]]
        at = spans[:, :1] + share[on, None] * np.diff(spans)
        gaps = _clearances(sheet, figure, rows)[owner[on]] - _clearances(sheet, figure, some, at)
        for ends, chosen in ((tails, pulls[owner[on]]), (tips, ~pulls[owner[on]])):
            ends[on[chosen]] -= (bands.sides[some] * gaps[:, None])[chosen]
    sheet.arrows(tails[shown], tips[shown], colour, 1.1, 7 * size**0.7)
    follows = np.array([bands.loads[row].follows for row in rows.tolist()])
    mark_following(sheet, tails[shown & follows[owner]], 0.75 * size, colour)

    notes.avoid(outlines)
    notes.avoid(np.stack([tails, tips], axis=1)[shown])
    if len(rows) > sheet.most_labels:
        return
    symbols = [Symbol("load", load=bands.loads[row], held=held) for row in rows.tolist()]
    for symbol, middle in zip(symbols, (feet + tops) / 2, strict=True):
        notes.claim(symbol, middle, _HEIGHT / 2 * size + 2)
    runs = runs_of(bands, rows, figure.frame.connectivity, figure.along)
    if size > 0.5 or len(runs) <= _FEW:
        for index, spots in _label_spots(bands, rows, runs, tops):
            text = _text(figure, rows[index]) + " held" * held
            notes.labels.append(Label(text, colour, spots, symbol=symbols[index]))


def _label_spots(
    bands: Bands, rows: np.ndarray, runs: list[list[int]], tops: np.ndarray
) -> Iterator[tuple[int, np.ndarray]]:
    """For each run of equal loads, one of its places in `rows`, and spots from its middle outwards."""
    lines = tops[:, 1] - tops[:, 0]
    ways = left_of(unit(lines))
    ways[(ways * bands.sides[rows]).sum(axis=1) <= 0] *= -1
    starts = tops[:, 0] + 3 * bands.lengthwise[rows, None] * ways
    points = starts[:, None] + _SHARES[:, None] * lines[:, None]
    spots = np.stack(np.broadcast_arrays(points, ways[:, None]), axis=2)
    for run in runs:
        if len(run) == 1:
            yield run[0], spots[run[0], :_INNER]
        else:
            offered = spots[run].reshape(-1, 2, 2)
            gaps = np.linalg.norm(offered[:, 0] - points[run, 0].mean(axis=0), axis=1)
            yield run[len(run) // 2], offered[gaps.round(3).argsort(kind="stable")[:_MOST_SPOTS]]


def band_reach(figure: Figure) -> float:
    """How far the bands stand above their members, in pixels at full size."""
    bands = figure.bands
    levels = bands.levels[bands.sides[:, 1] < -0.3]
    return 4 + _HEIGHT + _LEVEL * int(levels.max()) if len(levels) else 0.0


def _feet(bands: Bands, rows: np.ndarray, chords: np.ndarray, size: float) -> np.ndarray:
    """(n, 2, 2): the line that each band's arrows touch."""
    ends, sides = chords[bands.members[rows]], bands.sides[rows, None]
    feet = ends[:, :1] + bands.spans[rows, :, None] * (ends[:, 1:] - ends[:, :1])
    # A projected load stands on the member's projection, as in the textbooks.
    out = (feet * sides).sum(axis=2)
    level = (bands.projected & ~bands.lengthwise)[rows, None]
    lift = np.where(level, out.max(axis=1, keepdims=True) - out, 0)
    gaps = np.where(bands.lengthwise[rows], 9, 4) + _LEVEL * bands.levels[rows]
    return feet + sides * (lift + size * gaps[:, None])[..., None]


def _levels(figure: Figure, rows: np.ndarray, at: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
    """Fractions along these bands' members, and local y of the loads there."""
    bands = figure.bands
    if at is None:
        at = figure.levels.stations(bands.members[rows], bands.spans[rows])
    return at, figure.levels.of(bands.members[rows], at, [bands.loads[row].height for row in rows.tolist()])


def _clearances(sheet: Sheet, figure: Figure, rows: np.ndarray, at: np.ndarray | None = None) -> np.ndarray:
    """In pixels, towards each band: how far its flange lies from the axis, at most or `at` these places."""
    bands = figure.bands
    square = abs((bands.sides[rows] * left_of(figure.along[bands.members[rows]])).sum(axis=1))
    levels = _levels(figure, rows, at)[1] * bands.flanges[rows, None]
    return levels.max(axis=1) * sheet.camera.scale / square


def _flange_lines(sheet: Sheet, figure: Figure, rows: np.ndarray, size: float) -> np.ndarray:
    """(n, points, 2): the mark of a load's height."""
    members, (at, levels) = figure.bands.members[rows], _levels(figure, rows, None)
    ends = sheet.camera.to_screen(figure.chords[members])
    out = levels * sheet.camera.scale + 4 * size * figure.bands.flanges[rows, None]
    axis = ends[:, :1] + at[..., None] * np.diff(ends, axis=1)
    return axis + out[..., None] * left_of(figure.along[members])[:, None]


def _text(figure: Figure, row: int) -> str:
    first, last = figure.bands.values[row].tolist()
    if first * last >= 0:
        first, last = abs(first), abs(last)
    text = figure.text(last, Quantity.LINE_LOAD)
    if first != last:
        text = f"{format_number(first)} to {text}"
    load = figure.bands.loads[row]
    pressure = load.follows and load.axes == "local" and not figure.bands.lengthwise[row]
    kind = "" if load.axes == "global" else " pressure" if pressure else f" {load.axes}"
    return text + kind + figure.height_text(load)
