"""The load against the deflection, with first yield, the hinges, the peak and the elastic critical load."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from ....core.analyses.collapse.result import CollapseResult
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...drawing.painting.badges import RADIUS, badge_offsets, dotted, draw_badges
from ...drawing.painting.camera import Camera
from ...drawing.painting.sheet import Sheet
from ...widgets.plots import Level, Plot, Series

_HEADROOM = 1.25  # times the highest load, for the names
_ON_SCALE = 1.7  # likewise: an elastic critical load above that is only named
_MOST_NUMBERS = 30
_DIAMOND = 5.5 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
_TRIANGLE = np.array([(0, -4), (-5, -12), (5, -12)])


class CollapseCurve(Plot):
    point_picked = Signal(int)
    hinge_picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Load against deflection")
        self.result: CollapseResult | None = None
        self.points = np.zeros((0, 2))  # as plotted
        self.hinges = np.zeros((0, 2))
        self.numbers = np.zeros((0, 2))  # the pixels of the hinges' numbers
        self._numbered = np.zeros(0, int)  # those hinges
        self.captions: list[str] = []
        self._stale = False

    def show_path(self, result: CollapseResult | None, *, stale: bool) -> None:
        if result is self.result and stale == self._stale:
            return
        self.result, self._stale = result, stale
        if result is None:
            self.empty()
            return
        unit, scale = shown_unit(Quantity.DISPLACEMENT, result.frame.units)
        sign = -1 if result.points[-1].displacement < result.points[0].displacement else 1
        self.points = np.array([(sign * scale * each.displacement, each.factor) for each in result.points])
        self.hinges = np.reshape([self._reaching(each.factor, each.point) for each in result.hinges], (-1, 2))
        top, critical = _ON_SCALE * self.points[:, 1].max(), result.critical_factor
        levels = [Level(critical, "")] if critical and critical <= top else []
        series = Series(*self.points.T, role="muted" if stale else "shape")
        top = max([1.1 * level.value for level in levels] + [_HEADROOM * self.points[:, 1].max()]) or 1
        title = f"{'−' * (sign < 0)}{result.watch} ({unit})"
        self.draw(title, "Load factor", [series], levels, y_range=(-0.02 * top, 1.02 * top))

    def _reaching(self, factor: float, index: int) -> np.ndarray:
        """Where the step that ends at this point passes the factor."""
        start, end = self.points[max(index - 1, 0)], self.points[index]
        rise = end[1] - start[1]
        return start + (end - start) * (np.clip((factor - start[1]) / rise, 0, 1) if rise else 1)

    def annotate(self, painter: QPainter) -> None:
        if self.result:
            painter.setOpacity(0.4 if self._stale else 1)
            self._annotate(Sheet(painter, Camera(width=self.width(), height=self.height())), self.result)

    def _annotate(self, sheet: Sheet, result: CollapseResult) -> None:
        colours, box, line = sheet.colours, self._box.sceneBoundingRect(), self.pixels(self.points)
        low, high = np.array(box.getCoords()).reshape(2, 2)
        near = line.clip(low - 50, high + 50)  # a zoomed curve may be very long
        self.captions, ink = [], [dotted(near, 16), near]

        def seen(pixels: np.ndarray) -> np.ndarray:
            return np.asarray(((pixels >= low) & (pixels <= high)).all(-1))

        def write(text: str, colour: str, x: float, y: float, align: float) -> QRectF:
            width = sheet.painter.fontMetrics().horizontalAdvance(text) + 4
            left = max(min(x - align * width, box.right() - width), box.left() + 2)
            place = QRectF(left, min(y - 8, box.bottom() - 16), width, 16)
            sheet.pen(colour)
            sheet.painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
            self.captions.append(text)
            ink.append(dotted(np.array([[(left, y + dy), (left + width, y + dy)] for dy in (-5, 5)]), 40))
            return place

        peak, critical = line[result.peak], result.critical_factor
        name = "Collapse" if result.complete else "At least"
        taken = QRectF()
        if seen(peak):
            sheet.polygons((peak + _TRIANGLE)[None], colours.error)
            taken = write(f"{name} {format_factor(result.factor)}", colours.error, peak[0], peak[1] - 21, 0.5)
        if critical:
            text, level = f"Elastic αcr {format_factor(critical)}", self.pixels(np.array([0, critical]))[1]
            drawn = self.levels and level >= box.top()
            y = level - 9 if drawn else box.top() + 6
            y = min(y, taken.top() - 7) if taken and abs(y - taken.center().y()) < 15 else y
            if level <= box.bottom() and (drawn or level < box.top()):
                write(text if drawn else f"↑ {text}, off the scale", colours.muted, box.left() + 4, y, 0)
        if (first := result.first_yield) is not None:
            index = min(int(np.searchsorted(self.points[: result.peak + 1, 1], first)), result.peak)
            (place,) = self.pixels(self._reaching(first, index)[None])
            if seen(place):
                sheet.polygons((place + _DIAMOND)[None], colours.warning)
                write(f"Yield begins {format_factor(first)}", colours.warning, place[0] + 8, place[1] + 11, 0)
        anchors = self.pixels(self.hinges)
        shown = np.flatnonzero(seen(anchors))
        sheet.dots(anchors[shown[_MOST_NUMBERS:]], 2.5, colours.text)
        self._numbered = shown[:_MOST_NUMBERS]
        anchors = anchors[self._numbered]
        self.numbers = anchors + badge_offsets(anchors, np.concatenate(ink), low, high)
        draw_badges(sheet, anchors, self.numbers, (self._numbered + 1).tolist(), colours.text)

    def pick(self, pixel: np.ndarray, *, pressed: bool) -> None:
        if not self.result or self._stale:
            return
        gaps = np.linalg.norm(self.numbers - pixel, axis=1)
        if pressed and gaps.min(initial=np.inf) <= RADIUS:
            self.hinge_picked.emit(int(self._numbered[gaps.argmin()]))
        else:
            self.point_picked.emit(int(np.linalg.norm(self.pixels(self.points) - pixel, axis=1).argmin()))
