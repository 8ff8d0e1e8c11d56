"""The table of an out-of-plane result."""

from collections.abc import Collection

import numpy as np

from ...analyses.lateral.result import LateralResult
from ...model.edits.restraints import inner_restraints
from ...units.quantities import Quantity
from ..columns import Column
from ..fields import MEMBER, Field, columns, take_rows
from ..wording import format_factor


def _outcomes(result: LateralResult) -> list[str]:
    outcomes = [
        (kind or ("under held loads" if factor == 0 else "does not buckle")).capitalize()
        for kind, factor in zip(result.kinds, result.factors.tolist(), strict=True)
    ]
    rows = result.frame.member_index
    for row in (rows[name] for name in result.upper_bounds):
        outcomes[row] = f"Unsafe unless braced ({outcomes[row].lower()})"
    for name in result.not_checked:
        outcomes[rows[name]] = "Not checked"
    return outcomes


_FACTOR = Field[LateralResult](
    "Factor",
    lambda result: result.factors,
    tip="The load factor at which the member buckles out of the frame's plane",
    key="factor",
    show=format_factor,
)
_MOMENT = Field[LateralResult](
    "Mcr",
    lambda result: result.critical_moments,
    Quantity.MOMENT,
    "The greatest moment at that factor",
    "critical_moment",
)
_KIND = Field[LateralResult]("Buckling", lambda result: result.kinds, key="kind", tabulated=_outcomes)
_NOT_CHECKED = Field[LateralResult](
    "Not checked",
    lambda result: list(map(result.not_checked.get, result.frame.member_index)),
    key="not_checked",
)
MEMBER_FIELDS = (_FACTOR, _MOMENT, _KIND, _NOT_CHECKED)


def lowest_first(result: LateralResult) -> np.ndarray:
    """The members' positions in the order of `member_table`. Those that are not checked come last."""
    return np.argsort(result.factors, kind="stable")


def member_table(result: LateralResult, early: Collection[int] = ()) -> list[Column]:
    """The members at the positions `early` buckle before the frame does in its plane."""
    frame = result.frame
    notes = [result.not_checked.get(name) or result.notes.get(name, "") for name in frame.member_index]
    for row in early:
        notes[row] = f"Before the in-plane factor. {notes[row]}".strip()
    restraints = np.array(
        [len(inner_restraints(member.lateral_restraints)) for member in frame.members], float
    )
    table = [
        MEMBER.column(frame, frame.units),
        *columns((_FACTOR, _KIND, _MOMENT), result, frame.units),
        Column("Restraints", restraints, "Lateral restraints between its ends", "{:.0f}".format),
        Column("Note", notes),
    ]
    return take_rows(table, lowest_first(result))
