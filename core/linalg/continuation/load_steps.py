"""Long steps of the load factor, each accepted only if the path cannot have turned on the way."""

from collections.abc import Sequence

import numpy as np

from ...progress import Progress
from ..factors import Singular
from .stepping import ArcLength, Equilibrium
from .system import System

_SWITCHES = 6  # rounds of changing the one-way parts in a step
_SLACK = 1.3  # by how much a displacement may outrun its rates at both ends of a step
_NEGLIGIBLE = 2e-3  # of the largest displacement


def load_steps(
    system: System, state: np.ndarray, active: np.ndarray, factors: Sequence[float], progress: Progress
) -> list[Equilibrium]:
    """The point at `state`, then one at each factor. Empty unless all are stable and no step jumps.

    The rate of each displacement changes steadily along a stable path, so a step cannot be much longer than
    the rates at its ends allow. A step that jumps across a snap to a distant branch is.
    """
    stepper, rise = (
        ArcLength(system, factors[-1] or 1.0, progress),
        np.eye(1, system.size, system.size - 1)[0],
    )
    try:
        points = [stepper.point(state, active, rise)]
    except Singular:
        return []
    for factor in factors:
        here = points[-1]
        guess, active, there = here.state + (factor - here.factor) * here.tangent, here.active, None
        stepper.grow(guess)
        for _ in range(_SWITCHES):
            if here.unstable or not (there := stepper.correct(guess, active, rise, rise)) or there.unstable:
                return []
            if not (wrong := stepper.misplaced(there)).any():
                break
            guess, active = system.unloaded(there.state, wrong), active ^ wrong
        else:
            return []
        moved = abs(system.scales * (there.state - here.state))
        rates = system.scales * np.maximum(abs(here.tangent), abs(there.tangent))
        if (moved > _SLACK * (factor - here.factor) * rates + _NEGLIGIBLE * moved.max()).any():
            return []
        points.append(there)
    return points
