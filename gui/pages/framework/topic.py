"""The base class of the topics of the Motion and Explain pages."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from ....core.fields import Check
from ....core.model.findings import Finding
from ....core.units.quantities import Quantity
from ...base.document import Document
from ...base.worker import Job
from ...canvas import Canvas
from ...widgets.basic import Item, Text, column
from ...widgets.fields import QuantityField
from ...widgets.table_page import TablePage
from .player import Player


class Topic(QWidget):
    """The page runs the `job` of the topic in front, off the GUI thread, and again after each edit.

    The widget itself goes in the narrow results area, and `detail` in the wide drawer under the canvas.
    """

    request_changed = Signal()  # the topic's own controls have changed what is to be computed
    state_changed = Signal()  # of its `player`
    left_failure = Signal()  # the user has made it show something else than a failure on the ladder

    title: str
    about: str  # a sentence under the title
    follows_selection = False
    needs_loads = True

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document, self.canvas = document, canvas
        self.detail: QWidget | None = None
        self.player: Player | None = None  # if it shows modes
        self.findings: Sequence[Finding] = ()  # about the result on show
        self._texts: list[Text] = []
        self.build()

    def build(self) -> None:
        """Make the controls and `detail`, and call `lay_out`."""
        raise NotImplementedError

    def lay_out(self, *items: Item) -> None:
        """The texts among the items are taken to describe the result, so `clear` empties them."""
        self._texts = [item for item in items if isinstance(item, Text)]
        self.setLayout(column(*items, spacing=8))

    def job(self) -> Job | str:
        """The work for the present model and controls, or a sentence on what the user must do first."""
        raise NotImplementedError

    def show_result(self, result: Any, /) -> None:
        """What the job returned for the present model. The page has cleared the canvas, so only add to it."""
        raise NotImplementedError

    def clear(self) -> None:
        """Show no result. The page calls it whenever one stops being current."""
        self.findings = ()
        for text in self._texts:
            text.say("")
        if isinstance(self.detail, TablePage):
            self.detail.clear()

    def caption(self) -> str:
        """For an exported picture of the canvas."""
        return ""

    def factor_field(self, blank: str, check: Check) -> QuantityField:
        """An optional load factor that is part of the request, and is emptied for another model."""
        field = QuantityField(Quantity.NUMBER, self.document.frame.units, check=check, blank=blank)

        def forget() -> None:
            if field.value() is not None:
                field.set_value(None)
                self.request_changed.emit()

        field.committed.connect(self.request_changed)
        self.document.replaced.connect(forget)
        return field


def form(fields: dict[str, QWidget], spacing: int = -1) -> QFormLayout:
    layout = QFormLayout(verticalSpacing=spacing)
    for name, field in fields.items():
        field.setAccessibleName(name)
        layout.addRow(name, field)
    return layout
