"""The switch between the exact method and finite elements, with the two side by side."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QRadioButton, QWidget

from ....core.presentation.wording import format_difference, format_factor
from ...widgets.basic import Text, column, row
from ..framework.buckling import BucklingController

_MESHES = (1, 2, 3, 4, 6, 8, 12, 16, 32, 64)


class MethodSwitch(QWidget):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__()
        self._analysis = analysis
        self.exact = QRadioButton("Exact")
        self.exact.setToolTip("Stability functions: no mesh, and no mesh error")
        self.exact.setChecked(True)
        self.fe = QRadioButton("Finite elements")
        self.fe.setToolTip("Cubic elements, shown beside the exact factor as a cross-check")
        self.elements = QComboBox(maxVisibleItems=len(_MESHES) + 1)
        for elements in (None, *_MESHES):
            self.elements.addItem(str(elements or "Automatic"), elements)
        self.elements.setToolTip("Automatic refines the mesh until the factors converge")
        self.exact_factor, self.fe_factor, self.difference, self.estimate = (Text() for _ in range(4))
        self._mode, self._mesh = Text(tone="muted"), Text(tone="muted")
        self._comparison = QWidget()
        self._form = form = QFormLayout(self._comparison)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        form.addRow(Text("Elements per member", "muted"), self.elements)
        form.addRow(self._mode, self.exact_factor)
        form.addRow(self._mesh, self.fe_factor)
        form.addRow(Text("Difference", "muted"), self.difference)
        form.addRow(Text("FE error estimate", "muted"), self.estimate)
        heading = row(Text("Method", bold=True), None, self.exact, self.fe)
        self.setLayout(column(heading, self._comparison, spacing=4))
        self._comparison.hide()
        self.fe.toggled.connect(self._choose)
        self.elements.currentIndexChanged.connect(self._choose)
        analysis.changed.connect(self._refresh)
        self._refresh()

    def _choose(self) -> None:
        by_elements = self.fe.isChecked()
        self._comparison.setVisible(by_elements)
        self._analysis.set_options(
            method="fe" if by_elements else "exact", elements=self.elements.currentData()
        )

    def _refresh(self) -> None:
        solution, index = self._analysis.value, max(self._analysis.mode_index, 0)
        fe = solution.fe if solution else None
        exact = solution.exact.factors[index : index + 1].tolist() if solution and fe else []
        meshed = fe.factors[index : index + 1].tolist() if fe else []
        estimate = fe.error_estimate if fe else None
        self._mode.setText(f"Mode {index + 1}, exact")
        self._mesh.setText(f"FE, {fe.elements} per member" if fe and fe.elements else "FE")
        for label, text in (
            (self.exact_factor, format_factor(exact[0], 8) if exact else "–"),
            (self.fe_factor, format_factor(meshed[0], 8) if meshed else "–"),
            (self.difference, format_difference(meshed[0], exact[0]) if exact and meshed else "–"),
            (self.estimate, "" if estimate is None else f"{estimate * 100:.1g} %"),
        ):
            label.setText(text)
            label.setEnabled(not self._analysis.outdated)
        self._form.setRowVisible(self.estimate, estimate is not None)
