"""Limits on joining, checked before it starts: a few thousand lines can meet in millions of places."""

import numpy as np

from ...errors import FileError
from ...model.frame import MAX_MEMBERS, Frame
from ...model.geometry.segments import crossing_points, near_pairs, nearest_on

_MOST_NEIGHBOURS = 50 * MAX_MEMBERS
_SAMPLE = 100
_BATCH = 200_000


def check_tangles(frame: Frame, tolerance: float) -> None:
    """Raise FileError if too many lines share a neighbourhood, or lie along one another."""
    points = frame.coordinates
    chords = points[frame.connectivity]
    runs = chords[:, 1] - chords[:, 0]
    lengths = np.hypot(*runs.T)
    cell = max(float(np.median(lengths)) / 2, float(lengths.mean()) / 8)
    counts = np.ceil(lengths / cell).astype(int)
    rows = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(rows)) - (counts.cumsum() - counts)[rows] + 0.5) / counts[rows]
    cells = np.floor((chords[rows, 0] + shares[:, None] * runs[rows]) / (cell + tolerance)) @ [1, 1j]
    neighbours = (np.unique(cells, return_counts=True)[1] ** 2).sum()
    sample = chords[:: len(chords) // _SAMPLE + 1]
    touches = np.mean([(nearest_on(chord[None], points)[1] <= tolerance).sum() - 1 for chord in sample[::4]])
    if neighbours > _MOST_NEIGHBOURS or touches * len(chords) > 4 * MAX_MEMBERS:
        raise FileError(
            f"The {len(chords):,} lines are too tangled to join within the limit of {MAX_MEMBERS:,} members. "
            "Import the frame's lines alone, or choose a smaller joining distance."
        )


def count_crossings(frame: Frame, tolerance: float) -> int:
    """How many pairs of members cross."""
    chords = frame.coordinates[frame.connectivity]
    first, second = near_pairs(chords, chords, tolerance)
    pairs = np.column_stack([first, second])[first < second]
    batches = (pairs[start : start + _BATCH].T for start in range(0, len(pairs), _BATCH))
    return sum(len(crossing_points(chords[one], chords[other], tolerance)[1]) for one, other in batches)
