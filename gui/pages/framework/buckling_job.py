"""The buckling solve that runs on the worker thread, with the mode shapes to draw."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ....core.analyses.buckling.analysis import buckle
from ....core.analyses.buckling.mode import shape_to_draw
from ....core.analyses.buckling.result import BucklingResult, Method
from ....core.model.frame import Frame
from ....core.progress import Progress
from .controller import is_large

_POINTS_IN_ALL = 40_000  # shared among the members, so that a large frame still animates smoothly


@dataclass(frozen=True)
class BucklingRequest:
    modes: int = 5
    method: Method = "exact"
    elements: int | None = None


@dataclass(frozen=True, eq=False)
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


def solve(
    frame: Frame, load: str | None, request: BucklingRequest, shown: int, progress: Progress
) -> Solution:
    """With the mode at `shown` prepared."""
    analyse = partial(buckle, frame, request.modes, load=load, progress=progress)
    exact = analyse("exact")
    solution = Solution(exact, analyse("fe", elements=request.elements) if request.method == "fe" else None)
    modes = solution.chosen.modes
    for mode in modes:
        progress("Classifying the modes")
        _ = mode.kind, mode.drivers
    if modes:
        progress("Drawing the shape")
        solution.prepare(min(shown, len(modes) - 1))
    return solution
