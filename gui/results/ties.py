"""Of the ties without force, which stay slack and which the mode tightens."""

import numpy as np

from ...core.errors import listed
from ...core.model.segments import crossing_points
from ...core.solve.results import BucklingResult

_MOST_COMPARED = 100
_UNBRACED = " Crossed ties that are both slack brace nothing here: a sideways load would tighten one."


def staying_slack(result: BucklingResult) -> tuple[str, ...]:
    taut = set(result.tightened)
    return tuple(name for name in result.slack if name not in taut)


def describe_ties(result: BucklingResult) -> str:
    groups = ("Slack, with no force", staying_slack(result)), ("Tightened by the mode", result.tightened)
    text = " ".join(f"{state}: {listed(names, 4)}." for state, names in groups if names)
    return text + _UNBRACED * _has_slack_cross(result)


def _has_slack_cross(result: BucklingResult) -> bool:
    frame, names = result.frame, staying_slack(result)[:_MOST_COMPARED]
    if len(names) < 2:
        return False
    chords = frame.coordinates[frame.connectivity[[frame.member_index[name] for name in names]]]
    one, other = np.triu_indices(len(chords), 1)
    return bool(crossing_points(chords[one], chords[other], 1e-6 * np.ptp(chords, axis=1).max())[0].any())
