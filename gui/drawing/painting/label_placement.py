"""An occupancy grid of the drawing, in which labels find free space."""

import numpy as np

from .camera import Camera
from .sheet import clipped, segments_of

_CELL = 3


class OccupancyGrid:
    """Counts the cells that strokes pass through in any box, at a cost that does not grow with the box."""

    def __init__(self, strokes: list[np.ndarray], camera: Camera) -> None:
        inked = np.zeros((camera.size // _CELL).astype(int) + 2, np.int32)
        segments = (
            clipped(np.concatenate([np.zeros((0, 2, 2)), *map(segments_of, strokes)]), camera, 0) / _CELL
        )
        runs = segments[:, 1] - segments[:, 0]
        owner, share = spread(np.maximum(np.abs(runs[:, 0]), np.abs(runs[:, 1])).astype(int) + 2)
        x, y = (
            np.clip((segments[:, 0, axis][owner] + share * runs[:, axis][owner]).astype(int) + 1, 1, size - 1)
            for axis, size in enumerate(inked.shape)
        )
        inked[x, y] = 1
        self._sums = inked.cumsum(axis=0, out=inked).cumsum(axis=1, out=inked)

    def within(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """For boxes with these corners (n, 2)."""
        sums, last = self._sums, np.array(self._sums.shape) - 1
        left, top = np.clip(low / _CELL, 0, last).astype(int).T
        right, bottom = np.clip(high / _CELL + 1, 0, last).astype(int).T
        return sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]


def spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """counts[i] >= 2 evenly spaced fractions from 0 to 1 for each i: (which i, the fraction)."""
    owner = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    return owner, place / (counts[owner] - 1)
