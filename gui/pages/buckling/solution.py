"""The worker's part of a buckling analysis: the solve, and all that would be slow on the GUI thread."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ....core.analyses.buckling.analysis import buckle
from ....core.analyses.buckling.mode import shape_to_draw
from ....core.analyses.buckling.result import BucklingResult, Method
from ....core.model.frame import Frame
from ....core.progress import Progress

_POINTS_IN_ALL = 40_000  # shared among the members, so that a large frame still animates smoothly
_LARGE = 2000  # members; with fewer, a mode's shape and figures take a few milliseconds


@dataclass(frozen=True)
class Options:
    modes: int = 5
    method: Method = "exact"
    elements: int | None = None


@dataclass(frozen=True)
class Solution:
    exact: BucklingResult
    fe: BucklingResult | None
    shapes: dict[int, np.ndarray] = field(default_factory=dict)  # of the modes that have been prepared

    @property
    def chosen(self) -> BucklingResult:
        return self.fe or self.exact

    def prepare(self, index: int) -> np.ndarray:
        """A mode's shape. A mode works things out when first asked, so a large frame's is asked here."""
        if index not in self.shapes:
            mode, frame = self.chosen.modes[index], self.exact.frame
            if is_large(frame):
                _ = mode.K_meaningful, mode.energy_share
            points = int(np.clip(_POINTS_IN_ALL // len(frame.members), 5, 49)) | 1
            self.shapes[index] = shape_to_draw(mode, points)
        return self.shapes[index]


def is_large(frame: Frame) -> bool:
    return len(frame.members) > _LARGE


def solve(frame: Frame, load: str | None, options: Options, shown: int, progress: Progress) -> Solution:
    """With the mode at `shown` prepared."""
    analyse = partial(buckle, frame, options.modes, load=load, progress=progress)
    exact = analyse("exact")
    solution = Solution(exact, analyse("fe", elements=options.elements) if options.method == "fe" else None)
    modes = solution.chosen.modes
    for mode in modes:
        progress("Classifying the modes")
        _ = mode.kind, mode.drivers
    if modes:
        progress("Drawing the shape")
        solution.prepare(min(shown, len(modes) - 1))
    return solution
