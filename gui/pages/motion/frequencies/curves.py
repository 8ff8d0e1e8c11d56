"""Frequency squared against the load factor."""

import numpy as np

from .....core.analyses.motion.curves import FrequencyCurves
from .....core.presentation.wording import format_factor
from ....widgets.plots import CURVE_ROLES, Level, Plot, Series

_HEADROOM = 1.15


def draw(plot: Plot, curves: FrequencyCurves, mode: int) -> None:
    """Scaled for this mode and any that merge, which the higher ones would flatten."""
    factors, squares, merged = curves.factors, curves.squares, curves.merged
    highest = max([mode, *np.flatnonzero(merged.any(0))[:2].tolist()])
    top = _HEADROOM * np.nan_to_num(squares[:, : highest + 1]).max(initial=0) or 1.0
    series, pairs = [], []
    for index, (values, joined) in enumerate(zip(squares.T, merged.T, strict=True)):
        if (values <= top).any():
            meeting = (factors == curves.critical_factor) & np.append(joined[1:], False)
            apart = np.where(joined & ~meeting, np.nan, values)
            series.append(Series(factors, apart, CURVE_ROLES[index], name=f"Mode {index + 1}"))
            second = index and np.allclose(values[joined], squares[joined, index - 1])
            if joined.any() and not second:
                pair = np.where(joined | meeting, values, np.nan)
                pairs.append(Series(factors, pair, "error", "dashed", "Merged (real part)"))
    levels = []
    if critical := curves.critical_factor:
        name = f"{'Flutter' if curves.kind == 'flutter' else 'Buckling'} at {format_factor(critical)}"
        levels = [Level(critical, name, "error", vertical=True, label_at=0.88)]
    plot.draw("Load factor", "Frequency² (Hz²)", series + pairs, levels, y_range=(-0.04 * top, top))


def mark(plot: Plot, curves: FrequencyCurves, mode: int, factor: float) -> None:
    """The dot stops at the end of the curve."""
    if mode >= curves.squares.shape[1]:
        plot.mark(None)
        return
    square = float(np.interp(factor, curves.factors, curves.squares[:, mode]))
    plot.mark((min(factor, curves.factors[-1]), square) if np.isfinite(square) else None)
