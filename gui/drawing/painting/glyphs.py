"""Small shapes in pixels. A glyph's own x runs away from what it is attached to, and its y across."""

import numpy as np

from .sheet import left_of, segments_of

UP, DOWN, LEFT, RIGHT = np.array([(0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)])


def placed(glyph: np.ndarray, origin: np.ndarray, way: np.ndarray) -> np.ndarray:
    """`glyph` (..., 2) at `origin` with its x along `way`, whose length scales it."""
    return origin + glyph[..., :1] * way + glyph[..., 1:] * left_of(way)


def stamped(glyph: np.ndarray, origins: np.ndarray, ways: np.ndarray) -> np.ndarray:
    """One polyline (points, 2) at many origins (n, 2): (n, points, 2)."""
    return placed(glyph, origins[:, None], ways[:, None])


def ground(x: float, half: float = 15.0) -> np.ndarray:
    """Segments: a line across, hatched on its far side."""
    hatches = [((x, y), (x + 6, y - 5)) for y in np.arange(5 - half, half + 0.1, 5)]
    return np.array([((x, -half), (x, half)), *hatches])


def zigzag(start: float, end: float, half: float = 5.5, turns: int = 6) -> np.ndarray:
    inner = [(start + (end - start) * (n + 0.5) / turns, half * (-1) ** n) for n in range(turns)]
    return np.array([(start, 0), *inner, (end, 0)])


def spiral(inner: float, outer: float, turns: float = 1.75) -> np.ndarray:
    """Ends at (outer, 0)."""
    share = np.linspace(0, 1, 40)
    angle = 2 * np.pi * turns * (share - 1)
    return (inner + (outer - inner) * share)[:, None] * np.stack([np.cos(angle), np.sin(angle)], axis=1)


def ring(x: float, y: float, radius: float) -> np.ndarray:
    """Segments."""
    angle = np.linspace(0, 2 * np.pi, 11)
    return segments_of((x, y) + radius * np.stack([np.cos(angle), np.sin(angle)], axis=1))


def clearest(choices: list[np.ndarray], taken: np.ndarray, enough: float = 0.6) -> np.ndarray:
    """The first direction whose cosine with all those taken is below `enough`, else the least crowded."""
    crowding = (np.array(choices) @ taken.T).max(axis=1, initial=-1.0)
    return choices[int(np.maximum(crowding.round(6), enough).argmin())]
