"""Sentences about an out-of-plane result."""

from ...analyses.lateral.result import ASSUMPTIONS, LateralResult, unheld_warning


def describe_assumptions(result: LateralResult | None) -> str:
    """What the factors rely on, and how many members have none."""
    unheld = f"{unheld_warning(result.unheld_joints)} " if result and result.unheld_joints else ""
    if result and result.not_checked:
        return f"{unheld}{len(result.not_checked):,} of {len(result.factors):,} not checked. {ASSUMPTIONS}"
    return unheld + ASSUMPTIONS
