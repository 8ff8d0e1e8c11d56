"""A plot as a picture, and as cells for a spreadsheet."""

from itertools import zip_longest
from math import isfinite

import numpy as np

from ...core.files.spreadsheet import Cell, written
from ..drawing.painting.camera import Camera
from ..drawing.painting.sheet import Sheet
from ..widgets.plots import Plot
from .picture import Picture


class PlotPicture(Picture):
    """As zoomed, without the cursor and the buttons. Only the GUI thread may draw it."""

    def __init__(self, plot: Plot) -> None:
        super().__init__(Camera(width=plot.width(), height=plot.height()), plot.font(), 0)
        self._plot, self.title = plot, plot.accessibleName()

    def _draw_shape(self, sheet: Sheet, amplitude: float) -> None:
        self._plot.paint_picture(sheet.painter)

    def _draw_over(self, sheet: Sheet) -> None:
        pass


def plot_rows(plot: Plot, decimal: str) -> list[list[str]]:
    """All the points, however it is zoomed, and then the named levels.

    A curve has a column of y, after one of x unless that of the curve before serves. A gap is an empty cell.
    """
    curves: list[tuple[str, np.ndarray]] = []
    for series in plot.series:
        points, look = plot.as_read(series.points), series.style * (series.style != "solid")
        drawn = np.isfinite(points).all(1).sum() > (series.style != "dots")
        if drawn and (series.name or not any(np.array_equal(points, each, True) for _, each in curves)):
            shared = not series.name or sum(each.name == series.name for each in plot.series) > 1
            curves.append((", ".join(filter(None, (series.name, look * shared))), points))
    columns: list[list[Cell]] = []
    last = np.zeros(0)
    for name, points in curves:
        for axis in (1,) if np.array_equal(points[:, 0], last, True) else (0, 1):
            shared = axis == 0 and all(np.array_equal(points[:, 0], each[:, 0], True) for _, each in curves)
            title = f"{name}: {plot.titles[axis]}" if name and not shared else plot.titles[axis]
            columns.append([title, *(value if isfinite(value) else "" for value in points[:, axis].tolist())])
        last = points[:, 0]
    rows: list[tuple[Cell, ...]] = list(zip_longest(*columns))
    if levels := [level for level in plot.levels if level.name]:
        rows.append(())
        for level in levels:
            value = plot.as_read(np.full((1, 2), level.value))[0, 0] if level.vertical else level.value
            rows.append((level.name, value))
    return [[written(cell, decimal) for cell in row] for row in rows]
