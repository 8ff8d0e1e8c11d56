"""Rayleigh-Ritz in words."""

import numpy as np

from ...analyses.explain.energy.ritz import TERMS, Family, RitzResult, TrialSeries
from ...analyses.explain.energy.ritz_space import POINTS, Trial
from ...units.quantities import format_number

FAMILIES: dict[Family, str] = {
    "polynomial": "Polynomials",
    "point": "Point load",
    "uniform": "Uniform load",
    "sketch": "Sketch",
}
_FURTHER = " Each further term is the deflection that the loads cause by acting on the last."
_REACHED = 1e-7  # an error below this is within the tolerance of the exact factor
_STUCK = 0.01


def headline(result: RitzResult, trial: Trial) -> str:
    if not trial.size:
        return "No estimate: this shape does not move."
    if np.isnan(trial.estimate):
        return "No estimate: the loads do no positive work on this shape."
    excess = trial.estimate / result.mode.factor - 1
    estimate, exact = format_number(trial.estimate, 5), format_number(result.mode.factor, 5)
    if abs(excess) < _REACHED:
        return f"Estimate {estimate}, which is the exact factor."
    side = "above" if excess > 0 else "below"
    return f"Estimate {estimate} is {format_number(100 * abs(excess), 3)} % {side} the exact factor, {exact}."


def energies(result: RitzResult, trial: Trial) -> str:
    if not trial.size:
        return ""
    units = result.exact.frame.units
    unit = f"{units.force}·{units.length}"
    lines = [f"Strain energy U = {format_number(trial.strain_energy, 5)} {unit}"]
    if trial.held_work:
        lines.append(f"Work of held loads H = {format_number(trial.held_work, 5)} {unit}")
    lines.append(f"Work at factor 1, W = {format_number(trial.work, 5)} {unit}")
    ratio = "(U − H) / W" if trial.held_work else "U / W"
    return "\n".join([*lines, f"Estimate = {ratio}. Largest movement: 1 {units.length}."])


def describe_shape(result: RitzResult, series: TrialSeries, terms: int) -> str:
    if series.family == "polynomial":
        if not result.mode.structure.beam.any():
            return "No member bends, so the best movement of the joints is already the exact mode."
        curve = {1: "a parabola", 2: "a cubic"}.get(terms, f"a polynomial of degree {terms + 1}")
        return f"The best shape in which each beam is {curve}."
    if series.family == "sketch":
        text = "The shape of least strain energy through your points."
    elif series.place:
        member, point = result.exact.frame.members[series.place[0]], series.place[1]
        middle = point == POINTS // 2
        where = f"the middle of '{member.id}'" if middle else f"joint '{member.nodes[point > 0]}'"
        text = f"The deflection under a load along {series.axis} at {where}."
    else:
        text = f"The deflection under a uniform load along {series.axis} on every member."
    return text + _FURTHER * (terms > 1)


def caveats(result: RitzResult, series: TrialSeries) -> str:
    notes, mode = [], result.mode
    if series.trials[0].size and not series.estimates[-1] < (1 + _STUCK) * mode.factor:
        cause = (
            "the mode has more waves or sharper bends than they can follow"
            if series.family == "polynomial"
            else "this shape has little or nothing of the lowest mode in it"
        )
        notes.append(f"Even {TERMS} terms stay above the exact factor: {cause}.")
    if mode.structure.one_way.any():
        notes.append("Ties and supports that lift off act in every shape as they do in the exact mode.")
    return " ".join(notes)
