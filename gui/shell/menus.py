"""The one place where commands become menus, the toolbar and shortcuts."""

from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from ..base.commands import Command
from ..widgets.basic import icon

MENUS = ("&File", "&Edit", "&View", "&Draw", "&Model", "&Results", "E&xamples", "&Help")
# Commands that begin a group of their own, under a line.
_AFTER_LINE = {"move", "split", "copy_properties", "grid", "show_shape", "view_failure", "next_mode"}
_CAPTIONED = "Draw"  # the tools are the buttons that a newcomer must find, so they carry their names


class Menus(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.menus: dict[str, QMenu] = {
            title.replace("&", ""): window.menuBar().addMenu(title) for title in MENUS
        }
        self.actions: dict[str, QAction] = {}
        self.commands: list[Command] = []
        self.toolbar = QToolBar("Commands")
        self.toolbar.setObjectName("commands")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        self.toolbar.toggleViewAction().setVisible(False)
        window.addToolBar(self.toolbar)
        self._last_on_toolbar: str | None = None
        self._captioned: list[QToolButton] = []
        self.toolbar.installEventFilter(self)

    def add(self, *commands: Command, submenu: str = "", line: bool = True) -> None:
        """Add a group of commands, in a submenu if one is named, set off by a line from those above."""
        homes = {command.menu: self.menus[command.menu] for command in commands if command.menu}
        for name, menu in homes.items():
            if line:
                menu.addSeparator()
            if submenu:
                homes[name] = menu.addMenu(submenu)
        for command in commands:
            action = self._action(command)
            self._window.addAction(action)
            if command.menu:
                if command.name in _AFTER_LINE:
                    homes[command.menu].addSeparator()
                homes[command.menu].addAction(action)
            if command.toolbar:
                self._add_button(command, action)
        self.commands += commands
        self.refresh()

    def move(self, name: str, *, after: str) -> None:
        """Put a command beside its kin from another part of the window."""
        menu = self.menus[next(command.menu for command in self.commands if command.name == after)]
        menu.insertAction(self.actions[after], self.actions[name])
        menu.insertAction(self.actions[name], self.actions[after])

    def refresh(self) -> None:
        """Ask each command whether it is enabled and checked."""
        for command in self.commands:
            if command.enabled:
                self.actions[command.name].setEnabled(command.enabled())
            if command.checked:
                self.actions[command.name].setChecked(command.checked())

    def _action(self, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.text, self._window)
        action.setObjectName(command.name)
        action.setCheckable(command.checked is not None)
        if command.shortcut:
            action.setShortcuts(QKeySequence.listFromString(command.shortcut))
        if command.icon:
            action.setIcon(icon(command.icon))
            if command.checked:
                action.setIconVisibleInMenu(False)  # it would take the place of the tick
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        title = f"<b>{escape(action.iconText())}</b>" + (f" ({escape(keys)})" if keys else "")
        action.setToolTip(f"<nobr>{title}</nobr>" + (f"<br>{escape(command.tip)}" if command.tip else ""))
        action.triggered.connect(partial(self._run, command))
        return action

    def _add_button(self, command: Command, action: QAction) -> None:
        if self._last_on_toolbar not in (None, command.menu):
            self.toolbar.addSeparator()
        self._last_on_toolbar = command.menu
        self.toolbar.addAction(action)
        button = self.toolbar.widgetForAction(action)
        button.setProperty("flat", True)
        if command.menu == _CAPTIONED and isinstance(button, QToolButton):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self._captioned.append(button)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_toolbar()
        return False

    def _fit_toolbar(self) -> None:
        """Tools give up their names, from the right, or Qt would hide what is analysed, at the far end."""
        for button in self._captioned:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for button in reversed(self._captioned):
            if self.toolbar.sizeHint().width() > self.toolbar.width():
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _run(self, command: Command, _checked: bool = False) -> None:
        command.run()
        self.refresh()
