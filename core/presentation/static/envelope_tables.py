"""The tables of an envelope, which must hold at least one result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...analyses.static.envelope import FORCES, Envelope, Range
from ..columns import Column
from ..fields import JOINT, LENGTH, MEMBER, Field, load_heading, take_rows
from . import tables
from .number_format import NumberFormat

_FORCES = {
    "axial": Field[Any]("N", np.asarray, tables.AXIAL.quantity, "Axial force. Tension is positive."),
    "shear": Field[Any]("V", np.asarray, tables.SHEAR.quantity, "Shear force, dM/dx."),
    "moment": Field[Any]("M", np.asarray, tables.MOMENT.quantity, f"Bending moment. {tables.MOMENT_SIGN}"),
}


def _range_columns(
    envelope: Envelope, field: Field[Any], found: Range, axis: Any = ..., *, places: bool = False
) -> Iterator[Column]:
    """The least and the greatest value, each with its combination. What is always zero has none."""
    frame, numbers = envelope.frame, NumberFormat(envelope)
    acts = abs(numbers.clean(found.peak.value[:, axis], field.quantity)) > 0
    for word, bound in (("min", found.lowest), ("max", found.highest)):
        titled = replace(field, heading=f"{field.heading.removeprefix('Reaction ')} {word}")
        yield titled.column_of(bound.value[:, axis], frame.units, numbers.round_off)
        if places:
            distance = np.where(acts, bound.at.round(7) * LENGTH.values(frame), np.nan)
            yield tables.DISTANCE.column_of(distance, frame.units)
        yield Column(load_heading(frame), np.where(acts, bound.load[:, axis], "").tolist())


def force_range_table(envelope: Envelope, *forces: str, places: bool = False) -> list[Column]:
    """A row for each member, with these of the FORCES, or all. `places` adds where each extreme lies."""
    table = [MEMBER.column(envelope.frame, envelope.frame.units)]
    for name in forces or FORCES:
        table += _range_columns(envelope, _FORCES[name], envelope.ranges[name], places=places)
    return table


def reaction_range_table(envelope: Envelope, *axes: int) -> list[Column]:
    """A row for each support, with these of Fx, Fy and Mz, counted from 0, or all."""
    table = [JOINT.column(envelope.frame, envelope.frame.units)]
    for axis in axes or range(3):
        table += _range_columns(envelope, tables.REACTIONS[axis], envelope.ranges["reactions"], axis)
    return take_rows(table, tables.supported_joints(envelope.frame))


def member_range_table(envelope: Envelope, first: str) -> list[Column]:
    """The ranges of the forces, led by `first` if it is one, then the greatest stress and deflection."""
    frame, numbers = envelope.frame, NumberFormat(envelope)
    table = force_range_table(envelope, *sorted(("moment", "axial", "shear"), key=lambda name: name != first))
    for field, name in ((tables.STRESS, "stress"), (tables.DEFLECTION, "deflection")):
        peak = envelope.ranges[name].peak
        table.append(column := field.column_of(peak.value, frame.units, numbers.round_off))
        if field is tables.STRESS:
            table.append(tables.UTILISATION.column_of(envelope.utilisation, frame.units))
        table.append(
            Column(load_heading(frame), np.where(abs(np.array(column.values)) > 0, peak.load, "").tolist())
        )
    return table


def joint_range_table(envelope: Envelope) -> list[Column]:
    """The ranges of the reactions and then of the displacements, with the supported joints first.

    A component that is always zero is left out.
    """
    frame = envelope.frame

    def ranges(name: str, fields: Sequence[Field[Any]]) -> list[Column]:
        found = envelope.ranges[name]
        groups = (list(_range_columns(envelope, field, found, axis)) for axis, field in enumerate(fields))
        return [column for group in groups if any(group[1].values) for column in group]

    reactions = tables.blank_where_free(ranges("reactions", tables.REACTIONS), frame)
    table = [JOINT.column(frame, frame.units), *reactions, *ranges("nodes", tables.DISPLACEMENTS)]
    rows = dict.fromkeys([*tables.supported_joints(frame).tolist(), *range(len(frame.nodes))])
    return take_rows(table, np.array(list(rows)))
