"""Linearised buckling."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ...errors import MechanismError, ModelError, named
from ...fem.dof_map import Joints
from ...fem.first_order import FirstOrder
from ...fem.loading import Loading
from ...fem.structure import Structure
from ...fem.ties import Bracing, Ties, TieState
from ...linalg.guard import analysis
from ...model.combinations import describe_scaling, find_combination
from ...model.findings import Finding
from ...model.frame import MAX_MODES, Frame
from ...progress import Progress, no_progress
from .cautions import buckling_cautions, model_cautions
from .exact import exact_spectrum
from .finite_elements import fe_spectrum
from .result import BucklingResult, Method
from .slack_ties import Solved, Weakest, weakest

_WORTH_SAYING = 0.01  # of the factor


def buckle(
    frame: Frame,
    modes: int = 5,
    method: Method = "exact",
    *,
    load: str | None = None,
    elements: int | None = None,
    progress: Progress | None = None,
) -> BucklingResult:
    """The lowest positive critical load factors of `frame`, with their shapes.

    `load` names a combination or a case; by default the first combination, else the first case.
    `elements` is the number a member for the method "fe"; without it the mesh is refined until converged.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer.
    """
    _check_arguments(modes, method, elements)
    with analysis():
        structure = Structure(frame)
        combination = find_combination(frame, load)
        loading = Loading(structure, combination)
        request = _Request(int(modes), method, elements, progress or no_progress)
        found = request.lowest(Ties(FirstOrder.for_forces(Joints(structure), loading), request.progress))
        bracing = found.governing.bracing
        findings = (
            *found.findings,
            *model_cautions(bracing.basis, bracing.softest),
            *buckling_cautions(bracing, found.lowest),
        )
    if not (
        loading.nodal[1].any() or loading.moment.coefficients[1].any() or loading.axial.coefficients[1].any()
    ):
        findings = (Finding(f"'{combination.id}' has no load that the factor could multiply."), *findings)
    return BucklingResult(
        frame=frame,
        load=combination.id,
        scaling=describe_scaling(combination),
        method=method,
        modes=found.modes,
        count=found.count,
        findings=findings,
        slack=structure.member_ids(bracing.ties.slack),
        tightened=found.modes[0].tightened if found.modes else (),
        elements=found.governing.elements,
        error_estimate=found.governing.error,
    )


def _check_arguments(modes: int, method: str, elements: int | None) -> None:
    if method not in ("exact", "fe"):
        raise ValueError(f"method must be 'exact' or 'fe', not {method!r}")
    if not isinstance(modes, Integral) or modes < 1:
        raise ValueError(f"modes must be a whole number, 1 or more, not {modes!r}")
    if elements is not None and (method != "fe" or not isinstance(elements, Integral) or elements < 1):
        raise ValueError("elements must be a whole number, 1 or more, and goes with method='fe'")
    if modes > MAX_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit is {MAX_MODES}.")


@dataclass(frozen=True)
class _Request:
    modes: int
    method: Method
    elements: int | None
    progress: Progress

    def lowest(self, ties: Ties) -> Weakest:
        found = self._at_own_factor(ties)
        return replace(found, findings=[*found.findings, *self._take_up(ties, found)])

    def _at_own_factor(self, ties: Ties) -> Weakest:
        """With held loads, which ties are slack depends on the factor: follow it until the two agree."""
        state = ties.at(ties.small_factor())
        tried: dict[bytes, Weakest] = {}
        while (key := state.slack.tobytes()) not in tried:
            found = tried[key] = self._weakest(ties, state)
            if not (ties.structure.tie.any() and state.forces.noise.all()):
                return found
            later = ties.at(min(found.lowest, 1e12 * ties.small_factor()))
            if later.slack.tobytes() == key:
                return found if (later.barely_taut == state.barely_taut).all() else self._weakest(ties, later)
            state = later
        found = min(tried.values(), key=lambda option: option.lowest)
        message = (
            "Ties go slack or tighten as the factor grows, and the frame loses stability as they do. "
            "The factor given is the lowest for any of these states, which is on the safe side."
        )
        return replace(found, findings=[*found.findings, Finding(message)])

    def _weakest(self, ties: Ties, state: TieState) -> Weakest:
        try:
            found = weakest(ties, state, self._solve, self.modes)
        except MechanismError:
            if not (names := ties.structure.member_ids(state.barely_taut)):
                raise
            found = self._weakest(ties, replace(state, barely_taut=state.barely_taut & False))
            message = (
                f"{named('Tie', names, 'is', 'are')} barely taut. If the frame is out of plumb by 1/500 the "
                "other way, it is a mechanism. Brace it in both directions."
            )
            return replace(found, findings=[Finding(message, members=names), *found.findings])
        if found.governing.held_fails:
            raise ModelError(
                "The held loads alone are past critical: they buckle the frame at "
                f"{found.governing.lowest:.4g} times their value. Reduce them, or let the factor "
                "multiply them too."
            )
        return found

    def _solve(self, bracing: Bracing, modes: int) -> Solved:
        basis, forces = bracing.basis, bracing.forces
        if (forces.least(1, 0) < 0).any():
            held = exact_spectrum(basis, forces.held_alone(), 1, self.progress)[0]
            if held and held.factors.min(initial=np.inf) <= 1 + 1e-9:
                return Solved(bracing, held, held_fails=True)
        if self.method == "exact":
            return Solved(bracing, *exact_spectrum(basis, forces, modes, self.progress))
        meshed = fe_spectrum(basis, forces, modes, self.elements, self.progress)
        return Solved(bracing, meshed.spectrum, meshed.findings, False, meshed.elements, meshed.error)

    def _take_up(self, ties: Ties, found: Weakest) -> Iterator[Finding]:
        """Says when the frame starts to move before its slack ties catch it."""
        mode = next((mode for mode in found.modes if mode.one_way), None)
        bracing = mode.bracing if mode else found.governing.bracing
        if not (names := ties.structure.member_ids(bracing.tightened)):
            return
        if ties.softest(taut := ~bracing.ties.slack).free:
            start = (
                "Without its slack ties the frame is a mechanism, so it takes up slack from the first load"
            )
        elif (unbraced := self._solve(ties.bracing(bracing.ties, taut), 1)).held_fails:
            start = "The frame takes up slack under the held loads alone"
        elif unbraced.lowest < (1 - _WORTH_SAYING) * (mode.factor if mode else found.lowest):
            start = f"The frame starts to take up slack at a factor of {unbraced.lowest:.4g}"
        else:
            return
        yield Finding(
            f"{start}: it sways until {named('tie', names, 'tightens', 'tighten')}. Each factor is for the "
            "weaker way to lean, with the slack taken up.",
            members=names,
        )
