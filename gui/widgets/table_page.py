"""A page of the drawer: a table under a line that says what it holds."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from .basic import Text, flat_button, icon, row
from .table import Table


class TablePage(QWidget):
    def __init__(self, *, single: bool = False) -> None:
        super().__init__()
        self.table = Table(single=single)
        self.title = Text(tone="muted", wrap=True)
        self.copy = flat_button("Copy", "Copy the whole table, for a spreadsheet")
        self.copy.setIcon(icon("mdi6.content-copy"))
        self.copy.clicked.connect(self.table.copy_all)
        heading = row(self.title, self.copy)
        heading.setContentsMargins(8, 2, 4, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(heading)
        layout.addWidget(self.table, 1)

    def describe(self, title: str, *, outdated: bool) -> None:
        self.title.say(f"Out of date. {title}" if outdated else title, "warning" if outdated else "muted")
        for widget in (self.table, self.copy):
            widget.setEnabled(not outdated and self.table.arrays.rowCount() > 0)
