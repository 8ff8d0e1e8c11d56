"""Sentences about a buckling result."""

from collections.abc import Sequence
from math import isfinite

from ...analyses.buckling.result import BucklingResult, Mode
from ...analyses.buckling.survey import LoadFactor
from ...errors import listed
from ...units.quantities import format_number
from ..wording import Statement, format_factor


def describe_result(result: BucklingResult) -> Statement:
    if not result.modes:
        return Statement("Does not buckle under these loads")
    factor = result.modes[0].factor
    shown = format_factor(factor)
    if factor < 1:
        return Statement(shown, "Below 1: the frame buckles before it carries these loads.", "error")
    return Statement(shown, "At this factor the frame buckles elastically in its plane.", "accent")


def describe_count(result: BucklingResult) -> str:
    """The Wittrick-Williams count of an exact result."""
    count, listed = result.count, len(result.modes)
    if count is None or not listed:
        return ""
    factors = "1 critical factor" if count.modes == 1 else f"{count.modes} critical factors"
    where = f"up to {format_number(count.below)}" if isfinite(count.below) else "in all"
    if count.modes == listed:
        return f"None is missed: the exact count finds {factors} {where}."
    return f"The exact count finds {factors} {where}; the list has the lowest {listed}."


def describe_change(before: float, now: float) -> str:
    ratio = now / before
    if abs(ratio - 1) < 1e-7:
        return "Unchanged by the last edit"
    amount = f"× {format_number(ratio, 3)}" if ratio >= 10 else f"{format_number(abs(ratio - 1) * 100, 3)} %"
    return f"{'▲' if ratio > 1 else '▼'} {amount} from {format_factor(before)}"


def describe_other_loads(factors: Sequence[LoadFactor], load: str | None) -> str:
    """What someone who looks only at `load` would miss."""
    governing = [item for item in factors if item.governs]
    lines = []
    if governing and governing[0].factor is not None and all(item.load != load for item in governing):
        lines.append(f"'{governing[0].load}' governs, at {format_factor(governing[0].factor)}.")
    if refused := [item.load for item in factors if item.refusal and item.load != load]:
        more = f" and {len(refused) - 1} more" if refused[1:] else ""
        lines.append(f"No result for '{refused[0]}'{more}.")
    return " ".join(lines)


def staying_slack(result: BucklingResult, mode: Mode | None) -> tuple[str, ...]:
    return mode.slack if mode else result.slack


def describe_ties(result: BucklingResult, mode: Mode | None) -> str:
    """Of the ties without force, which stay slack and which the mode tightens."""
    tightened = mode.tightened if mode else ()
    groups = ("Slack, with no force", staying_slack(result, mode)), ("Tightened by the mode", tightened)
    return " ".join(f"{state}: {listed(names, 4)}." for state, names in groups if names)
