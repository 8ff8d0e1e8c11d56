"""What `sidesway path` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...analyses.path.point import PathPoint
from ...analyses.path.result import PathResult
from ...errors import listed
from ...units.quantities import format_number, format_quantity
from ..columns import Column
from ..fields import by_key, plain, records
from ..output import LoadOutput, Shown, table_caption, text_table
from ..wording import precise_factor
from .tables import BRANCH, DISPLACEMENT, FACTOR, KIND, UNSTABLE_MODES, monitored_quantity, point_table

_MOST_ROWS = 20


class PathOutput(LoadOutput[PathResult]):
    def own_keys(self) -> dict[str, Any]:
        result = self.result
        return {
            "watch": str(result.watch),
            "until": float(result.until),
            "complete": result.complete,
            "linearised_factor": plain(result.linearised_factor),
            "points": records(by_key((FACTOR, DISPLACEMENT, UNSTABLE_MODES), result.points)),
            "critical": records(by_key((KIND, FACTOR, DISPLACEMENT, BRANCH), result.critical)),
            "slack_take_up": [
                {"factor": each.factor, "displacement": each.displacement, "ties": list(each.ties)}
                for each in result.take_up
            ],
        }

    def slack_remark(self) -> str:
        return f"Slack ties at the last point: {listed(self.result.slack)}." if self.result.slack else ""

    def shown(self) -> Shown:
        result = self.result
        stated, first = {(self.load, "in_plane"): result.linearised_factor}, next(iter(result.critical), None)
        if first:
            kind = "snap_through" if first.kind == "limit" else "nonlinear_buckling"
            stated[self.load, kind] = first.factor
        return Shown(result.linearised_factor or (first and first.factor), stated)

    def cautions(self) -> list[str]:
        return list(filter(None, [self.result.early_failure]))

    def headline(self) -> Iterator[str]:
        result, linearised = self.result, self.result.linearised_factor
        end = format_quantity(result.until, monitored_quantity(result), result.frame.units, 6)
        reached = "reaches" if result.complete else "stops short of"
        yield f"The monitored displacement {result.watch} {reached} its end value of {end}."
        yield f"Linearised critical load factor αcr: {precise_factor(linearised) if linearised else 'none'}"

    def own_lines(self) -> Iterator[str]:
        result, points = self.result, self.result.points
        if result.take_up:
            yield from (*map(str, result.take_up), "")
        if critical := result.critical:
            factor, displacement, _, kind = self._table(critical)
            yield from text_table([kind, factor, displacement, BRANCH.column(critical, result.frame.units)])
        else:
            yield "There is no critical point on this part of the path."
        spread = {round(row * (len(points) - 1) / (_MOST_ROWS - 1)) for row in range(_MOST_ROWS)}
        shown = [point for index, point in enumerate(points) if index in spread or point.kind]
        yield from ("", table_caption("Points", len(shown), len(points), "main ones"))
        yield from text_table(self._table(shown))

    def _table(self, points: Sequence[PathPoint]) -> list[Column]:
        return [
            replace(column, show=partial(format_number, digits=6))
            for column in point_table(self.result, points)
        ]
