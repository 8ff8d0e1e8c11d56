"""The unstable bands of a frame under a pulsating load."""

from collections.abc import Sequence
from math import isfinite, tau
from numbers import Integral, Real

import numpy as np

from ....errors import ModelError
from ....fem.prepared import PreparedModel
from ....linalg.floquet import Floquet, TooFast
from ....linalg.guard import analysis
from ....model.findings import Finding, Severity
from ....model.frame import Frame
from ....progress import Progress
from ..equations import Equations, mass_of, ways_to_lean
from .model import ModalModel, modal_model
from .result import PulsatingResult, UnstableBand
from .search import NEUTRAL, Band, BandSearch
from .warnings import pulsating_warnings

MAX_BAND_MODES = 12
_SIZES = (8, 12, 18, 27, 40, 60)  # modes in each reduction
_LOWEST, _HIGHEST = 0.3, 2.6  # the range searched, over the first and the last natural frequency
_AGREEMENT = 1e-3  # of an edge, between two reductions


def unstable_bands(
    frame: Frame,
    amplitude: float,
    *,
    damping: float = 0.02,
    modes: int = 5,
    load: str | None = None,
    progress: Progress | None = None,
) -> PulsatingResult:
    """The frequencies Ω in Hz at which motion grows, if the scaled loads become `amplitude` cos Ωt times
    themselves: M q″ + C q′ + (K + amplitude cos Ωt Kg) q = 0, by Floquet theory.

    The held loads are steady, and every mode under them has the damping ratio `damping`. The search runs from
    0.3 times the lowest natural frequency to past twice that of mode number `modes`.
    Raises ModelError for a frame that has no mass, or whose held loads alone are past critical.
    """
    if not isinstance(amplitude, Real) or not isfinite(amplitude) or amplitude <= 0:
        raise ValueError(f"amplitude must be a number above zero, not {amplitude!r}")
    if not isinstance(damping, Real) or not 0 <= damping < 1:
        raise ValueError(f"damping must be a ratio from 0 to below 1, such as 0.02, not {damping!r}")
    if not isinstance(modes, Integral) or modes < 1:
        raise ValueError(f"modes must be a whole number, 1 or more, not {modes!r}")
    with analysis():
        return bands_of(PreparedModel(frame, load, progress), float(amplitude), float(damping), int(modes))


def bands_of(model: PreparedModel, amplitude: float | None, damping: float, modes: int) -> PulsatingResult:
    """As `unstable_bands`. Without an amplitude, it takes 1, or about half the critical one if less."""
    if modes > MAX_BAND_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit for a pulsating load is {MAX_BAND_MODES}.")
    if not model.loading.grows:
        raise ModelError(f"'{model.combination.id}' has no load that could pulsate: held loads stay steady.")
    with analysis():
        try:
            return _converged(model, amplitude, damping, modes)
        except TooFast:
            raise ModelError(
                "At its peak the pulsating load buckles the frame, or a part of it with little mass, "
                "far faster than it pulsates. Reduce the amplitude."
            ) from None


def _converged(model: PreparedModel, amplitude: float | None, damping: float, modes: int) -> PulsatingResult:
    masses, peak = mass_of(model), amplitude or 1.0
    ways = [Equations(model, (-peak, peak), 0.0, way, masses) for way in ways_to_lean(model, 0.0)]
    sizes = [size for size in _SIZES if size > modes]
    equations, coarse = min(
        (modal_model(way, sizes[0], damping) for way in ways), key=lambda each: each[1].modal.omegas[0]
    )
    amplitude = amplitude or float(f"{min((coarse.critical_amplitude or 2) / 2, 1):.1g}")
    modes = min(modes, coarse.modes)
    low, high = _LOWEST * coarse.modal.omegas[0], _HIGHEST * coarse.modal.omegas[modes - 1]
    bands, agreed = [], False
    for size in sizes[1:]:
        equations, fine = modal_model(equations, size, damping)
        # A mode below the top of the range may resonate together with the first.
        if fine.modes == coarse.modes or fine.modal.omegas[coarse.modes] > high or size == sizes[-1]:
            bands = BandSearch(coarse.floquet(amplitude), coarse.modes, model.progress).bands(low, high)
            agreed = _agrees(fine.floquet(amplitude, 16), bands, low, model.progress)
        if agreed or size == sizes[-1]:
            break
        coarse = fine
    shown = tuple(UnstableBand(each.low / tau, each.high / tau, each.resonances, each.rate) for each in bands)
    findings = [*pulsating_warnings(equations, coarse, amplitude, high)]
    if not agreed:
        findings.append(
            Finding(
                f"The edges move by more than {100 * _AGREEMENT:g} % when more than {coarse.modes} "
                "modes are used, so they are approximate.",
                severity=Severity.UNSAFE,
                headline="The bands have not converged",
            )
        )
    return PulsatingResult(
        frame=model.frame,
        load=model.combination.id,
        amplitude=amplitude,
        damping=damping,
        bands=shown,
        principal_band=_principal(coarse, shown),
        searched=(float(low / tau), float(max([high, *(each.high for each in bands)]) / tau)),
        frequencies=coarse.modal.omegas[: coarse.modes] / tau,
        modes=modes,
        critical_amplitude=coarse.critical_amplitude,
        findings=tuple(findings),
        slack=model.structure.member_ids(equations.bracing.ties.slack),
        modal_model=coarse,
    )


def _agrees(finer: Floquet, bands: Sequence[Band], low: float, progress: Progress) -> bool:
    """Whether motion grows just inside each edge, and not just outside it."""
    edges = np.array([(band.low, band.high) for band in bands]).ravel()
    for frequency in np.outer(edges[edges > low], [1 - _AGREEMENT, 1 + _AGREEMENT]).ravel():
        progress("Checking the bands with more modes")
        if abs(edges / frequency - 1).min() > 0.9 * _AGREEMENT:
            inside = bool(np.searchsorted(edges, frequency) % 2)
            if frequency > low and (finer.growth(frequency) > NEUTRAL) != inside:
                return False
    return True


def _principal(model: ModalModel, bands: Sequence[UnstableBand]) -> UnstableBand | None:
    lowest = model.modal.omegas <= model.modal.omegas[0] * (1 + 1e-6)  # it may be repeated
    own = [
        band
        for band in bands
        if any(lowest[each.second] and each.order == each.sign == 1 for each in band.resonances)
    ]
    return max(own, key=lambda band: band.rate, default=None)
