"""The load factors at which a frame has natural frequencies, and the ties that act at each."""

from dataclasses import dataclass
from typing import Literal

from ...errors import ModelError, PastCritical, Unresolved
from ...fem.prepared import PreparedModel
from ...fem.ties import Bracing
from ..buckling.analysis import critical_modes
from ..buckling.mode import Mode
from .equations import ways_to_lean


@dataclass(frozen=True, eq=False)
class StableRange:
    """With a `refusal` the critical factor is not known, though the frame may be stable at some factors."""

    critical_factor: float | None = None
    kind: Literal["divergence", "flutter"] | None = None
    bracing: Bracing | None = None  # as the frame loses stability
    buckled: Mode | None = None
    refusal: ModelError | None = None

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
    if model.loading.following is not None:
        raise ModelError("Natural frequencies do not handle following loads.")
    try:
        modes = critical_modes(model, 1).modes
    except ModelError as error:
        error.__cause__ = error.__context__ = None  # tracebacks hold the matrices of the analysis
        return StableRange(refusal=error.with_traceback(None))
    return StableRange(modes[0].factor, "divergence", modes[0].bracing, modes[0]) if modes else StableRange()
