"""The modes with one set of ties acting, by whichever method the request and the loads call for."""

from dataclasses import dataclass

import numpy as np

from ...fem.assembly.linear import HELD_ALONE
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.assembly.stability import StabilityMatrix
from ...fem.elastic_model import ElasticModel
from ...fem.ties import Bracing
from ...linalg.eigen.search import Spectrum
from ...progress import Progress
from .exact import exact_spectrum, plainly_stable
from .finite_elements import fe_spectrum
from .following import real_spectrum, search_span
from .result import BucklingResult, Method
from .slack_ties import TieSetModes


@dataclass(frozen=True)
class TieSetSolver:
    elastic: ElasticModel
    progress: Progress
    near: BucklingResult | None = None
    method: Method = "exact"
    elements: int | None = None
    following: LoadStiffness | None = None
    conservative: bool = True

    def __call__(self, bracing: Bracing, modes: int) -> TieSetModes:
        basis, forces = self.elastic.basis(bracing.acting), bracing.forces
        following, progress, definite, span = self.following, self.progress, True, None
        turning = following.mixed(HELD_ALONE) if following and following.holds else None
        pushed = (forces.least(1, 0) < 0).any() or (forces.arms[0] < 0).any()
        if turning or (pushed and not plainly_stable(basis, forces.held_alone())):
            held = exact_spectrum(basis, alone := forces.held_alone(), 1, progress, turning)[0]
            definite = not _is_past(held)
            if turning and not (definite or self.conservative):
                held = real_spectrum(basis, alone, turning, 1, (0.0, 1.01), progress)
            if _is_past(held):
                return TieSetModes(bracing, held, held_fails=True)
        if following and not self.conservative:
            if not (span := search_span(basis, forces, following, modes, progress, definite=definite)):
                return TieSetModes(bracing, None)
            if self.method == "exact":
                return TieSetModes(bracing, real_spectrum(basis, forces, following, modes, span, progress))
        if self.method == "exact":
            near = (
                [mode.coordinates[: len(mode.elements.stiffness)] for mode in self.near.modes]
                if self.near
                else []
            )
            return TieSetModes(bracing, *exact_spectrum(basis, forces, modes, progress, following, near))
        meshed = fe_spectrum(basis, forces, modes, self.elements, progress, following, span)
        return TieSetModes(bracing, meshed.spectrum, meshed.findings, False, meshed.elements, meshed.error)


def _is_past(held: Spectrum[StabilityMatrix] | None) -> bool:
    return bool(held and held.factors.min(initial=np.inf) <= 1 + 1e-9)
