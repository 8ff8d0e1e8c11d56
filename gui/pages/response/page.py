"""The Response page, and what it puts on the canvas."""

from collections.abc import Sequence

from ....core.model.findings import Finding
from ...drawing.results.overlay import ResponseOverlay
from ..framework.page import Context, DrawerTable, ResultPage, joined_alike
from .controller import ResponseController
from .controls import Controls
from .load_level import LoadLevel
from .summary import Summary
from .tables import ForceTable, JointTable


class ResponsePage(ResultPage):
    name, title = "response", "Response"
    tip = "First-order and second-order (P-Δ) forces and displacements"
    controller: ResponseController

    def __init__(self, context: Context) -> None:
        super().__init__(context, controller := ResponseController(context.scheduler))
        self.summary = Summary(controller)
        self.controls = Controls(controller)
        self.level = LoadLevel(controller)
        self.forces, self.joints = ForceTable(controller), JointTable(controller)
        self.tables = [
            DrawerTable("forces", self.forces, "Forces", "mdi6.table", "Each member's maxima", "Ctrl+5"),
            DrawerTable(
                "joints", self.joints, "Joints", "mdi6.axis-arrow", "Displacements and reactions", "Ctrl+6"
            ),
        ]
        # The controls come first, so that they stay under the pointer as the summary grows and shrinks.
        self.lay_out([self.controls, self.level], [self.summary, self.level.chart])
        self.controls.changed.connect(self.refresh)

    def findings(self) -> Sequence[Finding]:
        if not (response := self.controller.fresh):
            return []
        if not response.envelope:
            return [finding for each in response.sampled for finding in each.result.findings]
        return response.envelope.findings

    def show_result(self) -> None:
        """The last response stays on an edited frame until the next is there, so that it does not blink."""
        response, canvas, frame = self.controller.response, self.context.canvas, self.context.document.frame
        fits = response and joined_alike(response.frame, frame) and response.frame.units == frame.units
        if response and fits and not self.controller.waiting:
            compare, reactions = self.controls.compare.isChecked(), self.controls.reactions.isChecked()
            canvas.show_overlays(ResponseOverlay(response, compare, reactions, self.controller.outdated))
            canvas.set_slack(response.sampled[0].result.slack if len(response.sampled) == 1 else ())
        else:
            canvas.clear_results()
