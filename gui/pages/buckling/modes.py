"""The list of modes, with the count that proves it complete."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QWidget

from ....core.analyses.buckling.result import BucklingResult
from ....core.model.frame import MAX_MODES
from ....core.presentation.buckling.tables import mode_table
from ....core.presentation.buckling.wording import describe_count
from ....core.presentation.columns import Column
from ...editors.dialogs.imperfection import use_mode_as_imperfection
from ...widgets.basic import Text, column, flat_button, row
from ...widgets.table import Table
from ..framework.buckling import BucklingController

_COUNT_TIP = (
    "The Wittrick–Williams count tells how many critical factors lie below a load, without finding them."
)


class ModeList(QWidget):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__()
        self._analysis = analysis
        self._listed: BucklingResult | None = None
        self._sizes: list[set[int]] = []
        self.number = QSpinBox(minimum=1, maximum=MAX_MODES, value=analysis.options.modes)
        self.number.setKeyboardTracking(False)
        self.number.setToolTip("How many modes to find")
        self.number.valueChanged.connect(lambda modes: analysis.set_options(modes=modes))
        self.table = Table(sortable=False, single=True)
        self.table.setShowGrid(False)
        self.table.horizontalHeader().setMinimumSectionSize(20)
        self.table.picked.connect(self._choose)
        self.count = Text(tone="muted", wrap=True, tip=_COUNT_TIP)
        tip = "Give the analysed combination this shape as its imperfection"
        self.imperfection = flat_button("", tip, "mdi6.sine-wave", self._use_as_imperfection)
        self.imperfection.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        heading = row(Text("Modes", bold=True), None, Text("Find", "muted"), self.number)
        self.setLayout(column(heading, self.table, self.count, self.imperfection, spacing=4))
        analysis.changed.connect(self._refresh)

    def _use_as_imperfection(self) -> None:
        use_mode_as_imperfection(self._analysis.document, self._analysis.mode_index + 1, self)

    def _choose(self, items: list[int]) -> None:
        if items:
            self._analysis.choose_mode(items[0])

    def _fill(self, columns: list[Column]) -> None:
        """Columns are measured again only if their texts grow or shrink, which in a drag they seldom do."""
        rows = range(len(columns[0].values) if columns else 0)
        sizes = [{len(column.text(row)) for row in rows} for column in columns[:-1]]
        self.table.arrays.set_columns(columns)
        if sizes != self._sizes:
            self._sizes = sizes
            self.table.fit_columns()

    def _refresh(self) -> None:
        analysis = self._analysis
        result, solution = analysis.result, analysis.value
        for widget in (self.table, self.count, self.imperfection):
            widget.setEnabled(not analysis.outdated)
        if result is not self._listed:
            self._listed = result
            self._fill(mode_table(result) if result else [])
            rows = min(self.table.arrays.rowCount(), 8) * self.table.verticalHeader().defaultSectionSize()
            self.table.setFixedHeight(rows + self.table.horizontalHeader().sizeHint().height() + 2)
            self.count.say(describe_count(solution.exact) if solution else "")
        self.imperfection.setText(f"Use mode {analysis.mode_index + 1} as imperfection")
        self.table.mark([analysis.mode_index])
