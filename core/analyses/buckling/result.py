"""What a buckling analysis returns. Arrays follow the order of the frame's joints and members."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...linalg.eigen.pencil import Count
from ...model.findings import Finding
from ...model.frame import Frame
from .mode import Mode

Method = Literal["exact", "fe"]


@dataclass(frozen=True, eq=False)
class BucklingResult:
    """The lowest critical load factors of `frame` under `load`.

    No modes: it does not buckle. Unless the loads are `conservative`, it may still flutter at any factor.
    """

    frame: Frame
    load: str
    scaling: str  # a sentence that says what the factor multiplies
    method: Method
    modes: tuple[Mode, ...]
    count: Count | None  # None when nothing is compressed, or the loads are not conservative
    findings: tuple[Finding, ...] = ()
    slack: tuple[str, ...] = ()
    tightened: tuple[str, ...] = ()  # slack ties that resist the lowest mode
    elements: int | None = None  # FE: elements per member
    error_estimate: float | None = None  # FE with automatic refinement: relative, the worst of the modes
    inelastic: bool = False  # the factors are those of the tangent modulus
    conservative: bool = True  # False if following loads make the stiffness unsymmetric
    searched_to: float | None = None  # if not conservative: the factor up to which real ones were sought

    @property
    def factors(self) -> np.ndarray:
        """Ascending; a repeated factor stands as often as it occurs."""
        return np.array([mode.factor for mode in self.modes], float)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)
