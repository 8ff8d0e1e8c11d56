"""The base class of the result pages, and what the window gives them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from ....core.model.findings import Finding
from ....core.model.frame import Frame
from ...base.commands import Command
from ...canvas import Canvas
from ...widgets.basic import column, holder
from .buckling import BucklingController
from .controller import Controller, Scheduler


@dataclass(frozen=True)
class DrawerTable:
    name: str  # of its command
    widget: QWidget
    title: str
    icon: str
    tip: str
    shortcut: str


class Context(QObject):
    """What the pages share, so that none imports another."""

    changed = Signal()  # any page has changed

    def __init__(self, scheduler: Scheduler, canvas: Canvas) -> None:
        super().__init__(scheduler)
        self.scheduler, self.document, self.canvas = scheduler, scheduler.document, canvas
        self.buckling = BucklingController(scheduler)
        self.pages: list[ResultPage] = []

    def cautions(self) -> list[str]:
        return [text for page in self.pages if (text := page.caution())]


class ResultPage(QWidget):
    """The view of one analysis. A subclass takes only the context, and is listed in the registry.

    Only the page in front draws on the canvas and has its tables and warnings shown.
    """

    changed = Signal()  # its findings, its caution or the state of its commands may differ
    wants_table = Signal()  # its first table should be opened

    name: str
    title: str  # of its tab
    tip = ""
    shown_with = ""  # a page without a tab names the page that shows its tables
    marks_refusal = True  # the canvas points at the objects that a refusal names
    tables: Sequence[DrawerTable] = ()

    def __init__(self, context: Context, controller: Controller[Any]) -> None:
        super().__init__()
        self.context, self.controller = context, controller
        controller.invalidated.connect(self.refresh)
        controller.changed.connect(self.refresh)
        controller.changed.connect(self.changed)

    def refresh(self) -> None:
        if self.controller.in_front:
            self.show_result()

    def show_result(self) -> None:
        """Bring the widgets and the canvas up to date with the controller, while the page is in front."""

    def set_in_front(self, in_front: bool) -> None:
        """The canvas is cleared between the call to the page that leaves and that to the next."""
        self.controller.set_in_front(in_front)

    def solve(self) -> None:
        self.controller.solve()

    def findings(self) -> Sequence[Finding]:
        """The warnings about its result; none while that is outdated."""
        return ()

    def caution(self) -> str:
        """What someone who looks only at the in-plane critical factor would miss."""
        return ""

    def commands(self) -> list[Command]:
        """For the Results menu. The commands of its tables are added for it."""
        return []

    def caption(self) -> str:
        """For an exported picture of the canvas."""
        return ""

    def lay_out(self, summary: Sequence[QWidget], details: Sequence[QWidget]) -> QScrollArea:
        """The summary stays in sight; the details scroll when room is short."""
        top = holder(column(*summary, spacing=8, margins=(8, 8, 8, 4)))
        rest = column(*details, spacing=8, margins=(8, 4, 8, 4))
        rest.addStretch(0)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(holder(rest))
        self.setLayout(column(top, (scroll, 1), spacing=0))
        return scroll


def joined_alike(first: Frame, second: Frame) -> bool:
    """Whether a result of one frame can be drawn on the other, until its own is there."""
    return first.members is second.members or np.array_equal(first.connectivity, second.connectivity)
