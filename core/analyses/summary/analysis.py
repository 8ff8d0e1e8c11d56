"""How a frame fails first: every kind of failure under every combination."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Literal

from ...fem.elastic_model import ElasticModel
from ...linalg.guard import analysis
from ...model.combinations import combined_loads, design_loads, find_combination
from ...model.frame import Frame
from ...progress import Progress, no_progress
from ..buckling.result import BucklingResult
from ..collapse.result import CollapseResult
from .failures import KINDS, Outcome, Stage
from .result import SummaryResult
from .results import BUCKLING, COLLAPSE, CombinationResults

# Which collapse loads are wanted: that of every ultimate combination, the lowest of them, or only one that is
# below all other factors. The rest are followed only until they are safely past it.
CollapseScope = Literal["every", "lowest", "governing"]
_Outcomes = dict[str, dict[str, Outcome]]
_MOST_KEPT = 1000  # members times combinations, up to which the stages share their matrices


def summary(frame: Frame, *, progress: Progress | None = None) -> SummaryResult:
    """The factor of each kind of failure under each combination, or each case if there are no combinations.

    An analysis that lacks data gives no factor, and a warning that says what to add. Raises MechanismError
    for a frame that is a mechanism under any load, and ModelError for one that is unfinished.
    """
    return summarise(frame, combined_loads(frame), progress or no_progress, collapse="every")


def summarise(
    frame: Frame,
    loads: Sequence[str],
    progress: Progress,
    on_step: Callable[[SummaryResult], None] = lambda _: None,
    *,
    collapse: CollapseScope = "lowest",
    on_collapse: Callable[[CollapseResult], None] = lambda _: None,
) -> SummaryResult:
    """As `summary`, for these loads. `on_step` gets the incomplete result after each combination."""
    outcomes: dict[str, dict[str, Outcome]] = {load: {} for load in loads}
    # Of a large model only the buckling results are kept, so memory hardly grows with its combinations.
    buckling: dict[str, BucklingResult] = {}
    kept: dict[str, CombinationResults] = {}
    ultimate = set(design_loads(frame)).intersection(loads) or set(loads)

    def analyse(load: str, stage: Stage) -> None:
        found = outcomes[load]
        if not (keys := [key for key, kind in KINDS.items() if kind.stage == stage and key not in found]):
            return
        near = next(reversed(buckling.values()), None)
        results = kept.get(load) or CombinationResults(elastic, load, 1, partial(_tell, progress, load), near)
        if len(frame.members) * len(loads) <= _MOST_KEPT:
            kept[load] = results
        if load in buckling:
            results.found[BUCKLING] = buckling[load]
        for key in keys:
            found[key] = KINDS[key].find(results, _bound(outcomes, stage, collapse))
            if not isinstance(result := results.buckling(), BucklingResult):
                skipped = Outcome(note="It was not analysed, since the frame may not stand.")
                found |= {other: skipped for other in KINDS if other not in found}
                return
            buckling[load] = result
        if isinstance(followed := results.found.pop(COLLAPSE, None), CollapseResult):
            on_collapse(followed)

    with analysis():
        elastic = ElasticModel(frame)
        find_combination(frame, None)
        elastic.refuse_mechanism()
        for stage in Stage:
            order = list(outcomes)
            if stage == Stage.COLLAPSE:
                for load in outcomes.keys() - ultimate:
                    outcomes[load].setdefault(COLLAPSE, Outcome(note="It is sought for ultimate loads only."))
                order.sort(key=lambda load: -_weakness(outcomes[load]))
            for load in order:
                analyse(load, stage)
                on_step(SummaryResult(frame, {name: dict(each) for name, each in outcomes.items()}, False))
    _own_up_to_shortfalls(outcomes)
    return SummaryResult(frame, outcomes)


def _tell(progress: Progress, load: str, _step: str) -> None:
    progress(f"Checking '{load}'")


def _lowest(outcomes: _Outcomes, kinds: Container[str] = KINDS) -> float:
    factors = (each.factor for found in outcomes.values() for key, each in found.items() if key in kinds)
    return min((factor for factor in factors if factor is not None), default=inf)


def _bound(outcomes: _Outcomes, stage: Stage, scope: CollapseScope) -> float:
    """The factor above which a kind of this stage need not look."""
    if stage == Stage.QUICK or (stage == Stage.COLLAPSE and scope == "every"):
        return inf
    return _lowest(outcomes, [COLLAPSE] if stage == Stage.COLLAPSE and scope == "lowest" else KINDS)


def _weakness(found: dict[str, Outcome]) -> float:
    """The inverse of Rankine's estimate of the collapse load. With the weakest first, the rest stop early."""
    factors = (found[key].factor for key in ("first_yield", "in_plane"))
    return sum(1 / factor if factor else inf for factor in factors if factor is not None)


def _own_up_to_shortfalls(outcomes: _Outcomes) -> None:
    """A path that ends below the lowest collapse load, or without one below all factors, may hide a lower."""
    reported = lowest if (lowest := _lowest(outcomes, [COLLAPSE])) < inf else _lowest(outcomes)
    for found in outcomes.values():
        if (outcome := found[COLLAPSE]).shortfall and (outcome.above or 0) < reported:
            found[COLLAPSE] = replace(outcome, caveat=outcome.shortfall)
