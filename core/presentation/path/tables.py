"""The table of the points on an equilibrium path."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...analyses.path.point import PathPoint
from ...analyses.path.result import PathResult
from ...units.quantities import Quantity
from ..columns import Column
from ..fields import Field, columns

_PointField = Field[Sequence[PathPoint]]
FACTOR = _PointField("Load factor", lambda points: np.array([p.factor for p in points]), key="factor")
DISPLACEMENT = _PointField(
    "Displacement", lambda points: np.array([p.displacement for p in points]), key="displacement"
)
UNSTABLE_MODES = _PointField(
    "Unstable modes", lambda points: np.array([p.unstable_modes for p in points], int), key="unstable_modes"
)
KIND = _PointField("Critical point", lambda points: [p.kind for p in points], key="kind")
BRANCH = _PointField("Branch", lambda points: [p.branch for p in points], key="branch")


def monitored_quantity(result: PathResult) -> Quantity:
    return Quantity.ROTATION if result.watch.direction == "rz" else Quantity.LENGTH


def point_table(result: PathResult, points: Sequence[PathPoint]) -> list[Column]:
    """The heading names the displacement that `result` monitors."""
    monitored = replace(
        DISPLACEMENT, heading=f"Displacement {result.watch}", quantity=monitored_quantity(result)
    )
    return columns((FACTOR, monitored, UNSTABLE_MODES, KIND), points, result.frame.units)
