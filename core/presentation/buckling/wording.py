"""Sentences about a buckling result."""

from math import isfinite

from ...analyses.buckling.governing import SwayFactor
from ...analyses.buckling.mode import Mode
from ...analyses.buckling.result import BucklingResult
from ...errors import ModelError, listed
from ...units.quantities import format_number
from ..wording import format_factor, precise_factor


def describe_no_modes(result: BucklingResult) -> str:
    if result.conservative:
        return "The frame does not buckle in its plane under these loads."
    below = f" below {format_factor(result.searched_to)}" if result.searched_to else ""
    return (
        f"No buckling factor was found{below}. That does not mean that the frame is stable: it may flutter."
    )


def describe_count(result: BucklingResult) -> str:
    """The Wittrick-Williams count of an exact result."""
    count, listed = result.count, len(result.modes)
    if listed and not result.conservative:
        return "These are the real factors that were found. Under these following loads, no count holds."
    if count is None or not listed:
        return ""
    factors = "1 critical factor" if count.modes == 1 else f"{count.modes} critical factors"
    where = f"up to {format_number(count.below)}" if isfinite(count.below) else "in all"
    if count.modes == listed:
        return f"None is missed: the exact count finds {factors} {where}."
    return f"The exact count finds {factors} {where}; the list has the lowest {listed}."


def describe_mesh(result: BucklingResult) -> str:
    """The mesh of a finite-element result, and its error if that is known."""
    estimate = result.error_estimate
    error = "" if estimate is None else f"; estimated relative error {estimate:.1e}"
    return f"{result.elements} element{'s' * (result.elements != 1)} per member{error}"


def describe_sway(sway: SwayFactor | ModelError) -> str:
    if isinstance(sway, ModelError):
        return f"The lowest sway factor was not found: {sway}"
    if sway.factor is not None:
        return f"The lowest sway factor is {precise_factor(sway.factor)}."
    return f"There is no sway mode{'' if sway.above is None else f' below {format_factor(sway.above)}'}."


def describe_change(before: float, now: float) -> str:
    ratio = now / before
    if abs(ratio - 1) < 1e-7:
        return "Unchanged by the last edit"
    amount = f"× {format_number(ratio, 3)}" if ratio >= 10 else f"{format_number(abs(ratio - 1) * 100, 3)} %"
    return f"{'▲' if ratio > 1 else '▼'} {amount} from {format_factor(before)}"


def staying_slack(result: BucklingResult, mode: Mode | None) -> tuple[str, ...]:
    return mode.slack if mode else result.slack


def describe_ties(result: BucklingResult, mode: Mode | None) -> str:
    """Of the ties without force, which stay slack and which the mode tightens."""
    tightened = mode.tightened if mode else ()
    groups = ("Slack, with no force", staying_slack(result, mode)), ("Tightened by the mode", tightened)
    return " ".join(f"{state}: {listed(names, 4)}." for state, names in groups if names)
