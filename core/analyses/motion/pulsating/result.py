"""What the analysis of a pulsating load returns. Frequencies are in hertz."""

from dataclasses import dataclass, field

import numpy as np

from ....model.findings import Finding
from ....model.frame import Frame
from .model import ModalModel
from .search import Resonance


@dataclass(frozen=True)
class UnstableBand:
    """Frequencies of the load at which a small disturbance grows."""

    low: float
    high: float
    resonances: tuple[Resonance, ...]  # that overlap in it, the strongest first
    rate: float  # near its middle, motion grows as exp(rate × seconds)


@dataclass(frozen=True, eq=False)
class PulsatingResult:
    """The unstable bands of `frame` when the scaled loads become `amplitude` cos Ωt times themselves."""

    frame: Frame
    load: str
    amplitude: float
    damping: float
    bands: tuple[UnstableBand, ...]  # ascending
    principal_band: UnstableBand | None  # at twice the lowest frequency; None if it is closed
    searched: tuple[float, float]
    frequencies: np.ndarray  # natural, under the held loads, of all the modes whose resonances were sought
    modes: int  # the search goes past twice the frequency of this mode
    critical_amplitude: float | None  # at which the peak load, or its reverse, is critical
    findings: tuple[Finding, ...]
    slack: tuple[str, ...]
    modal_model: ModalModel = field(repr=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)
