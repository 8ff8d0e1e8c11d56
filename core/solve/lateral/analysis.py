"""The out-of-plane check of every member."""

from collections.abc import Iterator

import numpy as np

from ...errors import ModelError, named
from ...model.findings import Finding
from ...model.frame import Frame
from ..cautions import model_cautions
from ..guard import analysis, no_progress
from ..results import Progress
from ..static.analysis import StaticAnalysis
from ..structure import Structure
from .refinement import MOST_ELEMENTS, converge
from .result import LateralResult
from .sections import Sections
from .stages import JUST_PAST, Stage

_PURE = 0.02  # a mode with less of its strain energy in twist is flexural; with less in bending, torsional
_UNRESOLVED = f"Its factor did not converge on {MOST_ELEMENTS:,} elements. Split it at a lateral restraint."


def lateral(frame: Frame, *, load: str | None = None, progress: Progress | None = None) -> LateralResult:
    """The factor at which each member, alone on fork supports, buckles out of the frame's plane.

    `load` names a combination or a case; by default the first combination, else the first case.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no first-order answer.
    """
    statics = StaticAnalysis(frame, load, progress)
    state = statics.state(1.0, 1)
    structure = state.system.model.structure
    with analysis():
        sections = Sections(structure)
        factors, moments, twist, reasons = _follow(statics, sections, progress or no_progress)
    kinds = np.select([twist < _PURE, twist > 1 - _PURE], ["flexural", "torsional"], "lateral-torsional")
    known = np.isfinite(factors) & (factors > 0)
    findings, notes = list(model_cautions(state.basis, state.softest)), {}
    for chosen, note in _notes(sections, factors):
        if names := structure.member_ids(chosen):
            who = named("Member", names) + (", each" if names[1:] else "")
            findings.append(Finding(f"{who}: {note[0].lower()}{note[1:]}", members=names))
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
        structure.member_ids(known & np.logical_or(*_loose_ends(structure))),
    )


def _follow(
    statics: StaticAnalysis, sections: Sections, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[str]]:
    """Raises the factor from zero, one state of the ties at a time. Gives factor, moment, twist, reason."""
    structure, reasons = sections.structure, list(sections.reasons)
    factors = np.where(structure.tie, np.inf, np.nan)
    moments, twist = np.full((2, structure.count), np.nan)
    wanted, start = sections.checkable.copy(), 0.0
    while wanted.any():
        try:
            stage = Stage(statics.state(start * JUST_PAST, 1), start)
        except ModelError as error:
            if not start:
                raise
            for index in np.flatnonzero(wanted):
                reasons[index] = (
                    f"It stands up to a factor of {start:.4g}, past which the frame fails. {error}"
                )
            break
        found, end = converge(stage, sections, wanted, progress), stage.end
        reached = start + found.growth
        for index in np.flatnonzero(wanted & np.isnan(reached)):
            reasons[index] = _UNRESOLVED
        here = reached <= end
        factors[here], twist[here] = reached[here], found.twist[here]
        if (buckled := here & np.isfinite(reached)).any():
            moments[buckled] = stage.greatest_moment(np.where(buckled, reached, 0.0))[buckled]
        wanted, start = reached > end, end
    return factors, moments, twist, reasons


def _notes(sections: Sections, factors: np.ndarray) -> Iterator[tuple[np.ndarray, str]]:
    structure, buckles = sections.structure, np.isfinite(factors)
    yield factors == 0, "The held loads alone buckle it out of plane."
    yield buckles & ~sections.twists, "Checked for flexure only, as it lacks I, J, Cw or G."
    tip, in_line = _loose_ends(structure)
    yield buckles & tip, "Its free end is taken as held out of plane. If it is not, the factor is too high."
    yield (
        buckles & in_line,
        "Its joint to the next in line is taken as held out of plane. If it is not, the factor is too high.",
    )


def _loose_ends(structure: Structure) -> tuple[np.ndarray, np.ndarray]:
    """Where fork supports are a doubtful guess: members with a free tip, and with a bare joint in line."""
    joints, ends = len(structure.xy), structure.ends
    meeting = np.bincount(ends.ravel(), minlength=joints) * ~structure.support.any(1)
    outward = np.zeros((joints, 2))
    np.add.at(outward, ends, np.stack([structure.along, -structure.along], 1))
    in_line = (meeting == 2) & (np.hypot(*outward.T) < 0.1)
    return (meeting == 1)[ends].any(1), in_line[ends].any(1)
