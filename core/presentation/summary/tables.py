"""The table of combinations against analyses."""

from collections.abc import Sequence
from math import isfinite

from ...analyses.static.first_yield import FirstYield
from ...analyses.summary.results import BUCKLING, OUT_OF_PLANE, SECOND_ORDER
from ...analyses.summary.summary import Summary
from ...errors import ModelError, listed
from ...model.frame import Frame
from ...units.quantities import Quantity, format_quantity
from ..columns import Column
from ..fields import load_heading
from ..wording import format_factor


def summary_table(frame: Frame, summaries: Sequence[Summary]) -> list[Column]:
    """With columns for those analyses that have run."""

    def displacement(found: Summary) -> str:
        size = found.displacement
        return "refused" if size is None else format_quantity(size, Quantity.DISPLACEMENT, frame.units)

    return [Column(load_heading(frame), [found.load for found in summaries])] + [
        Column(heading, [cell(found) for found in summaries])
        for analysis, heading, cell in (
            (BUCKLING, "In-plane factor", _in_plane),
            (OUT_OF_PLANE, "Out-of-plane factor", _out_of_plane),
            (SECOND_ORDER, "First-yield factor", _yielding),
            (SECOND_ORDER, "Displacement", displacement),
        )
        if any(analysis in found.analyses for found in summaries)
    ]


def _in_plane(found: Summary) -> str:
    if found.refused:
        return "refused"
    if found.factor is None:
        return "does not buckle"
    return f"{format_factor(found.factor)} ({found.kind})"


def _out_of_plane(found: Summary) -> str:
    if (result := found.lateral) is None or isinstance(result, ModelError):
        return "refused"
    count = len(result.not_checked)
    if count == len(result.factors):
        return "not checked"
    text = "does not buckle"
    if len(result.ranking):
        row = int(result.ranking[0])
        text = f"{format_factor(result.factors[row])} in '{result.frame.members[row].id}'"
    if result.unheld_joints:
        text += f", only if braced at {listed(result.unheld_joints, 3)}"
    return text + f"; {count} not checked" * bool(count)


def _yielding(found: Summary) -> str:
    if not isinstance(first := found.first_yield, FirstYield):
        return "refused"
    if first.member:
        text = f"{format_factor(first.factor)} in '{first.member}'"
    elif isfinite(first.factor):
        text = "buckles first" if first.bar is None else f"bar '{first.bar}' buckles first"
    else:
        return "not checked" if first.unchecked else "none found"
    return text + f"; {len(first.unchecked)} not checked" * bool(first.unchecked)
