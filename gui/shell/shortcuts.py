"""The list of keys and mouse gestures, built from the commands themselves."""

from collections.abc import Iterable

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from ..base.commands import Command
from ..widgets.basic import column

GESTURES = {
    "Mouse": (
        ("Zoom", "Scroll"),
        ("Pan", "Middle or right drag, or Space+drag"),
        ("Select", "Click, or drag a box"),
        ("Add to the selection, or take from it", "Shift+click or Ctrl+click"),
        ("Move joints and members", "Drag them"),
        ("Menu for the selection", "Right click"),
        ("Open or import a file", "Drop it on the window"),
    ),
    "While drawing": (
        ("Keep horizontal or vertical", "Hold Shift"),
        ("Go to a point", "Type 3,4 and Enter"),
        ("Go by a distance in x and y", "Type @0,3.5 and Enter"),
        ("Go by a length and an angle", "Type @5<30 and Enter"),
        ("Stop", "Esc or right click"),
    ),
}


class ShortcutList(QDialog):
    def __init__(self, commands: Iterable[Command], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keyboard Shortcuts")
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setObjectName("shortcuts")
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        groups = {title: list(rows) for title, rows in GESTURES.items()}
        for command in commands:
            if command.shortcut:
                groups.setdefault(command.menu or "Other", []).append((_caption(command), _keys(command)))
        self._groups = [self._add_group(title, rows) for title, rows in groups.items()]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.search, self.tree, buttons, margins=None))
        self.resize(620, 600)

    def _add_group(self, title: str, rows: list[tuple[str, str]]) -> list[QTreeWidgetItem]:
        heading = QTreeWidgetItem(self.tree, [title])
        font = heading.font(0)
        font.setBold(True)
        heading.setFont(0, font)
        heading.setExpanded(True)
        return [heading, *(QTreeWidgetItem(heading, list(each)) for each in rows)]

    def _filter(self, text: str) -> None:
        for heading, *rows in self._groups:
            for item in rows:
                words = f"{heading.text(0)} {item.text(0)} {item.text(1)}"
                item.setHidden(text.strip().casefold() not in words.casefold())
            heading.setHidden(all(item.isHidden() for item in rows))


def _caption(command: Command) -> str:
    return "&".join(part.replace("&", "") for part in command.text.split("&&")).removesuffix("…")


def _keys(command: Command) -> str:
    native = QKeySequence.SequenceFormat.NativeText
    return " or ".join(keys.toString(native) for keys in QKeySequence.listFromString(command.shortcut))
