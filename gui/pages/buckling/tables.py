"""The drawer's table of each member in the chosen mode."""

from ....core.analyses.buckling.mode import Mode
from ....core.presentation.buckling.tables import member_table
from ....core.presentation.wording import format_factor
from ..framework.buckling import BucklingController
from ..framework.linked_table import LinkedTable


class MemberTable(LinkedTable):
    def __init__(self, analysis: BucklingController) -> None:
        super().__init__(analysis.document)
        self._analysis = analysis
        self._mode: Mode | None = None
        analysis.changed.connect(self.refresh)

    def show_rows(self) -> None:
        analysis = self._analysis
        result, mode = analysis.result, analysis.mode if analysis.shape is not None else None
        if mode is not self._mode:
            self._mode = mode
            self.fill(member_table(result.frame, mode) if result and mode else [])
        if result and mode:
            title = f"Mode {analysis.mode_index + 1} at factor {format_factor(mode.factor)}"
            title += f", with the forces at buckling. {result.scaling}"
        elif analysis.mode:
            title = "Computing the member results…"
        else:
            title = "Forces and effective lengths appear here once the frame has a buckling mode."
        self.describe(title, outdated=analysis.outdated)
