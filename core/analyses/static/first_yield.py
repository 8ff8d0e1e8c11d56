"""The load factor at which |N|/A + |M|/W first reaches fy, if the frame stands until then."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import prod

import numpy as np

from ...errors import ModelError, listed
from .analysis import AT_CRITICAL, StaticAnalysis
from .bars import euler_ratios
from .equilibrium import Unstable
from .response import Response

# How closely a loss of stability is located. Each failed trial costs several good ones.
_NEAR_UNSTABLE = 1e-4
_CLOSE = 1e-10  # to a utilisation of 1


@dataclass(frozen=True)
class FirstYield:
    """Without a member, nothing yields below `factor`, which is infinite or where stability is lost.

    It is NaN if the frame may not stand at all.
    """

    factor: float
    member: str | None
    unchecked: tuple[str, ...]  # members that lack W or fy
    bar: str | None = None  # the bar that reaches its own Euler load at `factor`

    def outcome(self, number: Callable[[float], str]) -> str:
        """A sentence, or nothing if no yield was found but some members were not checked."""
        if self.member is not None:
            return f"First yield at a load factor of {number(self.factor)}, in '{self.member}'."
        if np.isnan(self.factor):
            return "First yield is not given, because the frame may not stand."
        if np.isfinite(self.factor):
            event = "stability is lost" if self.bar is None else f"bar '{self.bar}' buckles"
            return f"No yield before {event}, at a factor of {number(self.factor)}."
        return "" if self.unchecked else "Nothing yields. Rigid members and springs are not checked."

    def omissions(self, most: int = 8) -> str:
        if not self.unchecked:
            return ""
        return f"Not checked for yield, lacking W or fy: {listed(self.unchecked, most)}."


def first_yield(analysis: StaticAnalysis, order: int) -> FirstYield:
    """In either order the search ends where the frame buckles, or a bar by itself."""
    structure, holds = analysis.model.structure, bool(analysis.combination.held)

    @cache
    def utilisation(factor: float, order: int = order) -> np.ndarray:
        """(2, members): of the yield stress, and of a bar's Euler load."""
        state = analysis.state(factor, order)
        return np.array([Response(state).stress.highest.value / structure.fy, euler_ratios(state)])

    def excess(factor: float) -> float:
        return float(np.nanmax(utilisation(factor))) - 1 if factor or holds else -1.0

    def reached(factor: float) -> FirstYield:
        buckles, row = divmod(int(np.nanargmax(utilisation(factor).round(9))), structure.count)
        name = analysis.frame.members[row].id
        return FirstYield(factor, None, unchecked, name) if buckles else FirstYield(factor, name, unchecked)

    has_section = ~(structure.rigid | structure.spring)
    if np.isnan(structure.fy).all() or np.isnan((plain := utilisation(1.0, 1))[0]).all():
        return FirstYield(np.inf, None, structure.member_ids(has_section))
    unchecked = structure.member_ids(np.isnan(plain[0]) & has_section)
    try:
        ceiling = (analysis.critical_factor or np.inf) * AT_CRITICAL
    except ModelError:
        if order == 2:
            raise
        return FirstYield(np.nan, None, unchecked)  # the first-order result itself says why
    # From below in doubling steps, since stress need not rise steadily when some loads are held.
    low = high = 0.0
    lost = False  # stability, below the linearised critical factor
    first_step = (0.5 if holds else 1.0) / (float(np.nanmax(plain)) or 1)
    for _ in range(60):
        try:
            if excess(high) >= -_CLOSE:
                if high:
                    high = _root(excess, low, high)
                return reached(high)
            low = high
        except Unstable:
            ceiling, lost = high, True
        if lost and low >= ceiling * (1 - _NEAR_UNSTABLE):
            return FirstYield(low, None, unchecked)
        if low >= ceiling * (1 - 1e-7):
            break
        stride = 1 if order == 1 else 0.5 if lost else 0.75
        high = min(2 * low or first_step, low + stride * (ceiling - low))
    return FirstYield(ceiling, None, unchecked)


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    """By inverse interpolation through the last three points, and bisection where that is slow.

    Each value costs a second-order analysis, and SciPy's solvers spend two more on closing their bracket.
    """
    points = [(low, function(low)), (high, function(high))]
    while abs(points[-1][1]) > _CLOSE and high - low > 1e-11 * high:
        last = {y: x for x, y in points[-3:]}
        x = sum(x * prod(other / (other - y) for other in last if other != y) for y, x in last.items())
        if not low < x < high or (len(points) > 4 and abs(points[-1][1]) > abs(points[-3][1]) / 2):
            x = (low + high) / 2
        points.append((x, function(x)))
        low, high = (low, x) if points[-1][1] > 0 else (x, high)
    return points[-1][0]
