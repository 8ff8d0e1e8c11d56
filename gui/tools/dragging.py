"""Dragging the selection with the pointer."""

from dataclasses import replace
from math import dist

import numpy as np

from ...core.errors import ModelError
from ...core.model.drafting.snapping import Snap
from ...core.model.edits.geometry import joints_of, position
from ...core.model.edits.selection.arrange import move
from ...core.model.edits.selection.subframes import EditResult
from ...core.model.geometry.points import decimal_sum
from ...core.model.geometry.transforms import translation
from ...core.units.quantities import Quantity, format_quantity
from ..base.document import Selection
from ..canvas.stage import Pointer, Stage
from ..canvas.tool import draw_tag
from ..drawing.painting.sheet import Sheet
from ..drawing.symbols.snap_markers import draw_snap, snap_name


class Drag:
    """The selection is carried by one joint: the one that was grabbed, or a grabbed member's nearer end."""

    def __init__(self, stage: Stage, start: Pointer, hit: Selection) -> None:
        self._stage, self._document = stage, stage.document
        self._frame, self._selection = frame, selection = stage.document.committed, stage.document.selection
        ends = sorted(position(frame, name) for name in joints_of(frame, hit.nodes, hit.members))
        self._origin = min(ends, key=lambda end: dist(end, start.point))
        self._offset = np.zeros(2) if hit.nodes else self._origin - start.point
        moving = joints_of(frame, selection.nodes, selection.members)
        self._staying = np.array([node.id not in moving for node in frame.nodes])
        self._placed = EditResult(frame, selection.nodes, selection.members)
        self._shift = (0.0, 0.0)
        self._refusal = ""
        self.snap = Snap(self._origin)

    def hint(self) -> str:
        usual = "Release to place; on a joint or member it joins. Shift keeps to x or y. Esc cancels."
        return self._refusal or " ".join(self._placed.notes) or usual

    def follow(self, pointer: Pointer) -> None:
        carried = replace(pointer, point=pointer.point + self._offset)
        self.snap = self._stage.snap(carried, self._origin, self._staying)
        shift = self.snap.point[0] - self._origin[0], self.snap.point[1] - self._origin[1]
        if shift == self._shift:
            return
        self._shift, self._refusal = shift, ""
        nodes, members = self._selection.nodes, self._selection.members
        try:
            self._placed = move(self._frame, nodes, members, translation(*shift))
        except ModelError as error:
            self._placed, self._refusal = EditResult(self._frame, nodes, members), str(error)
        self._document.preview(self._placed.frame)
        self._document.select(Selection(self._placed.nodes, self._placed.members))

    def drop(self) -> None:
        self._document.apply("Move", self._placed.frame)
        if message := f"Not moved. {self._refusal}" if self._refusal else " ".join(self._placed.notes):
            self._document.notice.emit(message)

    def cancel(self) -> None:
        self._document.cancel_preview()
        self._document.select(self._selection)

    def draw(self, sheet: Sheet, pointer: Pointer) -> None:
        dx, dy = (
            format_quantity(decimal_sum(end, -start), Quantity.LENGTH, self._frame.units, 6)
            for start, end in zip(self._origin, self.snap.point, strict=True)
        )
        draw_snap(sheet, self.snap)
        draw_tag(sheet, pointer.pixel, self._refusal or f"Δx {dx}   Δy {dy}   {snap_name(self.snap)}".strip())
