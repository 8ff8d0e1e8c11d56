"""The lowest sway factor, which is searched for when no listed mode sways."""

from functools import partial

from ....core.analyses.buckling.governing import SwayFactor, lowest_sway_factor
from ....core.analyses.buckling.result import BucklingResult
from ....core.presentation.wording import format_factor
from ..framework.buckling import BucklingController
from ..framework.controller import Job
from ..framework.follow_up import FollowUp


class SwaySearch(FollowUp[SwayFactor]):
    leader: BucklingController
    title = "Sway factor"

    def request(self) -> BucklingResult | None:
        return self.leader.result if self.leader.current else None

    def job(self) -> Job[SwayFactor] | None:
        result = self.request()
        if result and result.modes and all(mode.kind != "sway" for mode in result.modes):
            return partial(lowest_sway_factor, result)
        return None

    def describe(self) -> str:
        result, found = self.leader.result, self.value
        if not (result and result.modes):
            return ""
        if swaying := next((mode for mode in result.modes if mode.kind == "sway"), None):
            return f"Lowest sway factor: {format_factor(swaying.factor)}"
        if self.cancelled or self.error:
            return "Lowest sway factor: not known"
        if self.outdated or not found:
            return f"Lowest sway factor: {'searching…' if self.busy else '…'}"
        if found.factor is not None:
            return f"Lowest sway factor: {format_factor(found.factor)}"
        return "No sway mode" if found.above is None else f"No sway mode below {format_factor(found.above)}"
