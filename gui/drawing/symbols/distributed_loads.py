"""Distributed loads: bands of arrows whose height follows the intensity."""

import numpy as np

from ....core.units.quantities import Quantity, format_number
from ..figure import Figure
from ..load_bands import Bands
from ..painting.label_placement import spread
from ..painting.labels import Label, Notes, Symbol
from ..painting.sheet import Sheet, faded, left_of, unit
from .members import in_view

_HEIGHT, _LEVEL, _SPACING = 26.0, 46.0, 26.0
_SHARES = (0.5, 0.3, 0.7, 0.15, 0.85)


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
    values, lengthwise = bands.values[rows], bands.lengthwise[rows]
    peaks = np.abs(values).max(axis=1, keepdims=True)
    # A light load beside a heavy one is drawn lower, but never too low to see.
    heights = values / peaks * (0.55 + 0.45 * peaks / np.abs(bands.values).max()) * _HEIGHT * size
    pushes = heights[..., None] * bands.directions[rows, None]
    tops = feet - np.where(lengthwise[:, None, None], 0, pushes)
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
    sheet.arrows((tips - push)[shown], tips[shown], colour, 1.1, 7 * size**0.7)

    notes.avoid(outlines)
    notes.avoid(np.stack([tips - push, tips], axis=1)[shown])
    for index, row in enumerate(rows if len(rows) <= sheet.most_labels else ()):
        symbol = Symbol("load", load=bands.loads[row], held=held)
        notes.claim(symbol, (feet[index] + tops[index]) / 2, _HEIGHT / 2 * size + 2)
        if size > 0.5:
            top, side = tops[index], bands.sides[row]
            way = left_of(unit(top[1] - top[0]))
            way = way if way @ side > 0 else -way
            points = [top[0] + part * (top[1] - top[0]) for part in _SHARES]
            spots = [(point + lengthwise[index] * 3 * way, way) for point in points]
            notes.labels.append(Label(_text(figure, row) + " held" * held, colour, spots, symbol=symbol))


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


def _text(figure: Figure, row: int) -> str:
    first, last = figure.bands.values[row].tolist()
    if first * last >= 0:
        first, last = abs(first), abs(last)
    text = figure.text(last, Quantity.LINE_LOAD)
    if first != last:
        text = f"{format_number(first)} to {text}"
    axes = figure.bands.loads[row].axes
    return text if axes == "global" else f"{text} {axes}"
