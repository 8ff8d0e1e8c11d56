"""What `sidesway lateral` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from textwrap import wrap
from typing import Any

import numpy as np

from ...analyses.lateral.result import ASSUMPTIONS, LateralResult
from ...errors import named
from ...units.quantities import format_number
from ..columns import Column
from ..fields import by_key, member_records, take_rows
from ..output import Output, table_caption, text_table
from ..wording import precise_factor
from .tables import MEMBER_FIELDS, lowest_first, member_table

_MOST_MEMBERS = 40


class LateralOutput(Output[LateralResult]):
    def warnings(self, checked: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(super().warnings(checked)))  # the analysis repeats some of the model check

    def own_keys(self) -> dict[str, Any]:
        members = member_records(self.result.frame, by_key(MEMBER_FIELDS, self.result))
        return {"unheld_joints": list(self.result.unheld_joints), "members": members}

    def own_lines(self) -> Iterator[str]:
        result, count = self.result, len(self.result.factors)
        name, factor, kind, moment, *_ = member_table(result)
        table = [
            name,
            replace(factor, show=precise_factor),
            kind,
            replace(moment, show=partial(format_number, digits=6)),
        ]
        if len(result.ranking):
            yield f"Lowest out-of-plane factor: {table[1].text(0)}, in member '{name.text(0)}'"
            if joints := result.unheld_joints:
                yield f"It holds only if {named('joint', joints, 'is', 'are')} braced out of plane."
            yield ""
        rows = np.arange(min(count, _MOST_MEMBERS))
        table = take_rows(table, rows)
        if result.unheld_joints:
            ends = (result.unheld_ends(row) for row in lowest_first(result)[rows].tolist())
            table.append(Column("Needs bracing at", [", ".join(names) for names in ends]))
        yield table_caption("Members", len(rows), count, "lowest")
        yield from (*text_table(table), "", *wrap(ASSUMPTIONS, 100))
