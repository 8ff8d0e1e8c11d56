"""What `sidesway buckle` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...analyses.buckling.following import MAY_FLUTTER
from ...analyses.buckling.governing import LoadFactor, SwayFactor
from ...analyses.buckling.result import BucklingResult
from ...errors import listed
from ..fields import by_key, member_records, plain, records, take_rows
from ..output import LoadOutput, Shown, table_caption, text_table
from ..wording import describe_refusal, describe_slack, precise_factor
from . import tables
from .wording import describe_count, describe_mesh, describe_no_modes

_MOST_MEMBERS = 20


@dataclass(frozen=True, eq=False)
class BucklingOutput(LoadOutput[BucklingResult]):
    sway: SwayFactor | None = None
    survey: Sequence[LoadFactor] | None = None  # of every combination
    sensitivities: Sequence[np.ndarray] = ()  # to each member's I, for each mode
    more_warnings: Sequence[str] = ()

    def cautions(self) -> list[str]:
        refusals = [describe_refusal(row.load, row.refusal) for row in self.survey or () if row.refusal]
        return [MAY_FLUTTER.message] * (not self.result.conservative) + refusals

    def warnings(self, checked: Sequence[str]) -> list[str]:
        return [*super().warnings(checked), *self.more_warnings]

    def own_keys(self) -> dict[str, Any]:
        result, frame, count, sway = self.result, self.result.frame, self.result.count, self.sway
        modes = records(by_key(tables.MODE_FIELDS, result.modes))
        for index, mode in enumerate(result.modes):
            members = by_key(tables.MEMBER_FIELDS, mode)
            if self.sensitivities:
                members[tables.SENSITIVITY.key] = self.sensitivities[index]
            modes[index]["nodes"] = dict(zip(frame.node_index, plain(mode.nodes), strict=True))
            modes[index]["members"] = member_records(frame, members)
        data = {
            "scaling": result.scaling,
            "method": result.method,
            "elements": plain(result.elements),
            "error_estimate": plain(result.error_estimate),
            "count": count and {"modes": int(count.modes), "below": plain(count.below)},
            "sway_factor": plain(sway and sway.factor),
            "no_sway_below": plain(sway and sway.above),
            "modes": modes,
        }
        if result.inelastic:
            data["inelastic"] = True
        if not result.conservative:
            data |= {"conservative": False, "searched_to": plain(result.searched_to)}
        if self.survey is not None:
            data["loads"] = records(by_key(tables.LOAD_FIELDS, self.survey))
        return data

    def slack_remark(self) -> str:
        return describe_slack([name for name in self.result.slack if name not in self.result.tightened])

    def shown(self) -> Shown:
        factor = self.result.modes[0].factor if self.result.modes else None
        refused, stated = (
            [row.load for row in self.survey or () if row.refusal],
            {} if self.result.inelastic else {(self.load, "in_plane"): factor},
        )
        return Shown(factor, stated, ["bar_buckling"], refused, "That is by the exact method.")

    def headline(self) -> Iterator[str]:
        result = self.result
        if self.survey:
            load, factor, outcome, _, *states = tables.combination_table(result.frame, self.survey)
            yield from (*text_table([load, replace(factor, show=precise_factor), *states, outcome]), "")
        if not result.modes:
            yield describe_no_modes(result)
            return
        name = "Inelastic critical factor" if result.inelastic else "Critical load factor αcr"
        yield f"{name}: {precise_factor(result.modes[0].factor)}"
        yield f"Lowest sway factor:       {self._sway()}"

    def own_lines(self) -> Iterator[str]:
        if not (result := self.result).modes:
            return
        yield from (*text_table(tables.printed_mode_table(result, 3)), "")
        method = f"Finite elements, {describe_mesh(result)}." if result.method == "fe" else "Exact method."
        if (count := result.count) and np.isfinite(count.below):
            method += f" Modes counted below a factor of {precise_factor(count.below)}: {count.modes}."
        elif not result.conservative:
            method += f" {describe_count(result)}"
        yield from (method, "", *self._members())

    def _sway(self) -> str:
        if (sway := self.sway) is None:
            return "not known: see the warning"
        if sway.factor is not None:
            return precise_factor(sway.factor)
        return "none" if sway.above is None else f"none below {precise_factor(sway.above)}"

    def _members(self) -> Iterator[str]:
        frame, mode = self.result.frame, self.result.modes[0]
        table, weight = (
            tables.member_table(frame, mode)[:-1],
            mode.energy_share,
        )  # sentences replace the notes
        if self.sensitivities:
            table.append(tables.SENSITIVITY.column(self.sensitivities[0], frame.units))
            weight = np.fmax(weight, abs(self.sensitivities[0]))
        rows = np.arange(len(frame.members))
        if len(rows) > _MOST_MEMBERS:
            # Pinned struts and rigid bars can drive a mode and store none of its energy.
            drivers = [frame.member_index[name] for name in mode.drivers[: _MOST_MEMBERS // 2]]
            ranked = dict.fromkeys([*drivers, *np.argsort(-weight, kind="stable").tolist()])
            rows = np.array(list(ranked)[:_MOST_MEMBERS])
        yield table_caption("Mode 1", len(rows), len(frame.members), "main members")
        yield from text_table(take_rows(table, rows))
        if self.sensitivities:
            yield "Sensitivity: the per cent that the factor gains for 1% more I in that member."
        if (tables.doubtful_k(mode) & ~mode.leaning)[rows].any():
            yield "In brackets: not meaningful, as the member's compression hardly drives this mode."
        if leaning := [frame.members[index].id for index in rows[mode.leaning[rows]]]:
            yield (
                f"K is not meaningful for {listed(leaning)}: a leaning column stays straight in this mode. "
                "Check it between its ends, with K = 1."
            )
