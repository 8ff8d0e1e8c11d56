"""Plots equilibrium paths."""

from ....core.analyses.path.result import PathResult
from ....core.presentation.path.wording import monitored_unit
from ....core.units.quantities import format_number
from ...widgets.plots import Level, Plot, Series
from ..framework.path_drawing import coordinates, stability_series


def draw(plot: Plot, result: PathResult | None, stale: bool) -> None:
    if result is None:
        plot.draw("", "", [])
        return
    critical = coordinates(result.critical)
    series = [
        *stability_series(result.points, "muted" if stale else "shape", ""),
        Series(critical[:, 0], critical[:, 1], "muted" if stale else "error", "dots"),
    ]
    levels = []
    if linearised := result.linearised_factor:
        # The label goes to whichever end of the line the curve keeps further from.
        xy = coordinates(result.points)
        gaps = [
            abs(xy[half, 1] - linearised).min()
            for half in (xy[:, 0] <= xy[:, 0].mean(), xy[:, 0] >= xy[:, 0].mean())
        ]
        levels = [
            Level(
                linearised,
                f"Linearised αcr {format_number(linearised)}",
                label_at=(0.02, 0.98)[int(gaps[1] > gaps[0])],
            )
        ]
    plot.draw(f"{result.watch} ({monitored_unit(result)})", "Load factor", series, levels)
