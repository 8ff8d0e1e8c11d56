"""What the topic computes, off the GUI thread."""

from dataclasses import dataclass, replace

import numpy as np

from .....core.analyses.motion.critical import CriticalResult, first_instability
from .....core.analyses.motion.curves import FrequencyCurves, frequency_curves
from .....core.analyses.motion.frequencies import natural_frequencies
from .....core.analyses.motion.result import VibrationResult
from .....core.analyses.motion.stable_range import StableRange, stable_range
from .....core.errors import ModelError
from .....core.fem.prepared import PreparedModel
from .....core.linalg.guard import analysis
from .....core.model.frame import Frame
from .....core.progress import Progress

CURVES = 5
_POINTS_IN_ALL = 40_000  # shared among the members, so that a large frame still animates smoothly


def points_to_draw(frame: Frame) -> int:
    return int(np.clip(_POINTS_IN_ALL // len(frame.members), 5, 49)) | 1


@dataclass(frozen=True, eq=False)
class Sweep:
    """What holds for every load factor."""

    frame: Frame
    load: str | None
    stable: StableRange
    curves: FrequencyCurves
    lost: CriticalResult | None = None  # once a factor has reached the critical one


@dataclass(frozen=True, eq=False)
class Solution:
    sweep: Sweep
    factor: float
    result: VibrationResult | None = None  # below the critical factor
    shapes: tuple[np.ndarray, ...] = ()  # of its modes
    refusal: str = ""  # why there is no result, below the critical factor

    @property
    def lost(self) -> CriticalResult | None:
        """How stability is lost, if it is at this factor."""
        return None if self.result or self.refusal else self.sweep.lost


def solve(
    frame: Frame, load: str | None, modes: int, factor: float | None, sweep: Sweep | None, progress: Progress
) -> Solution:
    """Without a factor, at the critical one. `sweep` is that of this frame and load, if it is known."""
    with analysis():
        model = PreparedModel(frame, load, progress)
        stable = sweep.stable if sweep else stable_range(model)
        critical = stable.critical_factor
        factor = critical or 1.0 if factor is None else factor
        ends_short = sweep and not (critical or stable.refusal) and factor > sweep.curves.factors[-1]
        if not sweep or ends_short:
            sweep = Sweep(
                frame, load, stable, frequency_curves(model, CURVES, stable, max(2.0, 1.5 * factor))
            )
        if critical and factor >= critical:
            return Solution(replace(sweep, lost=sweep.lost or first_instability(model)), factor)
        try:
            result = natural_frequencies(model, modes, factor, stable)
        except ModelError as error:  # the curves still show which factors have an answer
            return Solution(sweep, factor, refusal=str(error))
        shapes = []
        for mode in result.modes:
            progress("Shaping the modes")
            shapes.append(mode.shape(points_to_draw(frame)))
        return Solution(sweep, factor, result, tuple(shapes))
