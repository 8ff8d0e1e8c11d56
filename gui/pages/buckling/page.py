"""The buckling results, from the verdict down to the method."""

from collections.abc import Sequence
from typing import Any

from ....core.model.findings import Finding
from ...base.document import Document
from ...canvas import Canvas
from ...editors.dialogs.imperfection import use_mode_as_imperfection
from ...widgets.basic import Text
from .. import lateral
from ..page import DrawerTable, ResultPage
from .analysis import Analysis
from .combinations import CombinationTable
from .members import MemberTable
from .method import MethodSwitch
from .modes import ModeList
from .playback import Playback
from .verdict import Verdict


class BucklingPage(ResultPage):
    title = "Buckling"

    def __init__(self, document: Document, analysis: Analysis, canvas: Canvas) -> None:
        super().__init__()
        self._analysis, self._canvas = analysis, canvas
        self.verdict = Verdict(analysis)
        self.caution = Text(tone="warning", wrap=True)
        self.playback = Playback(document, analysis, canvas)
        self.modes = ModeList(analysis)
        self.method = MethodSwitch(analysis)
        self.members = MemberTable(document, analysis)
        self.combinations = CombinationTable(document, analysis)
        self.out_of_plane = lateral.OutOfPlane(document, analysis, canvas, self)
        self.live = analysis.live
        self.others = [
            (analysis.sway, "Sway factor"),
            (self.combinations.live, "Combinations"),
            (self.out_of_plane.live, "Out of plane"),
            (analysis.detail, ""),
        ]
        self.tables = [
            DrawerTable(
                "member_results",
                self.members,
                "Member results",
                "mdi6.table",
                "Forces and effective lengths",
                "Ctrl+1",
            ),
            DrawerTable(
                "all_combinations",
                self.combinations,
                "All combinations",
                "mdi6.format-list-numbered",
                "Which governs",
                "Ctrl+2",
            ),
            DrawerTable(
                "out_of_plane",
                self.out_of_plane.table,
                "Out of plane",
                "mdi6.rotate-3d-variant",
                "Lateral and torsional buckling",
                "Ctrl+4",
            ),
        ]
        scroll = self.lay_out([self.verdict, self.caution], [self.playback, self.modes, self.method])
        self._scroll_bar = scroll.verticalScrollBar()
        self._scroll_bar.rangeChanged.connect(self._keep_method_in_sight)
        self.caution.hide()
        self.playback.hide()
        self.modes.wanted_as_imperfection.connect(lambda mode: use_mode_as_imperfection(document, mode, self))
        self._cautioning: list[Any] = []
        self.heed(self.combinations)
        self.heed(self.out_of_plane)
        analysis.changed.connect(self._refresh)
        analysis.changed.connect(self.changed)
        self._refresh()

    def set_in_front(self, in_front: bool) -> None:
        if not in_front:
            self._canvas.show_shape(None)
            self._canvas.set_slack(())
        self._analysis.set_in_front(in_front)

    def solve(self) -> None:
        self._analysis.solve()

    def findings(self) -> Sequence[Finding]:
        result = self._analysis.result
        return result.findings if result and not (self.live.outdated or self._analysis.next_step) else ()

    def heed(self, source: Any) -> None:
        """Show `source.caution()` beside the factor, whenever it signals `changed`."""
        self._cautioning.append(source)
        source.changed.connect(self._show_caution)

    def _show_caution(self) -> None:
        self.caution.say("\n".join(filter(None, (source.caution() for source in self._cautioning))))

    def _keep_method_in_sight(self, _top: int, bottom: int) -> None:
        if self.method.fe.hasFocus() or self.method.elements.hasFocus():
            self._scroll_bar.setValue(bottom)

    def _refresh(self) -> None:
        analysis = self._analysis
        has_modes = analysis.mode is not None
        self._show_caution()
        self.modes.setVisible(has_modes)
        # A refusal may be of the mesh alone, so the way back to the exact method stays open.
        self.method.setVisible(has_modes or (analysis.options.method == "fe" and not analysis.next_step))
