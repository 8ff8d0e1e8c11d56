"""The unstable bands of a pulsating load as sentences, a table and JSON."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import log
from typing import Any

import numpy as np

from ...analyses.motion.pulsating.response import Response
from ...analyses.motion.pulsating.result import PulsatingResult, UnstableBand
from ...analyses.motion.pulsating.search import ORDERS, Resonance
from ...model.findings import Severity
from ...units.quantities import format_number
from ..columns import Column
from ..output import LoadOutput, text_table
from ..wording import Statement


def resonance_name(resonance: Resonance) -> str:
    """Where it lies, by the natural frequencies: 2 f1, f1, 2 f1/3, f1 + f2, (f1 + f2)/2."""
    first, second, order = f"f{resonance.first + 1}", f"f{resonance.second + 1}", resonance.order
    if first == second:
        top, order = (f"2 {first}", order) if order % 2 else (first, order // 2)
    else:
        top = f"{first} + {second}" if resonance.sign > 0 else f"{second} - {first}"
        top = f"({top})" if order > 1 else top
    return f"{top}/{order}" if order > 1 else top


def band_table(result: PulsatingResult) -> list[Column]:
    bands = result.bands
    names = [
        ", ".join([*map(resonance_name, band.resonances[:3]), "..."][: len(band.resonances)])
        for band in bands
    ]
    return [
        Column("From (Hz)", np.array([band.low for band in bands]), "The frequency of the load"),
        Column("To (Hz)", np.array([band.high for band in bands]), "The frequency of the load"),
        Column(
            "Near", names, "The resonance: f1, f2 and so on are the natural frequencies under the held loads"
        ),
        Column(
            "Doubles in (s)",
            np.array([log(2) / band.rate for band in bands]),
            "The time in which motion doubles, near the middle of the band",
            partial(format_number, digits=2),
        ),
    ]


def describe_principal(result: PulsatingResult, digits: int = 4) -> Statement:
    count, band = len(result.bands), result.principal_band
    headline = f"{count or 'No'} unstable band{'s' * (count > 1)} in the range searched"
    if band:
        edges = f"{format_number(band.low, digits)} to {format_number(band.high, digits)} Hz"
        return Statement(headline, f"The principal band is from {edges}.", "error")
    twice = format_number(2 * result.frequencies[0], digits)
    detail = f"There is no principal band near {twice} Hz: the load is too weak in the first mode to open it."
    return Statement(headline, detail, "error" if count else "")


def describe_amplitude(result: PulsatingResult) -> str:
    if result.critical_amplitude is None:
        return "No steady load factor of either sign was found to be critical."
    return f"The peak load, or its reverse, is critical at A = {format_number(result.critical_amplitude)}."


def describe_search(result: PulsatingResult) -> str:
    low, high = (format_number(each, 3) for each in result.searched)
    modes = f"{count} modes, alone and in pairs" if (count := len(result.frequencies)) > 1 else "mode"
    return (
        f"Searched from {low} to {high} Hz, past twice the frequency of mode {result.modes}, for resonances "
        f"up to order {ORDERS} of the lowest {modes}."
    )


def describe_response(response: Response) -> Statement:
    frequency, amplitude = format_number(response.frequency), format_number(response.amplitude, 3)
    where = f"At {frequency} Hz and A = {amplitude}"
    if not response.rate:
        return Statement("Stable", f"{where}, a disturbance neither grows nor dies away.", "accent")
    time = log(2) / abs(response.rate)
    cycles = format_number(time * response.frequency, 2)
    pace = f"every {format_number(time, 2)} s, or {cycles} load cycles"
    if response.rate > 0:
        return Statement("Unstable", f"{where}, mode {response.mode + 1} doubles {pace}.", "error")
    return Statement("Stable", f"{where}, motion halves {pace}.", "accent")


def _edges(band: UnstableBand) -> list[float]:
    return [float(band.low), float(band.high)]


class PulsatingOutput(LoadOutput[PulsatingResult]):
    def own_keys(self) -> dict[str, Any]:
        result = self.result
        return {
            "amplitude": result.amplitude,
            "damping": result.damping,
            "bands": list(map(_edges, result.bands)),
            "principal_band": result.principal_band and _edges(result.principal_band),
            "resonances": [list(map(resonance_name, band.resonances)) for band in result.bands],
            "searched": list(result.searched),
            "frequencies": result.frequencies.tolist(),
            "critical_amplitude": result.critical_amplitude,
        }

    def cautions(self) -> list[str]:
        return [each.message for each in self.result.findings if each.severity == Severity.UNSAFE]

    def headline(self) -> Iterator[str]:
        result, statement = self.result, describe_principal(self.result, 6)
        yield (
            f"The factor pulsates with amplitude A = {format_number(result.amplitude, 6)}. Damping ratio: "
            f"{format_number(result.damping)}."
        )
        yield f"{statement.headline}. {statement.detail}"

    def own_lines(self) -> Iterator[str]:
        result = self.result
        if result.bands:
            low, high, *others = band_table(result)
            precise = [replace(each, show=partial(format_number, digits=6)) for each in (low, high)]
            yield from (*text_table([*precise, *others]), "")
        highest = max([result.modes - 1, *(each.second for band in result.bands for each in band.resonances)])
        listed = (
            f"f{at} = {format_number(f, 6)}" for at, f in enumerate(result.frequencies[: highest + 1], 1)
        )
        yield f"Natural frequencies under the held loads (Hz): {', '.join(listed)}."
        yield from (describe_amplitude(result), describe_search(result))
