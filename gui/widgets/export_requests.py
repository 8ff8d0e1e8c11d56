"""How a table, wherever it is in the window, asks to be saved."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget


class TableRequests(QObject):
    """Carries a table's request to the export commands. It is found among the main window's children."""

    asked = Signal(object)  # the table


def ask_to_save(table: QWidget) -> None:
    if requests := table.window().findChild(TableRequests):
        requests.asked.emit(table)
