"""An equilibrium path as a plot, sentences and a table."""

from collections.abc import Sequence

import numpy as np

from ....core.analyses.path.point import PathPoint
from ....core.analyses.path.result import PathResult
from ....core.units.quantities import format_number
from ...widgets.plots import Level, Plot, Series
from ...widgets.table_model import Column

_BRANCHES = {
    "stable": "The post-buckling branch is stable: at first it carries more load as it deflects.",
    "unstable": "The post-buckling branch is unstable: the load falls, and imperfections lower the peak.",
    "asymmetric": "The post-buckling branch is asymmetric: on one side the load falls. Imperfections matter.",
}


def unit(result: PathResult) -> str:
    return "rad" if result.watch.direction == "rz" else result.frame.units.length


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
    plot.draw(f"{result.watch} ({unit(result)})", "Load factor", series, levels)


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


def figures(result: PathResult, point: PathPoint) -> str:
    modes = point.unstable_modes
    state = (
        f"{point.kind} point"
        if point.kind
        else f"unstable in {modes} mode{'s' * (modes > 1)}"
        if modes
        else "stable"
    )
    place = f"{result.watch} = {format_number(point.displacement)} {unit(result)}"
    return f"Factor {format_number(point.factor)}, {place}: {state}."


def critical_points(result: PathResult) -> str:
    lines = [
        f"{str(point.kind).capitalize()} point at a factor of {format_number(point.factor)}. "
        + (_BRANCHES[point.branch] if point.branch else "")
        for point in result.critical
    ]
    return "\n".join([*map(str, result.take_up), *(lines or ["No critical point on this part of the path."])])


def columns(result: PathResult, others: Sequence[tuple[str, PathResult]]) -> list[Column]:
    """The points of every curve in the plot, one curve after another."""
    paths = [("As modelled", result), *others]
    points = [point for _, path in paths for point in path.points]
    names = [Column("Path", [name for name, path in paths for _ in path.points])] if others else []
    return [
        Column("Load factor", [point.factor for point in points]),
        Column(f"Displacement {result.watch} ({unit(result)})", [point.displacement for point in points]),
        Column("Unstable modes", [point.unstable_modes for point in points]),
        Column("Critical point", [point.kind for point in points]),
        *names,
    ]
