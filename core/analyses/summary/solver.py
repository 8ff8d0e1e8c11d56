"""All the solver calls that a summary makes for one combination."""

from functools import cached_property

from ...model.frame import Frame
from ...progress import Progress
from ..buckling.analysis import buckle
from ..buckling.result import BucklingResult, Method
from ..buckling.survey import SwayFactor, lowest_sway_factor
from ..lateral.analysis import lateral
from ..lateral.result import LateralResult
from ..static.analysis import StaticAnalysis
from ..static.first_yield import FirstYield, first_yield
from ..static.result import StaticResult


class CombinationSolver:
    """Each method raises ModelError if its analysis is refused."""

    def __init__(self, frame: Frame, load: str, progress: Progress) -> None:
        self._frame, self._load, self._progress = frame, load, progress

    @cached_property
    def _statics(self) -> StaticAnalysis:
        return StaticAnalysis(self._frame, self._load, self._progress)

    def buckling(self, modes: int, method: Method) -> BucklingResult:
        return buckle(self._frame, modes, method, load=self._load, progress=self._progress)

    def sway_factor(self, buckling: BucklingResult) -> SwayFactor:
        return lowest_sway_factor(buckling, self._progress)

    def static(self, order: int) -> StaticResult:
        return self._statics.at(1.0, order)

    def first_yield(self) -> FirstYield:
        return first_yield(self._statics, 2)

    def lateral(self) -> LateralResult:
        return lateral(self._frame, load=self._load, progress=self._progress)
