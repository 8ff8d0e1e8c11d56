"""The base class of the Explain page's topics."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ....core.model.findings import Finding
from ...base.document import Document
from ...base.worker import Job
from ...canvas import Canvas


class Topic(QWidget):
    """The page runs the `job` of the topic in front, off the GUI thread, and again after each edit.

    The widget itself goes in the narrow results area, and `detail` in the wide drawer under the canvas.
    """

    request_changed = Signal()  # the topic's own controls have changed what is to be computed

    title: str
    about: str  # a sentence under the title
    follows_selection = False

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document, self.canvas = document, canvas
        self.detail: QWidget | None = None
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(8)

    def job(self) -> Job | str:
        """The work for the present model and controls, or a sentence on what the user must do first."""
        raise NotImplementedError

    def show_result(self, result: Any, /) -> None:
        """What the job returned, for the present model; or None when there is no current result.

        The page has cleared the canvas before each call, so a topic only ever adds to it.
        """
        raise NotImplementedError

    def findings(self, result: Any, /) -> Sequence[Finding]:
        return ()
