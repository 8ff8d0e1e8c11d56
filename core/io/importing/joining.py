"""Merges the ends of separate lines into shared joints, within limits on how tangled they may be."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace
from scipy.spatial import KDTree

from ...errors import FileError, listed
from ...files.cancellation import cancellable
from ...model.frame import MAX_MEMBERS, Frame, Node, member_lengths
from ...model.geometry.segments import crossing_points, near_pairs, nearest_on, piece_middles, points_on
from ...units.quantities import without_noise
from .source import counted

_MOST_NEIGHBOURS = 50 * MAX_MEMBERS
_SAMPLE = 100
_BATCH = 200_000


def weld(
    lines: np.ndarray, ids: Sequence[str], tolerance: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[str]]:
    """For `lines` (n, 2, 2): the joints, the joints of the lines kept, which those are, and warnings."""
    spots, first, spot_of, uses = np.unique(
        lines.reshape(-1, 2) @ [1, 1j], return_index=True, return_inverse=True, return_counts=True
    )
    points = np.column_stack([np.real(spots), np.imag(spots)])
    leader = _leaders(points, uses, first, tolerance)
    links = leader[spot_of].reshape(-1, 2)
    long = np.flatnonzero(links[:, 0] != links[:, 1])
    kept = long[np.sort(np.unique(np.sort(links[long]) @ [len(points), 1], return_index=True)[1])]
    warnings = []
    gaps = np.hypot(*(points - points[leader]).T)
    if moved := int((gaps > 1e-4 * tolerance).sum()):
        warnings.append(f"Closed {counted(moved, 'gap')} between ends, the widest {gaps.max():.3g}.")
    for dropped, what in (
        (np.setdiff1d(np.arange(len(lines)), long), "of zero length, or shorter than the joining distance"),
        (np.setdiff1d(long, kept), "drawn twice (duplicate)"),
    ):
        if len(dropped):
            names = [ids[line] for line in map(int, dropped) if ids and ids[line]]
            which = f": {listed(names)}" if names else ""
            warnings.append(f"Skipped {counted(len(dropped), 'line')} {what}{which}.")
    used, seen, links = np.unique(links[kept].ravel(), return_index=True, return_inverse=True)
    order = np.argsort(seen)  # joints are numbered as they are met
    return points[used[order]], np.argsort(order)[links].reshape(-1, 2), kept, warnings


def _leaders(points: np.ndarray, uses: np.ndarray, first: np.ndarray, tolerance: float) -> np.ndarray:
    """The point that each merges into: of those near it, the most used, then the roundest.

    No point moves further than `tolerance`, so a row of close points does not collapse.
    """
    tree, leader = KDTree(points), np.arange(len(points))
    crowded = np.flatnonzero(np.asarray(tree.query(points, 2)[0])[:, 1] <= tolerance)
    digits = [len(f"{abs(x):.12e}{abs(y):.12e}".replace("0", "")) for x, y in points[crowded].tolist()]
    free = np.ones(len(points), bool)
    for point in cancellable(
        crowded[np.lexsort((first[crowded], np.array(digits), -uses[crowded]))].tolist()
    ):
        if free[point]:
            near = np.array(tree.query_ball_point(points[point], tolerance), int)
            leader[near[free[near]]] = point
            free[near] = False
    return leader


def onto_lines(frame: Frame, tolerance: float) -> Frame:
    """Move each end that just misses a line onto it: joining would otherwise put a kink in the line."""
    chords = frame.coordinates[frame.connectivity]
    rows, joints, shares, gaps = points_on(chords, frame.coordinates, tolerance)
    near = np.flatnonzero((frame.connectivity[rows] != joints[:, None]).all(axis=1))
    near = near[np.argsort(gaps[near], kind="stable")]
    nearest = near[np.unique(joints[near], return_index=True)[1]]
    nodes = list(frame.nodes)
    for pair in nearest[(gaps[nearest] > 1e-4 * tolerance) & (shares[nearest] % 1 > 0)].tolist():
        start, end = chords[rows[pair]]
        x, y = (without_noise(value) for value in (start + shares[pair] * (end - start)).tolist())
        nodes[joints[pair]] = Node(nodes[joints[pair]].id, x, y)
    return replace(frame, nodes=tuple(nodes))


def check_tangles(frame: Frame, tolerance: float) -> None:
    """Raise FileError if too many lines share a neighbourhood, or lie along one another.

    It comes before joining, as a few thousand lines can meet in millions of places.
    """
    points = frame.coordinates
    chords = points[frame.connectivity]
    lengths = member_lengths(frame)
    cell = max(float(np.median(lengths)) / 2, float(lengths.mean()) / 8)
    middles = piece_middles(chords, np.ceil(lengths / cell).astype(int))[0]
    cells = np.floor(middles / (cell + tolerance)) @ [1, 1j]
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
