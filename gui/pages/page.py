"""What the results area asks of each of its pages."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from ...core.model.findings import Finding
from ...core.model.frame import Frame
from .live import Live


@dataclass(frozen=True)
class DrawerTable:
    name: str  # of its command
    widget: QWidget
    title: str
    icon: str
    tip: str
    shortcut: str


class ResultPage(QWidget):
    """Only the page in front computes, draws on the canvas and has its tables and warnings shown."""

    changed = Signal()  # `findings` may give others
    wants_table = Signal()  # its first table should be opened

    title: str
    live: Live  # of the page's main result
    others: Sequence[tuple[Live, str]] = ()  # further work, with its name in the status bar, if any
    tables: Sequence[DrawerTable] = ()

    def set_in_front(self, in_front: bool) -> None:
        """The page that leaves is told first, and takes its drawing off the canvas."""
        raise NotImplementedError

    def solve(self) -> None:
        raise NotImplementedError

    def findings(self) -> Sequence[Finding]:
        """None while the result is outdated."""
        raise NotImplementedError

    def lay_out(self, summary: Sequence[QWidget], details: Sequence[QWidget]) -> QScrollArea:
        """The summary stays in sight; the details scroll when room is short."""
        top, rest = QWidget(), QWidget()
        _column(top, 8, summary)
        _column(rest, 4, details).addStretch(0)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(rest)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(top)
        layout.addWidget(scroll, 1)
        return scroll


def _column(parent: QWidget, top: int, widgets: Sequence[QWidget]) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(8, top, 8, 4)
    layout.setSpacing(8)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def joined_alike(first: Frame, second: Frame) -> bool:
    """Whether a result of one frame can be drawn on the other, until its own is there."""
    return first.members is second.members or np.array_equal(first.connectivity, second.connectivity)
