"""Each member's out-of-plane factor, the lowest first."""

from ....core.analyses.lateral.result import LateralResult
from ....core.presentation.lateral.tables import member_table
from ....core.presentation.lateral.wording import describe_assumptions
from ...base.document import Document
from ..framework.linked_table import LinkedTable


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
