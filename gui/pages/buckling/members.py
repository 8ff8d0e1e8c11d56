"""The table of each member's axial force, effective length and strain energy in the chosen mode."""

import numpy as np

from ....core.analyses.buckling.mode import Mode
from ....core.analyses.buckling.result import BucklingResult
from ....core.presentation.columns import Column
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity, shown_unit
from ...base.document import Document
from ..framework.buckling import BucklingController
from ..framework.linked_table import LinkedTable

_NOT_MEANINGFUL = "K not meaningful"
_LEANING = "Leaning column: K not meaningful"
_K_TIP = (
    "Effective length over length. In brackets where the member's compression hardly drives the mode, or "
    "where it leans without bending. Check a leaning column between its ends, with K = 1."
)


class MemberTable(LinkedTable):
    def __init__(self, document: Document, analysis: BucklingController) -> None:
        super().__init__(document)
        self._analysis = analysis
        self._mode: Mode | None = None
        analysis.changed.connect(self.refresh)

    def show_rows(self) -> None:
        analysis = self._analysis
        result, mode = analysis.result, analysis.mode if analysis.shape is not None else None
        if mode is not self._mode:
            self._mode = mode
            self.fill(_columns(result, mode) if result and mode else [])
        if result and mode:
            title = f"Mode {analysis.mode_index + 1} at factor {format_factor(mode.factor)}"
            title += f", with the forces at buckling. {result.scaling}"
        elif analysis.mode:
            title = "Computing the member results…"
        else:
            title = "Forces and effective lengths appear here once the frame has a buckling mode."
        self.describe(title, outdated=analysis.outdated)


def _columns(result: BucklingResult, mode: Mode) -> list[Column]:
    frame = result.frame
    force, length = (shown_unit(quantity, frame.units)[0] for quantity in (Quantity.FORCE, Quantity.LENGTH))
    ends = frame.coordinates[frame.connectivity]
    doubtful = ~mode.K_meaningful & ~np.isnan(mode.K)
    notes = np.select([mode.leaning, doubtful], [_LEANING, _NOT_MEANINGFUL], "").tolist()
    roles = ("Compression drives the mode", mode.drivers), ("Tightens in the mode", mode.tightened)
    for note, names in (*roles, ("Slack", mode.slack)):
        for index in (frame.member_index[name] for name in names):
            notes[index] = notes[index] or note
    return [
        Column("Member", list(frame.member_index)),
        Column(f"L ({length})", np.hypot(*(ends[:, 1] - ends[:, 0]).T), "Length"),
        Column(
            f"Axial force ({force})", mode.axial, "The most compressive, at this factor. Tension is positive."
        ),
        Column(f"Eff. length ({length})", mode.effective_length, "Effective length", doubtful=doubtful),
        Column("K", mode.K, _K_TIP, "{:.3f}".format, doubtful),
        Column("Energy (%)", 100 * mode.energy_share, "Share of the mode's strain energy", "{:.1f}".format),
        Column("Note", notes),
    ]
