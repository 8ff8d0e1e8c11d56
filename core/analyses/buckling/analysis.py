"""Linearised buckling."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ...errors import MechanismError, ModelError, PastCritical, named
from ...fem.assembly.linear import AxialForces
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.elastic_model import ElasticModel, model_warnings
from ...fem.prepared import PreparedModel
from ...fem.ties import Bracing, Ties, TieState
from ...linalg.guard import analysis
from ...model.combinations import describe_scaling
from ...model.findings import Finding, Severity
from ...model.frame import MAX_MODES, Frame
from ...model.loads import Combination
from ...progress import Progress
from .following import MAY_FLUTTER
from .result import BucklingResult, Method
from .slack_ties import Solver, TieSetModes, WeakestModes, weakest
from .solver import TieSetSolver
from .warnings import buckling_warnings

_WORTH_SAYING = 0.01  # of the factor


def buckle(
    frame: Frame,
    modes: int = 5,
    method: Method = "exact",
    *,
    load: str | None = None,
    elements: int | None = None,
    progress: Progress | None = None,
    inelastic: bool = False,
) -> BucklingResult:
    """The lowest positive critical load factors of `frame`, with their shapes.

    `load` names a combination or a case; by default the first combination, else the first case.
    `elements` is the number per member for the method "fe"; without it the mesh is refined until converged.
    `inelastic` gives the tangent-modulus factors, with EI reduced in members past half their squash load.
    Following loads add their load stiffness. Unless the result says that they are `conservative`, its factors
    are the real ones of an unsymmetric problem, and the frame may flutter first: see `dynamic_stability`.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer.
    """
    _check_arguments(modes, method, elements)
    with analysis():  # around both steps, so that the sparse factors of the first serve in the second
        return critical_modes(
            PreparedModel(frame, load, progress), int(modes), method, elements, inelastic=inelastic
        )


def critical_modes(
    model: PreparedModel,
    modes: int,
    method: Method = "exact",
    elements: int | None = None,
    *,
    inelastic: bool = False,
    near: BucklingResult | None = None,
) -> BucklingResult:
    """As `buckle`, for a model that other analyses may share.

    `near` is a result for the same joints and members, from whose modes the search may start.
    """
    _refuse_too_many(modes)
    structure, combination = model.structure, model.combination

    def solve(elastic: ElasticModel, count: int) -> WeakestModes:
        solver = TieSetSolver(elastic, model.progress, near, method, elements, following, conservative)
        return _Request(model.ties, count, solver).lowest()

    with analysis():
        following = LoadStiffness.of(model.loading)
        conservative = not following or following.is_conservative(model.elastic.basis(structure.all_links))
        if inelastic and not conservative:
            raise ModelError(
                "There is no inelastic critical factor under following loads that are not conservative: "
                "softening a member can raise a factor as well as lower it, and the frame may flutter first."
            )
        if inelastic:
            from .inelastic import inelastic_modes  # SciPy's root finders are slow to import

            found = inelastic_modes(model, solve, modes)
        else:
            found = solve(model.elastic, modes)
        result = _result(model.elastic, combination, found)
    first = [MAY_FLUTTER] * (not conservative)
    if not model.loading.grows:
        message = f"'{combination.id}' has no load that the factor could multiply."
        first.insert(0, Finding(message, headline="The factor has no load to multiply"))
    return replace(
        result,
        method=method,
        count=found.count if conservative else None,
        findings=(*first, *result.findings),
        inelastic=inelastic,
        conservative=conservative,
        searched_to=found.count.below if found.count and not conservative else None,
    )


def modes_under(
    elastic: ElasticModel,
    combination: Combination,
    forces: AxialForces,
    modes: int,
    progress: Progress,
    near: BucklingResult | None,
) -> BucklingResult:
    """As `critical_modes`, given the forces in a frame with no one-way links and no following loads."""
    _refuse_too_many(modes)
    acting, none = elastic.structure.all_links, np.zeros(elastic.structure.count, bool)
    found = TieSetSolver(elastic, progress, near)(
        Bracing(TieState(forces, none, none, acting), acting), modes
    )
    _refuse_held_failure(found)
    return _result(elastic, combination, WeakestModes.only(found))


def _result(elastic: ElasticModel, combination: Combination, found: WeakestModes) -> BucklingResult:
    structure, bracing = elastic.structure, found.governing.bracing
    return BucklingResult(
        frame=elastic.frame,
        load=combination.id,
        scaling=describe_scaling(combination),
        method="exact",
        modes=found.modes,
        count=found.count,
        findings=(
            *found.findings,
            *model_warnings(elastic, bracing.acting),
            *buckling_warnings(structure, bracing.forces, found.lowest),
        ),
        slack=structure.member_ids(bracing.ties.slack),
        tightened=found.modes[0].tightened if found.modes else (),
        elements=found.governing.elements,
        error_estimate=found.governing.error,
    )


def _refuse_too_many(modes: int) -> None:
    if modes > MAX_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit is {MAX_MODES}.")


def _refuse_held_failure(found: TieSetModes) -> None:
    if found.held_fails:
        raise PastCritical(
            f"The held loads alone are past critical: they buckle the frame at {found.lowest:.4g} times "
            "their value. Reduce them, or let the factor multiply them too.",
            0.0,
        )


def _check_arguments(modes: int, method: str, elements: int | None) -> None:
    if method not in ("exact", "fe"):
        raise ValueError(f"method must be 'exact' or 'fe', not {method!r}")
    if not isinstance(modes, Integral) or modes < 1:
        raise ValueError(f"modes must be a whole number, 1 or more, not {modes!r}")
    if elements is not None and (method != "fe" or not isinstance(elements, Integral) or elements < 1):
        raise ValueError("elements must be a whole number, 1 or more, and goes with method='fe'")


@dataclass(frozen=True)
class _Request:
    ties: Ties
    modes: int
    solve: Solver

    def lowest(self) -> WeakestModes:
        found = self._at_own_factor()
        return replace(found, findings=[*found.findings, *self._take_up(found)])

    def _at_own_factor(self) -> WeakestModes:
        """With held loads, which ties are slack depends on the factor: follow it until the two agree."""
        state = self.ties.at(0.0)
        tried: dict[bytes, WeakestModes] = {}
        while (key := state.engaged.tobytes()) not in tried:
            found = tried[key] = self._weakest(state)
            if not (self.ties.structure.one_way.any() and state.forces.noise.all()):
                return found
            later = self._state_at_buckling(state, found.lowest)
            if later.engaged.tobytes() == key:
                return found if (later.barely_taut == state.barely_taut).all() else self._weakest(later)
            state = later
        found = min(tried.values(), key=lambda option: option.lowest)
        what = "Ties go slack or tighten" if self.ties.structure.tie.any() else "Supports lift off or land"
        message = (
            f"{what} as the factor grows, and the frame loses stability as they do. "
            "The factor given is the lowest for any of these states, which is on the safe side."
        )
        return replace(
            found,
            findings=[
                *found.findings,
                Finding(
                    message, severity=Severity.NOTE, headline=f"{what.split()[0]} change state as load grows"
                ),
            ],
        )

    def _state_at_buckling(self, before: TieState, factor: float) -> TieState:
        """Refuses a frame that has become a mechanism by then, and says at what factor."""
        try:
            return self.ties.at(factor := min(factor, 1e12 * self.ties.small_factor()))
        except MechanismError as error:
            last = self.ties.fails_at(factor)
            if ((state := self.ties.at(last * (1 - 1e-4))).engaged != before.engaged).any():
                return state
            message = f"At a factor of {last:.4g}, before it buckles, t{str(error)[1:]}"
            raise MechanismError(
                message, nodes=error.nodes, motion=error.motion, factor=last, turns=error.turns
            ) from None

    def _weakest(self, state: TieState) -> WeakestModes:
        try:
            found = weakest(self.ties, state, self.solve, self.modes)
        except MechanismError:
            if not (names := self.ties.structure.member_ids(state.barely_taut)):
                raise
            found = self._weakest(replace(state, barely_taut=state.barely_taut & False))
            message = (
                f"{named('Tie', names, 'is', 'are')} barely taut. If the frame is out of plumb by 1/500 the "
                "other way, it is a mechanism. Brace it in both directions."
            )
            return replace(
                found,
                findings=[
                    Finding(
                        message, members=names, severity=Severity.UNSAFE, headline="Ties are barely taut"
                    ),
                    *found.findings,
                ],
            )
        _refuse_held_failure(found.governing)
        return found

    def _take_up(self, found: WeakestModes) -> Iterator[Finding]:
        """Says when the frame starts to move before its slack ties catch it."""
        mode = next((mode for mode in found.modes if mode.one_way), None)
        bracing = mode.bracing if mode else found.governing.bracing
        if not (names := self.ties.structure.member_ids(bracing.tightened)):
            return
        if self.ties.model.softest(taut := bracing.ties.engaged).free:
            start = (
                "Without its slack ties the frame is a mechanism, so it takes up slack from the first load"
            )
        elif (unbraced := self.solve(Bracing(bracing.ties, taut), 1)).held_fails:
            start = "The frame takes up slack under the held loads alone"
        elif unbraced.lowest < (1 - _WORTH_SAYING) * (mode.factor if mode else found.lowest):
            start = f"The frame starts to take up slack at a factor of {unbraced.lowest:.4g}"
        else:
            return
        yield Finding(
            f"{start}: it sways until {named('tie', names, 'tightens', 'tighten')}. Each factor is for the "
            "weaker way to lean, with the slack taken up.",
            members=names,
            headline="It sways until ties tighten",
        )
