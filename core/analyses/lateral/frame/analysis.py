"""The lowest critical factors of the whole frame out of its plane."""

from dataclasses import replace
from numbers import Integral

import numpy as np

from ....errors import MechanismError, ModelError
from ....fem.elastic_model import model_warnings
from ....fem.prepared import PreparedModel
from ....fem.spatial.holds import Holds
from ....fem.spatial.members import SpatialMembers
from ....linalg.guard import analysis
from ....model.checks.plausibility import implausible_sections
from ....model.combinations import describe_scaling
from ....model.findings import Finding, Severity
from ....model.frame import MAX_MODES, Frame, has_load_heights
from ....model.restraints import PointRestraint
from ....progress import Progress
from ...static.analysis import StaticAnalysis
from ...static.following import out_of_plane
from ..held_joints import held_joints
from ..result import unheld_finding
from ..tie_stages import JUST_PAST, TieStage
from .findings import bar_findings, caveats, close_restraints, notes
from .refinement import Converged, Stiffnesses, converge, refuse_too_many, stands_up_to
from .result import SpatialResult

# After a few states of the ties, a count serves for one that ends this far below the last factor found.
_ALWAYS_SOLVED, _MARGIN = 3, 1.3
_ALL_HELD = "The model says that all of it is held out of its plane, so that was not analysed."


def lateral_frame(
    frame: Frame, modes: int = 5, *, load: str | None = None, progress: Progress | None = None
) -> SpatialResult:
    """The lowest positive factors at which the whole frame buckles out of its plane, with their shapes.

    `load` names a combination or a case; by default the first combination, else the first case.
    Raises MechanismError for a mechanism, in the plane or out of it, and ModelError for any other model that
    has no answer.
    """
    if not isinstance(modes, Integral) or modes < 1:
        raise ValueError(f"modes must be a whole number, 1 or more, not {modes!r}")
    if not frame.in_plane_only:
        refuse_too_many(_stretches(frame))  # before the solve in the plane, which would take long
    with analysis():
        return spatial_modes(StaticAnalysis(PreparedModel(frame, load, progress)), int(modes))


def _stretches(frame: Frame) -> int:
    """Between joints and point restraints. Each needs an element."""
    places = {(each.member, each.at) for each in frame.restraints or () if isinstance(each, PointRestraint)}
    places |= {(member.id, at) for member in frame.members for at in member.lateral_restraints}
    return len(frame.members) + sum(0 < at < 1 for _, at in places)


def needs_spatial_model(frame: Frame) -> bool:
    """Whether the model says something that the check of doubly symmetric members on forks would miss."""
    if frame.restraints is not None or frame.in_plane_only:
        return True
    used = {member.section for member in frame.members if member.kind == "beam"}
    return has_load_heights(frame) or any(
        not section.is_doubly_symmetric for section in frame.sections if section.id in used
    )


def spatial_modes(statics: StaticAnalysis, modes: int, *, alone: bool = False) -> SpatialResult:
    """As `lateral_frame`, for a model that other analyses may share. `alone` puts each member on forks."""
    if modes > MAX_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit is {MAX_MODES}.")
    frame, structure = statics.frame, statics.model.structure
    result = SpatialResult(frame, statics.combination.id, describe_scaling(statics.combination), alone=alone)
    if frame.in_plane_only:
        return replace(
            result,
            findings=(Finding(_ALL_HELD, severity=Severity.NOTE, headline="All is held out of plane"),),
        )
    with analysis():
        refuse_too_many(structure.count)
        members = SpatialMembers(structure, alone=alone)
        holds = Holds(members)
        stage, found, findings = follow_ties(statics, members, holds, modes)
        lowest = found.modes[0].factor if found.modes else np.inf
        bar, warnings = bar_findings(stage, lowest)
        doubts = [*findings, *warnings[bool(bar) :], *caveats(members, holds, found)]
        findings = [
            *warnings[: bool(bar)],
            *out_of_plane(statics.model),
            *doubts,
            *notes(members, stage, found),
            *close_restraints(members, holds),
            *implausible_sections(frame),
        ]
        findings += model_warnings(statics.model.elastic, stage.state.acting)
    unheld = (
        structure.node_ids(_relied_on(members) & ~held_joints(structure)) if alone and found.modes else ()
    )
    return replace(
        result,
        modes=found.modes,
        count=found.count,
        findings=(*findings, unheld_finding(unheld)) if unheld else tuple(findings),
        slack=structure.member_ids(stage.state.slack),
        error_estimate=found.error,
        bar_buckling=bar,
        caveat=next(iter(doubts), None),
        not_checked=members.not_checked,
        unheld_joints=unheld,
    )


def follow_ties(
    statics: StaticAnalysis, members: SpatialMembers, holds: Holds, modes: int
) -> tuple[TieStage, Converged, list[Finding]]:
    """Raises the factor from zero, one state of the ties at a time, until it reaches the first mode."""
    stage, stiffnesses = TieStage(statics.state(0.0, 1), 0.0), Stiffnesses(members, holds)
    solves, lowest = 0, 0.0
    while True:
        end = stage.end
        far_below = solves >= _ALWAYS_SOLVED and _MARGIN * end < lowest
        if not (far_below and stands_up_to(statics, stiffnesses, stage, _MARGIN * end)):
            found, solves = converge(statics, stiffnesses, stage, modes), solves + 1
            if (lowest := found.modes[0].factor if found.modes else np.inf) <= end:
                return stage, found, []
        try:
            stage = TieStage(statics.state(end * JUST_PAST, 1), end)
        except MechanismError as error:
            message = (
                f"It stands up to a factor of {end:.4g}, past which the frame fails in its plane. {error}"
            )
            return stage, Converged((), None, 0.0), [Finding(message, error.nodes, severity=Severity.UNSAFE)]


def _relied_on(members: SpatialMembers) -> np.ndarray:
    structure = members.structure
    return np.bincount(structure.ends[~structure.tie].ravel(), minlength=len(structure.xy)) > 0
