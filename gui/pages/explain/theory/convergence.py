"""The convergence of finite elements to the exact factor, and the Wittrick-Williams count."""

from dataclasses import dataclass

import numpy as np

from .....core.analyses.buckling.analysis import buckle
from .....core.analyses.buckling.result import BucklingResult
from .....core.analyses.explain.theory.convergence import Convergence, convergence, count_curve
from .....core.presentation.columns import Column
from .....core.progress import Progress
from ....base.worker import Job
from ....widgets.basic import Text
from ....widgets.plots import Plot, Series
from ...framework.topic import Topic
from .table_choice import CaptionedTable, TableChoice, format_value, labelled

_NO_COUNT = "The following loads are not conservative, so no count holds and the frame may flutter."


@dataclass(frozen=True, eq=False)
class _CrossCheck:
    exact: BucklingResult
    checks: tuple[Convergence, np.ndarray, np.ndarray] | None  # None if nothing buckles


class MeshConvergence(Topic):
    title = "Convergence and count"
    about = "Finite elements converge to the exact factor, and a count shows that no mode is missed."

    def build(self) -> None:
        self.detail = self.tables = TableChoice(("Finite elements", "Count of modes"))
        self.summary = Text(wrap=True)
        self.meshes, self.counts = (
            Plot("Factor against elements", 170),
            Plot("Count against load factor", 170),
        )
        self.lay_out(labelled("Table", self.tables.chooser), self.summary, self.meshes, self.counts)

    def job(self) -> Job | str:
        frame, load = self.document.frame, self.document.load

        def work(progress: Progress) -> _CrossCheck:
            exact = buckle(frame, load=load, progress=progress)
            if not (exact.modes and exact.conservative):
                return _CrossCheck(exact, None)
            return _CrossCheck(exact, (convergence(exact, progress), *count_curve(exact, progress)))

        return work

    def clear(self) -> None:
        super().clear()
        self.meshes.hide()
        self.counts.hide()

    def show_result(self, outcome: _CrossCheck) -> None:
        self.findings = outcome.exact.findings
        if (checks := outcome.checks) is None:
            self.summary.say(
                "Nothing buckles under these loads." if outcome.exact.conservative else _NO_COUNT
            )
            return
        refines = len(checks[0].elements) > 1
        self.meshes.setVisible(refines)
        self.counts.show()
        self.summary.say("" if refines else "No member bends, so finite elements are exact as they stand.")
        (meshes, factors, counts), found = checks, outcome.exact.factors
        self._draw_meshes(meshes, found[0])
        series = [
            Series(factors, counts),
            Series(found, np.arange(len(found)) + 0.5, "selection", "dots", "Modes found"),
        ]
        self.counts.draw("Load factor", "Modes below", series)
        caption = "The Wittrick-Williams count of critical factors below each factor tried."
        tried = [Column("Load factor", factors, show=_precise), Column("Modes below", counts.astype(float))]
        self.tables.offer([_mesh_table(meshes, found[0]), CaptionedTable(caption, tried)])

    def _draw_meshes(self, meshes: Convergence, exact: float) -> None:
        steps = np.log10(meshes.elements)
        ticks = [(step, str(count)) for step, count in zip(steps, meshes.elements, strict=True)]
        self.meshes.getAxis("bottom").setTicks([ticks])
        series = [
            Series(steps[[0, -1]], [exact, exact], "muted", "dashed"),
            Series(steps, meshes.factors),
            Series(steps, meshes.factors, style="dots"),
        ]
        self.meshes.draw(
            f"Elements per member (exact: {format_value(exact)})", "Lowest factor", series, log_x=True
        )


def _precise(value: float) -> str:
    return format_value(value, 8)


def _mesh_table(meshes: Convergence, exact: float) -> CaptionedTable:
    factors = np.append(meshes.factors, exact)
    excess = np.round(100 * (factors / exact - 1), 8)
    columns = [
        Column("Elements per member", [*map(float, meshes.elements), "Exact"], numeric=True),
        Column("Lowest factor", factors, show=_precise),
        Column("Too high by (%)", excess, show=lambda value: format_value(value, 3)),
    ]
    caption = "Cubic elements with the consistent geometric stiffness."
    if meshes.member is not None:
        columns.append(Column("P L²/EI", meshes.coefficients, show=format_value))
        caption += f" P L²/EI is for '{meshes.member}', with its greatest compression and least I."
    if np.isnan(factors).any():
        caption += " With a dash, the elements are too few to buckle."
    return CaptionedTable(caption, columns)
