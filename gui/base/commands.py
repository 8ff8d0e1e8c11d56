"""Commands, declared once as data. They feed the menus, the toolbar and the shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Command:
    name: str  # also the QAction's object name
    text: str
    run: Callable[[], object]
    menu: str = ""
    shortcut: str = ""  # alternatives are separated by "; "
    icon: str = ""  # a QtAwesome name, such as "mdi6.undo"
    tip: str = ""
    toolbar: bool = False
    enabled: Callable[[], bool] | None = None
    checked: Callable[[], bool] | None = None
