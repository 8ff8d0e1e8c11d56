"""Of the ties without force, which stay slack and which the mode tightens."""

from ....core.analyses.buckling.mode import Mode
from ....core.analyses.buckling.result import BucklingResult
from ....core.errors import listed


def staying_slack(result: BucklingResult, mode: Mode | None) -> tuple[str, ...]:
    return mode.slack if mode else result.slack


def describe_ties(result: BucklingResult, mode: Mode | None) -> str:
    tightened = mode.tightened if mode else ()
    groups = ("Slack, with no force", staying_slack(result, mode)), ("Tightened by the mode", tightened)
    return " ".join(f"{state}: {listed(names, 4)}." for state, names in groups if names)
