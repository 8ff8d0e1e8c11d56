"""A buckling result as JSON and as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..core.analyses.buckling.result import BucklingResult, Mode
from ..core.analyses.buckling.survey import LoadFactor, SwayFactor
from ..core.errors import listed
from ..core.model.frame import Frame
from ..core.units.quantities import format_number
from .console import table
from .json_numbers import plain

_MOST_MEMBERS = 20
_DIGITS = 6


def as_json(
    result: BucklingResult,
    sway: SwayFactor | None,
    warnings: list[str],
    survey: Sequence[LoadFactor] | None,
    sensitivities: Sequence[np.ndarray] | None = None,
) -> dict[str, Any]:
    frame, count = result.frame, result.count
    data = {
        "load": result.load,
        "units": {"length": frame.units.length, "force": frame.units.force},
        "warnings": warnings,
        "slack": list(result.slack),
        "scaling": result.scaling,
        "method": result.method,
        "elements": plain(result.elements),
        "error_estimate": plain(result.error_estimate),
        "count": count and {"modes": int(count.modes), "below": plain(count.below)},
        "sway_factor": plain(sway and sway.factor),
        "no_sway_below": plain(sway and sway.above),
        "modes": [_mode_json(frame, mode) for mode in result.modes],
    }
    for mode, rates in zip(data["modes"], sensitivities or (), strict=False):
        for member, rate in zip(mode["members"].values(), plain(rates), strict=True):
            member["sensitivity"] = rate
    if survey is not None:
        data["loads"] = [
            {
                "load": row.load,
                "factor": plain(row.factor),
                "refusal": row.refusal,
                "governs": bool(row.governs),
            }
            for row in survey
        ]
    return data


def _mode_json(frame: Frame, mode: Mode) -> dict[str, Any]:
    keys = ("axial", "effective_length", "K", "K_meaningful", "energy_share")
    rows = zip(*(plain(getattr(mode, key)) for key in keys), strict=True)
    return {
        "factor": float(mode.factor),
        "kind": mode.kind,
        "drivers": list(mode.drivers),
        "nodes": dict(zip(frame.node_index, plain(mode.nodes), strict=True)),
        "members": {
            name: dict(zip(keys, row, strict=True))
            for name, row in zip(frame.member_index, rows, strict=True)
        },
    }


def as_text(
    result: BucklingResult,
    sway: SwayFactor | None,
    warnings: list[str],
    survey: Sequence[LoadFactor] | None,
    sensitivities: Sequence[np.ndarray] | None = None,
) -> Iterator[str]:
    if result.frame.title:
        yield from (result.frame.title, "")
    if survey:
        yield from table(("Load", "Critical factor", ""), map(_survey_row, survey), "<><")
        yield ""
    yield f"Load: {result.load}. {result.scaling}"
    if left_out := [name for name in result.slack if name not in result.tightened]:
        yield f"Slack ties, left out: {listed(left_out)}."
    yield ""
    if result.modes:
        yield f"Critical load factor: {_factor(result.modes[0].factor)}"
        yield f"Lowest sway factor:   {_sway(sway)}"
        yield ""
        rows = (
            (str(number), _factor(mode.factor), mode.kind, _drivers(mode))
            for number, mode in enumerate(result.modes, 1)
        )
        yield from table(("Mode", "Factor", "Kind", "Driven by"), rows, ">><<")
        yield from ("", _method(result), "")
        yield from _members(result.frame, result.modes[0], sensitivities[0] if sensitivities else None)
    else:
        yield "The frame does not buckle under these loads."
    if warnings:
        yield from ("", *(f"Warning: {warning}" for warning in warnings))


def _factor(value: float) -> str:
    return format_number(value, _DIGITS)


def _drivers(mode: Mode) -> str:
    more = len(mode.drivers) - 3
    return ", ".join(mode.drivers[:3]) + (f" and {more} more" if more > 0 else "")


def _survey_row(row: LoadFactor) -> tuple[str, str, str]:
    if row.factor is None:
        return row.load, "-", "refused: see the warning" if row.refusal else "does not buckle"
    return row.load, _factor(row.factor), "governs" if row.governs else ""


def _sway(sway: SwayFactor | None) -> str:
    if sway is None:
        return "not known: see the warning"
    if sway.factor is not None:
        return _factor(sway.factor)
    return "none" if sway.above is None else f"none below {_factor(sway.above)}"


def _method(result: BucklingResult) -> str:
    text = "Exact method."
    if result.method == "fe":
        text = f"Finite elements, {result.elements} a member"
        estimate = result.error_estimate
        text += "." if estimate is None else f"; estimated relative error {estimate:.1e}."
    if result.count and np.isfinite(result.count.below):
        text += f" Modes counted below a factor of {_factor(result.count.below)}: {result.count.modes}."
    return text


def _members(frame: Frame, mode: Mode, sensitivity: np.ndarray | None) -> Iterator[str]:
    shown = np.arange(len(frame.members))
    if len(shown) > _MOST_MEMBERS:
        # Pinned struts and rigid bars can drive a mode and store none of its energy.
        drivers = [frame.member_index[name] for name in mode.drivers[: _MOST_MEMBERS // 2]]
        weight = mode.energy_share if sensitivity is None else np.fmax(mode.energy_share, abs(sensitivity))
        ranked = dict.fromkeys([*drivers, *np.argsort(-weight, kind="stable").tolist()])
        shown = np.array(list(ranked)[:_MOST_MEMBERS])
        yield f"Mode 1, the {len(shown)} main members of {len(frame.members):,} (--json gives all):"
    else:
        yield "Mode 1:"
    doubtful = np.isfinite(mode.K) & ~mode.K_meaningful
    axial = np.where(abs(mode.axial) > 1e-10 * abs(mode.axial).max(), mode.axial, 0)

    def figure(value: float, index: int) -> str:
        if not np.isfinite(value):
            return "-"
        return f"({format_number(value)})" if doubtful[index] else format_number(value)

    rows = (
        (
            frame.members[index].id,
            format_number(axial[index]),
            figure(mode.effective_length[index], index),
            figure(mode.K[index], index),
            f"{max(mode.energy_share[index], 0):.1%}",
            *(() if sensitivity is None else (f"{sensitivity[index]:z.4f}",)),
        )
        for index in shown.tolist()
    )
    units = frame.units
    header = ("Member", f"Axial ({units.force})", f"Effective length ({units.length})", "K", "Energy")
    if sensitivity is None:
        yield from table(header, rows, "<>>>>")
    else:
        yield from table((*header, "Sensitivity"), rows, "<>>>>>")
        yield "Sensitivity: the per cent that the factor gains for 1% more I in that member."
    if (doubtful & ~mode.leaning)[shown].any():
        yield "In brackets: not meaningful, as the member's compression hardly drives this mode."
    if leaning := [frame.members[index].id for index in shown[mode.leaning[shown]]]:
        yield (
            f"K is not meaningful for {listed(leaning)}: a leaning column stays straight in this mode. "
            "Check it between its ends, with K = 1."
        )
