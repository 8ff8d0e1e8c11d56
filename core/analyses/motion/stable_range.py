"""The load factors at which a frame has natural frequencies, and the ties that act at each."""

from dataclasses import dataclass, replace
from typing import Literal

from ...errors import ModelError, PastCritical, Unresolved
from ...fem.prepared import PreparedModel
from ...fem.ties import Bracing
from ...model.findings import Finding, Severity
from ..buckling.analysis import critical_modes
from ..buckling.mode import Mode
from .critical import first_instability
from .equations import ways_to_lean


@dataclass(frozen=True, eq=False)
class StableRange:
    """With a `refusal` the critical factor is not known, though the frame may be stable at some factors."""

    critical_factor: float | None = None
    kind: Literal["divergence", "flutter"] | None = None
    bracing: Bracing | None = None  # as the frame loses stability
    buckled: Mode | None = None
    refusal: ModelError | None = None
    searched_to: float | None = None  # without a critical factor: as far as flutter was sought
    findings: tuple[Finding, ...] = ()  # that flutter may come sooner

    def refused(self) -> ModelError:
        """A new error to raise, since the traceback of the one kept here would form a cycle."""
        error = self.refusal
        if isinstance(error, PastCritical):
            return PastCritical(str(error), error.factor)
        return ModelError(str(error), nodes=error.nodes, members=error.members) if error else Unresolved()

    def bracings(self, model: PreparedModel, factor: float) -> list[Bracing]:
        """The weakest of these gives the frequencies, so the lowest falls to zero where buckling says."""
        ways = ways_to_lean(model, factor)
        state, last = ways[0].ties, self.bracing
        alike = last and (last.ties.engaged == state.engaged).all()
        if last and alike and not any((way.acting == last.acting).all() for way in ways):
            # A tie that is barely taut may be let go in buckling, but small motion does not slacken it.
            ways.append(Bracing(state, last.acting | state.engaged))
        return ways


def stable_range(model: PreparedModel) -> StableRange:
    try:
        buckling = critical_modes(model, 1)
        found = first_instability(model, buckling)
    except ModelError as error:
        error.__cause__ = error.__context__ = None  # tracebacks hold the matrices of the analysis
        return StableRange(refusal=error.with_traceback(None))
    if not (critical := found.critical):
        stable = StableRange(searched_to=found.searched_to)
    else:
        buckled = critical.source if isinstance(critical.source, Mode) else None
        stable = StableRange(critical.factor, critical.kind, critical.bracing, buckled)
    of_flutter = (each for each in found.findings if each not in buckling.findings)
    return replace(stable, findings=tuple(each for each in of_flutter if each.severity == Severity.UNSAFE))
