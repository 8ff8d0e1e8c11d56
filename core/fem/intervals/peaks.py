"""True maxima along members."""

from collections.abc import Callable

import numpy as np

from .partition import Partition

# Takes intervals of the partition (k,) and positions in them (k, samples); gives values (k, samples).
Sampler = Callable[[np.ndarray, np.ndarray], np.ndarray]

_FRACTIONS = np.linspace(0, 1, 17)


def find_peaks(
    sample: Sampler, parts: Partition, group: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The greatest value in each group of intervals, with its interval and its position.

    `group` ascends from 0. An interval must be short enough to hold one crest at most; the crests that
    may still win are closed in on by resampling. Of crests that are equal by symmetry, the first is taken.
    """
    interval, low, width = np.arange(len(parts)), parts.start, parts.width
    margins = iter(1e-2 / 50.0 ** np.arange(4))
    while True:
        at = np.minimum(low[:, None] + width[:, None] * _FRACTIONS, parts.end[interval, None])
        values = sample(interval, at)
        rows, best, groups = np.arange(len(interval)), values.argmax(1), group[interval]
        crests, starts = values[rows, best], np.flatnonzero(np.diff(groups, prepend=-1))
        highest = np.maximum.reduceat(crests, starts)
        shortfall, size = highest[groups] - crests, np.maximum.reduceat(abs(values).max(1), starts)[groups]
        if (margin := next(margins, None)) is None or not size.any():
            first = np.minimum.reduceat(np.where(shortfall <= 1e-9 * size, rows, len(rows)), starts)
            return highest, interval[first], at[first, best[first]]
        keep = shortfall <= margin * size
        low = at[rows, np.clip(best - 1, 0, len(_FRACTIONS) - 3)][keep]
        interval, width = interval[keep], width[keep] / 8
