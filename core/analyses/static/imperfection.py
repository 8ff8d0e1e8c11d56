"""Sway and mode imperfections: the shape that a frame has before it is loaded."""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from ...fem.dofs.kinematics import Natural
from ...fem.intervals.partition import Partition, Piecewise
from ...model.frame import Frame
from ..buckling.mode import Mode


def sway_offsets(frame: Frame, sway: float) -> np.ndarray:
    """(joints, 2): how far a sway imperfection moves each joint."""
    height = frame.coordinates[:, 1] - frame.coordinates[frame.connectivity, 1].min()
    return np.column_stack([sway * height, 0 * height])


def moved(frame: Frame, offsets: np.ndarray) -> Frame:
    places = (frame.coordinates + offsets).tolist()
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(frame.nodes, places, strict=True))
    return replace(frame, nodes=tuple(nodes))


@dataclass(frozen=True, eq=False)
class ModeImperfection:
    """A buckled mode as the stress-free shape."""

    mode: Mode
    amplitude: float

    def displacement(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, k, 2) for `member` (points,) and `at` (points, k)."""
        return self.amplitude * self.mode.scale * self.mode.displacement(member, at)

    def slope(self, cells: Partition) -> Piecewise:
        """Its slope from each member's straight position, on cells that are short beside its waves."""
        mode, size = self.mode, self.amplitude * self.mode.scale
        bow = Piecewise.fit(cells, lambda member, at: size * mode.bow(member[:, 0], at))
        return bow.derivative(mode.structure.length).plus(size * mode.natural(Natural.ROTATION))
