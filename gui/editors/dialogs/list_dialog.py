"""Dialogs that list named things on the left and edit the chosen one on the right."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ....core.errors import named
from ....core.model.edits import library
from ....core.model.frame import Frame
from ...base.document import Document
from ...widgets.controls import Choice, counted
from ...widgets.fields import Field
from ...widgets.form import Form, Page


class ListPage(Page):
    """The form for one of the frame's `noun`s. `panel` holds it beside the list of them all."""

    def __init__(self, document: Document, noun: str, current: str | None = None) -> None:
        super().__init__(document, label_letters=16)
        self.noun, self.current = noun, current or ""
        self.list = QListWidget()
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add, self.copy, self.remove = (
            QPushButton(t, autoDefault=False) for t in ("Add", "Copy", "Remove")
        )
        self.name = Field()
        self.row("Name", self.name)
        self.bind(self.name, f"Rename {noun}", self.renamed, self.choose)
        self.panel = self._lay_out()
        self.list.currentTextChanged.connect(self._picked)
        self.copy.clicked.connect(lambda: self.add_new(self.copied))
        self.remove.clicked.connect(self.remove_current)
        document.changed.connect(self.refresh)
        self.edited.connect(self.refresh)

    def items(self) -> dict[str, Any]:
        return {item.id: item for item in getattr(self.document.frame, f"{self.noun.replace(' ', '_')}s")}

    def renamed(self, frame: Frame, name: str) -> Frame:
        raise NotImplementedError

    def copied(self, frame: Frame) -> tuple[Frame, str]:
        raise NotImplementedError

    def remove_current(self) -> None:
        raise NotImplementedError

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
        panel = QWidget()
        layout = QHBoxLayout(panel)
        layout.addWidget(left)
        layout.addWidget(scroll, 1)
        return panel


class LibraryPage(ListPage):
    """Materials or sections: things that members refer to."""

    def __init__(self, document: Document, noun: library.Library, current: str | None) -> None:
        super().__init__(document, noun, current)
        self.kind: library.Library = noun
        self.usage = self.text()
        self.removal = Form(self.label_letters)
        self._refusal = self.removal.text(role="warning")
        self.replacement = Choice()
        self.confirm = QPushButton("Replace and remove", autoDefault=False)
        self._replace_row = self.removal.row("Give them", self.replacement, self.confirm)
        self.rows.addWidget(self.removal)
        self.confirm.clicked.connect(lambda: self._remove(self.replacement.value()))

    def renamed(self, frame: Frame, name: str) -> Frame:
        return library.rename_item(frame, self.kind, self.current, name)

    def copied(self, frame: Frame) -> tuple[Frame, str]:
        return library.add_item(frame, self.items()[self.current])

    def add_item(self, item: Any, *, reuse: bool = True) -> None:
        self.add_new(lambda frame: library.add_item(frame, item, reuse=reuse))

    def change(self, key: str, frame: Frame, value: Any) -> Frame:
        return library.change_item(frame, self.kind, self.current, **{key: value})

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
        self._replace_row.setVisible(bool(others))
        self.removal.show()

    def _remove(self, replacement: str | None) -> None:
        def change(frame: Frame) -> Frame:
            return library.remove_item(frame, self.kind, self.current, replacement)

        self.edit(self.name.note, f"Remove {self.noun}", change)


class LiveDialog(QDialog):
    """Its edits reach the model at once, each as an undo step, so it needs only a Close button."""

    def __init__(self, document: Document, parent: QWidget, title: str, body: QWidget) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.close_button = buttons.button(QDialogButtonBox.StandardButton.Close)
        self.close_button.setAutoDefault(False)
        buttons.rejected.connect(self.close)
        layout = QVBoxLayout(self)
        layout.addWidget(body)
        layout.addWidget(buttons)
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
