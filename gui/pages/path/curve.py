"""Plots equilibrium paths."""

from collections.abc import Sequence

from ....core.analyses.path.result import PathResult
from ....core.presentation.path.wording import monitored_unit
from ....core.units.quantities import format_number
from ...widgets.plots import Level, Plot, Series
from ..framework.path_drawing import coordinates, stability_series


def draw(
    plot: Plot, result: PathResult | None, others: Sequence[tuple[str, PathResult]], stale: bool
) -> None:
    if result is None:
        plot.draw("", "", [])
        return
    series = _series(result, "muted" if stale else "shape", "muted" if stale else "error", "")
    for (name, other), role in zip(others, ("support", "load", "selection"), strict=False):
        colour = "muted" if stale else role
        series += _series(other, colour, colour, name)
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


def _series(result: PathResult, role: str, dots: str, name: str) -> list[Series]:
    critical = coordinates(result.critical)
    return [
        *stability_series(result.points, role, name),
        Series(critical[:, 0], critical[:, 1], dots, "dots"),
    ]
