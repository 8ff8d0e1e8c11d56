"""What perturb and release returns, and its defaults."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ....model.findings import Finding
from ....model.frame import Frame

MAX_ELEMENTS = 600  # for large displacements
DAMPING = 0.05  # the default ratio
GENTLE = 0.02  # radians: the most that anything turns in the default push
SWINGS = 10  # periods of the pushed shape that are followed

Verdict = Literal[
    "rings down", "oscillates", "neutral", "snaps", "snaps and returns", "buckles", "runs away", "flutters"
]


def default_factor(critical: float | None) -> float:
    return 0.6 * critical if critical else 1.0


class Pose(NamedTuple):
    """True displacements from the frame as drawn."""

    shape: np.ndarray  # (members, points, 2)
    joints: np.ndarray  # (joints, 2)
    slack: tuple[str, ...] = ()


@dataclass(frozen=True)
class Monitored:
    """The point whose displacement is plotted: a joint, or a place along a member."""

    name: str
    axis: Literal["x", "y"]
    at: float | None = None  # as a fraction of the member's length


@dataclass(frozen=True, eq=False)
class ReleaseResult:
    """The arrays hold a value for each of `times`, in seconds. Energies count from the state before the push.

    `start` is the monitored displacement in that state, and `rest` that of the equilibrium which the frame
    swings about at the end, if it has one. `push` is as far as it could be pushed, and `direction` says which
    way a positive push moves the monitored point. `pose(time, points)` gives the shape.
    """

    frame: Frame
    load: str
    factor: float
    critical_factor: float | None
    push: float
    direction: int
    damping: float
    period: float  # of the pushed shape at a factor of 0, to which the damping ratio refers
    verdict: Verdict
    monitored: Monitored
    start: float
    rest: float | None
    times: np.ndarray
    displacements: np.ndarray
    kinetic: np.ndarray
    potential: np.ndarray
    dissipated: np.ndarray
    pose: Callable[[float, int], Pose] = field(repr=False)
    findings: tuple[Finding, ...] = ()
    nominal_mass: bool = False
    following: bool = False  # then the potential counts the loads' work along the motion
    small_motion: bool = False  # the frame is too large for more

    @property
    def drift(self) -> float:
        """The most energy that is unaccounted for, over the greatest kinetic energy."""
        total = self.kinetic + self.potential + self.dissipated
        return float(abs(total - total[0]).max() / (self.kinetic.max() or 1))
