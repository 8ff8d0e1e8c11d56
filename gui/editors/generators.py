"""The dialog that generates standard frames from a few numbers, with a picture of what it would add."""

from PySide6.QtWidgets import (
    QListWidget,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ...core.errors import SideswayError, listed
from ...core.model.edits.geometry import check_member_limit
from ...core.model.frame import Frame
from ...core.model.generators.kinds import add_generated, generators
from ..base.commands import Command
from ..base.document import Document, Selection
from ..canvas import Canvas, Preview
from ..widgets.basic import Text, row
from ..widgets.controls import counted
from ..widgets.dialog import ActionDialog
from .selection.applying import apply_result, use_select_tool
from .selection.form import ParameterForm

_FIRST = "Flat portal"


def generator_commands(document: Document, canvas: Canvas, parent: QWidget) -> list[Command]:
    return [
        Command(
            "generate",
            "&Generate…",
            lambda: GeneratorDialog(document, canvas, parent).open(),
            "Draw",
            "Ctrl+G",
            "mdi6.office-building-outline",
            "Add a column, portal, multi-storey frame, truss or arch, ready to solve",
            toolbar=True,
        )
    ]


class GeneratorDialog(ActionDialog):
    def __init__(self, document: Document, canvas: Canvas, parent: QWidget) -> None:
        super().__init__(parent, "Generate a Frame", "Add to Model" if document.own_work.nodes else "Create")
        self._document, self._canvas = document, canvas
        self._generators = generators(document.committed.units)
        self.kinds, self._pages, self.preview = QListWidget(), QStackedWidget(), Preview()
        self.message = Text(wrap=True)
        self._forms = [ParameterForm(item.parameters, document.committed.units) for item in self._generators]
        for generator, form in zip(self._generators, self._forms, strict=True):
            self.kinds.addItem(generator.name)
            self._pages.addWidget(form)
            form.changed.connect(self._build)
        self._lay_out()
        self.kinds.currentRowChanged.connect(self._pages.setCurrentIndex)
        self.kinds.currentRowChanged.connect(self._build)
        self.kinds.itemClicked.connect(self._focus_form)
        self.kinds.setCurrentRow([item.name for item in self._generators].index(_FIRST))
        self._focus_form()

    @property
    def form(self) -> ParameterForm:
        return self._forms[self.kinds.currentRow()]

    def _lay_out(self) -> None:
        self.kinds.setAccessibleName("Kind of frame")
        self.kinds.setStyleSheet("QListWidget::item { padding: 7px 6px; }")
        self.kinds.setFixedWidth(self.kinds.sizeHintForColumn(0) + 20)
        self._pages.setFixedWidth(max(self._pages.sizeHint().width(), 270))
        self.preview.setMinimumSize(420, 340)
        self.message.setMinimumHeight(2 * self.message.fontMetrics().lineSpacing())
        layout = QVBoxLayout(self)
        layout.addLayout(row(self.kinds, self._pages, (self.preview, 1), spacing=14), 1)
        layout.addLayout(row((self.message, 1), self.buttons, spacing=-1))
        self.resize(1000, 500)

    def _focus_form(self) -> None:
        self.form.focus_first_number()

    def _build(self) -> Frame | None:
        frame = self._document.own_work
        try:
            part = self._generators[self.kinds.currentRow()].make(frame.units, self.form.values())
            check_member_limit(len(frame.members) + len(part.members))
        except SideswayError as error:
            self.message.say(str(error), "error")
            return None
        self.preview.show_frame(part)
        count, sections = (
            counted(len(part.members), "member"),
            listed([section.id for section in part.sections], 4),
        )
        place = " It goes to the right of the present frame." if frame.nodes else ""
        if self._document.shows_example:
            place = " It takes the place of the example."
        self.message.say(
            f"{count} in {part.materials[0].id}, starting as {sections}: a first guess, not a design.{place}",
            "muted",
        )
        return part

    def accept(self) -> None:
        if not (part := self._build()):
            return
        document = self._document
        document.leave_example()
        first = not document.committed.nodes
        try:
            placed = add_generated(document.committed, part, document.case)
        except SideswayError as error:
            self.message.say(str(error), "error")
            return
        use_select_tool(self._canvas)
        apply_result(document, f"Add {self._generators[self.kinds.currentRow()].name.lower()}", placed)
        if first:
            document.select(Selection())  # there is nothing to move it against
        self._canvas.fit()
        super().accept()
