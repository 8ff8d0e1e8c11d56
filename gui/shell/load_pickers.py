"""Choosing what is analysed, and which load case is drawn."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from ...core.model.combinations import load_names
from ..base.document import Document
from ..widgets.basic import Text, row


class LoadPickers(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.case = _picker("The load case that the canvas shows and new loads go into", document.choose_case)
        self.load = _picker("The combination or load case that is analysed", document.choose_load)
        self.load.setObjectName("analysed")
        pickers = Text("Case drawn", "muted"), self.case, Text("  Analysed", "muted"), self.load
        self.setLayout(row(None, *pickers, margins=(0, 0, 6, 0)))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        document.changed.connect(self._refresh)
        document.load_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        frame = self._document.frame
        _fill(self.case, [case.id for case in frame.load_cases], self._document.case)
        _fill(self.load, load_names(frame), self._document.load)


def _picker(tip: str, choose: Callable[[str], None]) -> QComboBox:
    box = QComboBox()
    box.setToolTip(tip)
    box.setAccessibleName(tip)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(12)
    box.textActivated.connect(choose)
    return box


def _fill(box: QComboBox, names: list[str], chosen: str | None) -> None:
    if names != [box.itemText(index) for index in range(box.count())]:
        box.clear()
        box.addItems(names)
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 480))
    box.setCurrentIndex(-1 if chosen is None else names.index(chosen))
