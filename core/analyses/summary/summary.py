"""The few figures of a combination's results that are small enough to keep for every combination."""

from dataclasses import dataclass

from ...errors import ModelError
from ..buckling.result import BucklingResult
from ..lateral.result import LateralResult
from ..static.bars import BarBuckling
from ..static.first_yield import FirstYield
from ..static.load_curve import total_displacement
from .results import FIRST_YIELD, OUT_OF_PLANE, SECOND_ORDER, BothOrders, CombinationResults


@dataclass(frozen=True, eq=False)
class Summary:
    """Of buckling, and of those other analyses that have run."""

    load: str
    analyses: frozenset[str]  # the names of those that have run
    refused: bool  # the buckling analysis
    factor: float | None
    kind: str | None  # of the first mode
    displacement: float | None  # the greatest of second order
    bar_buckling: BarBuckling | None
    first_yield: FirstYield | ModelError | None
    lateral: LateralResult | ModelError | None

    @classmethod
    def of(cls, results: CombinationResults) -> "Summary":
        exact, static = results.buckling(), results.found.get(SECOND_ORDER)
        modes = exact.modes if isinstance(exact, BucklingResult) else ()
        second = static.second if isinstance(static, BothOrders) else None
        return cls(
            load=results.load,
            analyses=frozenset(results.found),
            refused=isinstance(exact, ModelError),
            factor=results.critical_factor(),
            kind=modes[0].kind if modes else None,
            displacement=float(total_displacement(second).highest.value.max()) if second else None,
            bar_buckling=second.bar_buckling if second else None,
            first_yield=results.found.get(FIRST_YIELD),
            lateral=results.found.get(OUT_OF_PLANE),
        )
