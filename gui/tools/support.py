"""Put supports on joints."""

from typing import Any

from ...core.model.edits.geometry import position
from ...core.model.edits.properties import change_supports
from ...core.model.frame import Support
from ..base.document import Selection
from ..canvas.stage import Pointer, Stage
from ..canvas.tool_options import Options
from ..drawing.painting.sheet import Sheet, faded
from ..drawing.symbols.supports import draw_parts, support_parts
from .box_tool import BoxTool

_REACH = 18.0
SUPPORT_TYPES = {
    "Pinned": ("Holds x and y", ("x", "y")),
    "Fixed": ("Holds x, y and the rotation", ("x", "y", "rz")),
    "Roller": ("Holds y and rolls along x", ("y",)),
    "Side roller": ("Holds x and rolls along y", ("x",)),
    "None": ("Takes the support away", ()),
}


def restraints_of(support_type: str) -> dict[str, Any]:
    return {axis: "fixed" if axis in SUPPORT_TYPES[support_type][1] else "free" for axis in ("x", "y", "rz")}


class SupportTool(BoxTool):
    name, shortcut, icon = "Support", "S", "mdi6.triangle-outline"
    tip = "Put supports on joints"

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self.options = Options()
        self._kinds = self.options.add_choice({name: tip for name, (tip, _) in SUPPORT_TYPES.items()})

    def _kind(self) -> str:
        return list(SUPPORT_TYPES)[self._kinds.checkedId()]

    def hint(self) -> str:
        if self._kind() == "None":
            return "Click a joint, or drag a box around many, to take supports away. Esc ends."
        return f"Click a joint, or drag a box around many, for a {self._kind().lower()} support. Esc ends."

    def _joint(self, pointer: Pointer) -> str | None:
        symbol = self.stage.notes.symbol_at(pointer.pixel)
        return self.stage.joint_at(pointer, _REACH) or (symbol.node if symbol else None)

    def click(self, pointer: Pointer) -> None:
        if (joint := self._joint(pointer)) is None:
            self.document.notice.emit("A support needs a joint: click the end of a member.")
        else:
            self.apply_to(Selection(nodes=frozenset({joint})))

    def apply_to(self, targets: Selection) -> None:
        frame = change_supports(
            self.document.committed, targets.nodes, angle=0.0, **restraints_of(self._kind())
        )
        self.document.apply("Remove support" if self._kind() == "None" else "Set support", frame)

    def draw_click(self, sheet: Sheet, pointer: Pointer) -> None:
        if (joint := self._joint(pointer)) is None:
            return
        figure = self.stage.scene.figure
        self.draw_hover(sheet, Selection(nodes=frozenset({joint})))
        if all(support.node != joint for support in figure.frame.supports):
            pixel = sheet.camera.to_screen(position(figure.frame, joint))
            parts = [
                (part, pixel) for part in support_parts(figure, Support(joint, **restraints_of(self._kind())))
            ]
            draw_parts(sheet, parts, 1.0, faded(sheet.colours.support, 0.5))
