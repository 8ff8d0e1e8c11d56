"""The default amplitude of a mode shape that serves as an imperfection."""

from dataclasses import dataclass

import numpy as np

from ...errors import ModelError
from ...fem.prepared import PreparedModel
from ...model.frame import Frame
from ...model.loads import Imperfection
from ...progress import Progress, no_progress
from ..buckling.analysis import critical_modes
from ..buckling.mode import Mode
from .analysis import StaticAnalysis
from .response import Response

_SWAY, _BOW = 200, 300
_POINTS = 17


@dataclass(frozen=True)
class DefaultImperfection:
    imperfection: Imperfection
    rule: str  # such as "height/200"


def default_imperfection(
    frame: Frame, load: str | None, number: int, progress: Progress = no_progress
) -> DefaultImperfection:
    """Height/200 for a sway mode and length/300 for a local one, on the side to which the loads push."""
    result = critical_modes(model := PreparedModel(frame, load, progress), number)
    if number > len(result.modes):
        raise ModelError(f"Under '{result.load}' the frame has {len(result.modes) or 'no'} mode shapes.")
    mode = result.modes[number - 1]
    if mode.kind == "sway":
        width, height = np.ptp(mode.structure.end_points, axis=(0, 1))
        sideways = abs(mode.nodes[:, 0]).max() >= abs(mode.nodes[:, 1]).max()
        size, name = (height, "height") if sideways else (width, "width")
        amplitude, rule = size / _SWAY, f"{name}/{_SWAY}"
    else:
        driver = frame.member_index[mode.drivers[0]]
        length = mode.structure.length[driver]
        # A column drawn in pieces bows over more than one of them.
        longer = mode.effective_length[driver] > 1.001 * length
        amplitude = (mode.effective_length[driver] if longer else length) / _BOW
        rule = f"{'effective ' * bool(longer)}length/{_BOW} of '{mode.drivers[0]}'"
    sign = _worse_side(StaticAnalysis(model), mode)
    return DefaultImperfection(Imperfection(mode=number, amplitude=sign * float(f"{amplitude:.4g}")), rule)


def _worse_side(analysis: StaticAnalysis, mode: Mode) -> int:
    """The sign of the mode's share in the first-order movement: ∫ −N φ′ w′ dx."""
    response = Response(analysis.state(1.0, 1))
    runs = np.diff(mode.structure.end_points, axis=1)
    lengths = mode.structure.length[:, None]

    def slope(shape: np.ndarray) -> np.ndarray:
        steps = np.diff(shape, axis=1)
        return (runs[..., 0] * steps[..., 1] - runs[..., 1] * steps[..., 0]) / lengths**2

    middles = (np.arange(_POINTS - 1) + 0.5) / (_POINTS - 1)
    push = -response.axial.at(np.arange(len(lengths))[:, None], middles) * lengths
    work = push * slope(mode.shape(_POINTS)) * slope(response.shape(_POINTS))
    return -1 if work.sum() < -1e-6 * abs(work).sum() else 1
