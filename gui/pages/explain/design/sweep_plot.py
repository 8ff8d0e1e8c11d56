"""A sweep as curves, with a logarithmic axis for a stiffness."""

import numpy as np
from numpy.typing import ArrayLike

from .....core.analyses.explain.design.sweep import SweepPoint, SweepResult
from .....core.units.quantities import shown_unit
from ....widgets.plots import Level, Plot, Series

_ROLES = ("shape", "support", "load", "selection", "muted")
_HEADROOM = 10  # a higher mode is cut off at this multiple of the first, which it would flatten


def heading(swept: SweepResult) -> str:
    return f"{swept.parameter.name} ({shown_unit(swept.parameter.quantity, swept.frame.units)[0]})"


def shown(swept: SweepResult, values: ArrayLike) -> np.ndarray:
    return np.asarray(values) * shown_unit(swept.parameter.quantity, swept.frame.units)[1]


def abscissa(swept: SweepResult, values: ArrayLike) -> np.ndarray:
    return np.log10(shown(swept, values)) if swept.parameter.logarithmic else shown(swept, values)


def nearest(swept: SweepResult, x: float) -> SweepPoint:
    """The threshold, the peak and the present value draw a click that comes close."""
    along = abscissa(swept, swept.values)
    special = np.array([point in (swept.threshold, swept.peak, swept.present) for point in swept.points])
    return swept.points[int((abs(along - x) - 0.004 * np.ptp(along) * special).argmin())]


def draw(plot: Plot, swept: SweepResult, modes: int) -> None:
    x, ceiling = abscissa(swept, swept.values), _HEADROOM * np.nan_to_num(swept.factors(0)).max()
    series = []
    for mode in range(modes):
        y = swept.factors(mode)
        if (y <= ceiling).any():
            y = np.where(y <= ceiling, y, np.nan)
            series.append(Series(x, y, _ROLES[mode], "dashed" if mode else "solid", f"Mode {mode + 1}"))
    gaps = np.isnan(swept.factors(0))
    if gaps.any():
        series.append(Series(x[gaps], 0 * x[gaps], "ghost", "dots", "No factor"))
    if swept.flat:  # a line of one point is not drawn, but keeps the axis from magnifying round-off
        series.append(Series(x[:1], [0.0], "ghost", "solid"))
    named = ((swept.present, "Now", 0.88), (swept.threshold, "Threshold", 0.02), (swept.peak, "Best", 0.02))
    levels = [
        Level(float(abscissa(swept, point.value)), _label(swept, point, name), vertical=True, label_at=at)
        for point, name, at in named
        if point
    ]
    plot.draw(heading(swept), "Critical factor", series, levels, log_x=swept.parameter.logarithmic)


def angles(swept: SweepResult, point: SweepPoint) -> dict[str, str]:
    """Of the guys that move, by member."""
    return {name: f"{angle:.1f}°" for name, angle in swept.parameter.angles(swept.frame, point.value).items()}


def _label(swept: SweepResult, point: SweepPoint, name: str) -> str:
    return ", ".join([name, *dict.fromkeys(angles(swept, point).values())])
