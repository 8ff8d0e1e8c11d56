"""The warnings and refusals of all analyses, each said once."""

from collections.abc import Iterator, Mapping, Sequence

from ...analyses.buckling.result import BucklingResult
from ...analyses.lateral.result import LateralResult
from ...analyses.summary.results import BUCKLING, CROSS_CHECK, OUT_OF_PLANE, CombinationResults
from ...errors import ModelError, listed
from ..wording import format_difference, format_factor

_AGREEMENT = 1e-3  # between the two methods; finite elements are refined to well within this


def combination_warnings(results: CombinationResults) -> list[str]:
    """Of those analyses that have run, with the refusals first."""
    warnings = list(_low_factors(results))
    refused: dict[str, list[str]] = {}
    said: set[str] = set()
    for name, result in results.found.items():
        if isinstance(result, ModelError):
            refused.setdefault(str(result), []).append(name)
        elif texts := getattr(result, "warnings", ()):
            # Away from its own part, "not checked" or "is stressed to" must say which analysis speaks.
            lead = "" if name == BUCKLING else f"{name[0].upper()}{name[1:]}: "
            warnings += [lead + text for text in texts if text not in said]
            said.update(texts)
    refusals = (f"Refused ({', '.join(names)}): {why}" for why, names in refused.items())
    return list(dict.fromkeys([*refusals, *warnings, *_disagreements(results)]))


def _low_factors(results: CombinationResults) -> Iterator[str]:
    in_plane, side = results.critical_factor(), results.found.get(OUT_OF_PLANE)
    if in_plane is not None and in_plane < 1:
        yield f"The frame buckles before it carries these loads, at a factor of {format_factor(in_plane)}."
    if isinstance(side, LateralResult) and len(early := side.before(in_plane)):
        names = listed([side.frame.members[row].id for row in early])
        before = ", before the frame buckles in its plane" if in_plane else ""
        factor = float(side.factors[early[0]])
        yield (
            f"Out-of-plane buckling of {names} starts at a factor of {format_factor(factor)}{before}."
            + " That is below the design load." * (factor < 1)
        )


def _disagreements(results: CombinationResults) -> Iterator[str]:
    exact, fe = results.buckling(), results.found.get(CROSS_CHECK)
    if isinstance(exact, BucklingResult) and isinstance(fe, BucklingResult):
        if len(fe.modes) != len(exact.modes):
            yield "The FE cross-check and the exact method find different numbers of modes."
        for number, (meshed, factor) in enumerate(zip(fe.factors, exact.factors, strict=False), 1):
            if abs(meshed / factor - 1) > _AGREEMENT:
                yield f"In mode {number} the FE cross-check differs by {format_difference(meshed, factor)}."


def all_warnings(of_model: Sequence[str], by_load: Mapping[str, Sequence[str]]) -> list[str]:
    """Each once, with the combinations that it arose under."""
    loads: dict[str, list[str]] = {}
    for load, warnings in by_load.items():
        for warning in warnings:
            if not warning.endswith(tuple(of_model)):  # an analysis may repeat one
                loads.setdefault(warning, []).append(load)
    return [*of_model, *(f"Under {listed(names, len(names))}: {text}" for text, names in loads.items())]
