"""What a summary returns: every kind of failure under every combination, and the lowest of all."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...errors import listed
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ...model.motion import has_following_loads
from ..lateral.result import unheld_finding
from .failures import KINDS, Outcome
from .results import FLUTTER

_EQUAL = 1e-6  # factors closer than this are the same


@dataclass(frozen=True)
class Failure:
    factor: float
    kind: str  # a key of KINDS
    load: str
    outcome: Outcome

    @property
    def title(self) -> str:
        return self.outcome.title or KINDS[self.kind].title


@dataclass(frozen=True, eq=False)
class SummaryResult:
    """`outcomes` is by combination and then by kind. While it is not `complete`, some are still missing."""

    frame: Frame
    outcomes: dict[str, dict[str, Outcome]]
    complete: bool = True

    @property
    def kinds(self) -> list[str]:
        """Those that are worth a word: flutter only if some load follows."""
        follows = has_following_loads(self.frame)
        return [kind for kind in KINDS if follows or kind != FLUTTER]

    @property
    def loads(self) -> dict[str, dict[str, float | None]]:
        """The factors, by combination and then by kind."""
        return {
            load: {kind: found[kind].factor for kind in KINDS if kind in found}
            for load, found in self.outcomes.items()
        }

    @cached_property
    def failures(self) -> tuple[Failure, ...]:
        """All that have a factor, the lowest first. Equals keep the order of kinds and combinations."""
        found = [
            Failure(outcome.factor, kind, load, outcome)
            for kind in KINDS
            for load, outcomes in self.outcomes.items()
            if (outcome := outcomes.get(kind)) and outcome.factor is not None
        ]
        level, levels = -1.0, {}
        for factor in sorted(failure.factor for failure in found):
            level = levels[factor] = factor if factor > level * (1 + _EQUAL) else level
        return tuple(sorted(found, key=lambda failure: levels[failure.factor]))

    @property
    def lowest(self) -> Failure | None:
        return self.failures[0] if self.failures else None

    @property
    def ladder(self) -> tuple[Failure, ...]:
        """The lowest of each kind that occurs, the lowest first."""
        first: dict[str, Failure] = {}
        for failure in self.failures:
            first.setdefault(failure.kind, failure)
        return tuple(first.values())

    def below(self, factor: float | None) -> tuple[Failure, ...]:
        """The part of `ladder` that is lower than this factor, by more than round-off; all of it for None."""
        return tuple(each for each in self.ladder if factor is None or each.factor < factor * (1 - _EQUAL))

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Why a lower factor cannot be ruled out, each said once."""
        loads: dict[Finding, dict[str, None]] = {}
        for load, outcomes in self.outcomes.items():
            for outcome in outcomes.values():
                for caveat in filter(None, (outcome.caveat, outcome.partial)):
                    loads.setdefault(caveat, {})[load] = None
        findings = [
            caveat
            if len(names) == len(self.outcomes)
            else replace(caveat, message=f"Under {listed(list(names))}: {caveat.message}")
            for caveat, names in loads.items()
        ]
        bounds = [
            (*outcome.at_most, load)
            for load, outcomes in self.outcomes.items()
            for outcome in outcomes.values()
            if outcome.at_most and not (self.lowest and self.lowest.factor <= outcome.at_most[0])
        ]
        if bounds:
            factor, cause, load = min(bounds)
            message = f"The true lowest factor is {factor:.4g} or less: under '{load}', {cause} by then."
            findings.insert(
                0,
                Finding(
                    message, severity=Severity.UNSAFE, headline=f"It fails by {factor:.4g} at the latest"
                ),
            )
        joints = tuple(dict.fromkeys(name for each in self.failures for name in each.outcome.unheld_joints))
        return (*findings, unheld_finding(joints)) if joints else tuple(findings)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)
