"""The mapping between the model (y up) and the screen (pixels, y down)."""

from dataclasses import dataclass, replace
from math import floor, log10

import numpy as np
from numpy.typing import ArrayLike

FLIP = np.array([1.0, -1.0])
_LEAST_SCALE, _GREATEST_SCALE = 1e-9, 1e9


@dataclass(frozen=True)
class Camera:
    x: float = 0.0  # the model point in the middle of the view
    y: float = 0.0
    scale: float = 50.0  # pixels per unit of length
    width: int = 640
    height: int = 480

    @property
    def size(self) -> np.ndarray:
        return np.array([self.width, self.height], float)

    def to_screen(self, points: ArrayLike) -> np.ndarray:
        pixels = np.array(points, float)
        pixels[..., 0] = (pixels[..., 0] - self.x) * self.scale + self.width / 2
        pixels[..., 1] = (self.y - pixels[..., 1]) * self.scale + self.height / 2
        return pixels

    def to_model(self, pixels: ArrayLike) -> np.ndarray:
        return (np.asarray(pixels, float) - self.size / 2) * (FLIP / self.scale) + (self.x, self.y)

    def sees(self, pixels: np.ndarray, margin: float = 0.0) -> np.ndarray:
        x, y = pixels[..., 0], pixels[..., 1]
        return (np.minimum(x, y) >= -margin) & (x <= self.width + margin) & (y <= self.height + margin)

    def overlaps(self, one: np.ndarray, other: np.ndarray, margin: float) -> np.ndarray:
        """Whether each box between two pixels is in view. Axis by axis, which NumPy does much faster."""
        seen = np.ones(one.shape[:-1], bool)
        for axis, length in enumerate((self.width, self.height)):
            a, b = one[..., axis], other[..., axis]
            seen &= (np.maximum(a, b) >= -margin) & (np.minimum(a, b) <= length + margin)
        return seen

    def panned(self, pixels: np.ndarray) -> "Camera":
        x, y = self.to_model(self.size / 2 - pixels).tolist()
        return replace(self, x=x, y=y)

    def with_height(self, height: int) -> "Camera":
        """What it shows stays where it is."""
        return replace(self, height=height).panned(np.array([0, (self.height - height) / 2]))

    def zoomed(self, factor: float, about: np.ndarray) -> "Camera":
        """The model point under the pixel `about` stays there."""
        closer = replace(self, scale=_bounded(self.scale * factor))
        return closer.panned(about - closer.to_screen(self.to_model(about)))

    def fitted(self, points: np.ndarray, margin: ArrayLike = 105.0) -> "Camera":
        """Shows all `points`, with `margin` pixels around them for symbols."""
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum(self.size - 2 * np.asarray(margin), self.size / 2)
        needed = float(((high - low) / np.maximum(room, 1)).max())
        x, y = ((low + high) / 2).tolist()
        return replace(self, x=x, y=y, scale=_bounded(1 / needed) if needed else self.scale)

    def step(self, least_pixels: float = 14.0) -> float:
        """The finest of ..., 0.1, 0.5, 1, 5, ... that is this wide. Each is a multiple of the one before."""
        least = least_pixels / self.scale
        decade = 10.0 ** floor(log10(least))
        return next(decade * times for times in (1, 5, 10, 50) if decade * times >= least)


def _bounded(scale: float) -> float:
    return min(max(scale, _LEAST_SCALE), _GREATEST_SCALE)
