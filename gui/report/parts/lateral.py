"""The report's part on buckling out of the plane, for one combination."""

from collections.abc import Iterator

import numpy as np

from ....core.analyses.lateral.result import ASSUMPTIONS
from ....core.analyses.summary.results import CombinationResults
from ....core.errors import ModelError, listed
from ....core.model.combinations import describe_scaling, find_combination
from ....core.presentation.fields import take_rows
from ....core.presentation.lateral.tables import member_table
from ..layout.blocks import Block, Legend, Paragraph, Table
from .remarks import refusal, slack_ties


def out_of_plane(results: CombinationResults) -> Iterator[Block]:
    if isinstance(result := results.lateral(), ModelError):
        yield refusal(result)
        return
    yield Legend(f"{ASSUMPTIONS} Mcr is the greatest moment at the factor.")
    in_plane = results.critical_factor()
    *table, _restraints, notes = member_table(result, result.before(in_plane).tolist() if in_plane else ())
    checked = np.flatnonzero([name not in result.not_checked for name in table[0].values])
    yield Table.of(take_rows([*table, notes], checked)).without_empty_columns()
    if joints := result.unheld_joints:
        yield Paragraph(
            f"Joints taken as held, which need bracing out of plane: {listed(joints, len(joints))}."
        )
    reasons: dict[str, list[str]] = {}
    for name, reason in result.not_checked.items():
        reasons.setdefault(reason, []).append(name)
    for reason, names in reasons.items():
        yield Paragraph(f"Not checked: {listed(names, len(names))}. {reason}")
    yield Paragraph(describe_scaling(find_combination(result.frame, result.load)))
    yield from slack_ties(result.slack)
