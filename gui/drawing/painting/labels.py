"""Labels that avoid each other, and the clickable areas of symbols."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from ....core.model.geometry.segments import nearest_on
from ....core.model.loads import MemberLoad, Settlement
from ....core.model.restraints import LateralRestraint
from .label_placement import OccupancyGrid
from .sheet import Sheet, segments_of

_LONGEST_TEXT, _HALF_HEIGHT, _GAP = 230, 6.5, 4.5
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_COMPASS = np.array([(0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7), (1, 0), (-1, 0), (0, -1), (0, 1)])
_FAR_WAYS, _FAR_LEADS = np.tile(_COMPASS, (4, 1)), np.repeat([8.0, 18.0, 30.0, 45.0], len(_COMPASS))
_ON_SHAPE = 12.0  # as bad as a leader of this length

Spot = tuple[np.ndarray, np.ndarray]  # a pixel, and the direction in which a label stands off it


@dataclass(frozen=True)
class Symbol:
    """A support, the forces at a joint, one settlement of a joint, one load on a member, or a restraint."""

    kind: Literal["support", "load", "restraint"]
    node: str | None = None
    load: MemberLoad | Settlement | None = None
    held: bool = False  # of the loads of a combination
    restraint: LateralRestraint | None = None


@dataclass(frozen=True)
class Label:
    text: str
    colour: str
    spots: Sequence[Spot] | np.ndarray  # the best first
    is_value: bool = True  # a value goes first, and further afield than a name
    symbol: Symbol | None = None
    essential: bool = False  # with no room at its spots, it is written as a caption


@dataclass(frozen=True)
class Layout:
    """Where labels stood, so that the same labels on an edited frame need not look for room again."""

    owners: list[tuple[Symbol | str, int]]  # what each label belongs to, and its number of spots
    choices: list[int]  # those that were taken


class Notes:
    def __init__(self, covered: Sequence[QRectF] = ()) -> None:
        self.covered = covered  # by widgets that float over the drawing
        self.layout: Layout | None = None
        self.labels: list[Label] = []
        self.key: list[tuple] = []  # lines that explain an overlay: a text and its colour, or an Entry
        self.placed: list[tuple[str, QRectF]] = []
        self.slanted: dict[int, QPolygonF] = {}  # the true outlines of some of `placed`, by position
        self.left_out: list[Label] = []  # values in view that found no room
        self._strokes: list[np.ndarray] = []
        self._faint: list[np.ndarray] = []
        self._areas: list[tuple[Symbol, np.ndarray, float]] = []

    def avoid(self, lines: np.ndarray) -> None:
        """Keep labels off these polylines."""
        self._strokes.append(lines)

    @contextmanager
    def in_background(self, faint: bool) -> Iterator[None]:
        """What is drawn faint meanwhile can be clicked, but has no labels and keeps only captions away."""
        labels, strokes = len(self.labels), len(self._strokes)
        yield
        if faint:
            self._faint += self._strokes[strokes:]
            del self.labels[labels:], self._strokes[strokes:]

    def avoid_dots(self, centres: np.ndarray, radius: float) -> None:
        self.avoid(centres[:, None] + radius * _COMPASS[[0, 3, 1, 2]])

    def claim(self, symbol: Symbol, lines: np.ndarray, reach: float = 7.0) -> None:
        """A click within `reach` of these polylines means `symbol`."""
        self.avoid(lines)
        self._areas.append((symbol, lines, reach))

    def symbol_at(self, pixel: np.ndarray) -> Symbol | None:
        found, least = None, 1.0
        for symbol, lines, reach in self._areas:
            gap = nearest_on(segments_of(lines), pixel)[1].min(initial=np.inf) / reach
            if gap < least:
                found, least = symbol, gap
        return found

    def ink(self, sheet: Sheet, lines: list[np.ndarray]) -> OccupancyGrid:
        """Of `lines` and all that is drawn so far."""
        return OccupancyGrid([*lines, *self._strokes, *self._faint], sheet.camera)

    def caption(self, sheet: Sheet, text: str, colour: str, box: QRectF, indent: int = 0) -> None:
        """Text that must be read, whatever lies under it. Labels keep off it, and off its `indent`."""
        text, width = _fitted(sheet, text, int(box.width()) - 4 - indent)
        margins = indent, 0, indent + width - box.width() if indent else 0, 0
        self._put(sheet, text, colour, box, box.adjusted(*margins))

    def reserve(self, text: str, outline: QPolygonF) -> bool:
        """Keep this outline for text that the caller draws, unless other text is there."""
        bounds = outline.boundingRect()
        if any(map(bounds.intersects, self.covered)) or any(
            outline.intersects(self.slanted.get(index) or QPolygonF(box))
            for index, (_, box) in enumerate(self.placed)
            if bounds.intersects(box)
        ):
            return False
        self.slanted[len(self.placed)] = outline
        self.placed.append((text, bounds))
        return True

    def write(self, sheet: Sheet, swept: list[np.ndarray]) -> None:
        """Draw the labels that find room: values first, then names. They keep off `swept` if they can."""
        places = _Places(sheet, self.labels)
        low, high = places.low, places.high
        free = (low >= 0).all(axis=1) & (high <= sheet.camera.size).all(axis=1)
        free &= OccupancyGrid(self._strokes, sheet.camera).within(low - 1, high + 1) == 0
        costs = places.leads + (
            _ON_SHAPE * (OccupancyGrid(swept, sheet.camera).within(low, high) > 0) if swept else 0
        )
        order = np.lexsort((costs, places.owners))
        taken = self._write(sheet, places, order[free[order]])
        self.layout = Layout(_owners(self.labels), taken)
        unwritten = np.array([label.is_value for label in places.labels])
        unwritten[places.owners[taken]] = False
        in_view = np.unique(places.owners[sheet.camera.sees(places.anchors)])
        self.left_out = [places.labels[index] for index in in_view[unwritten[in_view]].tolist()]

    def write_like(self, sheet: Sheet, layout: Layout | None) -> bool:
        """Draw the labels where they stood, if they are the same ones. They may then lie on a stroke."""
        if layout is None or layout.owners != _owners(self.labels):
            return False
        places = _Places(sheet, self.labels, layout.choices)
        self._write(sheet, places, np.arange(len(layout.choices)))
        self.layout = layout
        return True

    def _write(self, sheet: Sheet, places: "_Places", order: np.ndarray) -> list[int]:
        """Each label takes the first of its places in `order` that no other text has. Returns those taken."""
        labels, low, high, taken = places.labels, places.low, places.high, []
        written = np.zeros((sheet.camera.width + 1, sheet.camera.height + 1), bool)
        for box in (*self.covered, *(box for _, box in self.placed)):
            written[_pixels(box.left(), box.top(), box.right(), box.bottom())] = True
        leaders: dict[str, list[Spot]] = {}
        starts = np.searchsorted(places.owners[order], np.arange(len(labels) + 1)).tolist()
        boxes = np.hstack([low, high])
        for label, text, (first, past) in zip(labels, places.texts, pairwise(starts), strict=True):
            for choice in order[first:past].tolist():
                left, top, right, bottom = boxes[choice].tolist()
                patch = written[_pixels(left, top, right, bottom)]
                if patch.any():
                    continue
                patch[:] = True
                taken.append(choice)
                self._put(sheet, text, label.colour, QRectF(left, top, right - left, bottom - top))
                if places.leads[choice]:
                    anchor = places.anchors[choice]
                    ends = anchor, anchor.clip(low[choice], high[choice])
                    leaders.setdefault(label.colour, []).append(ends)
                if label.symbol:
                    middle = np.array([(left + 7, top + _HALF_HEIGHT), (right - 7, top + _HALF_HEIGHT)])
                    self._areas.append((label.symbol, middle, 8.0))
                break
        for colour, lines in leaders.items():
            sheet.lines(np.array(lines), colour, 1, (1, 3))
        return taken

    def _put(self, sheet: Sheet, text: str, colour: str, box: QRectF, inner: QRectF | None = None) -> None:
        """On a patch of paper, so that the animated shape passes behind it."""
        sheet.painter.fillRect(box.toRect(), QColor(sheet.colours.background))
        sheet.painter.setPen(QColor(colour))
        sheet.painter.drawText(inner or box, _CENTRED, text)
        self.placed.append((text, box))


class _Places:
    """The boxes that the labels may take, or only those `chosen`."""

    def __init__(self, sheet: Sheet, labels: list[Label], chosen: list[int] | slice = slice(None)) -> None:
        self.labels = labels = sorted(labels, key=lambda label: not label.is_value)
        fitted = {text: _fitted(sheet, text, _LONGEST_TEXT) for text in {label.text for label in labels}}
        self.texts, widths = zip(*(fitted[label.text] for label in labels), strict=True)
        self.owners, self.anchors, ways, self.leads = (array[chosen] for array in _choices(labels))
        halves = np.column_stack([np.array(widths)[self.owners] / 2, np.full(len(ways), _HALF_HEIGHT)])
        centres = self.anchors + ways * (_GAP + self.leads + (np.abs(ways) * halves).sum(axis=1))[:, None]
        self.low, self.high = centres - halves, centres + halves


def _owners(labels: list[Label]) -> list[tuple[Symbol | str, int]]:
    return [(label.symbol or label.text, len(label.spots)) for label in labels]


def _fitted(sheet: Sheet, text: str, room: int) -> tuple[str, int]:
    """The text on one line, cut short if need be, and the width of its box."""
    metrics, text = sheet.painter.fontMetrics(), " ".join(text.split())
    if (width := metrics.horizontalAdvance(text)) > room:
        text, width = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room), room
    return text, width + 4


def _choices(labels: list[Label]) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Every place that a label may take: whose it is, its anchor, its direction and its leader's length."""
    owners = np.repeat(np.arange(len(labels)), [len(label.spots) for label in labels])
    spots = np.concatenate([np.asarray(label.spots).reshape(-1, 2, 2) for label in labels])
    # A value with no room beside its symbol stands further off, on a leader.
    values = np.flatnonzero([label.is_value for label in labels])
    first = spots[np.searchsorted(owners, values), 0]
    return (
        np.concatenate([owners, np.repeat(values, len(_FAR_LEADS))]),
        np.concatenate([spots[:, 0], np.repeat(first, len(_FAR_LEADS), axis=0)]),
        np.concatenate([spots[:, 1], np.tile(_FAR_WAYS, (len(values), 1))]),
        np.concatenate([np.zeros(len(owners)), np.tile(_FAR_LEADS, len(values))]),
    )


def _pixels(left: float, top: float, right: float, bottom: float) -> tuple[slice, slice]:
    return slice(max(int(left), 0), int(right) + 1), slice(max(int(top), 0), int(bottom) + 1)


def around(pixel: np.ndarray, radius: float) -> list[Spot]:
    """Spots about a point, the diagonals first because members seldom lie there."""
    return [(pixel + radius * way, way) for way in _COMPASS]
