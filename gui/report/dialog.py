"""The dialog that asks for the title block, paper and parts, and writes the report in the background."""

from datetime import date
from hashlib import sha256
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ...core.errors import SideswayError
from ...core.model.combinations import design_loads, load_names
from ...core.model.frame import MAX_MODES
from ..base.document import Document
from ..base.worker import Runner
from ..drawing.section_view import PLAIN_VIEW, SectionView
from ..files.project_files import Files
from ..files.saving import ask_save_path
from ..widgets.basic import Text, row
from .options import PAPERS, Options, Source, usual_parts
from .parts import PARTS
from .writing import Written, read_logo, write_report

_FIELDS = {"project": "&Project", "job": "&Job number", "author": "&Author", "checker": "&Checker"}
_OF_THE_FILE = ("project", "job", "checker")  # remembered for each file; the rest is the user's own
_ALL_LOADS = 1  # its place in the list
_ALWAYS = "The verdict over all combinations, the warnings and the project file are always included."
_NO_DESIGN = (
    "\nThe report has no design check. To include one, first tick 'Keep this check with the model' on the "
    "Check page."
)
_LETTER = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class ReportDialog(QDialog):
    def __init__(
        self, document: Document, files: Files, parent: QWidget, view: SectionView = PLAIN_VIEW
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Calculation Report")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._files, self._view = document, files, view
        self._target = Path()
        self.fields = {name: QLineEdit() for name in (*_FIELDS, "date", "logo")}
        self.parts = {name: QCheckBox(part.title) for name, part in PARTS.items()}
        self.paper, self.load = QComboBox(), QComboBox()
        self.modes = QSpinBox(minimum=1, maximum=MAX_MODES, value=Options.modes)
        self.all_working = QCheckBox("&Working of every member")
        self.all_working.setToolTip("Otherwise only that of the most utilised member of each section")
        self.show_after = QCheckBox("&Open the PDF when it is written")
        self.status = Text(_ALWAYS, "muted", wrap=True)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self._bar.setFixedSize(100, 10)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("&Save PDF…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        self._form = self._build_form()
        layout = QVBoxLayout(self)
        for widget in (self._form, self.status):
            layout.addWidget(widget)
        layout.addLayout(row(self.show_after, None, self._bar, buttons))
        self.save.setDefault(True)  # only now that it is in the dialog, or Enter forgets it
        self._bar.hide()
        self._restore()
        if files.modified:
            self.status.say(
                "The model has unsaved changes. The report will include them, and say so.", "warning"
            )
        self.runner = Runner(self)
        self.runner.busy_changed.connect(self._show_busy)
        self.runner.progressed.connect(lambda step: self.status.say(step, "muted"))
        self.runner.failed.connect(self._fail)
        self.runner.finished.connect(self._finish)

    def _build_form(self) -> QWidget:
        frame = self._document.committed
        self.paper.addItems(PAPERS)
        noun = "combinations" if frame.combinations else "load cases"
        self.load.addItem(f"Governing {noun}")
        service = len(design_loads(frame)) < len(frame.combinations)
        self.load.addItem(f"All {'ultimate ' * service}{noun}")
        self.load.setMinimumContentsLength(20)
        for name in load_names(frame):
            self.load.addItem(name, name)
        self.load.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.fields["project"].setMinimumWidth(260)
        self.fields["project"].setPlaceholderText(frame.title)
        self.fields["logo"].setPlaceholderText("None")
        browse = QPushButton("&Browse…", autoDefault=False)
        browse.clicked.connect(self._choose_logo)
        title, content = QFormLayout(), QFormLayout()
        title.addRow(Text("Title block", bold=True))
        for name, label in (_FIELDS | {"date": "&Date"}).items():
            title.addRow(label, self.fields[name])
        title.addRow("Logo", row(self.fields["logo"], browse))
        title.addRow("Pape&r", self.paper)
        content.addRow(Text("Parts", bold=True))
        for name, box in self.parts.items():
            content.addRow(box)
            box.setEnabled(bool(frame.design) or not PARTS[name].of_design)
        if not frame.design:
            title.addRow(Text(_NO_DESIGN, "muted", wrap=True))
        content.addRow("Detai&ls of", self.load)
        content.addRow("&Modes", self.modes)
        content.addRow(self.all_working)
        self.all_working.setEnabled(False)
        if frame.design:
            self.parts["working"].toggled.connect(self.all_working.setEnabled)
        form = QWidget()
        columns = QHBoxLayout(form)
        columns.setContentsMargins(0, 0, 0, 0)
        columns.addLayout(title, 1)
        columns.addSpacing(18)
        columns.addLayout(content)
        return form

    def _keys(self) -> dict[str, str]:
        """Where in the settings each remembered field is kept."""
        keys = {name: f"report/{name}" for name in ("author", "logo")}
        if path := self._files.path:
            file = sha256(bytes(path)).hexdigest()[:16]
            keys |= {name: f"report/{file}/{name}" for name in _OF_THE_FILE}
        return keys

    def _restore(self) -> None:
        settings = QSettings()
        for name, key in self._keys().items():
            self.fields[name].setText(str(settings.value(key, "")))
        self.fields["date"].setText(date.today().isoformat())
        paper = "Letter" if QLocale.system().territory() in _LETTER else "A4"
        self.paper.setCurrentText(str(settings.value("report/paper", paper)))
        omitted = str(settings.value("report/omitted", "")).split()
        usual = usual_parts(self._document.committed)
        for name, box in self.parts.items():
            box.setChecked(name in usual and name not in omitted and box.isEnabled())
        self.show_after.setChecked(bool(settings.value("report/open", True, bool)))

    def _remember(self, options: Options) -> None:
        settings = QSettings()
        for name, key in self._keys().items():
            settings.setValue(key, getattr(options, name))
        settings.setValue("report/paper", options.paper)
        frame, earlier = self._document.committed, str(settings.value("report/omitted", "")).split()
        left_out = usual_parts(frame) - options.parts_for(frame)
        omitted = (name for name in left_out if self.parts[name].isEnabled() or name in earlier)
        settings.setValue("report/omitted", " ".join(sorted(omitted)))
        settings.setValue("report/open", self.show_after.isChecked())

    def _choose_logo(self) -> None:
        chooser = QFileDialog(self, "Logo", self.fields["logo"].text(), "Images (*.png *.jpg *.jpeg *.svg)")
        chooser.setFileMode(QFileDialog.FileMode.ExistingFile)
        if chooser.exec():
            self.fields["logo"].setText(chooser.selectedFiles()[0])
        chooser.deleteLater()

    def _choose_target(self) -> Path | None:
        path = self._files.path
        proposed = path.with_suffix(".pdf") if path else Path("report.pdf")
        return ask_save_path(self, "Save Report", "PDF", proposed)

    def _start(self) -> None:
        options = Options(
            **{name: field.text().strip() for name, field in self.fields.items()},
            paper=self.paper.currentText(),
            parts=frozenset(name for name, box in self.parts.items() if box.isChecked()),
            load=self.load.currentData(),
            all_loads=self.load.currentIndex() == _ALL_LOADS,
            modes=self.modes.value(),
            view=self._view,
            all_working=self.all_working.isChecked(),
        )
        try:
            if options.logo:
                read_logo(options.logo)
        except SideswayError as error:
            self._complain(f"{error} Choose another logo, or empty that field.")
            self.fields["logo"].setFocus()
            self.fields["logo"].selectAll()
            return
        self.status.setText("")
        if (target := self._choose_target()) is None:
            return
        self._target = target
        self._remember(options)
        frame, files = self._document.committed, self._files
        source = Source(files.name, files.origin.digest, files.modified)
        self.runner.submit(lambda progress: write_report(frame, source, options, target, progress))

    def _show_busy(self, busy: bool) -> None:
        self._form.setEnabled(not busy)
        self.save.setEnabled(not busy)
        self._bar.setVisible(busy)

    def _fail(self, error: Exception) -> None:
        self._complain(f"No report was written. {error}")

    def _complain(self, text: str) -> None:
        self.status.say(text, "error")
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))  # for a long path

    def _finish(self, written: Written) -> None:
        pages = f"{written.pages} page{'s' * (written.pages > 1)}"
        self._document.notice.emit(f"Wrote {self._target.name}: {pages}.")
        if self.show_after.isChecked():
            QDesktopServices.openUrl(QUrl.fromLocalFile(self._target))
        self.accept()

    def reject(self) -> None:
        """While a report is being made, Cancel stops that and keeps what was typed."""
        if self.runner.busy:
            self.runner.cancel()
            self.status.say("Cancelled.", "muted")
        else:
            super().reject()

    def done(self, result: int) -> None:
        self.runner.close()
        super().done(result)
