"""The box that opens beside the pointer when a point is typed."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QWidget

from ...core.errors import SideswayError
from ...core.units.parsing import AmbiguousEntry
from ..widgets.basic import Text, column
from ..widgets.fields import Note

_FIRST_SIGNS = frozenset("0123456789@#.-(")
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier


def starts_a_point(event: QKeyEvent) -> bool:
    # Windows reports AltGr, which many keyboards need for @, as Ctrl+Alt.
    held = event.modifiers()
    return event.text() in _FIRST_SIGNS and (not held & _COMMAND_KEYS or bool(held & held.AltModifier))


class Entry(QFrame):
    """`take` gets the text on Enter, and may refuse it by raising."""

    typed = Signal(str)  # at each change; empty when the box closes

    def __init__(self, view: QWidget, take: Callable[[str], None]) -> None:
        super().__init__(view)
        self._view, self._take, self._beside = view, take, QPoint()
        self.setObjectName("card")
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.field = QLineEdit()
        self.field.setObjectName("typed_point")
        self.field.setAccessibleName("Point")
        self.field.setMinimumWidth(250)
        self.note = Note(self.field)
        self.note.setWindowFlags(Qt.WindowType.Widget)
        self._forms = Text(tone="muted", scale=0.9)
        layout = column(self.field, self._forms, self.note, spacing=3, margins=(6, 6, 6, 4))
        layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.field.textChanged.connect(self._changed)
        self.field.returnPressed.connect(self._enter)
        self.note.chosen.connect(self._choose)
        self.note.hide()
        self.hide()

    def open(self, text: str, beside: QPoint, forms: str) -> None:
        self._beside = beside
        self._forms.setText(forms)
        self.show()
        self._keep_in_view()
        self.field.setFocus()
        self.field.setText(text)

    def dismiss(self) -> None:
        if not self.isHidden():
            if self.isAncestorOf(QApplication.focusWidget() or self._view):
                self._view.setFocus()
            self.field.clear()
            self.hide()

    def _changed(self, text: str) -> None:
        self.note.hide()
        self.typed.emit(text)
        if not text:
            self.dismiss()

    def _choose(self, text: str) -> None:
        self.field.setFocus()
        self.field.setText(text)
        self._enter()

    def _enter(self) -> None:
        try:
            self._take(self.field.text())
        except SideswayError as error:
            self.note.explain(str(error), error.readings if isinstance(error, AmbiguousEntry) else ())
        else:
            self.dismiss()

    def _keep_in_view(self) -> None:
        room = self._view.size() - self.size()
        x, y = min(self._beside.x() + 18, room.width()), min(self._beside.y() + 18, room.height())
        self.move(max(x, 0), max(y, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._keep_in_view()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the field passes on stop here, or the view would hand them back."""
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            for button in self.note.buttons:
                if button.hasFocus():
                    button.click()
                    break
