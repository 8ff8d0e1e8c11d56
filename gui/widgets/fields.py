"""Line edits that commit on Enter or on leaving, explain bad input, and never touch an untouched value."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QWidget

from ...core.errors import SideswayError
from ...core.fields import Check
from ...core.units.parsing import AmbiguousEntry, EntryError, parse_quantity
from ...core.units.quantities import Quantity, format_number, shown_unit
from ...core.units.systems import Units
from .basic import Text, column, plain_tip, row
from .theme import colours

# A look at a menu or at another window does not end an entry.
PASSING_FOCUS = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


class Note(QFrame):
    """Why an entry was not taken. It floats under its field, unless it has been put in a layout."""

    chosen = Signal(str)

    def __init__(self, field: QWidget) -> None:
        super().__init__(field, Qt.WindowType.ToolTip)
        self._field = field
        self.label = Text(wrap=True)
        self.buttons: list[QPushButton] = []
        self._row = row(spacing=-1)
        self.setLayout(column(self.label, self._row, margins=(4, 2, 4, 4)))
        self.hide()

    def explain(self, message: str, readings: Sequence[str] = ()) -> None:
        self.label.say(message, "warning" if readings else "error")
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = [QPushButton(text.replace("&", "&&"), autoDefault=False) for text in readings]
        for button, text in zip(self.buttons, readings, strict=True):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(partial(self._choose, text))
            self._row.addWidget(button)
        if not self.isWindow():
            for first, second in pairwise([self._field, *self.buttons]):
                self.setTabOrder(first, second)
        else:
            self.setFrameShape(QFrame.Shape.Box)
            self.setFixedSize(260, self.heightForWidth(260))
            self.move(self._field.mapToGlobal(QPoint(0, self._field.height())))
        self.show()

    def _choose(self, text: str) -> None:
        self.chosen.emit(text)


class Field(QLineEdit):
    """A field for text. `committed` carries the new value, and is sent only when the user changed it."""

    committed = Signal(object)

    def __init__(self, parent: QWidget | None = None, *, blank: str = "") -> None:
        super().__init__(parent)
        self.note = Note(self)
        self._value: Any = None
        self._shown = ""
        self._blank = blank
        self.setPlaceholderText(blank)
        self.note.chosen.connect(self._take)
        self.textEdited.connect(self.note.hide)

    def value(self) -> Any:
        return self._value

    def set_value(self, value: Any, *, mixed: bool = False) -> None:
        """Show a value, or that several objects differ. What the user is typing stays."""
        typing = self.is_pending() and (self.hasFocus() or value == self._value)
        self._value, self._shown = value, "" if value is None else self._write(value)
        self.setPlaceholderText("Mixed" if mixed else self._blank)
        if not typing:
            self.revert()

    def is_pending(self) -> bool:
        """Whether the field holds typing that has not been taken."""
        return self.text() != self._shown

    def commit(self) -> bool:
        """Take what was typed. False if it was refused."""
        if not self.is_pending():
            return True
        try:
            value = self._read(self.text().strip())
        except SideswayError as error:
            self.note.explain(str(error), error.readings if isinstance(error, AmbiguousEntry) else ())
            return False
        self._value, self._shown = value, "" if value is None else self._write(value)
        self.revert()
        self.committed.emit(value)
        return self.note.isHidden()

    def revert(self) -> None:
        self.note.hide()
        if self.is_pending():
            selected = self.hasSelectedText()
            self.setText(self._shown)
            if selected:
                self.selectAll()
            elif not self.hasFocus():
                self.setCursorPosition(0)

    def _read(self, text: str) -> Any:
        return text

    def _write(self, value: Any) -> str:
        return value

    def _take(self, text: str) -> None:
        self.setText(text)
        self.commit()

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if not self.is_pending() and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                return False  # with no typing to undo, the keys are the model's
            if event.matches(keys.Save) or event.matches(keys.SaveAs):
                self.commit()
            if self.is_pending() and event.key() == Qt.Key.Key_Escape:
                event.accept()
                return True
        elif kind in (QEvent.Type.Hide, QEvent.Type.WindowDeactivate) and self.note.isWindow():
            self.note.hide()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.is_pending():
            self.revert()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.commit():
            self.selectAll()
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() not in PASSING_FOCUS and self.note.isHidden():
            self.commit()
        super().focusOutEvent(event)


class TitleField(Field):
    """Until it is edited, a text that is too long ends in an ellipsis. Its tip has it all."""

    def set_value(self, value: Any, *, mixed: bool = False) -> None:
        super().set_value(value, mixed=mixed)
        self.setToolTip(plain_tip(value))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        room = self.rect().adjusted(4, 3, -3, -3)
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        if shown != self.text() and not self.hasFocus():
            with QPainter(self) as painter:
                painter.fillRect(room.adjusted(-1, 0, 1, 0), self.palette().base())
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, shown)


class QuantityField(Field):
    """A number with its unit shown. Values are in the file's units.

    With `blank`, the field may be emptied: it then commits None and shows that text.
    """

    def __init__(
        self,
        quantity: Quantity,
        units: Units,
        parent: QWidget | None = None,
        *,
        check: Check | None = None,
        blank: str = "",
    ) -> None:
        super().__init__(parent, blank=blank)
        self.quantity, self._units, self._check = quantity, units, check
        self._clicked_into = False
        self._make_room()

    def set_units(self, units: Units) -> None:
        """The stored number stays as it is; follow with `set_value` if it was converted."""
        if units != self._units:
            self._units = units
            self._shown = "" if self._value is None else self._write(self._value)
            self.revert()
            self._make_room()

    def unit(self) -> str:
        return shown_unit(self.quantity, self._units)[0]

    def _make_room(self) -> None:
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(self.unit()) + 4, 0)
        self.update()

    def _read(self, text: str) -> float | None:
        if not text and self._blank:
            return None
        value = parse_quantity(text, self.quantity, self._units)
        if self._check and (fault := self._check(value)):
            raise EntryError(fault)
        return value

    def _write(self, value: Any) -> str:
        return format_number(value * shown_unit(self.quantity, self._units)[1], 6)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._clicked_into = event.reason() == Qt.FocusReason.MouseFocusReason
        super().focusInEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The first click selects the number. Typed behind -100, -500 would be taken as a sum."""
        super().mouseReleaseEvent(event)
        if self._clicked_into and not self.hasSelectedText() and not self.is_pending():
            self.selectAll()
        self._clicked_into = False

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance("-0000.000") + self.textMargins().right() + 12
        return QSize(width, super().sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().muted))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -6, 0), right, self.unit())
