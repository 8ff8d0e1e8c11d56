"""Dialogs that list named things on the left and edit the chosen one on the right."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QListWidget,
    QPushButton,
    QScrollArea,
    QWidget,
)

from ....core.errors import named
from ....core.model.edits import library
from ....core.model.frame import Frame
from ...base.document import Document
from ...widgets.basic import column, holder, row
from ...widgets.controls import Choice, counted
from ...widgets.fields import Field
from ...widgets.form import Form, Page, show_row


class ListEdits(NamedTuple):
    """The model's edits for one kind of item."""

    noun: str
    add: Callable[[Frame, Any], tuple[Frame, str]]  # a copy of the given item
    rename: Callable[[Frame, str, str], Frame]
    remove: Callable[..., Frame]


class ListPage(Page):
    """The form for one of the frame's items. `panel` holds it beside the list of them all."""

    def __init__(self, document: Document, edits: ListEdits, current: str | None) -> None:
        super().__init__(document, label_letters=16)
        self.edits, self.noun, self.current = edits, edits.noun, current or ""
        self.list = QListWidget()
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add, self.copy, self.remove = (
            QPushButton(t, autoDefault=False) for t in ("Add", "Copy", "Remove")
        )
        self.name = self.field("Name", Field())
        self.bind(self.name, f"Rename {self.noun}", self._rename, self.choose)
        self.panel = self._lay_out()
        self.list.currentTextChanged.connect(self._picked)
        self.copy.clicked.connect(lambda: self.add_new(lambda f: edits.add(f, self.items()[self.current])))
        self.remove.clicked.connect(self.remove_current)
        document.changed.connect(self.refresh)
        self.edited.connect(self.refresh)

    def items(self) -> dict[str, Any]:
        return {item.id: item for item in getattr(self.document.frame, f"{self.noun.replace(' ', '_')}s")}

    def remove_current(self) -> None:
        self.edit(None, f"Remove {self.noun}", lambda frame: self.edits.remove(frame, self.current))

    def show_item(self, item: Any) -> None:
        raise NotImplementedError

    def choose(self, name: str) -> None:
        self.current = name

    def add_new(self, add: Callable[[Frame], tuple[Frame, str]]) -> None:
        frame, name = add(self.document.committed)
        self.drop_typing()
        self.edit(None, f"Add {self.noun}", lambda _: frame, lambda: self.choose(name))
        self.name.setFocus()
        self.name.selectAll()

    def refresh(self) -> None:
        if self.editing:
            return
        super().refresh()
        items = self.items()
        names = list(items)
        if self.current not in items:
            self.drop_typing()
            self.current = names[min(max(self.list.currentRow(), 0), len(names) - 1)] if names else ""
        with QSignalBlocker(self.list):
            if names != [self.list.item(row).text() for row in range(self.list.count())]:
                self.list.clear()
                self.list.addItems(names)
            self.list.setCurrentRow(names.index(self.current) if names else -1)
        for button in (self.copy, self.remove):
            button.setEnabled(bool(names))
        self.setVisible(bool(names))
        self.empty.setVisible(not names)
        if names:
            self.name.set_value(self.current)
            self.show_item(items[self.current])

    def _rename(self, frame: Frame, name: str) -> Frame:
        return self.edits.rename(frame, self.current, name)

    def _picked(self, name: str) -> None:
        self.drop_typing()
        self.choose(name)
        self.refresh()

    def _lay_out(self) -> QWidget:
        left, right = Form(), Form()
        left.rows.addWidget(self.list)
        left.row("", self.add, self.copy, self.remove)
        left.setFixedWidth(max(left.minimumSizeHint().width(), 240))
        self.empty = right.text(f"There is no {self.noun} yet. Add one.")
        right.rows.setContentsMargins(8, 0, 4, 0)
        right.rows.addWidget(self)
        right.rows.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(right)
        for widget in (right, scroll.viewport()):
            widget.setAutoFillBackground(False)
        return holder(row(left, (scroll, 1), spacing=-1, margins=None))


class LibraryPage(ListPage):
    """Materials or sections: things that members refer to."""

    def __init__(self, document: Document, noun: library.Library, current: str | None) -> None:
        edits = ListEdits(
            noun,
            library.add_item,
            lambda frame, old, new: library.rename_item(frame, noun, old, new),
            lambda frame, name, replacement: library.remove_item(frame, noun, name, replacement),
        )
        super().__init__(document, edits, current)
        self.kind: library.Library = noun
        self.usage = self.text()
        self.removal = self.append(Form(self.label_letters))
        self._refusal = self.removal.text(role="warning")
        self.replacement = Choice()
        self.confirm = QPushButton("Replace and remove", autoDefault=False)
        self.removal.row("Give them", self.replacement, self.confirm)
        self.confirm.clicked.connect(lambda: self._remove(self.replacement.value()))

    def add_item(self, item: Any, *, reuse: bool = True) -> None:
        self.add_new(lambda frame: library.add_item(frame, item, reuse=reuse))

    def change(self, frame: Frame, **changes: Any) -> Frame:
        return library.change_item(frame, self.kind, self.current, **changes)

    def show_item(self, item: Any) -> None:
        count = len(library.users(self.document.frame, self.kind, item.id))
        self.usage.setText(f"Used by {counted(count, 'member')}." if count else "No member uses it.")
        self.removal.hide()

    def remove_current(self) -> None:
        if not (members := library.users(self.document.frame, self.kind, self.current)):
            self._remove(None)
            return
        others = [(name, name) for name in self.items() if name != self.current]
        advice = "" if others else f" Add another {self.noun} to take its place."
        self._refusal.setText(f"It cannot be removed while it is used by {named('member', members)}.{advice}")
        self.replacement.set_options(others)
        self.replacement.setCurrentIndex(0)
        show_row(self.replacement, bool(others))
        self.removal.show()

    def _remove(self, replacement: str | None) -> None:
        label = f"Remove {self.noun}"
        self.edit(self.name.note, label, lambda frame: self.edits.remove(frame, self.current, replacement))


class LiveDialog(QDialog):
    """Its edits reach the model at once, each as an undo step, so it needs only a Close button."""

    def __init__(self, document: Document, parent: QWidget, title: str, body: QWidget) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        buttons.rejected.connect(self.close)
        self.setLayout(column(body, buttons, margins=None))
        QShortcut(QKeySequence.StandardKey.Undo, self, document.undo_stack.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self, document.undo_stack.redo)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # Enter ends a field, not the dialog
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        # An entry already shown as refused does not keep the dialog open a second time.
        fields = [field for field in self.findChildren(Field) if field.isVisible() and field.note.isHidden()]
        if all(field.commit() for field in fields):
            super().closeEvent(event)
        else:
            event.ignore()
