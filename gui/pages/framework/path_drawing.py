"""Points of equilibrium, as curves on a plot and as shapes on the canvas."""

from collections.abc import Sequence

import numpy as np

from ....core.analyses.path.point import PathPoint
from ....core.model.frame import Frame, end_points
from ...drawing.overlay import Displaced
from ...widgets.plots import Series

_SAMPLES = 12


def displaced(point: PathPoint) -> Displaced:
    return Displaced(point.shape(33), slack=point.slack, joints=point.initial_nodes + point.nodes[:, :2])


def reach(frame: Frame, points: Sequence[PathPoint]) -> np.ndarray | None:
    """The corners of a box around the frame all along a path, so that the view can stay still."""
    if not points:
        return None
    share = np.linspace(0, 1, 9)
    picked = [points[n] for n in np.unique(np.linspace(0, len(points) - 1, _SAMPLES).round().astype(int))]
    straight = np.stack([1 - share, share], axis=1) @ end_points(frame)
    places = np.concatenate([straight + point.shape(len(share)) for point in picked]).reshape(-1, 2)
    places = np.concatenate([places, *(frame.coordinates + point.nodes[:, :2] for point in picked)])
    return np.array([places.min(axis=0), places.max(axis=0)])


def coordinates(points: Sequence[PathPoint]) -> np.ndarray:
    return np.array([(point.displacement, point.factor) for point in points]).reshape(-1, 2)


def nearest(xy: np.ndarray, x: float, y: float, spans: np.ndarray | None = None) -> int:
    """The row nearest to a click on a plot whose axes have these `spans`, by default those of the rows."""
    scale = np.ptp(xy, axis=0) if spans is None else spans
    return int((((xy - (x, y)) / np.where(scale, scale, 1)) ** 2).sum(1).argmin())


def stability_series(points: Sequence[PathPoint], role: str, name: str) -> list[Series]:
    """The stable parts solid and the unstable ones dashed."""
    xy = coordinates(points)
    unstable = np.array([point.unstable_modes > 0 for point in points], bool)
    regular = np.array([point.kind is None for point in points], bool)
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
    return series
