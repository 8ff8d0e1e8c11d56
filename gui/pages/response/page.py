"""The Response page, and what it puts on the canvas."""

from collections.abc import Sequence
from dataclasses import replace

from ....core.errors import ModelError
from ....core.model.findings import Finding
from ...base.document import Document
from ...canvas import Canvas
from ...drawing.results.overlay import ResponseOverlay
from ..buckling.analysis import Analysis
from ..page import DrawerTable, ResultPage, joined_alike
from .controls import Controls
from .load_level import LoadLevel
from .statics import Statics
from .summary import Summary
from .tables import ForceTable, JointTable


class ResponsePage(ResultPage):
    title = "Response"

    def __init__(self, document: Document, buckling: Analysis, canvas: Canvas) -> None:
        super().__init__()
        self._document, self._canvas = document, canvas
        self.statics = statics = Statics(document, buckling, self)
        self.live, self.others = statics.live, [(statics.growing, "Load plot")]
        self.summary = Summary(statics)
        self.controls = Controls(document, statics)
        self.level = LoadLevel(document, statics)
        self.forces, self.joints = ForceTable(document, statics), JointTable(document, statics)
        self.tables = [
            DrawerTable("forces", self.forces, "Forces", "mdi6.table", "Each member's maxima", "Ctrl+5"),
            DrawerTable(
                "joints", self.joints, "Joints", "mdi6.axis-arrow", "Displacements and reactions", "Ctrl+6"
            ),
        ]
        # The controls come first, so that they stay under the pointer as the summary grows and shrinks.
        self.lay_out([self.controls, self.level], [self.summary, self.level.chart])
        for signal in (statics.started, statics.changed, self.controls.changed):
            signal.connect(self._draw)
        statics.changed.connect(self.changed)
        statics.changed.connect(self._point_at_refusal)

    def set_in_front(self, in_front: bool) -> None:
        if not in_front:
            self._canvas.show_overlays()
            self._canvas.set_slack(())
        self.statics.set_in_front(in_front)

    def solve(self) -> None:
        self.statics.solve()

    def findings(self) -> Sequence[Finding]:
        response = self.statics.response
        if not response or self.live.outdated:
            return []
        if not response.envelope:
            return [finding for each in response.sampled for finding in each.result.findings]
        loads: dict[Finding, list[str]] = {}
        for result in response.envelope.results:
            for finding in result.findings:
                loads.setdefault(replace(finding, fix=None), []).append(result.load)
        return [
            *(
                Finding(f"'{load}' is not in the envelope. {why}")
                for load, why in response.envelope.refused.items()
            ),
            *(replace(each, message=f"{', '.join(names)}: {each.message}") for each, names in loads.items()),
        ]

    def _draw(self) -> None:
        """The last response stays on an edited frame until the next is there, so that it does not blink."""
        if not self.statics.in_front:
            return
        response, live, frame = self.statics.response, self.live, self._document.frame
        fits = response and joined_alike(response.frame, frame) and response.frame.units == frame.units
        if response and fits and not (self.statics.waiting or self.statics.next_step):
            compare, reactions = self.controls.compare.isChecked(), self.controls.reactions.isChecked()
            self._canvas.show_overlays(ResponseOverlay(response, compare, reactions, live.outdated))
            self._canvas.set_slack(response.sampled[0].result.slack if len(response.sampled) == 1 else ())
        else:
            self._canvas.show_overlays()
            self._canvas.set_slack(())

    def _point_at_refusal(self) -> None:
        error, statics = self.live.error, self.statics
        if statics.in_front and self.live.current and isinstance(error, ModelError) and not statics.next_step:
            self._canvas.point_at(error.nodes, error.members)
