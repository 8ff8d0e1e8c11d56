"""The out-of-plane check of the open model, kept up to date."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from ....core.analyses.lateral.analysis import lateral
from ....core.analyses.lateral.result import LateralResult
from ....core.model.frame import Frame
from ....core.presentation.lateral.wording import describe_caution
from ....core.progress import Progress
from ...base.document import Document
from ...canvas import Canvas
from ..buckling.analysis import Analysis
from ..live import Live
from .table import LateralTable


class OutOfPlane(QObject):
    """Solves after the main analysis and never during a drag, so as not to hold either up."""

    changed = Signal()

    def __init__(self, document: Document, analysis: Analysis, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._analysis = document, analysis
        self._asked: tuple[Frame, str | None] | None = None
        self.live = Live(self, secondary=True)
        self.table = LateralTable(document)
        self.live.changed.connect(self._refresh)
        document.changing.connect(self._expire)
        document.load_changed.connect(self._expire)
        document.replaced.connect(self._start_afresh)
        analysis.changed.connect(self._check)
        self._check()

    @property
    def result(self) -> LateralResult | None:
        """It may be old: see `live`."""
        return self.live.value if isinstance(self.live.value, LateralResult) else None

    def caution(self) -> str:
        """What someone who looks only at the in-plane factor would miss."""
        result = self.result
        if not result or self.live.outdated:
            return ""
        return describe_caution(result, self._early())

    def _early(self) -> list[int]:
        """The members that buckle before the frame does in its plane, the first one first."""
        result, in_plane = self.result, self._analysis.result
        if not (result and in_plane):
            return []
        return result.before(in_plane.modes[0].factor if in_plane.modes else None).tolist()

    def _is_asked(self) -> bool:
        asked = self._asked
        return asked is not None and asked[0] is self._document.frame and asked[1] == self._document.load

    def _expire(self) -> None:
        if not self._is_asked():
            self._asked = None
            self.live.expire()

    def _start_afresh(self) -> None:
        self._asked = None
        self.live.clear()

    def _check(self) -> None:
        if self._analysis.at_rest and (not self._is_asked() or self.live.cancelled):
            self._asked = self._document.frame, self._document.load
            self.live.submit(partial(_solve, *self._asked))
        if not self._document.previewing:
            self._refresh()

    def _refresh(self) -> None:
        live, step = self.live, self._analysis.next_step
        status = ""
        if live.cancelled:
            status = "Cancelled. F5 starts it anew."
        elif step and not self.result:
            status = (
                "Each member's factor for buckling out of the plane appears here once the frame is loaded."
            )
        elif live.error:
            status = str(live.error)
        elif live.outdated or not self.result:
            status = "F5 solves." if self._analysis.waiting else "Solving…"
        self.table.present(self.result, self._early(), status, outdated=live.outdated)
        self.changed.emit()


def _solve(frame: Frame, load: str | None, progress: Progress) -> LateralResult:
    return lateral(frame, load=load, progress=progress)
