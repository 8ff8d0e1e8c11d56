"""What to watch, how far, and what to compare with."""

from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QPushButton, QWidget

from ....core.analyses.path.monitor import DIRECTIONS, Monitor
from ....core.units.parsing import EntryError, parse_quantity
from ....core.units.quantities import Quantity, format_number
from ...base.document import Document
from ...widgets.basic import Text, flat_button, icon
from . import curve
from .run import PathRun, Question


class Controls(QWidget):
    def __init__(self, document: Document, run: PathRun) -> None:
        super().__init__()
        self._document, self._run, self._asked = document, run, run.question
        self.watch, self.until = QLineEdit(), QLineEdit()
        self.watch.setToolTip("A joint and a direction, such as B:x, B:y or B:rz. Empty: what moves most")
        self.until.setToolTip("Where the path ends, such as -0.5 or 80 mm. Empty: a clearly visible amount")
        self.selected = flat_button("Selected", "Watch the selected joint; again for its next direction")
        self.selected.setIcon(icon("mdi6.target"))
        self.compare = QComboBox()
        for field, name in ((self.watch, "Watch"), (self.until, "Until"), (self.compare, "Overlay")):
            field.setAccessibleName(name)
        for text, flaw in (("None", None), ("Leans", "lean"), ("Bows in mode 1", "mode")):
            self.compare.addItem(text, flaw)
        self.compare.setToolTip("Overlay the paths for three sizes of imperfection")
        self.button, self.unit, self.fault = (
            QPushButton("Run"),
            Text(tone="muted"),
            Text(tone="error", wrap=True),
        )
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        cells = [Text("Watch"), self.watch, self.selected, Text("Until"), self.until, self.unit]
        for index, widget in enumerate([*cells, Text("Overlay"), self.compare, self.button]):
            grid.addWidget(widget, *divmod(index, 3))
        grid.addWidget(self.fault, 3, 0, 1, 3)
        self.fault.hide()
        self.watch.editingFinished.connect(self._ask)
        self.until.editingFinished.connect(self._ask)
        self.compare.activated.connect(self._ask)
        self.selected.clicked.connect(self._watch_selected)
        self.button.clicked.connect(lambda: run.live.cancel() if run.live.runner.busy else self.start())
        document.selection_changed.connect(self._show)
        run.changed.connect(self._show)

    def start(self) -> None:
        self._ask(again=True)

    def _ask(self, *_: object, again: bool = False) -> None:
        text, shown = self.watch.text().strip(), self._run.current
        try:
            watch = Monitor.parse(text) if text else None
            until = None
            if goal := self.until.text().strip():
                # A goal means nothing without its direction, so the one on show is kept.
                watch = watch or (shown.watch if shown else None)
                quantity = Quantity.ROTATION if watch and watch.direction == "rz" else Quantity.LENGTH
                until = parse_quantity(goal, quantity, self._document.frame.units)
        except (ValueError, EntryError) as error:
            self.fault.say(str(error))
            return
        self.fault.say("")
        self._asked = Question(watch, until, self.compare.currentData())
        if again or self._asked != self._run.question:
            self._run.ask(self._asked)

    def _watch_selected(self) -> None:
        (node,), shown = self._document.selection.nodes, self._run.current
        turn = DIRECTIONS.index(shown.watch.direction) + (shown.watch.node == node) if shown else 0
        asked = self._run.question.watch
        if asked and asked.node == node:
            turn = DIRECTIONS.index(asked.direction) + 1
        self.watch.setText(str(Monitor(node, DIRECTIONS[turn % len(DIRECTIONS)])))
        self.until.clear()
        self._ask()

    def _show(self) -> None:
        run, shown = self._run, self._run.current
        if run.question != self._asked:  # another model, or other units
            self._asked = run.question
            self.until.clear()
            self.watch.setText(str(run.question.watch or ""))
            self.compare.setCurrentIndex(max(self.compare.findData(run.question.compare), 0))
            self.fault.say("")
        self.button.setText("Cancel" if run.live.runner.busy else "Run")
        self.selected.setEnabled(len(self._document.selection.nodes) == 1)
        self.watch.setPlaceholderText(str(shown.watch) if shown else "automatic")
        self.until.setPlaceholderText(format_number(shown.until) if shown else "automatic")
        self.unit.setText(curve.unit(shown) if shown else "")
