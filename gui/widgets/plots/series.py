"""What a plot shows, and in which pens."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from ..theme import colours

CURVE_ROLES = ("shape", "load", "support", "held", "member", "warning")  # told apart in both themes


@dataclass(frozen=True, eq=False)
class Series:
    """NaN breaks the line. A region is a filled outline, and NaN starts another."""

    x: ArrayLike
    y: ArrayLike
    role: str = "shape"  # a colour of the theme
    style: Literal["solid", "dashed", "dots", "region"] = "solid"
    name: str = ""  # for the legend
    weight: Literal["normal", "thin", "faint"] = "normal"  # faint is thin and pale

    @property
    def points(self) -> np.ndarray:
        return np.array([self.x, self.y], float).T

    @property
    def dot_size(self) -> int:
        return 7 if self.weight == "normal" else 4

    def colour(self, opacity: float = 1) -> QColor:
        colour = QColor(getattr(colours(), self.role))
        colour.setAlphaF(opacity * (0.4 if self.weight == "faint" else 1))
        return colour

    def wash(self) -> QColor:
        return self.colour(0.28)

    def pen(self) -> QPen:
        dashed, thin = self.style == "dashed", self.weight != "normal" or self.style == "region"
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        return pg.mkPen(self.colour(), width=1 if thin else 1.3 if dashed else 2, style=style)


@dataclass(frozen=True)
class Level:
    """A labelled line across the plot."""

    value: float
    name: str
    role: str = "muted"
    vertical: bool = False
    label_at: float = 0.02  # along the line, from 0 to 1

    def pen(self) -> QPen:
        return pg.mkPen(getattr(colours(), self.role), style=Qt.PenStyle.DotLine)


def legend_place(
    all_series: Sequence[Series], levels: Sequence[Level], ranges: Sequence[tuple[float, float] | None]
) -> tuple[float, float]:
    """The emptiest corner, or middle of an edge: 0 is left or top, and 1 right or bottom."""
    spots = [(1, 1), (1, 0), (0, 0), (0, 1), (0, 0.5), (1, 0.5), (0.5, 0)]
    if not any(series.name for series in all_series):
        return spots[0]
    lines = [series.points for series in all_series]
    points = np.vstack([*lines, *((line[1:] + line[:-1]) / 2 for line in lines)])
    if not len(points := points[np.isfinite(points).all(1)]):
        return spots[0]
    low, high = np.transpose(
        [fixed or (at.min(), at.max()) for fixed, at in zip(ranges, points.T, strict=True)]
    )
    span = high - low + 1e-300
    places = (points - low) / span * (1, -1) + (0, 1)
    names = [
        ((level.value - low[0]) / span[0], 1 - level.label_at) if level.vertical else (level.label_at, 0)
        for level in levels
        if level.name or not level.vertical
    ]

    def covered(spot: tuple[float, float], things: ArrayLike) -> int:
        size = np.array((0.2, 0.35))
        start = np.multiply(spot, 1 - size)
        return (abs(np.reshape(things, (-1, 2)) - start - size / 2) <= 0.51 * size).all(1).sum()

    return min(spots, key=lambda spot: (covered(spot, np.clip(names, 0, 1)), covered(spot, places)))
