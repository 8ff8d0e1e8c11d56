"""The small dialog of an edit that needs numbers. The canvas shows the result as they are typed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QPushButton, QVBoxLayout

from ....core.errors import SideswayError
from ....core.model.edits.selection.arrange import bounds
from ....core.model.edits.selection.subframes import EditResult
from ....core.model.generators.parameters import Parameter
from ....core.model.geometry.points import Point
from ....core.model.validate import validate
from ...base.document import Selection
from ...canvas import Canvas
from ...tools.pick import PickTool, pick_point
from ...widgets.basic import Text
from ...widgets.controls import counted
from ...widgets.dialog import ActionDialog
from .applying import apply_result
from .form import ParameterForm

_WIDTH = 276


@dataclass(frozen=True)
class Picking:
    """How points on the drawing fill in an edit's numbers."""

    caption: str
    prompts: tuple[str, ...]  # one for each point
    values: Callable[..., dict[str, Any]]  # takes the points, and may raise SideswayError


class EditDialog(ActionDialog):
    def __init__(
        self,
        canvas: Canvas,
        title: str,
        edit: Callable[..., EditResult],
        *parameters: Parameter,
        picking: Picking | None = None,
    ) -> None:
        """`edit` takes the parameters by their keys."""
        super().__init__(canvas, title, title)
        self._canvas, self._document, self._edit = canvas, canvas.document, edit
        self._selection, self._camera = self._document.selection, canvas.stage.camera
        self.form = ParameterForm(parameters, self._document.committed.units)
        self.message = Text(wrap=True)
        self.message.setMinimumHeight(4 * self.message.fontMetrics().lineSpacing())
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        if picking:
            self.pick = QPushButton(picking.caption, autoDefault=False)
            self.pick.setToolTip("Click on the drawing instead of typing coordinates")
            self.pick.clicked.connect(lambda: self._start_picking(picking))
            layout.addWidget(self.pick)
        layout.addWidget(self.message, 1)
        layout.addWidget(self.buttons)
        self._picker: PickTool | None = None
        self.resize(_WIDTH, self.sizeHint().height())
        # Beside the drawing, which it must not hide.
        corner = canvas.mapToGlobal(QPoint(-self.width() - 2, 8))
        self.move(max(corner.x(), canvas.window().x()), corner.y())
        self.form.changed.connect(self._preview)
        self.form.focus_first_number()
        self._preview()

    def accept(self) -> None:
        if placed := self._preview():
            apply_result(self._document, self.windowTitle(), placed)
            self.form.blockSignals(True)
            super().accept()

    def reject(self) -> None:
        self.form.blockSignals(True)
        self._restore()
        self._canvas.stage.look(self._camera)
        super().reject()

    def _start_picking(self, picking: Picking) -> None:
        """The dialog is modal, so it steps aside meanwhile."""
        self.form.blockSignals(True)
        self._restore()
        place = self.pos()
        self.hide()
        self.move(place)
        self._canvas.window().activateWindow()
        self._ask_point(picking, [])

    def _ask_point(self, picking: Picking, points: list[Point]) -> None:
        last = len(points) + 1 == len(picking.prompts)

        def show(point: Point) -> None:
            values = self.form.values() | picking.values(*points, point)
            self._document.preview(self._edit(**values).frame)

        def take(point: Point) -> None:
            if not last:
                self._ask_point(picking, [*points, point])
                return
            try:
                self.form.set_values(picking.values(*points, point))
            except SideswayError as error:
                self._document.notice.emit(str(error))
                self._ask_point(picking, points)
                return
            self.form.blockSignals(False)
            self.open()
            self.form.focus_first_number()
            self._preview()

        prompt = f"Click or type {picking.prompts[len(points)]}. Esc cancels."
        self._picker = pick_point(
            self._canvas, prompt, take, show if last else None, points[-1] if points else None
        )
        # A pick ends just before its point is handed over, so the outcome is known only afterwards.
        self._picker.ended.connect(lambda: QTimer.singleShot(0, self, self._drop_if_given_up))

    def _drop_if_given_up(self) -> None:
        if self.isHidden() and not (self._picker and self._picker.busy()):
            self.deleteLater()

    def _restore(self) -> None:
        self._document.cancel_preview()
        self._document.select(self._selection)

    def _preview(self) -> EditResult | None:
        try:
            placed = self._edit(**self.form.values())
            validate(placed.frame)
        except SideswayError as error:
            self._restore()
            self.message.say(str(error), "error")
            return None
        self._document.preview(placed.frame)
        self._document.select(Selection(placed.nodes, placed.members))
        if placed.nodes or placed.members:
            old = placed.frame.node_index.keys() & self._selection.nodes
            kept = placed.frame.member_index.keys() & self._selection.members
            corners = bounds(placed.frame, placed.nodes | old, placed.members | kept)
            self._canvas.stage.bring_into_view(corners)
        added = len(placed.frame.members) - len(self._document.committed.members)
        summary = f"{counted(added, 'more member')}." if added > 0 else "No new members."
        self.message.say(" ".join([summary, *placed.notes]), "muted")
        return placed
