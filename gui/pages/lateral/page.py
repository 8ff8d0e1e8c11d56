"""The out-of-plane check, which fills in behind the in-plane factor."""

from ....core.analyses.lateral.analysis import lateral
from ....core.analyses.lateral.result import LateralResult
from ....core.presentation.lateral.wording import describe_caution
from ..framework.controller import Job
from ..framework.follow_up import FollowUp
from ..framework.page import Context, DrawerTable, ResultPage
from .table import LateralTable

_NOT_LOADED = "Each member's factor for buckling out of the plane appears here once the frame is loaded."


class OutOfPlaneCheck(FollowUp[LateralResult]):
    title = "Out of plane"

    def job(self) -> Job[LateralResult]:
        frame, load = self.frame, self.load
        return lambda progress: lateral(frame, load=load, progress=progress)


class OutOfPlanePage(ResultPage):
    name = "lateral"
    shown_with = "buckling"
    controller: OutOfPlaneCheck

    def __init__(self, context: Context) -> None:
        super().__init__(context, OutOfPlaneCheck(context.buckling))
        self.table = LateralTable(context.document)
        tip = "Lateral and torsional buckling"
        self.tables = [
            DrawerTable("out_of_plane", self.table, "Out of plane", "mdi6.rotate-3d-variant", tip, "Ctrl+4")
        ]
        self.controller.changed.connect(self._refresh)
        context.buckling.changed.connect(self._follow_in_plane)
        self._refresh()

    def caution(self) -> str:
        result = self.controller.fresh
        return describe_caution(result, self._early()) if result else ""

    def _early(self) -> list[int]:
        """The members that buckle before the frame does in its plane, the first one first."""
        result, in_plane = self.controller.value, self.context.buckling.result
        if not (result and in_plane):
            return []
        return result.before(in_plane.modes[0].factor if in_plane.modes else None).tolist()

    def _follow_in_plane(self) -> None:
        if not self.context.document.previewing:
            self._refresh()

    def _refresh(self) -> None:
        check, status = self.controller, ""
        if self.context.buckling.next_step and not (check.value or check.cancelled):
            status = _NOT_LOADED
        elif check.outdated or not check.value:
            status = check.status_line()
        self.table.present(check.value, self._early(), status, outdated=check.outdated)
