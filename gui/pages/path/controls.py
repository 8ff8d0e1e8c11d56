"""The monitored displacement and its end value."""

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from ....core.analyses.path.monitor import DIRECTIONS, Monitor
from ....core.presentation.path.wording import monitored_unit
from ....core.units.parsing import EntryError, parse_quantity
from ....core.units.quantities import Quantity, format_number
from ...widgets.basic import Text, flat_button, push_button
from .controller import PathController, PathRequest


class Controls(QWidget):
    def __init__(self, controller: PathController) -> None:
        super().__init__()
        self._document, self._controller, self._asked = controller.document, controller, controller.options
        self.monitor, self.end_value = QLineEdit(), QLineEdit()
        self.monitor.setToolTip(
            "The monitored displacement, such as B:x, B:y or B:rz. Empty: what moves most"
        )
        self.end_value.setToolTip(
            "The displacement at which the path ends, such as -0.5 or 80 mm. Empty: a clearly visible amount"
        )
        tip = "Monitor the selected joint; again for its next direction"
        self.selected = flat_button("Selected", tip, "mdi6.target", self._monitor_selected)
        self.button = push_button("Run", lambda: controller.cancel() if controller.busy else self.start())
        self.unit, self.fault = Text(tone="muted"), Text(tone="error", wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        fields = {"Monitor": self.monitor, "End value": self.end_value}
        for line, (name, field) in enumerate(fields.items()):
            field.setAccessibleName(name)
            grid.addWidget(Text(name), line, 0)
            grid.addWidget(field, line, 1)
        grid.addWidget(self.selected, 0, 2)
        grid.addWidget(self.unit, 1, 2)
        grid.addWidget(self.button, 0, 3, 2, 1)
        grid.addWidget(self.fault, 2, 0, 1, 4)
        self.fault.hide()
        self.monitor.editingFinished.connect(self._ask)
        self.end_value.editingFinished.connect(self._ask)
        self._document.selection_changed.connect(self._show)
        controller.invalidated.connect(self._show)
        controller.changed.connect(self._show)

    def start(self) -> None:
        self._ask(again=True)

    def _ask(self, *_: object, again: bool = False) -> None:
        text, shown = self.monitor.text().strip(), self._controller.path
        try:
            monitor = Monitor.parse(text) if text else None
            end_value = None
            if typed := self.end_value.text().strip():
                # An end value means nothing without its direction, so the one on show is kept.
                monitor = monitor or (shown.watch if shown else None)
                quantity = Quantity.ROTATION if monitor and monitor.direction == "rz" else Quantity.LENGTH
                end_value = parse_quantity(typed, quantity, self._document.frame.units)
        except (ValueError, EntryError) as error:
            self.fault.say(str(error))
            return
        self.fault.say("")
        self._asked = PathRequest(monitor, end_value)
        if again or self._asked != self._controller.options:
            self._controller.ask(self._asked)

    def _monitor_selected(self) -> None:
        (node,), shown = self._document.selection.nodes, self._controller.path
        turn = DIRECTIONS.index(shown.watch.direction) + (shown.watch.node == node) if shown else 0
        asked = self._controller.options.monitor
        if asked and asked.node == node:
            turn = DIRECTIONS.index(asked.direction) + 1
        self.monitor.setText(str(Monitor(node, DIRECTIONS[turn % len(DIRECTIONS)])))
        self.end_value.clear()
        self._ask()

    def _show(self) -> None:
        controller, shown = self._controller, self._controller.path
        if controller.options != self._asked:  # another model, or other units
            self._asked = controller.options
            self.end_value.clear()
            self.monitor.setText(str(controller.options.monitor or ""))
            self.fault.say("")
        self.button.setText("Cancel" if controller.busy else "Run")
        self.selected.setEnabled(len(self._document.selection.nodes) == 1)
        self.monitor.setPlaceholderText(str(shown.watch) if shown else "automatic")
        self.end_value.setPlaceholderText(format_number(shown.until) if shown else "automatic")
        self.unit.setText(monitored_unit(shown) if shown else "")
