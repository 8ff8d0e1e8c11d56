"""The critical factor of every combination, and the lowest sway factor: each takes several analyses."""

from dataclasses import dataclass, replace

from ...errors import ModelError
from ...fem.prepared import PreparedModel
from ...model.frame import Frame
from ...progress import Progress, no_progress
from .analysis import critical_modes
from .combinations import buckle_each
from .result import BucklingResult

_SWAY_SEARCH = (20, 80)  # numbers of modes among which a sway mode is looked for


@dataclass(frozen=True)
class LoadFactor:
    """Neither a factor nor a refusal: the frame does not buckle under this load, but it `may_flutter`."""

    load: str
    factor: float | None
    refusal: str | None = None
    governs: bool = False
    may_flutter: bool = False


@dataclass(frozen=True)
class SwayFactor:
    """Without a factor: no sway mode lies below `above`, or with that None too, there is none at all."""

    factor: float | None
    above: float | None = None


def combination_factors(frame: Frame, progress: Progress = no_progress) -> list[LoadFactor]:
    """The lowest factor of each combination, or of each case if there are no combinations.

    The lowest governs. While any is refused none does, since that one may be the worst.
    """
    rows = []
    for name, result in buckle_each(frame, 1, progress):
        if isinstance(result, ModelError):
            rows.append(LoadFactor(name, None, str(result)))
        else:
            factor = result.modes[0].factor if result.modes else None
            rows.append(LoadFactor(name, factor, may_flutter=not result.conservative))
    factors = [row.factor for row in rows if row.factor is not None]
    if not factors or any(row.refusal for row in rows):
        return rows
    limit = min(factors) * (1 + 1e-9)
    return [replace(row, governs=row.factor is not None and row.factor <= limit) for row in rows]


def lowest_sway_factor(
    result: BucklingResult, progress: Progress = no_progress, model: PreparedModel | None = None
) -> SwayFactor:
    """Looks beyond the modes of `result` if none of them is a sway mode."""
    # Inelastic factors crowd below the squash load, and a list without a count would prove nothing.
    for modes in (0, *_SWAY_SEARCH) if result.conservative and not result.inelastic else (0,):
        if not result.modes:
            return SwayFactor(None)
        if modes > len(result.modes):
            model = model or PreparedModel(result.frame, result.load, progress)
            result = critical_modes(model, modes)
        if sway := next((mode for mode in result.modes if mode.kind == "sway"), None):
            return SwayFactor(sway.factor)
    return SwayFactor(None, result.modes[-1].factor)
