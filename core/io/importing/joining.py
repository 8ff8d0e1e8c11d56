"""Merges the ends of separate lines into shared joints."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace
from scipy.spatial import KDTree

from ...errors import listed
from ...files.cancellation import cancellable
from ...model.frame import Frame, Node
from ...model.geometry.segments import near_pairs, nearest_on
from ...units.quantities import without_noise
from .source import counted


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
    points, chords = frame.coordinates, frame.coordinates[frame.connectivity]
    rows, joints = near_pairs(chords, np.stack([points, points], axis=1), tolerance)
    shares, gaps = nearest_on(chords[rows], points[joints])
    near = np.flatnonzero((gaps <= tolerance) & (frame.connectivity[rows] != joints[:, None]).all(axis=1))
    near = near[np.argsort(gaps[near], kind="stable")]
    nearest = near[np.unique(joints[near], return_index=True)[1]]
    nodes = list(frame.nodes)
    for pair in nearest[(gaps[nearest] > 1e-4 * tolerance) & (shares[nearest] % 1 > 0)].tolist():
        start, end = chords[rows[pair]]
        x, y = (without_noise(value) for value in (start + shares[pair] * (end - start)).tolist())
        nodes[joints[pair]] = Node(nodes[joints[pair]].id, x, y)
    return replace(frame, nodes=tuple(nodes))
