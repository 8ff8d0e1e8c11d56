"""The out-of-plane check, which fills in behind the in-plane factor."""

from ....core.analyses.lateral.analysis import lateral
from ....core.analyses.lateral.result import LateralResult
from ....core.presentation.lateral.tables import member_table
from ....core.presentation.lateral.wording import describe_assumptions, describe_caution
from ...base.document import Document
from ..framework.controller import FollowUp, Job
from ..framework.linked_table import LinkedTable
from ..framework.page import Context, DrawerTable, ResultPage

_NOT_LOADED = "Each member's factor for buckling out of the plane appears here once the frame is loaded."


class OutOfPlaneCheck(FollowUp[LateralResult]):
    title = "Out of plane"

    def job(self) -> Job[LateralResult]:
        frame, load = self.frame, self.load
        return lambda progress: lateral(frame, load=load, progress=progress)


class LateralTable(LinkedTable):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._wanted: tuple[LateralResult | None, list[int]] = (None, [])
        self._shown = self._wanted
        self._status, self._outdated = "", False

    def present(self, result: LateralResult | None, early: list[int], status: str, *, outdated: bool) -> None:
        """`early` are the members that come before the in-plane factor; `status` replaces the title."""
        self._status, self._outdated = status, outdated and result is not None
        if not self._outdated:
            self._wanted = result, early
        self.refresh()

    def show_rows(self) -> None:
        result, early = self._wanted
        if self._shown != self._wanted:
            self._shown = self._wanted
            self.fill(member_table(result, early) if result else [])
        self.describe(self._status or describe_assumptions(result), outdated=self._outdated)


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
