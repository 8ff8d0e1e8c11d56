"""Sentences about an out-of-plane result."""

from collections.abc import Sequence

from ...analyses.lateral.result import ASSUMPTIONS, LateralResult, unheld_warning
from ...errors import named
from ..wording import format_factor


def describe_caution(result: LateralResult, early: Sequence[int]) -> str:
    """What someone who looks only at the in-plane factor would miss. The `early` members come before it."""
    lines = []
    if early:
        name, factor = result.frame.members[early[0]].id, result.factors[early[0]]
        bound = " or less" if result.unheld_joints else ""
        when = f"at {format_factor(factor)}{bound}" if factor else "under the held loads alone"
        more = f" (and {len(early) - 1:,} more before the in-plane factor)" if early[1:] else ""
        lines.append(
            f"Member '{name}' buckles out of plane first, {when}{more}. Add restraints if it is held."
        )
    if joints := result.unheld_joints:
        lines.append(
            f"Nothing holds {named('joint', joints)} out of plane, so the true factor can be far lower. "
            "Mark braced joints with the Restraint tool (X)."
        )
    return " ".join(lines)


def describe_assumptions(result: LateralResult | None) -> str:
    """What the factors rely on, and how many members have none."""
    unheld = f"{unheld_warning(result.unheld_joints)} " if result and result.unheld_joints else ""
    if result and result.not_checked:
        return f"{unheld}{len(result.not_checked):,} of {len(result.factors):,} not checked. {ASSUMPTIONS}"
    return unheld + ASSUMPTIONS
