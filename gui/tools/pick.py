"""Ask for one point."""

from collections.abc import Callable

from ...core.errors import SideswayError
from ...core.model.drafting.snapping import Snap
from ...core.model.geometry.points import Point
from ..canvas import Canvas
from ..canvas.stage import Pointer, Stage
from .point_tool import PointTool

OnPoint = Callable[[Point], object]


class PickTool(PointTool):
    name = "Pick"

    def __init__(
        self, stage: Stage, prompt: str, on_picked: OnPoint, on_hover: OnPoint | None, origin: Point | None
    ) -> None:
        super().__init__(stage)
        self._prompt, self._on_picked, self._on_hover, self._origin = prompt, on_picked, on_hover, origin
        self._frame = self.document.committed
        self._hovered: Point | None = None
        self._over = False
        self.document.changed.connect(self._frame_changed)

    def hint(self) -> str:
        return self._prompt

    def origin(self) -> Point | None:
        return self._origin

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        self.hover()

    def show_typing(self, text: str) -> None:
        super().show_typing(text)
        self.hover()

    def hover(self) -> None:
        if self._on_hover and not self._over and (target := self.target()) and target.point != self._hovered:
            self._hovered = target.point
            try:
                self._on_hover(target.point)
            except SideswayError:
                self.document.cancel_preview()  # a click there says why

    def press(self, pointer: Pointer) -> None:
        self.take(self.snap(pointer))

    def take(self, snap: Snap) -> None:
        self.cancel()
        self._on_picked(snap.point)

    def busy(self) -> bool:
        return not self._over

    def cancel(self) -> None:
        if not self._over:
            self._over = True
            self.document.cancel_preview()
            self.ended.emit()

    def _frame_changed(self) -> None:
        if self.document.committed is not self._frame:
            self.cancel()  # whoever asked had another model in mind


def pick_point(
    canvas: Canvas, prompt: str, on_picked: OnPoint, on_hover: OnPoint | None, origin: Point | None = None
) -> PickTool:
    """Ask for a point, clicked or typed, and go back to the tool in use. Esc gives up.

    Either way the document's preview is dropped first, so `on_hover` may show one, or raise SideswayError.
    With an `origin` there is a rubber band from it, and @ measures from it.
    """
    tool = PickTool(canvas.stage, prompt, on_picked, on_hover, origin)
    canvas.use_once(tool)
    return tool
