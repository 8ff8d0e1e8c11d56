"""The out-of-plane check of every member."""

from collections.abc import Iterator

import numpy as np

from ...errors import ModelError, named
from ...fem.elastic_model import model_warnings
from ...fem.prepared import PreparedModel
from ...fem.structure.structure import Structure
from ...linalg.guard import analysis
from ...model.checks.plausibility import implausible_sections
from ...model.findings import Finding, Severity
from ...model.frame import Frame, has_load_heights
from ...progress import Progress
from ..static.analysis import StaticAnalysis
from ..static.following import out_of_plane
from .held_joints import held_joints
from .refinement import MOST_ELEMENTS, converge
from .result import FLEXURE_ONLY, LateralResult, unheld_finding
from .rigidities import LateralProperties
from .standing import Standing
from .tie_stages import JUST_PAST, TieStage

_PURE = 0.02  # a mode with less of its strain energy in twist is flexural; with less in bending, torsional
LEFT_OUT = (
    "Each member is checked alone, without the model's list of restraints and the heights of its loads. "
    "The analysis of the whole frame, lateral --frame, counts them."
)
_UNRESOLVED = f"Its factor did not converge on {MOST_ELEMENTS:,} elements. Split it at a lateral restraint."


def lateral(frame: Frame, *, load: str | None = None, progress: Progress | None = None) -> LateralResult:
    """The factor at which each member, alone on fork supports, buckles out of the frame's plane.

    `load` names a combination or a case; by default the first combination, else the first case.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no first-order answer.
    """
    return check_members(StaticAnalysis(PreparedModel(frame, load, progress)))


def check_members(statics: StaticAnalysis) -> LateralResult:
    """As `lateral`, for a model that other analyses may share."""
    frame, structure = statics.frame, statics.model.structure
    with analysis():
        state, sections = statics.state(1.0, 1), LateralProperties(structure)
        factors, moments, twist, reasons = _follow(statics, sections, statics.progress)
        findings, notes = (
            [*implausible_sections(frame), *model_warnings(statics.model.elastic, state.acting)],
            {},
        )
    findings += out_of_plane(statics.model)
    if frame.restraints or has_load_heights(frame):
        findings.append(
            Finding(LEFT_OUT, severity=Severity.UNSAFE, headline="Restraints and heights are left out")
        )
    kinds = np.select([twist < _PURE, twist > 1 - _PURE], ["flexural", "torsional"], "lateral-torsional")
    known = np.isfinite(factors) & (factors > 0)
    unheld = _relied_on(structure, factors, known) & ~held_joints(structure)
    bounded = known & unheld[structure.ends].any(1)
    if joints := structure.node_ids(unheld):
        findings.append(unheld_finding(joints))
        for row in np.flatnonzero(bounded):
            ends = structure.ends[row][unheld[structure.ends[row]]]
            who = named("Joint", [frame.nodes[end].id for end in ends], "is", "are")
            notes[frame.members[row].id] = f"{who} taken as held out of plane."
    for chosen, headline, note in _notes(sections, factors):
        if names := structure.member_ids(chosen):
            who = named("Member", names) + (", each" if names[1:] else "")
            message = f"{who}: {note[0].lower()}{note[1:]}"
            findings.append(Finding(message, members=names, severity=Severity.UNSAFE, headline=headline))
            notes |= {name: f"{notes.get(name, '')} {note}".strip() for name in names}
    return LateralResult(
        frame,
        statics.combination.id,
        factors,
        moments,
        tuple(kind if flag else None for kind, flag in zip(kinds.tolist(), known, strict=True)),
        {member.id: reason for member, reason in zip(frame.members, reasons, strict=True) if reason},
        notes,
        structure.member_ids(state.slack),
        tuple(findings),
        structure.member_ids(bounded),
        joints,
    )


def _follow(
    statics: StaticAnalysis, sections: LateralProperties, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[str]]:
    """Raises the factor from zero, one state of the ties at a time. Gives factor, moment, twist, reason."""
    structure, reasons = sections.structure, list(sections.reasons)
    factors = np.where(structure.tie, np.inf, np.nan)
    moments, twist = np.full((2, structure.count), np.nan)
    wanted, start, standing = sections.checkable.copy(), 0.0, None
    while wanted.any():
        progress("Checking members out of plane")
        try:
            stage = TieStage(statics.state(start * JUST_PAST, 1), start)
        except ModelError as error:
            if not start:
                raise
            for index in np.flatnonzero(wanted):
                reasons[index] = (
                    f"It stands up to a factor of {start:.4g}, past which the frame fails. {error}"
                )
            break
        end, stands = stage.end, np.zeros_like(wanted)
        if start and end < np.inf:
            standing = standing or Standing(sections, stage, progress)
            stands = standing.through(stage, wanted)
        if not (wanted & ~stands).any():
            start = end
            continue
        found = converge(stage, sections, wanted & ~stands, progress)
        reached = np.where(stands, np.inf, start + found.growth)
        for index in np.flatnonzero(wanted & np.isnan(reached)):
            reasons[index] = _UNRESOLVED
        here = reached <= end
        factors[here], twist[here] = reached[here], found.twist[here]
        if (buckled := here & np.isfinite(reached)).any():
            moments[buckled] = stage.greatest_moment(np.where(buckled, reached, 0.0))[buckled]
        wanted, start = reached > end, end
    return factors, moments, twist, reasons


def _notes(sections: LateralProperties, factors: np.ndarray) -> Iterator[tuple[np.ndarray, str, str]]:
    yield factors == 0, "Held loads buckle members sideways", "The held loads alone buckle it out of plane."
    yield (
        np.isfinite(factors) & ~sections.twists,
        FLEXURE_ONLY,
        "Checked for flexure only, as it is not doubly symmetric or lacks I, J, Cw or G.",
    )


def _relied_on(structure: Structure, factors: np.ndarray, known: np.ndarray) -> np.ndarray:
    """(joints,): the ends of members that buckle or may. A joint that is only pulled on needs no holding."""
    ends = structure.ends[~np.isinf(factors) & known.any()]
    return np.bincount(ends.ravel(), minlength=len(structure.xy)) > 0
