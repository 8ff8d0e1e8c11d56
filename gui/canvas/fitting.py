"""Fits a frame into a view, with room for its symbols, the captions and a tool's options."""

from dataclasses import replace

import numpy as np

from ..drawing.figure import Figure
from ..drawing.painting.camera import Camera
from ..drawing.symbols.distributed_loads import band_reach
from ..drawing.symbols.legend import LINE
from ..drawing.symbols.point_loads import FORCE_REACH

_HEAD = 45 + 2 * LINE  # a tool's options, then two lines of the key, or one and the loads' labels
_NARROW, _WRAPPED = 480, 98  # in a view narrower than the one, a tool's options wrap to the other's height
_REACTION = 60  # its arrow, below a support
_SUPPORT = 26
_LEAST_SHARE = 0.25  # of the height goes to the frame, whatever else must then overlap


def load_reach(figure: Figure) -> float:
    """How far loads may stand above the frame, in pixels at full size."""
    forces = figure.nodal_values[1][:, 1].any() or figure.loads.point
    return max(FORCE_REACH if forces else 0, band_reach(figure))


def fitted_view(
    figure: Figure, camera: Camera, points: np.ndarray, loads: float, legend: float, *, tight: bool = False
) -> Camera:
    """`loads` and `legend` are the heights that they need. The frame stays in the middle if it can.

    A `tight` view leaves no room for results, and a tool's options may cover the loads.
    """
    size = figure.symbol_size(camera.fitted(points))
    widest = camera.fitted(points, 30 + (20 if tight else 80) * size)
    if not figure.frame.members:
        return widest
    width, height = np.ptp(points, axis=0).tolist()
    depth = min(figure.result_depth(0.25), width)  # of a diagram; a column's lies beside it

    def margins(scale: float) -> tuple[float, float]:
        size = figure.symbol_size(replace(camera, scale=scale))
        if tight:
            head = _WRAPPED + loads * size if camera.width < _NARROW else max(_HEAD, loads * size + 2 * LINE)
            return head, legend + _SUPPORT * size
        result = depth * scale + 4
        return _HEAD + max(loads * size + 4, result), legend + max(_REACTION * size + LINE / 2, result)

    # Symbols shrink with the frame, so the largest scale that leaves them room is found by bisection.
    scale = widest.scale
    if height and height * scale + sum(margins(scale)) > camera.height:
        low, high = min(_LEAST_SHARE * camera.height / height, scale), scale
        for _ in range(10):
            middle = (low + high) / 2
            low, high = (
                (low, middle) if height * middle + sum(margins(middle)) > camera.height else (middle, high)
            )
        scale = low
    above, below = margins(scale)
    spare = camera.height - height * scale
    top = (
        min(max(spare / 2, above), spare - below)
        if spare >= above + below
        else spare * above / (above + below)
    )
    return replace(widest, scale=scale).panned(np.array([0, top - spare / 2]))
