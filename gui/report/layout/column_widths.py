"""The widths of a table's columns, and how many copies of them stand side by side."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtGui import QPaintDevice

from .blocks import Table
from .lettering import Lettering

PAD, GUTTER = 7, 24
_APART = 14  # more between a number and the text that follows it
_AIR = 110  # the most that a column is widened; further apart, the eye loses the row
_LONG = 16  # rows


@dataclass(frozen=True)
class Columns:
    plain: Lettering
    bold: Lettering
    widths: list[float]  # for text
    edges: list[float]  # from the table's left to where text starts, or with ">" ends
    width: float  # of one panel
    panels: int


def fit_columns(table: Table, device: QPaintDevice, width: float) -> Columns:
    """Small print comes last. A long, narrow table is folded into panels."""
    right = np.array([side == ">" for side in table.align])
    before = PAD + _APART * np.r_[False, right[:-1] & ~right[1:]]
    margins = before.sum() + PAD * len(right)
    room, size, panels = width - margins, 13, 1
    while True:
        plain, bold = Lettering(device, size), Lettering(device, size, bold=True)
        needs = np.array([plain.needs(cells, room) for cells in zip(*table.rows, strict=True)]) + 1
        needs = np.maximum(needs, np.array([bold.needs([text], room) for text in table.header]) + 1)
        least, most = needs.T
        if least.sum() <= room or size == 9:
            break
        size -= 1
    if least.sum() > room:
        widths = least * room / least.sum()
    elif most.sum() > room:
        widths = _shared(least, most, room)
    else:
        if len(table.rows) >= _LONG:
            panels = min(int((width + GUTTER) // (most.sum() + margins + GUTTER)), 3) or 1
        spare = (width + GUTTER) / panels - GUTTER - margins - most.sum()
        widths = most + min(spare / len(most), _AIR)
    ends = np.cumsum(before + widths + PAD)
    return Columns(plain, bold, widths.tolist(), (ends - PAD - widths * ~right).tolist(), ends[-1], panels)


def _shared(least: np.ndarray, most: np.ndarray, room: float) -> np.ndarray:
    """Columns that need little more get it first, so that only the long texts wrap."""
    widths, spare = least.copy(), room - least.sum()
    for served, column in enumerate(np.argsort(most - least)):
        extra = min(most[column] - least[column], spare / (len(most) - served))
        widths[column] += extra
        spare -= extra
    return widths
