"""The forces at the design load or at first yield, and what they put on the canvas."""

from collections.abc import Sequence
from dataclasses import replace

from ....core.analyses.summary.result import Failure
from ....core.model.findings import Finding
from ...drawing.results.overlay import ResponseOverlay
from ...drawing.results.response import Response, ResponseRequest
from ...widgets.basic import column, holder
from ..framework.marks import FailureMark
from ..framework.page import Context, DrawerTable, ResultPage, joined_alike
from .controller import ResponseController
from .controls import Controls
from .load_level import LoadLevel
from .summary import Summary
from .tables import ForceTable, JointTable

_JUST_BELOW = 1 - 1e-8  # of the first-yield factor, so that round-off raises no warning of yield


class ResponsePage(ResultPage):
    name, title = "response", "Forces"
    shows = ("first_yield",)
    tip = "First-order and second-order (P-Δ) forces and displacements at the design load"
    controller: ResponseController

    def __init__(self, context: Context) -> None:
        super().__init__(context, controller := ResponseController(context.scheduler))
        self.summary = Summary(controller, self._has_rung)
        context.summary.changed.connect(self.summary.refresh)
        self.controls = Controls(controller)
        self.level = LoadLevel(controller)
        self.forces, self.joints = ForceTable(controller), JointTable(controller)
        chart = holder(column(self.level.chart, margins=(8, 4, 8, 0)))
        self.tables = [
            DrawerTable(
                "forces", self.forces, "Member forces", "mdi6.table", "Each member's maxima", "Ctrl+5"
            ),
            DrawerTable(
                "joints", self.joints, "Joints", "mdi6.axis-arrow", "Displacements and reactions", "Ctrl+6"
            ),
            DrawerTable(
                "load_plot", chart, "Load plot", "mdi6.chart-line", "Load against response", "Ctrl+3"
            ),
        ]
        # The controls come first, so that they stay under the pointer as the summary grows and shrinks.
        self.lay_out([self.controls, self.level], [self.summary])
        self.controls.changed.connect(self.refresh)
        self._choosing_view = False  # the diagram that tells of the failure is yet to be chosen
        controller.changed.connect(self._watch_options)

    def open(self, kind: str | None) -> None:
        super().open(kind)
        self._choosing_view = kind is not None
        if kind is None:
            self.controller.choose(factor=1.0)
        self.summary.refresh()

    def set_failure(self, failure: Failure | None) -> None:
        if failure:
            self.failure = None
            view = "moment" if self._choosing_view else self.controller.options.view
            self.controller.choose(factor=failure.factor * _JUST_BELOW, order=2, envelope=False, view=view)
        super().set_failure(failure)

    def _has_rung(self) -> bool:
        """Whether it shows a first yield that the ladder gives, or is about to."""
        return bool(self.kind and (self.failure or self.context.summary.pending))

    def _is_at_failure(self, request: ResponseRequest) -> bool:
        factor = self.failure and self.failure.factor * _JUST_BELOW
        return (request.factor, request.order, request.envelope) == (factor, 2, False)

    def _watch_options(self) -> None:
        controller, failure = self.controller, self.failure
        if not (failure and failure.load == controller.load):
            return
        if not self._is_at_failure(controller.options):
            self.left_failure.emit()
        elif self._choosing_view and controller.current and (response := controller.response):
            self._choosing_view = False
            if response.sampled and not response.governing.trace.size:  # as in a truss
                controller.choose(view="axial")

    def _marks(self, response: Response) -> list[FailureMark]:
        failure = self.failure
        if not (failure and self.controller.current and response.sampled):
            return []
        if not self._is_at_failure(response.request):
            return []
        row = response.frame.member_index[failure.outcome.members[0]]
        return [FailureMark(failure, at=float(response.sampled[0].result.stress.highest.at[row]))]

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
            if self.kind:  # the slider's scale, which reaches to the critical load, would draw it flat
                response = replace(response, reference=0.0)
            overlay = ResponseOverlay(response, compare, reactions, self.controller.outdated)
            canvas.show_overlays(overlay, *self._marks(response))
            canvas.set_slack(response.sampled[0].result.slack if len(response.sampled) == 1 else ())
        else:
            canvas.clear_results()
