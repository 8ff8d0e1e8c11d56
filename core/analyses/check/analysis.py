"""The design check of every member, under every combination."""

from collections.abc import Callable, Iterator

import numpy as np

from ...design.aisc360 import member as aisc360
from ...design.demand import MemberDemand
from ...design.en1993 import member as en1993
from ...design.settings import Design
from ...design.working import Check, Working
from ...errors import ModelError, listed, named
from ...linalg.guard import analysis
from ...model.checks.plausibility import implausible_sections
from ...model.combinations import combined_loads, find_combination
from ...model.findings import ranked
from ...model.frame import Frame
from ...model.loads import LimitState
from ...progress import Progress, no_progress
from ...units.quantities import Quantity, is_us
from ..static.equilibrium import StaticSolver
from ..static.response import Response
from .demands import Analysed, Demands
from .findings import assumptions
from .result import CheckResult, MemberResult
from .serviceability import Serviceability
from .tally import Tally

Rules = Callable[[MemberDemand, Design], list[Check]]
_JUST_FAILS = 1.001


def check(frame: Frame, *, load: str | None = None, progress: Progress | None = None) -> CheckResult:
    """Checks the steel members to the frame's design code, under every combination or the one named.

    Raises MechanismError for a mechanism, and ModelError for a model that is unfinished or that has no answer
    under any of the combinations.
    """
    with analysis():
        return judged(member_demands(frame, load, progress), frame, load, progress)


def design_of(frame: Frame) -> Design:
    """Its own; else AISC for US units or ASCE combinations; else EN."""
    american = is_us(frame.units) or any("ASCE" in (each.generated or "") for each in frame.combinations)
    return frame.design or Design("AISC 360" if american else "EN 1993-1-1")


def rules_of(design: Design) -> Rules:
    return aisc360.check_member if design.code == "AISC 360" else en1993.check_member


def _loads(frame: Frame, load: str | None, limit_state: LimitState) -> list[str]:
    asked = find_combination(frame, load)
    if load is None:
        return combined_loads(frame, limit_state)
    return [load] if asked.limit_state == limit_state else []


def member_demands(frame: Frame, load: str | None = None, progress: Progress | None = None) -> Demands:
    """The first half of `check`. `Demands.of` gives the demands, for these sections or for others."""
    with analysis():
        demands = Demands(frame, design_of(frame), _loads(frame, load, "ultimate"), progress or no_progress)
    if demands.refused and not demands.analysed:
        raise next(iter(demands.refused.values()))
    return demands


def judged(
    demands: Demands, frame: Frame, load: str | None = None, progress: Progress | None = None
) -> CheckResult:
    """The second half of `check`, for the same arguments as gave the `demands`."""
    design, structure, progress = design_of(frame), demands.structure, progress or no_progress
    tallies, rules = [Tally() for _ in frame.members], rules_of(design)
    loads, refused = {each.load: each.words for each in demands.analysed}, dict(demands.refused)
    for each in demands.analysed:
        for number, (row, demand) in enumerate(demands.under(each, demands.steelwork)):
            if not number % 50:
                progress(f"Applying {design.code} under '{each.load}'")
            for found in rules(demand, design):
                tallies[row].add(each.load, found)
        for row, found in (*_without_rules(demands, each, design), *_stability(demands, each)):
            tallies[row].add(each.load, found)
    service = _loads(frame, load, "serviceability")
    limits = Serviceability(demands.runs, design)
    for name in service:
        progress(f"Checking deflections under '{name}'")
        try:
            with analysis():
                state = StaticSolver(demands.analyser.model(name)).first_order(1.0)
        except ModelError as error:
            refused[name] = error.with_traceback(None)
            continue
        loads[name] = "First order, for deflection and drift"
        for row, found in limits.checks(Response(state)):
            tallies[row].add(name, found)
    for reason in _common_reasons(demands, refused):
        for tally in tallies:
            tally.omit(reason)
    exempt = structure.rigid | structure.spring
    members = {
        member.id: MemberResult((), exempt=True) if flag else tally.result()
        for member, tally, flag in zip(frame.members, tallies, exempt, strict=True)
    }
    findings = [*assumptions(demands, frame, design, refused, bool(service)), *implausible_sections(frame)]
    slack = [way.effects.response.state.slack for each in demands.analysed for way in each.ways]
    always = structure.member_ids(np.all(slack, 0)) if slack else ()
    return CheckResult(frame, design, loads, members, tuple(ranked([*findings, *demands.findings])), always)


def _common_reasons(demands: Demands, refused: dict[str, ModelError]) -> Iterator[str]:
    if not demands.analysed:
        yield "Its strength was not checked, as no ultimate combination was analysed."
    if refused:
        yield f"{named('Combination', list(refused))} could not be analysed. {next(iter(refused.values()))}"
    if names := [each.load for each in demands.analysed if not each.stable]:
        yield f"The frame is unstable under {listed(names)}, so its true forces are unknown."
    if demands.sideways:
        yield f"The whole frame could not be analysed out of its plane. {demands.sideways}"


def _without_rules(demands: Demands, analysed: Analysed, design: Design) -> Iterator[tuple[int, Check]]:
    """For members that lack data: why they are not checked, or the yielding of one that is only pulled."""
    structure, steelwork = demands.structure, demands.steelwork
    for way in analysed.ways:
        effects = way.effects
        pushed, bent = (
            np.bincount(effects.member, each) > 0 for each in (effects.axial < 0, effects.moment != 0)
        )
        for row in np.flatnonzero(~(structure.rigid | structure.spring)).tolist():
            if reason := steelwork.lacks(row):
                if pushed[row] or bent[row] or np.isnan(structure.fy[row]):
                    yield row, Check("", "Resistance", None, note=reason)
                else:
                    pull = float(effects.axial[effects.member == row].max())
                    yield row, _tension(pull, structure.A[row], structure.fy[row], design, analysed.words)
            elif (pushed[row] or bent[row]) and way.alone and (reason := steelwork.lacks_for_twist(row)):
                yield row, Check("", "Buckling out of plane", None, note=reason)


def _tension(pull: float, area: float, fy: float, design: Design, words: str) -> Check:
    work, american = Working(), design.code == "AISC 360"
    work.given("N", pull, Quantity.FORCE, words)
    yielding = work.given("A", float(area), Quantity.AREA) * work.given("fy", float(fy), Quantity.STRESS)
    if american:
        resistance = work.let("Nt", "0.9 × {A} × {fy}", 0.9 * yielding, Quantity.FORCE)
    else:
        gamma = work.given("γM0", design.gamma_M0)
        resistance = work.let("Nt", "{A} × {fy} / {γM0}", yielding / gamma, Quantity.FORCE)
    utilisation = work.let("U", "{N} / {Nt}", pull / resistance)
    note = "Yielding of the gross section; holes, threads and connections are not checked."
    return Check("D2" if american else "6.2.3", "Tension", utilisation, tuple(work.steps), note=note)


def _stability(demands: Demands, analysed: Analysed) -> Iterator[tuple[int, Check]]:
    """A failure for the members that drive a mode below the design loads, whatever their own checks say."""
    structure, found = demands.structure, []
    if not analysed.stable:
        note = "The frame has no stable equilibrium in second order. The other checks use first-order forces."
        found.append(("Stability in plane", "αcr", analysed.critical, analysed.drivers, note))
    if analysed.snap is not None:
        note = "With large displacements, the frame snaps through or buckles before these loads are reached."
        found.append(("Snap-through", "αcr", analysed.snap, analysed.drivers, note))
    for way in analysed.ways:
        if way.whole and way.whole.together <= 1:
            note = "The whole frame buckles out of its plane before these loads are reached."
            found.append(("Stability out of plane", "αcr,op", way.whole.together, way.whole.drivers, note))
    steel = ~(structure.rigid | structure.spring)
    for title, symbol, factor, drivers, note in found:
        work = Working()
        work.given(symbol, factor, source="The elastic critical factor, with every case scaled")
        formula = f"max(1 / {{{symbol}}}, {_JUST_FAILS})"
        utilisation = work.let("U", formula, max(1 / factor, _JUST_FAILS))
        rows = [row for name in drivers if steel[row := structure.frame.member_index[name]]]
        for row in rows or np.flatnonzero(steel).tolist():
            yield row, Check("Frame", title, utilisation, tuple(work.steps), note=note)
