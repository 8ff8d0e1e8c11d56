"""What `sidesway summary` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from ...analyses.summary.failures import KINDS, Outcome
from ...analyses.summary.result import SummaryResult
from ...errors import listed
from ...model.combinations import describe_scaling, design_loads, find_combination
from ..check.verdict import Checked, check_warnings, describe_checked, verdict_record
from ..fields import plain
from ..output import Output, text_table
from ..wording import format_factor
from .ladder import (
    describe_open_kinds,
    describe_verdict,
    factor_table,
    failure_record,
    ladder_table,
    open_kinds,
)
from .wording import describe_out_of_plane_model, out_of_plane_model, proviso_warnings


@dataclass(frozen=True, eq=False)
class SummaryOutput(Output[SummaryResult]):
    only: str | None = None  # the one load that was asked for
    slack_ties: Sequence[str] = ()  # under the load that governs
    design: Checked | None = None  # if the model names a code

    @property
    def load(self) -> str | None:
        return self.only

    @property
    def slack(self) -> Sequence[str]:
        return self.slack_ties

    def cautions(self) -> list[str]:
        others = [name for name in design_loads(self.result.frame) if name not in self.result.outcomes]
        if not others:
            return []
        were = "were" if others[1:] else "was"
        return [f"Only '{self.only}' was analysed. {listed(others)} {were} not looked at, and may govern."]

    def warnings(self, checked: Sequence[str]) -> list[str]:
        said = [*super().warnings(checked), *proviso_warnings(self.result)]
        return [*said, *(text for text in check_warnings(self.design) if text not in said)]

    def own_keys(self) -> dict[str, Any]:
        result = self.result
        return {
            "loads": {
                load: {kind: plain(factor) for kind, factor in factors.items()}
                for load, factors in result.loads.items()
            },
            "lowest": result.lowest and failure_record(result.lowest),
            "ladder": [failure_record(failure) for failure in result.ladder],
            "open": open_kinds(result),
            "out_of_plane_model": out_of_plane_model(result.frame),
            "design": self.design and verdict_record(result.frame, self.design),
            "details": {
                load: {kind: _details(found[kind]) for kind in KINDS}
                for load, found in result.outcomes.items()
            },
        }

    def heading(self) -> Iterator[str]:
        yield from ()

    def headline(self) -> Iterator[str]:
        verdict = describe_verdict(self.result)
        yield f"{verdict.headline} {verdict.detail}".strip()
        if (lowest := self.result.lowest) and lowest.outcome.note not in verdict.detail:
            yield lowest.outcome.note
        if kinds := open_kinds(self.result):
            yield f"{describe_open_kinds(kinds)}: see the warnings below."

    def own_lines(self) -> Iterator[str]:
        result = self.result
        if self.design:
            verdict = describe_checked(self.design)
            yield from (verdict.headline, f"{verdict.detail} See 'sidesway check'.", "")
        if result.ladder:
            yield from (*text_table(ladder_table(result)), "")
            if len(result.outcomes) > 1:  # or else the table would repeat the ladder
                yield from (*text_table(factor_table(result)), "")
        yield from (*wrap(describe_out_of_plane_model(result.frame), 100), "")
        for load in result.outcomes:
            if (combination := find_combination(result.frame, load)).held:
                yield from (f"Under '{load}': {describe_scaling(combination)}", "")
        if reasons := list(self._reasons()):
            yield from ("Where there is no factor:", *reasons)

    def _reasons(self) -> Iterator[str]:
        outcomes, width = self.result.outcomes, max(len(kind.title) for kind in KINDS.values())
        for key in self.result.kinds:
            missing = {load: found[key] for load, found in outcomes.items() if found[key].factor is None}
            reached = min((each.above for each in missing.values() if each.above is not None), default=0.0)
            loads: dict[str, list[str]] = {}
            for load, outcome in missing.items():
                note = outcome.note
                if outcome.above is not None and len(missing) > 1:  # one line for all, not one for each
                    note = f"There is none below a factor of {format_factor(reached)}."
                loads.setdefault(note, []).append(load)
            for note, names in loads.items():
                under = f"Under {listed(names, 3)}: " * (len(names) < len(outcomes))
                yield f"  {KINDS[key].title:<{width}}  {under}{note}"


def _details(outcome: Outcome) -> dict[str, Any]:
    return {
        "members": list(outcome.members),
        "nodes": list(outcome.nodes),
        "note": outcome.note,
        "none_below": plain(outcome.above),
        "caveat": outcome.caveat and outcome.caveat.message,
        "unheld_joints": list(outcome.unheld_joints),
        "provisos": [each.title for each in outcome.provisos],
    }
