"""The base class of tools that ask for points: snapping, Shift and typed coordinates."""

from contextlib import suppress
from math import atan2, degrees, dist

from PySide6.QtCore import QLocale

from ...core.model.drafting.snapping import Snap
from ...core.model.drafting.typed_points import parse_point
from ...core.model.geometry.points import Point
from ...core.units.parsing import EntryError
from ...core.units.quantities import Quantity, format_number, format_quantity
from ..canvas.stage import Pointer, Stage
from ..canvas.tool import Tool, draw_tag
from ..drawing.painting.sheet import Sheet
from ..drawing.symbols.snap_markers import draw_snap, snap_name


class PointTool(Tool):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._aim: Pointer | None = None  # outlasts `pointer`, to give a typed length its direction
        self._typing = ""

    def origin(self) -> Point | None:
        """Where the rubber band starts."""
        return None

    def take(self, snap: Snap) -> None:
        """Use a point that was clicked or typed. A SideswayError refuses it."""
        raise NotImplementedError

    def move(self, pointer: Pointer) -> None:
        self._aim = pointer

    def snap(self, pointer: Pointer) -> Snap:
        return self.stage.snap(pointer, self.origin())

    def typed_forms(self) -> str:
        forms = "x,y" if self.origin() is None else "x,y    @dx,dy    @length<angle    length"
        forms = forms.replace(",", ";") if _decimal_comma() else forms
        return f"{forms}    in {self.document.frame.units.length}"

    def show_typing(self, text: str) -> None:
        self._typing = text

    def take_typed(self, text: str) -> None:
        snap = self._read(text)
        self.take(snap)
        self.stage.reveal(snap.point)

    def _read(self, text: str) -> Snap:
        aim = self.pointer or self._aim
        towards = aim and self.snap(aim).point
        units = self.document.committed.units
        return Snap(parse_point(text, units, self.origin(), towards, decimal_comma=_decimal_comma()))

    def target(self) -> Snap | None:
        """What Enter or a click would take."""
        if self._typing:
            with suppress(EntryError):
                return self._read(self._typing)
        return self.pointer and self.snap(self.pointer)

    def draw(self, sheet: Sheet) -> None:
        start, end, colour = self.origin(), self.target(), sheet.colours.accent
        if start:
            sheet.dots(sheet.camera.to_screen([start]), 3.5, colour)
        if end is None:
            return
        text = ", ".join(format_number(value, 7) for value in end.point)
        if start and start != end.point:
            sheet.lines(sheet.camera.to_screen([start, end.point]), colour, 2)
            length = format_quantity(dist(start, end.point), Quantity.LENGTH, self.document.frame.units, 5)
            slope = degrees(atan2(end.point[1] - start[1], end.point[0] - start[0]))
            text = f"{length}   {round(slope, 2) + 0.0:g}°"
        draw_snap(sheet, end)
        draw_tag(sheet, sheet.camera.to_screen(end.point), f"{text}   {snap_name(end)}".strip())


def _decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","
