"""Hit testing: finds the joint or member under the pointer, and those in a box."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ...core.model.geometry.points import Point
from ...core.model.geometry.segments import nearest_on
from ..base.document import Selection
from ..drawing.figure import Figure

JOINT_REACH, MEMBER_REACH = 10.0, 7.0  # pixels


class Picker:
    """All positions are in the model's coordinates."""

    def __init__(self, figure: Figure) -> None:
        self._figure, self._frame = figure, figure.frame

    @cached_property
    def _joints(self) -> KDTree:
        return KDTree(self._frame.coordinates)

    @cached_property
    def _middles(self) -> KDTree:
        return KDTree(self._figure.chords.mean(axis=1))

    def joint(self, point: np.ndarray | Point, reach: float) -> str | None:
        gap, row = self._joints.query(point, distance_upper_bound=reach)
        return self._frame.nodes[row].id if np.isfinite(gap) else None

    def member(self, point: np.ndarray, reach: float) -> tuple[str, float] | None:
        """The nearest member within reach, and the fraction of its length that is nearest."""
        rows = self._middles.query_ball_point(point, reach + self._figure.lengths.max(initial=0) / 2)
        shares, gaps = nearest_on(self._figure.chords[rows], point)
        if gaps.min(initial=np.inf) > reach:
            return None
        return self._frame.members[rows[gaps.argmin()]].id, float(shares[gaps.argmin()])

    def inside(self, corner: np.ndarray, opposite: np.ndarray) -> Selection:
        """The joints in a box, and the members with both ends in it."""
        frame, low, high = self._frame, np.minimum(corner, opposite), np.maximum(corner, opposite)
        in_range = (frame.coordinates >= low) & (frame.coordinates <= high)
        within = in_range[:, 0] & in_range[:, 1]
        return Selection(
            frozenset(frame.nodes[row].id for row in np.flatnonzero(within)),
            frozenset(
                frame.members[row].id for row in np.flatnonzero(within[frame.connectivity].all(axis=1))
            ),
        )
