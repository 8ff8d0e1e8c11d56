"""The tables under the canvas, which fold away to a row of buttons."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QToolButton, QWidget

from .basic import column, flat_button, holder, row
from .split import Split


class Drawer(QWidget):
    """Holds `above` and, beneath it, at most one of its pages."""

    changing = Signal()  # a page is about to open or close
    changed = Signal()

    def __init__(self, above: QWidget) -> None:
        super().__init__()
        self.buttons: dict[QWidget, QToolButton] = {}
        self._pages = QStackedWidget()
        splitter = self._splitter = QSplitter(
            Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1
        )
        splitter.setObjectName("area")
        self.split = Split(above)
        splitter.addWidget(self.split)
        splitter.addWidget(self._pages)
        splitter.setStretchFactor(0, 1)
        self._pages.hide()
        self._height = 220  # of the pages, also while they are folded away
        splitter.splitterMoved.connect(self._note_height)
        self._bar = row(None, margins=(4, 2, 4, 1))
        bar = holder(self._bar)
        bar.setObjectName("drawer_bar")
        bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._column = column((splitter, 1), bar, spacing=0)
        self.setLayout(self._column)

    def set_banner(self, banner: QWidget) -> None:
        self._column.insertWidget(0, banner)

    def add_page(self, page: QWidget, title: str, icon_name: str) -> QToolButton:
        button = self.buttons[page] = flat_button(
            title, title, icon_name, partial(self.toggle, page), checkable=True
        )
        self._bar.insertWidget(self._pages.addWidget(page), button)
        self._fit_bar()
        return button

    def is_open(self, page: QWidget) -> bool:
        return not self._pages.isHidden() and self._pages.currentWidget() is page

    def toggle(self, page: QWidget) -> None:
        opening = not self.is_open(page)
        self.changing.emit()
        self._pages.setCurrentWidget(page)
        self._pages.setVisible(opening)
        self._share_height()
        for each, button in self.buttons.items():
            button.setChecked(self.is_open(each))
        self._fit_bar()
        self.changed.emit()

    def state(self) -> dict[str, Any]:
        """The open page and its height, as plain values."""
        page = next((button.text() for page, button in self.buttons.items() if self.is_open(page)), "")
        return {"page": page, "height": self._height}

    def restore(self, state: dict[str, Any]) -> None:
        if isinstance(height := state.get("height"), int) and 0 < height < 10_000:
            self._height = height
            self._share_height()
        for page, button in self.buttons.items():
            if button.text() == state.get("page") and not self.is_open(page):
                self.toggle(page)
                break  # titles may repeat

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()
        self._fit_bar()

    def _note_height(self) -> None:
        self._height = self._splitter.sizes()[1]

    def _share_height(self) -> None:
        self._splitter.setSizes([max(self._splitter.height() - self._height - 1, 1), self._height])

    def _fit_bar(self) -> None:
        """Where the titles do not fit, closed pages give up theirs, from the right."""
        for button in self.buttons.values():
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        shown = [button for button in self.buttons.values() if button.isVisibleTo(self)]
        for page, button in reversed(self.buttons.items()):
            needed = sum(each.sizeHint().width() + self._bar.spacing() for each in shown)
            if needed > self.width() and not self.is_open(page):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
