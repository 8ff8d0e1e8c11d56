"""Load cases, and the grid of their combinations."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from ....core.model.actions.kinds import with_guesses
from ....core.model.checks.combinations import outdated_combinations, uncombined_cases
from ....core.model.combinations import combined_loads, describe_scaling, limit_state_of
from ....core.model.edits.loading.cases import set_held
from ....core.model.edits.loading.generate import generate_combinations, generated_with
from ....core.model.frame import Frame
from ....core.units.quantities import is_us
from ...base.document import Document
from ...widgets.basic import Line, Text, column, flat_button, holder, row
from ...widgets.controls import Choice, Tick
from ...widgets.fields import Note
from ...widgets.form import Page, tab_in_layout_order
from .case_sheets import MASS_COLUMN, CaseSheet, CombinationSheet, factored_terms
from .grid import Grid
from .imperfection import ImperfectionForm
from .list_dialog import LiveDialog

_CODES = (
    ("EN 1990 6.10", "EN 1990, expression 6.10"),
    ("EN 1990 6.10a/b", "EN 1990, 6.10a and 6.10b"),
    ("ASCE 7-22", "ASCE 7-22, strength design"),
    ("ASCE 7-16", "ASCE 7-16, strength design"),
)
_EN_SERVICE = (
    ("characteristic", "With characteristic serviceability"),
    ("all", "Also frequent and quasi-permanent"),
    ("none", "Ultimate only"),
)
_ASCE_SERVICE = (("characteristic", "With service loads"), ("none", "Strength only"))
_CASE_ROWS = 7  # that are in sight at most, with the row for a new one


class SidePanel(Page):
    """Generates combinations, and edits what the selected ones have besides their factors."""

    def __init__(self, document: Document, grid: Grid) -> None:
        super().__init__(document, label_letters=9)
        self._grid = grid
        self.heading("Combinations of a code")
        self.code, self.service = self.field("", Choice(_CODES)), self.field("", Choice())
        self.code.setAccessibleName("Code")
        self.service.setAccessibleName("Serviceability")
        self.generate = self.append(QPushButton(autoDefault=False))
        self.refusal = Note(self.generate)
        self.refusal.setParent(self)
        self.append(self.refusal).hide()
        self.outdated = self.text(role="warning")
        self.chosen = self.append(Page(document, self.label_letters))
        self.chosen.rows.addSpacing(8)
        self.chosen.text("Imperfection", role="heading")
        self.imperfection = self.chosen.append(ImperfectionForm(self, self._targets))
        self.rows.addStretch()
        default = "ASCE 7-22" if is_us(document.frame.units) else "EN 1990 6.10"
        code, service = generated_with(document.frame) or (default, "characteristic")
        self.code.set_value(code)
        self._offer_service(service)
        self.code.committed.connect(lambda _: self._offer_service(self.service.value()))
        self.generate.clicked.connect(self._generate)
        self.edited.connect(self.refresh)

    def refresh(self) -> None:
        if self.editing:
            return
        super().refresh()
        frame = self.document.frame
        self.generate.setText("&Generate Again" if generated_with(frame) else "&Generate")
        self.refusal.hide()
        findings = (*uncombined_cases(frame), *outdated_combinations(frame))
        self.outdated.setText(" ".join(finding.message for finding in findings))
        self.outdated.setVisible(bool(findings))
        self.chosen.setVisible(bool(self._targets()))
        self.imperfection.refresh()

    def _targets(self) -> list[str]:
        """Of a selection of both limit states, the ultimate ones."""
        frame = self.document.frame
        names = self._grid.selected_names() if self._grid.sheet.frame is frame else []
        return [name for name in names if limit_state_of(frame, name) == "ultimate"] or names

    def _offer_service(self, wanted: str) -> None:
        options = _EN_SERVICE if self.code.value().startswith("EN") else _ASCE_SERVICE
        self.service.set_options(options)
        self.service.set_value(wanted if wanted in dict(options) else "characteristic")

    def _generate(self) -> None:
        def generated(frame: Frame) -> Frame:
            guessed = replace(frame, load_cases=with_guesses(frame.load_cases))
            return generate_combinations(guessed, self.code.value(), self.service.value())

        def show() -> None:
            items = self.document.frame.combinations
            self._grid.place(next((row for row, item in enumerate(items) if item.generated), 0))
            self.document.release_load()

        self.edit(self.refusal, "Generate combinations", generated, show)


class CaseDialog(LiveDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        body = QWidget()
        super().__init__(document, parent, "Load Cases and Combinations", body)
        self._document = document
        self.cases, self.combinations = Grid(document, CaseSheet), Grid(document, CombinationSheet)
        self.side = SidePanel(document, self.combinations)
        self.side.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        self.held = Tick("&Held constant")
        self.held.setToolTip("The selected factors keep their size while the other loads grow to failure")
        self.count, self.meaning = Text(tone="muted"), Line("muted")
        self.refusal = Text(tone="error", wrap=True)
        grids = column(
            _heading("Load cases", self.cases),
            self.cases,
            _heading("Combinations", self.combinations, self.count, self.held),
            (self.combinations, 1),
            self.meaning,
            self.refusal,
            spacing=4,
        )
        body.setLayout(row((holder(grids), 1), self.side, spacing=14))
        tab_in_layout_order(body)
        for grid, name in (self.cases, document.case), (self.combinations, document.load):
            if name in grid.sheet.names:
                grid.place(grid.sheet.names.index(name))
            grid.said.connect(self._say)
        self.cases.chosen.connect(document.choose_case)
        self.combinations.chosen.connect(document.choose_load)
        self.combinations.picked.connect(self._refresh)
        self.held.committed.connect(self._hold)
        document.changed.connect(self._refresh)
        self._say("")
        self._refresh()
        self.cases.setFocus()
        room = self.screen().availableSize()
        self.resize(min(1320, room.width() - 40), min(680, room.height() - 70))

    def _say(self, refusal: str) -> None:
        self.refusal.setText(refusal)
        self.refusal.setVisible(bool(refusal))

    def _refresh(self) -> None:
        frame, grid = self._document.frame, self.combinations
        shown = min(self.cases.rows.rowCount(), _CASE_ROWS) * self.cases.rowHeight(0)
        self.cases.setFixedHeight(shown + self.cases.horizontalHeader().sizeHint().height() + 4)
        if grid.sheet.frame is not frame:
            return
        service = len(combined_loads(frame, "serviceability"))
        self.count.setText(f"{len(frame.combinations) - service} ultimate, {service} serviceability")
        terms = factored_terms(frame, grid.selected_cells())
        self.held.setEnabled(bool(terms))
        self.held.setChecked(bool(terms) and all(case in item.held for item, case in terms))
        rows = grid.selected_items()
        hint = "" if frame.combinations else "Generate a code's combinations, or type a name and factors."
        item = frame.combinations[rows[0]] if len(rows) == 1 else None
        self.meaning.say(f"{item.id}. {describe_scaling(item)}" if item else hint)
        self.side.refresh()

    def _hold(self, held: bool) -> None:
        def change(frame: Frame) -> Frame:
            for item, case in factored_terms(frame, self.combinations.selected_cells()):
                frame = set_held(frame, item.id, case, held)
            return frame

        self.combinations.change("Hold loads", change)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.cases.commit_typing() and self.combinations.commit_typing():
            super().closeEvent(event)
        else:
            event.ignore()


def edit_mass(document: Document, parent: QWidget) -> CaseDialog:
    """Open the dialog at the mass factor of the current case."""
    dialog = CaseDialog(document, parent)
    dialog.cases.place(max(dialog.cases.currentIndex().row(), 0), MASS_COLUMN)
    dialog.open()
    return dialog


def _heading(title: str, grid: Grid, *middle: QWidget) -> QLayout:
    noun = grid.sheet.noun
    buttons = (
        flat_button("Add", f"Add a {noun}", "mdi6.plus", grid.start_row),
        flat_button(
            "Duplicate", f"Add a copy of the selected {noun}", "mdi6.content-duplicate", grid.duplicate_row
        ),
        flat_button("Remove", f"Remove the selected {noun}s", "mdi6.delete-outline", grid.remove_rows),
    )
    for button in buttons:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the grid's own keys do the same
    return row(Text(title, bold=True), *middle[:1], None, *middle[1:], *buttons, spacing=8)
