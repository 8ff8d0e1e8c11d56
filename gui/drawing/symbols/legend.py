"""The legend: which loads are drawn, and whether they are those analysed."""

import numpy as np

from ....core.model.combinations import factored_sum
from ..figure import Figure
from ..painting.glyphs import DOWN, UP
from ..painting.labels import Notes
from ..painting.sheet import Sheet

_LINE, _BOTTOM = 18, 23


def legend_height(figure: Figure, analysed: str | None) -> int:
    """How far up from the bottom of the view it reaches."""
    rows = len(_lines(figure, analysed)) + bool(figure.self_weights)
    return _BOTTOM + _LINE * rows if rows else 0


def draw_legend(sheet: Sheet, figure: Figure, analysed: str | None, chords: np.ndarray, notes: Notes) -> None:
    if not (height := legend_height(figure, analysed)):
        return
    lines, colours = _lines(figure, analysed), sheet.colours
    metrics = sheet.painter.fontMetrics()
    size = max([120, *(metrics.horizontalAdvance(text) + 4 for text, _ in lines)]), height - _BOTTOM
    right, bottom = sheet.camera.size - (8, _BOTTOM)
    # At the bottom right, else at the top right under the overlays' key, else at the bottom left.
    top = 5 + _LINE * len(notes.key) + size[1]
    corners = np.array([(right, bottom), (right, top), (min(size[0] + 44, right), bottom)])
    corner = corners[notes.emptiest(sheet, corners - size, corners, chords)] + _LINE / 2 * UP
    for text, tone in reversed(lines):
        notes.caption(sheet, text, getattr(colours, tone), corner)
        corner = corner + _LINE * UP
    if times := figure.self_weights:
        tips = corner + np.array([(-26, 6), (-17, 6), (-8, 6)])
        sheet.arrows(tips - 14 * DOWN, tips, colours.load, 1.2, 7)
        sheet.lines(tips - 14 * DOWN, colours.load, 1.2)
        notes.avoid(np.array([tips, tips - 14 * DOWN]))
        text = "Self weight" if times == 1 else f"Self weight × {times}"
        notes.caption(sheet, text, colours.load, corner - (32, 0))


def _lines(figure: Figure, analysed: str | None) -> list[tuple[str, str]]:
    """Each with the name of its colour."""
    frame, case = figure.frame, figure.case
    combination = next((item for item in frame.combinations if item.id == analysed), None)
    if combination is None or combination.factors == {case: 1}:
        return [(f"Load case: {case}", "load")] if len(frame.load_cases) > 1 else []
    terms = factored_sum(
        (name + " (held)" * (name in combination.held), factor)
        for name, factor in combination.factors.items()
    )
    formula = "" if terms in ("", combination.id) else f" = {terms}"
    caveat = "unfactored" if combination.factors.get(case or "") else "which is not analysed"
    return [
        (f"Drawn: only load case {case}, {caveat}", "load"),
        (f"Analysed: {combination.id}{formula}", "text"),
    ]
