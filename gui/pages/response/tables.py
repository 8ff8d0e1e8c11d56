"""The response of each member and each joint, for the drawer."""

from ....core.presentation.columns import Column
from ....core.presentation.static.envelope_tables import joint_range_table, member_range_table
from ....core.presentation.static.tables import joint_table, located_peak_table
from ....core.presentation.static.wording import describe_balance, describe_incomplete
from ...drawing.results.overlay import describe_level
from ...drawing.results.response import Response
from ..framework.linked_table import LinkedTable
from .controller import ResponseController


class _ResponseTable(LinkedTable):
    def __init__(self, controller: ResponseController) -> None:
        super().__init__(controller.document)
        self._controller = controller
        self._shown: Response | None = None
        self.table.horizontalHeader().setStretchLastSection(False)
        controller.changed.connect(self.refresh)

    def columns(self, response: Response) -> list[Column]:
        raise NotImplementedError

    def remark(self, response: Response) -> str:
        raise NotImplementedError

    def show_rows(self) -> None:
        response = self._controller.response
        if response is not self._shown:
            self._shown = response
            self.fill(self.columns(response) if response and response.sampled else [])
        if response and response.sampled:
            gap = describe_incomplete(response.envelope.refused if response.envelope else ())
            title = " ".join(filter(None, (f"{describe_level(response)}.", gap, self.remark(response))))
        else:
            title = (
                "No equilibrium is stable at this load." if response and response.refusal else "No result."
            )
        self.describe(title, outdated=self._controller.outdated)


class ForceTable(_ResponseTable):
    def remark(self, response: Response) -> str:
        if response.envelope:
            return "Each member's least and greatest forces, with what gives each."
        return "Each member's maxima, and how far from its start they lie."

    def columns(self, response: Response) -> list[Column]:
        if response.envelope:
            return member_range_table(response.envelope, response.request.view)
        return located_peak_table(response.sampled[0].result, response.first and response.first.result)


class JointTable(_ResponseTable):
    kind = "nodes"

    def remark(self, response: Response) -> str:
        if response.envelope:
            return "The least and greatest reactions and displacements, with what gives each."
        return describe_balance(response.sampled[0].result).replace("\n", " ")

    def columns(self, response: Response) -> list[Column]:
        if response.envelope:
            return joint_range_table(response.envelope)
        return joint_table(response.sampled[0].result)
