"""The tables of a buckling result: its modes, the members in a mode, and the combinations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...analyses.buckling.governing import LoadFactor
from ...analyses.buckling.mode import Mode
from ...analyses.buckling.result import BucklingResult
from ...model.combinations import describe_scaling, find_combination
from ...model.frame import Frame
from ...units.quantities import Quantity
from ..columns import Column
from ..combinations import limit_state_columns
from ..fields import LENGTH, MEMBER, Field, columns, load_heading
from ..wording import format_difference, format_factor, precise_factor

_FACTOR = Field[Sequence[Mode | LoadFactor]](
    "Factor",
    lambda items: np.array([item.factor for item in items], float),
    tip="The elastic critical load factor αcr",
    key="factor",
    show=format_factor,
)
MODE_FIELDS: tuple[Field[Sequence[Mode]], ...] = (
    _FACTOR,
    Field(
        "Kind",
        lambda modes: [mode.kind for mode in modes],
        tip="Sway: the joints move. Local: members bow between joints that move less than a quarter as far.",
        key="kind",
    ),
    Field(
        "Driven by",
        lambda modes: [list(mode.drivers) for mode in modes],
        tip="The members whose compression does most of the work, the greatest first",
        key="drivers",
        tabulated=lambda modes: [", ".join(mode.drivers) for mode in modes],
    ),
)


def doubtful_k(mode: Mode) -> np.ndarray:
    return np.isfinite(mode.K) & ~mode.K_meaningful


_K_MEANINGFUL = Field[Mode]("K is meaningful", lambda mode: mode.K_meaningful, key="K_meaningful")
MEMBER_FIELDS: tuple[Field[Mode], ...] = (
    Field(
        "Axial force",
        lambda mode: mode.axial,
        Quantity.FORCE,
        "The most compressive, at this factor (Ncr). Tension is positive.",
        "axial",
    ),
    Field(
        "Effective length",
        lambda mode: mode.effective_length,
        Quantity.LENGTH,
        "Lcr = π√(EI/|Ncr|)",
        "effective_length",
        doubtful=doubtful_k,
    ),
    Field(
        "K",
        lambda mode: mode.K,
        tip="Effective length over length. In brackets where the member's compression hardly drives the "
        "mode, or where it leans without bending. Check a leaning column between its ends, with K = 1.",
        key="K",
        show="{:.3f}".format,
        doubtful=doubtful_k,
    ),
    _K_MEANINGFUL,
    Field(
        "Energy (%)",
        lambda mode: mode.energy_share,
        tip="Share of the mode's strain energy",
        key="energy_share",
        show="{:z.1f}".format,
        tabulated=lambda mode: 100 * mode.energy_share,
    ),
)
SENSITIVITY = Field[np.ndarray]("Sensitivity", np.asarray, key="sensitivity", show="{:z.4f}".format)
LOAD_FIELDS: tuple[Field[Sequence[LoadFactor]], ...] = (
    Field("Load", lambda items: [item.load for item in items], key="load"),
    _FACTOR,
    Field("Refusal", lambda items: [item.refusal for item in items], key="refusal"),
    Field("Governs", lambda items: [bool(item.governs) for item in items], key="governs"),
)


def mode_table(result: BucklingResult) -> list[Column]:
    numbers = Column("Mode", np.arange(1.0, len(result.modes) + 1))
    return [numbers, *columns(MODE_FIELDS, result.modes, result.frame.units)]


def printed_mode_table(result: BucklingResult, most_drivers: int) -> list[Column]:
    """With more digits and fewer names than on the screen."""

    def shortened(names: Sequence[str]) -> str:
        more = len(names) - most_drivers
        return ", ".join(names[:most_drivers]) + f" and {more} more" * (more > 0)

    number, factor, kind, drivers = mode_table(result)
    names = [shortened(mode.drivers) for mode in result.modes]
    return [number, replace(factor, show=precise_factor), kind, replace(drivers, values=names)]


def cross_check_table(exact: BucklingResult, fe: BucklingResult | None) -> list[Column]:
    """The modes, with the finite-element factors beside the exact ones."""
    number, factor, *rest = printed_mode_table(exact, 4)
    meshed = np.full(len(exact.modes), np.nan)
    if fe:
        meshed[: len(fe.modes)] = fe.factors[: len(meshed)]
    difference = Column("Difference", meshed / exact.factors, show=lambda ratio: format_difference(ratio, 1))
    return [number, factor, Column("FE factor", meshed, show=precise_factor), difference, *rest]


def member_table(frame: Frame, mode: Mode) -> list[Column]:
    remarks = ["Leaning column: K not meaningful", "K not meaningful"]
    notes = np.select([mode.leaning, doubtful_k(mode)], remarks, "").tolist()
    roles = ("Compression drives the mode", mode.drivers), ("Tightens in the mode", mode.tightened)
    for note, names in (*roles, ("Slack", mode.slack)):
        for index in (frame.member_index[name] for name in names):
            notes[index] = notes[index] or note
    fields = (field for field in MEMBER_FIELDS if field is not _K_MEANINGFUL)  # brackets show that
    round_off = {Quantity.FORCE: 1e-10 * abs(mode.axial).max()}
    return [
        *columns((MEMBER, LENGTH), frame, frame.units),
        *columns(fields, mode, frame.units, round_off),
        Column("Note", notes),
    ]


def combination_table(frame: Frame, factors: Sequence[LoadFactor]) -> list[Column]:
    def outcome(item: LoadFactor) -> str:
        if item.may_flutter:
            return "◀ Governs; may flutter first" if item.governs else "May flutter"
        if item.governs:
            return "◀ Governs"
        return "No result" if item.refusal else "Does not buckle" if item.factor is None else ""

    return [
        Column(load_heading(frame), [item.load for item in factors]),
        _FACTOR.column(factors, frame.units),
        Column("Outcome", [outcome(item) for item in factors]),
        Column(
            "Note", [item.refusal or describe_scaling(find_combination(frame, item.load)) for item in factors]
        ),
        *limit_state_columns(frame, (item.load for item in factors)),
    ]
