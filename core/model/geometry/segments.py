"""Plane geometry of many straight segments at once. Segments are arrays (n, 2, 2) of starts and ends."""

import numpy as np
from scipy.spatial import KDTree

from ...errors import ModelError

_MOST_PAIRS = 20_000_000  # of pieces; each takes about 50 bytes on the way


def nearest_on(segments: np.ndarray, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The fraction of each segment that is nearest to `point`, or to its own of n points, and the gap."""
    runs, offsets = segments[:, 1] - segments[:, 0], point - segments[:, 0]
    squares = (runs * runs).sum(axis=1)
    shares = np.clip((offsets * runs).sum(axis=1) / np.where(squares > 0, squares, 1), 0, 1)
    return shares, np.linalg.norm(offsets - shares[:, None] * runs, axis=1)


def cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def crossing_points(one: np.ndarray, other: np.ndarray, clear: float) -> tuple[np.ndarray, np.ndarray]:
    """Which pairs cross with all four ends more than `clear` from the other's line, and where those do."""
    crossing = np.ones(len(one), bool)
    areas = np.zeros((len(one), 2))
    for line, ends in ((one, other), (other, one)):
        runs = line[:, 1:] - line[:, :1]
        areas = cross(runs, ends - line[:, :1])
        margin = clear * np.linalg.norm(runs[:, 0], axis=1)
        crossing &= (areas.min(axis=1) < -margin) & (areas.max(axis=1) > margin)
    one, other, areas = one[crossing], other[crossing], areas[crossing]
    points = one[:, 0] + areas[:, :1] / (areas[:, :1] - areas[:, 1:]) * (one[:, 1] - one[:, 0])
    # A level or plumb member stays exactly so.
    return crossing, np.where(other[:, 0] == other[:, 1], other[:, 0], points)


def near_pairs(one: np.ndarray, other: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """Rows of `one` and of `other`: every pair that comes within `reach`, and some that do not.

    Raises ModelError where the pairs would not fit in memory.
    """
    if not len(one) or not len(other):
        return np.zeros(0, int), np.zeros(0, int)
    lengths = [np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) for segments in (one, other)]
    every = np.concatenate(lengths)
    every = every[every > 0] if every.any() else np.ones(1)
    # Pieces of one size let a tree find the pairs, and there are at most nine for each segment.
    piece = max(float(np.median(every)) / 2, float(every.mean()) / 8)
    (first, first_rows), (second, second_rows) = (
        piece_middles(segments, np.maximum(np.ceil(length / piece), 1).astype(int))
        for segments, length in zip((one, other), lengths, strict=True)
    )
    first, second = KDTree(first, balanced_tree=False), KDTree(second, balanced_tree=False)
    radius = reach + sum(min(piece, length.max()) for length in lengths) * 0.500001
    if first.n * second.n > _MOST_PAIRS and first.count_neighbors(second, radius) > _MOST_PAIRS:
        raise ModelError(
            "The members are too tangled to find where they meet: too many lie close to one another. "
            "Work on fewer at a time, or space them further apart."
        )
    found = first.sparse_distance_matrix(second, radius, output_type="ndarray")
    return np.divmod(np.unique(first_rows[found["i"]] * len(other) + second_rows[found["j"]]), len(other))


def points_on(segments: np.ndarray, points: np.ndarray, reach: float) -> tuple[np.ndarray, ...]:
    """For each point within `reach` of a segment: the rows of the two, the fraction along it, and the gap."""
    rows, found = near_pairs(segments, np.stack([points, points], axis=1), reach)
    shares, gaps = nearest_on(segments[rows], points[found])
    return tuple(each[gaps <= reach] for each in (rows, found, shares, gaps))


def piece_middles(segments: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middles of each segment's `counts` equal pieces, and the segment that each belongs to."""
    rows = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
    return segments[rows, 0] + shares[:, None] * (segments[rows, 1] - segments[rows, 0]), rows
