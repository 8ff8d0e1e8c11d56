"""Lateral restraints: a cross on the member wherever it is held out of the frame's plane."""

import numpy as np

from ..figure import Figure
from ..painting.glyphs import stamped
from ..painting.labels import Notes
from ..painting.sheet import Colour, Sheet

_STROKES = np.array([[(-4.5, -4.5), (4.5, 4.5)], [(-4.5, 4.5), (4.5, -4.5)]])
_LEAST_GAP = 7.0  # pixels; closer crosses would only thicken the member


def draw_restraints(sheet: Sheet, figure: Figure, chords: np.ndarray, notes: Notes) -> None:
    """`chords` is (members, 2, 2) in pixels."""
    rows, shares = figure.restraints
    if not len(rows):
        return
    centres = (1 - shares) * chords[rows, 0] + shares * chords[rows, 1]
    gaps = figure.lengths[rows] * sheet.camera.scale / (np.bincount(rows)[rows] + 1)
    shown = sheet.camera.sees(centres, 10) & (gaps >= _LEAST_GAP)
    size = max(figure.symbol_size(sheet.camera), 0.5)
    notes.avoid(draw_crosses(sheet, centres[shown], figure.along[rows[shown]], size, sheet.colours.support))


def draw_crosses(
    sheet: Sheet, centres: np.ndarray, along: np.ndarray, size: float, colour: Colour
) -> np.ndarray:
    """Crosses at `centres` (n, 2), turned with their members. Returns the strokes."""
    strokes = np.concatenate([stamped(stroke, centres, along * size) for stroke in _STROKES])
    sheet.lines(strokes, colour, max(1.6 * size, 1.0))
    return strokes
