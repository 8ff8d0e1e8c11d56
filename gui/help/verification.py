"""Help > Verify Installation."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from ...core.presentation.columns import Column
from ...core.verification.record import HEADINGS, Record, cells, verify
from ..base.worker import Runner
from ..files.saving import save_as
from ..widgets.basic import Text, column
from ..widgets.table import Table


class Verification(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Verify Installation")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.record: Record | None = None
        self.verdict = Text("Solving the built-in problems…", scale=1.2, bold=True, wrap=True)
        self.about = Text(tone="muted", wrap=True)
        self.table = Table(sortable=False)
        self.table.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.save = buttons.addButton("&Save Record…", QDialogButtonBox.ButtonRole.ActionRole)
        self.save.setEnabled(False)
        self.save.clicked.connect(self._save)
        self.setLayout(column(self.verdict, self.about, self.table, buttons, margins=None))
        self.resize(min(1240, parent.width() - 40), min(620, parent.height() - 40))
        self.runner = Runner(self)
        self.runner.progressed.connect(self.about.say)
        self.runner.finished.connect(self._show)
        self.runner.failed.connect(self._show_failure)
        self.finished.connect(self.runner.close)
        self.runner.submit(verify)

    def _show(self, record: Record) -> None:
        self.record = record
        self.verdict.say(record.verdict(), "" if record.passed else "error")
        self.about.say(
            f"Sidesway {record.version} on {record.platform}. {record.date}.\n"
            "Errors are relative. Values are in the units of each problem's file."
        )
        checks = sorted(record.checks, key=lambda check: check.passed)  # failures first
        figures = zip(HEADINGS, zip(*map(cells, checks), strict=True), strict=True)
        self.table.fill(
            [
                Column("Analysis", [check.problem.analysis for check in checks]),
                Column("Problem", [check.problem.file.removesuffix(".sway") for check in checks]),
                *(Column(title, values) for title, values in figures),
                Column("Source", [check.problem.source for check in checks]),
            ]
        )
        self.save.setEnabled(True)

    def _show_failure(self, error: Exception) -> None:
        self.verdict.say("FAILED: the problems could not be run.", "error")
        self.about.say(str(error))

    def _save(self) -> None:
        if record := self.record:
            name = Path(f"Sidesway {record.version} verification {record.date[:10]}.txt")
            text = "\n".join([*record.as_text(), ""])
            save_as(self, "Save Record", "Text", name, lambda: lambda _progress: text.encode())
