"""The tables of static results."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...analyses.static.diagrams import Extremes
from ...analyses.static.result import StaticResult
from ...model.frame import Frame
from ...units.quantities import Quantity
from ..columns import Column
from ..fields import JOINT, LENGTH, MEMBER, Field, columns, take_rows
from .number_format import NumberFormat

_Field = Field[StaticResult]
MOMENT_SIGN = "Positive where it stretches the right-hand side, looking from the member's start to its end."


def _peak(
    heading: str, extremes: Callable[[StaticResult], Extremes], quantity: Quantity, tip: str, key: str = ""
) -> tuple[_Field, _Field]:
    """Each member's value of greatest size, which the JSON gives without its sign, and where it lies."""

    def signed(result: StaticResult) -> np.ndarray:
        return extremes(result).value

    def place(result: StaticResult) -> np.ndarray:
        return np.where(np.isnan(signed(result)), np.nan, extremes(result).at)

    value = _Field(heading, lambda result: abs(signed(result)), quantity, tip, key, tabulated=signed)
    return value, _Field("at x/L", place, key=f"{key}_at")


def _components(array: Callable[[StaticResult], np.ndarray], quantities: dict[str, Quantity]) -> list[_Field]:
    tip = "Positive to the right, upwards and counter-clockwise"
    return [
        _Field(heading, lambda result, axis=axis: array(result)[:, axis], quantity, tip)
        for axis, (heading, quantity) in enumerate(quantities.items())
    ]


def _utilisation(ratio: float) -> str:
    return f"{max(ratio, 1.001) if ratio > 1 else ratio:.3f}"  # just past 1 must not read as 1


AXIAL, AXIAL_AT = _peak(
    "N",
    lambda result: result.axial.peak,
    Quantity.FORCE,
    "The axial force of greatest size. Tension is positive.",
)
SHEAR, SHEAR_AT = _peak(
    "V", lambda result: result.shear.peak, Quantity.FORCE, "The shear force of greatest size, dM/dx."
)
MOMENT, MOMENT_AT = _peak(
    "M",
    lambda result: result.moment.peak,
    Quantity.MOMENT,
    f"The bending moment of greatest size. {MOMENT_SIGN}",
    "max_moment",
)
DEFLECTION, DEFLECTION_AT = _peak(
    "Deflection",
    lambda result: result.deflection.peak,
    Quantity.DISPLACEMENT,
    "The greatest deflection from the chord.",
    "max_deflection",
)
STRESS, STRESS_AT = _peak(
    "Stress",
    lambda result: result.stress.highest,
    Quantity.STRESS,
    "The greatest |N|/A + |M|/W. A beam needs a section with W.",
    "max_stress",
)
MEMBER_FIELDS = (MOMENT, MOMENT_AT, DEFLECTION, DEFLECTION_AT, STRESS, STRESS_AT)  # of the JSON
AMPLIFICATION = Field[np.ndarray](
    "Amplification",
    np.asarray,
    tip="The greatest moment over that of first order",
    key="amplification",
    show="{:.3f}".format,
)
_ESTIMATE = _Field(
    "Estimate",
    lambda result: np.full(len(result.frame.members), result.estimated_amplification, float),
    tip="The amplification 1/(1 − α/αcr), where α is the load factor",
    show="{:.3f}".format,
)
UTILISATION = _Field(
    "Stress/fy",
    lambda result: result.utilisation,
    tip="A dash: not checked, lacking W or fy",
    show=_utilisation,
)
DISTANCE = replace(LENGTH, heading="at", tip="From the member's start")
DISPLACEMENTS = _components(
    lambda result: result.nodes,
    {"ux": Quantity.DISPLACEMENT, "uy": Quantity.DISPLACEMENT, "rz": Quantity.ROTATION},
)
REACTIONS = _components(
    lambda result: result.reactions,
    {"Reaction Fx": Quantity.FORCE, "Reaction Fy": Quantity.FORCE, "Reaction Mz": Quantity.MOMENT},
)


def supported_joints(frame: Frame) -> np.ndarray:
    """Their positions, in the order of the supports."""
    return np.array([frame.node_index[support.node] for support in frame.supports], int)


def table_of(result: StaticResult, names: Field[Frame], *fields: _Field) -> list[Column]:
    """A row for each member or joint, as `names` says."""
    frame, round_off = result.frame, NumberFormat(result).round_off
    return [names.column(frame, frame.units), *columns(fields, result, frame.units, round_off)]


def displacement_table(result: StaticResult) -> list[Column]:
    return table_of(result, JOINT, *DISPLACEMENTS)


def reaction_table(result: StaticResult) -> list[Column]:
    return take_rows(table_of(result, JOINT, *REACTIONS), supported_joints(result.frame))


def blank_where_free(table: list[Column], frame: Frame) -> list[Column]:
    """Columns of reactions, with nothing at the joints that have no support."""
    held = np.isin(np.arange(len(frame.nodes)), supported_joints(frame))
    return [
        replace(column, values=np.where(held, column.values, np.nan))
        if isinstance(column.values, np.ndarray)
        else column
        for column in table
    ]


def joint_table(result: StaticResult) -> list[Column]:
    """The displacements and reactions of every joint."""
    reactions = table_of(result, JOINT, *REACTIONS)[1:]
    return [*displacement_table(result), *blank_where_free(reactions, result.frame)]


def located_peak_table(result: StaticResult, first_order: StaticResult | None) -> list[Column]:
    """Each member's greatest values, each with its distance from the member's start."""
    frame, units, numbers = result.frame, result.frame.units, NumberFormat(result)
    table = [MEMBER.column(frame, units)]
    peaks = (MOMENT, MOMENT_AT), (STRESS, STRESS_AT), (AXIAL, AXIAL_AT), (SHEAR, SHEAR_AT)
    for field, place in (*peaks, (DEFLECTION, DEFLECTION_AT)):
        greatest = numbers.clean(field.cells(result), field.quantity)
        distance = np.where(abs(greatest) > 0, place.cells(result).round(7) * LENGTH.values(frame), np.nan)
        table += [field.column_of(greatest, units), DISTANCE.column_of(distance, units)]
        if field is MOMENT and first_order:
            ratios = result.amplification(first_order)
            table += [AMPLIFICATION.column(ratios, units), _ESTIMATE.column(result, units)]
    return [*table, UTILISATION.column(result, units)]


def peak_table(result: StaticResult, first_order: StaticResult) -> list[Column]:
    """Each member's greatest values, with both extremes of its axial force."""
    least = _Field("N min", lambda result: result.axial.lowest.value, Quantity.FORCE)
    most = _Field("N max", lambda result: result.axial.highest.value, Quantity.FORCE)
    table = table_of(result, MEMBER, least, most, SHEAR, MOMENT, DEFLECTION, STRESS, UTILISATION)
    return [*table, AMPLIFICATION.column(result.amplification(first_order), result.frame.units)]


def end_force_table(result: StaticResult) -> list[Column]:
    frame, round_off = result.frame, NumberFormat(result).round_off
    rows = np.arange(len(frame.members))
    return [MEMBER.column(frame, frame.units)] + [
        replace(field, heading=f"{field.heading} {end}").column_of(
            diagram.at(rows, np.array(at)), frame.units, round_off
        )
        for end, at in (("start", 0.0), ("end", 1.0))
        for field, diagram in ((AXIAL, result.axial), (SHEAR, result.shear), (MOMENT, result.moment))
    ]
