"""The kinds of failure, and how the factor of each is found. A new kind is one entry in KINDS."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...errors import MechanismError, ModelError, PastCritical, listed, named
from ...fem.structure.fibre_sections import can_yield
from ...linalg.continuation.critical import CriticalKind
from ...model.edits.library import listed_shapes_fix
from ...model.findings import Finding, Severity
from ...units.quantities import format_number
from ..buckling.warnings import axial_yield_factors, bars_without_inertia, euler_factors
from ..collapse.analysis import MAX_MEMBERS
from ..collapse.result import CollapseResult
from ..collapse.warnings import WHY_UNFINISHED
from ..lateral.frame.analysis import needs_spatial_model
from ..lateral.frame.mechanism import SpatialMechanism
from ..lateral.frame.result import SpatialResult
from ..lateral.result import FLEXURE_ONLY
from ..path.slack import BELOW_LINEARISED
from ..static.first_yield import first_yield
from ..static.following import in_second_order, out_of_plane, require_pressure
from .results import COLLAPSE, FLUTTER, CombinationResults

FREE_SIDEWAYS = "Mechanism out of plane"


@dataclass(frozen=True)
class Outcome:
    """Of one kind of failure under one combination. At a factor of 0 it fails before the load grows."""

    factor: float | None = None
    members: tuple[str, ...] = ()  # where it fails, the most telling first
    nodes: tuple[str, ...] = ()
    note: str = ""  # a sentence on how it fails, or why there is no factor
    above: float | None = None  # without a factor: there is none below this one
    caveat: Finding | None = None  # why a lower factor cannot be ruled out, and what to add
    partial: Finding | None = None  # why the factor itself comes from an incomplete check
    at_most: tuple[float, str] | None = None  # a bound on the factor from members not checked, and its cause
    unheld_joints: tuple[str, ...] = ()  # the factor holds only if these are braced out of plane
    title: str = ""  # in place of that of its kind
    provisos: tuple[Finding, ...] = ()  # their titles stand beside the factor wherever it is shown
    shortfall: Finding | None = None  # the `caveat`, should `above` prove lower than what is reported


def _refused(error: ModelError, headline: str = "A kind of failure was not analysed") -> Outcome:
    return Outcome(
        note="It was not analysed.",
        caveat=Finding(
            str(error),
            error.nodes,
            error.members,
            severity=Severity.UNSAFE,
            headline=headline,
        ),
    )


def _with_doubts(outcome: Outcome, doubts: Iterable[Finding]) -> Outcome:
    """They stand beside its factor. Without a factor, the first is why a lower one is not ruled out."""
    doubts = tuple(doubts)
    if outcome.factor is not None:
        return replace(outcome, provisos=(*outcome.provisos, *doubts))
    return replace(outcome, caveat=outcome.caveat or next(iter(doubts), None))


def _in_plane(results: CombinationResults, _bound: float) -> Outcome:
    result = results.buckling()
    if isinstance(result, MechanismError | PastCritical):
        return Outcome(result.factor, result.members, result.nodes, str(result))
    if isinstance(result, ModelError):
        return _refused(result)
    if not (result.modes or result.conservative):
        return Outcome(note="No buckling factor was found, which does not rule out flutter.")
    if not result.modes:
        return Outcome(note="The frame does not buckle in its plane.")
    mode = result.modes[0]
    return Outcome(mode.factor, mode.drivers, note=f"Elastic buckling in a {mode.kind} mode.")


def _flutter(results: CombinationResults, _bound: float) -> Outcome:
    if isinstance(buckling := results.buckling(), ModelError) or buckling.conservative:
        return Outcome(note="The loads are conservative, so the frame cannot flutter.")
    if isinstance(result := results.instability(), PastCritical):
        return Outcome(result.factor, result.members, result.nodes, str(result))
    if isinstance(result, ModelError):
        message = f"The frame may flutter under its following loads, and that was not checked. {result}"
        caveat = Finding(message, severity=Severity.UNSAFE, headline="Not checked for flutter")
        return Outcome(note="It was not analysed.", caveat=caveat)
    if (found := result.critical) and found.factor != result.buckling_factor:
        note = "Under the following loads, an undamped motion grows"
        note += (
            f": two natural frequencies merge at {format_number(found.frequency)} Hz."
            if found.frequency
            else "."
        )
        return Outcome(found.factor, found.members, note=note, provisos=result.doubts)
    reached = result.searched_to or 0.0
    outcome = Outcome(note=f"There is none below a factor of {format_number(reached)}.", above=reached)
    return _with_doubts(outcome, result.doubts)


def _out_of_plane(results: CombinationResults, _bound: float) -> Outcome:
    if results.frame.in_plane_only:
        return Outcome(note="The model says that it is held out of its plane.")
    outcome = _spatial(results) if needs_spatial_model(results.frame) else _members_alone(results)
    return _with_doubts(outcome, out_of_plane(results.model))


def _spatial(results: CombinationResults) -> Outcome:
    if isinstance(result := results.spatial(), SpatialMechanism | PastCritical):
        title = FREE_SIDEWAYS * isinstance(result, SpatialMechanism)
        return Outcome(result.factor, result.members, result.nodes, str(result), title=title)
    if isinstance(result, ModelError):
        return _refused(result)
    return spatial_outcome(result)


def spatial_outcome(result: SpatialResult) -> Outcome:
    outcome = Outcome(note="The frame does not buckle out of its plane.", caveat=result.caveat)
    if bar := result.bar_buckling:
        note = "The bar reaches its own Euler load out of the plane."
        return replace(outcome, factor=bar.factor, members=(bar.member,), note=note)
    if not result.modes:
        return outcome
    mode, unheld = result.modes[0], result.unheld_joints
    note = f"{mode.kind.capitalize()} buckling of the {'member alone' if result.alone else 'whole frame'}."
    return replace(outcome, factor=mode.factor, members=mode.drivers, note=note, unheld_joints=unheld)


def _members_alone(results: CombinationResults) -> Outcome:
    if isinstance(result := results.lateral(), ModelError):
        return _refused(result)
    structure, caveat = results.model.structure, None
    if unchecked := structure.member_ids(np.isnan(result.factors) & ~(structure.rigid | structure.spring)):
        reasons = " ".join(list(dict.fromkeys(result.not_checked[name] for name in unchecked))[:2])
        message = f"{named('Member', unchecked, 'is', 'are')} not checked out of plane. {reasons}"
        advice = " Add Iz, J and Cw, or a shape, and the material's G." * (" has no " in reasons)
        caveat = Finding(
            message + advice, members=unchecked, headline=f"Not checked out of plane: {listed(unchecked, 2)}"
        )
    if not len(result.ranking):
        return Outcome(
            note="It is not checked." if unchecked else "No member buckles out of plane.", caveat=caveat
        )
    row = int(result.ranking[0])
    name, kind = results.frame.members[row].id, result.kinds[row]
    note = f"{kind.capitalize()} buckling of the member alone." if kind else result.notes[name]
    factor, unheld = float(result.factors[row]), result.unheld_joints
    partial = next((each for each in result.findings if each.headline == FLEXURE_ONLY), None)
    return Outcome(factor, (name,), note=note, caveat=caveat, partial=partial, unheld_joints=unheld)


def _first_yield(results: CombinationResults, _bound: float) -> Outcome:
    outcome, doubts = _yield_outcome(results), list(in_second_order(results.model))
    # Second order ends where loads of a fixed direction would buckle the frame, which may stand long after.
    if doubts and outcome.factor is None:
        found = results.attempt("first yield in first order", lambda: first_yield(results.statics, 1))
        if not isinstance(found, ModelError) and found.member:
            note = "|N|/A + |M|/W reaches fy, in first order."
            outcome = replace(outcome, factor=found.factor, members=(found.member,), note=note, above=None)
            message = (
                "First yield is found in first order, as second order cannot turn the following loads. "
                "With the bending that deflection adds, it may come much sooner."
            )
            doubts = [Finding(message, severity=Severity.UNSAFE, headline="In first order only")]
        elif not isinstance(found, ModelError):  # there is no factor to cast doubt on
            return replace(outcome, note=f"{outcome.note} {doubts[0].title}.")
    return _with_doubts(outcome, doubts)


def _yield_outcome(results: CombinationResults) -> Outcome:
    if isinstance(found := results.first_yield(), ModelError):
        return _refused(found)
    outcome = Outcome(note="Nothing yields.")
    if names := found.unchecked:
        message = f"{named('Member', names, 'is', 'are')} not checked for yield."
        caveat = Finding(
            f"{message} Add the material's fy, and the section's W or shape.",
            members=names,
            headline=f"Not checked for yield: {listed(names, 2)}",
        )
        model, rows = results.model, [results.frame.member_index[name] for name in names]
        squash = axial_yield_factors(model.structure, model.ties.at(1.0).forces)[rows]
        bound = float(squash.min()), f"axial force alone yields member '{names[squash.argmin()]}'"
        outcome = Outcome(
            note="It is not checked.", caveat=caveat, at_most=bound if bound[0] < np.inf else None
        )
    if found.member:
        note = "|N|/A + |M|/W reaches fy, in second order."
        return replace(outcome, factor=found.factor, members=(found.member,), note=note)
    if np.isfinite(found.factor):
        return replace(outcome, note="Nothing yields before stability is lost.", above=found.factor)
    return outcome


def _bar_buckling(results: CombinationResults, _bound: float) -> Outcome:
    model, critical = results.model, results.critical_factor()
    if not model.structure.bar.any():
        return Outcome(note="The frame has no bars.")
    forces = model.ties.at(1.0).forces
    caveat, factors = (
        next(bars_without_inertia(model.structure, forces), None),
        euler_factors(model.structure, forces),
    )
    if factors[row := int(factors.argmin())] >= (critical or np.inf):
        return Outcome(note="No bar buckles before the frame does.", above=critical, caveat=caveat)
    note = "The bar reaches its own Euler load in the plane."
    return Outcome(float(factors[row]), (results.frame.members[row].id,), note=note, caveat=caveat)


def _on_the_path(results: CombinationResults, bound: float, kind: CriticalKind, note: str) -> Outcome:
    try:
        require_pressure(results.model)
    except ModelError as error:
        return _refused(error, "Not checked for snap-through")
    if (linearised := results.critical_factor()) is None:
        return Outcome(note="Nothing is compressed that could give way.")
    if isinstance(found := results.path_check(bound), ModelError):
        return _refused(found)
    # A bifurcation close to the linearised factor is that same failure.
    if found.kind == kind and (kind == "limit" or found.factor < BELOW_LINEARISED * linearised):
        return Outcome(found.factor, nodes=(found.joint,) if found.joint else (), note=note)
    reached, caveat = format_number(found.factor), None
    if found.obstacle and found.factor < bound and kind == "limit":
        caveat = Finding(
            f"Snap-through is ruled out only up to a factor of {reached}: {found.obstacle}.",
            headline=f"Snap-through not checked past {reached}",
        )
    return Outcome(note=f"There is none below a factor of {reached}.", above=found.factor, caveat=caveat)


def _snap_through(results: CombinationResults, bound: float) -> Outcome:
    return _on_the_path(
        results, bound, "limit", "The path reaches a limit point, and the frame snaps through."
    )


def _nonlinear_buckling(results: CombinationResults, bound: float) -> Outcome:
    note = "The frame deforms so much that it buckles well below the linearised factor."
    return _on_the_path(results, bound, "bifurcation", note)


def _collapse(results: CombinationResults, bound: float) -> Outcome:
    model = results.model
    if not can_yield(model.structure).any():
        return _nothing_yields(results)
    if not model.loading.grows:
        return Outcome(note="There is no load that the factor could multiply.")
    if not bound:
        return Outcome(note="It was not analysed, since the frame fails before the load grows.")
    if bound < np.inf and model.structure.count <= MAX_MEMBERS and results.collapses_above(bound):
        return Outcome(note=f"There is none below a factor of {format_number(bound)}.", above=bound)
    if isinstance(result := results.collapse(), PastCritical):
        return Outcome(result.factor, result.members, result.nodes, str(result))
    return _refused(result) if isinstance(result, ModelError) else collapse_outcome(result)


def _nothing_yields(results: CombinationResults) -> Outcome:
    structure, elastic = results.model.structure, results.first_yield()
    said = isinstance(elastic, ModelError) or elastic.unchecked
    caveat = Finding(
        "Collapse is not checked, since no section has a shape. It can come before both first yield and "
        "buckling. Give the sections shapes, or take them from the catalogue.",
        fix=listed_shapes_fix(structure.frame),
        headline="Not checked for collapse",
    )
    return Outcome(
        note="No member can yield: that needs a section with a shape, and a material with fy.",
        caveat=None if said or (structure.rigid | structure.spring).all() else caveat,
    )


def collapse_outcome(result: CollapseResult) -> Outcome:
    if not result.complete:
        reached, why = format_number(result.factor), WHY_UNFINISHED[result.ending]
        shortfall = Finding(
            f"Collapse is ruled out only up to a factor of {reached}: {why}.",
            headline=f"Collapse not checked past {reached}",
        )
        return Outcome(
            note=f"There is none below a factor of {reached}: {why}.",
            above=result.factor,
            shortfall=shortfall,
        )
    members = [hinge.member for hinge in result.hinges if hinge.point <= result.peak]
    grave = (each for each in result.findings if each in result.caveats or each.severity == Severity.UNSAFE)
    return Outcome(
        result.factor,
        tuple(dict.fromkeys(members or filter(None, [result.first_yield_member]))),
        note=f"The highest load in the plane, with yielding and residual stress. {result.imperfection}",
        provisos=tuple(grave),
    )


class Stage(IntEnum):
    """Every combination goes through one before any starts on the next."""

    QUICK = 0
    PATH = 1
    COLLAPSE = 2


class FailureKind(NamedTuple):
    """`find` also gets a factor above which it need not look, once the quick kinds have given one."""

    title: str
    find: Callable[[CombinationResults, float], Outcome]
    stage: Stage = Stage.QUICK


# By JSON key. Of equal factors, the first here governs.
KINDS = {
    "in_plane": FailureKind("Buckling in plane", _in_plane),
    "snap_through": FailureKind("Snap-through", _snap_through, Stage.PATH),
    "out_of_plane": FailureKind("Buckling out of plane", _out_of_plane),
    "first_yield": FailureKind("First yield", _first_yield),
    "bar_buckling": FailureKind("Buckling of a bar", _bar_buckling),
    "nonlinear_buckling": FailureKind("Nonlinear buckling", _nonlinear_buckling, Stage.PATH),
    COLLAPSE: FailureKind("Collapse", _collapse, Stage.COLLAPSE),
    FLUTTER: FailureKind("Flutter", _flutter),
}
