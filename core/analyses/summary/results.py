"""The results of every analysis for one combination. The refusal of one leaves the others."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from ...errors import ModelError
from ...fem.elastic_model import ElasticModel
from ...fem.prepared import PreparedModel
from ...model.frame import Frame
from ...progress import Progress, no_progress
from ..buckling.analysis import critical_modes
from ..buckling.governing import SwayFactor, lowest_sway_factor
from ..buckling.result import BucklingResult
from ..collapse.analysis import carries, collapse_load
from ..collapse.result import CollapseResult
from ..lateral.analysis import check_members
from ..lateral.frame.analysis import spatial_modes
from ..lateral.frame.result import SpatialResult
from ..lateral.result import LateralResult
from ..motion.critical import CriticalResult, first_instability
from ..motion.frequencies import natural_frequencies
from ..motion.result import VibrationResult
from ..path.screening import PathCheck, first_critical_point
from ..static.analysis import StaticAnalysis
from ..static.first_yield import FirstYield, first_yield
from ..static.result import StaticResult

_T = TypeVar("_T")
# The analyses' names, as messages give them.
BUCKLING, CROSS_CHECK, SWAY_FACTOR = "buckling", "FE cross-check", "sway factor"
SECOND_ORDER, FIRST_YIELD, OUT_OF_PLANE = "second order", "first yield", "out of plane"
PATH, SPATIAL, COLLAPSE = "path", "whole frame out of plane", "collapse"
FLUTTER = "flutter"


class BothOrders(NamedTuple):
    """At the design load."""

    second: StaticResult
    first: StaticResult
    warnings: tuple[str, ...]  # of second order


class CombinationResults:
    """Each analysis runs when it is first asked for, and gives its result or its refusal.

    It holds their matrices, so keep only one at a time.
    """

    def __init__(
        self,
        frame: Frame | ElasticModel,
        load: str,
        modes: int = 1,
        progress: Progress = no_progress,
        near: BucklingResult | None = None,
    ) -> None:
        """The search for buckling modes may start from those of another combination, `near`."""
        self._source, self.frame = frame, frame.frame if isinstance(frame, ElasticModel) else frame
        self.load, self.modes, self.progress, self._near = load, modes, progress, near
        self.found: dict[str, Any] = {}  # the result or refusal of each analysis that has run, by name

    def then(self, load: str, progress: Progress) -> "CombinationResults":
        """Those of another combination, which share the elastic matrices and start from these modes."""
        source = self.model.elastic if "model" in vars(self) else self._source
        near = found if isinstance(found := self.found.get(BUCKLING), BucklingResult) else None
        return CombinationResults(source, load, self.modes, progress, near)

    @cached_property
    def model(self) -> PreparedModel:
        """Shared by all the analyses. Raises ModelError."""
        return PreparedModel(self._source, self.load, self.progress)

    @cached_property
    def statics(self) -> StaticAnalysis:
        """Raises ModelError."""
        buckling = self.found.get(BUCKLING)
        return StaticAnalysis(self.model, buckling if isinstance(buckling, BucklingResult) else None)

    def attempt(self, name: str, analysis: Callable[[], _T]) -> _T | ModelError:
        """Runs any analysis once, and keeps its result or refusal in `found`."""
        if name not in self.found:
            try:
                self.found[name] = analysis()
            except ModelError as error:
                error.__cause__ = error.__context__ = None  # tracebacks hold the matrices of the analysis
                self.found[name] = error.with_traceback(None)
        return self.found[name]

    def buckling(self) -> BucklingResult | ModelError:
        return self.attempt(BUCKLING, lambda: critical_modes(self.model, self.modes, near=self._near))

    def critical_factor(self) -> float | None:
        """None if buckling was refused, or nothing buckles."""
        exact = self.buckling()
        return exact.modes[0].factor if isinstance(exact, BucklingResult) and exact.modes else None

    def cross_check(self) -> BucklingResult | ModelError:
        """The same modes by finite elements."""
        return self.attempt(CROSS_CHECK, lambda: critical_modes(self.model, self.modes, "fe"))

    def sway_factor(self) -> SwayFactor | ModelError:
        if isinstance(exact := self.buckling(), ModelError):
            return exact
        return self.attempt(SWAY_FACTOR, lambda: lowest_sway_factor(exact, model=self.model))

    def second_order(self) -> BothOrders | ModelError:
        def solve() -> BothOrders:
            second = self.statics.at(1.0, 2)
            return BothOrders(second, self.statics.at(1.0, 1), second.warnings)

        return self.attempt(SECOND_ORDER, solve)

    def first_yield(self) -> FirstYield | ModelError:
        """In second order."""
        return self.attempt(FIRST_YIELD, lambda: first_yield(self.statics, 2))

    def lateral(self) -> LateralResult | ModelError:
        return self.attempt(OUT_OF_PLANE, lambda: check_members(self.statics))

    def spatial(self) -> SpatialResult | ModelError:
        """Of the whole frame; or if the model says nothing about its restraints, of each member alone."""
        alone = self.frame.restraints is None
        return self.attempt(SPATIAL, lambda: spatial_modes(self.statics, self.modes, alone=alone))

    def path_check(self, up_to: float) -> PathCheck | ModelError:
        return self.attempt(PATH, lambda: first_critical_point(self.statics, up_to))

    def collapse(self) -> CollapseResult | ModelError:
        return self.attempt(COLLAPSE, lambda: collapse_load(self.statics))

    def instability(self) -> CriticalResult | ModelError:
        if isinstance(exact := self.buckling(), ModelError):
            return exact
        return self.attempt(FLUTTER, lambda: first_instability(self.model, exact))

    def vibration(self) -> VibrationResult | ModelError:
        """At the design load."""
        return self.attempt("vibration", lambda: natural_frequencies(self.model, self.modes))

    def collapses_above(self, factor: float) -> bool:
        """Whether a quick check shows it. If not, only `collapse` can tell."""
        with suppress(ModelError):
            return carries(self.statics, factor)
        return False
