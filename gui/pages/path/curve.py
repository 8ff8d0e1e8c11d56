"""Plots equilibrium paths."""

from collections.abc import Sequence

import numpy as np

from ....core.analyses.path.result import PathResult
from ....core.presentation.path.wording import monitored_unit
from ....core.units.quantities import format_number
from ...widgets.plots import Level, Plot, Series


def coordinates(result: PathResult) -> np.ndarray:
    return np.array([(point.displacement, point.factor) for point in result.points])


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
        xy = coordinates(result)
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
    xy = coordinates(result)
    unstable = np.array([point.unstable_modes > 0 for point in result.points])
    regular = np.array([point.kind is None for point in result.points])
    # A critical point belongs to both sides, so the other end of a step decides.
    dashed = np.where(regular[1:], unstable[1:], unstable[:-1])
    series = []
    for steps in (~dashed, dashed):
        if steps.any():
            kept = np.append(steps, False) | np.append(False, steps)
            x, y = np.insert(
                np.where(kept[:, None], xy, np.nan), np.flatnonzero(~steps) + 1, np.nan, axis=0
            ).T
            series.append(
                Series(x, y, role, "dashed" if steps is dashed else "solid", "" if series else name)
            )
    return [*series, Series(xy[~regular, 0], xy[~regular, 1], dots, "dots")]
