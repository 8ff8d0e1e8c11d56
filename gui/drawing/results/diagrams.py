"""Force diagrams along the members."""

from collections.abc import Sequence

import numpy as np

from ....core.units.quantities import format_number
from ..figure import Figure
from ..painting.inline_labels import InlineLabel, write_inline
from ..painting.labels import Label, Notes
from ..painting.sheet import Sheet, faded, left_of, unit
from .response import View
from .traces import Trace

DASHES = (5, 4)
_MOST_FILLED = 1500


class DiagramPen:
    """Draws a value of one as `scale` model lengths. A positive moment lies to the right of its member."""

    def __init__(self, sheet: Sheet, figure: Figure, notes: Notes, view: View, scale: float) -> None:
        self._sheet, self._figure, self._notes, self._view = sheet, figure, notes, view
        self._chords = sheet.camera.to_screen(figure.chords)
        self._across = left_of(figure.along) * scale * sheet.camera.scale * (-1 if view == "moment" else 1)

    def _pixels(self, member: np.ndarray, at: np.ndarray, value: np.ndarray) -> np.ndarray:
        start, end = self._chords[member, 0], self._chords[member, 1]
        return start + at[..., None] * (end - start) + value[..., None] * self._across[member]

    def _colour(self, value: float) -> str:
        return self._sheet.colours.error if self._view == "axial" and value < 0 else self._sheet.colours.shape

    def _edges(self, trace: Trace, value: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each cell that is not empty: its foot and its curve. Then the steps at jumps and ends."""
        member, goes_on = trace.member[:, None], trace.member[1:] == trace.member[:-1]
        feet = self._pixels(member, trace.at[:, [-1, 0]], np.zeros(1))
        curves, shown = self._pixels(member, trace.at, value), value.any(axis=1)
        before = np.where(np.r_[False, goes_on][:, None], np.roll(curves[:, -1], 1, axis=0), feet[:, 1])
        ends = np.stack([curves[:, -1], feet[:, 0]], axis=1)[np.r_[~goes_on, True]]
        steps = np.concatenate([np.stack([before, curves[:, 0]], axis=1), ends])
        return feet[shown], curves[shown], steps[abs(steps[:, 0] - steps[:, 1]).max(axis=1) > 0.1]

    def fill(self, trace: Trace) -> None:
        sheet, value = self._sheet, trace.value
        parts = [(1, value.clip(0)), (-1, value.clip(None, 0))] if self._view == "axial" else [(1, value)]
        for sign, part in parts:
            feet, curves, steps = self._edges(trace, part)
            if len(curves) <= _MOST_FILLED and sheet.most_labels:
                sheet.polygons(np.concatenate([curves, feet], axis=1), faded(self._colour(sign), 0.16))
            for lines in (curves, steps):
                sheet.lines(lines, self._colour(sign), 1.5)
                self._notes.avoid(lines)

    def dash(self, trace: Trace) -> None:
        for lines in self._edges(trace, trace.value)[1:]:
            self._sheet.curves(lines, self._sheet.colours.muted, 1.2, DASHES)

    def label(self, traces: Sequence[Trace]) -> None:
        """The largest values in view first, and each value once a member and once a place."""
        marks = np.concatenate([trace.marks for trace in traces])
        points = self._pixels(marks[:, 0].astype(int), marks[:, 1], marks[:, 2])
        seen = np.flatnonzero(self._sheet.camera.sees(points))
        roomy = self._figure.symbol_size(self._sheet.camera) > 0.6
        most = self._sheet.most_labels if roomy else min(self._sheet.most_labels, 4)
        seen = seen[np.argsort(-abs(marks[seen, 2]), kind="stable")][: 3 * most]
        taken = {(int(row), format_number(value)) for row, _, value, side in marks[seen].tolist() if side}
        inline: list[tuple[bool, InlineLabel]] = []
        labelled: dict[str, list[np.ndarray]] = {}
        for point, (row, at, value, side) in zip(points[seen], marks[seen].tolist(), strict=True):
            key = int(row), format_number(value)
            if key in taken and not side:
                continue
            taken.add(key)
            if self._view == "axial" and at == 0.5 and not side:
                inline.append((value > 0, InlineLabel(key[1], self._colour(value), int(row))))
                continue
            out = unit(self._across[int(row)]) * np.sign(value)
            along = self._figure.along[int(row)] * (side or (1 if at < 0.5 else -1))
            shifts = (16, 30, 0) if side or at in (0, 1) else (0, 16, -16)
            spots = [*((point + shift * along, out) for shift in shifts), (point, -along)]
            text = format_number(abs(value)) if self._view == "moment" else key[1]
            if any(abs(point - other).max() < 3 for other in labelled.setdefault(text, [])):
                continue
            labelled[text].append(point)
            self._notes.labels.append(Label(text, self._colour(value), spots))
        # Where a force reverses and only one value has room, it is the one that buckles the member.
        inline.sort(key=lambda each: each[0])
        write_inline(self._sheet, [label for _, label in inline], self._chords, self._notes)
