"""`sidesway lateral`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from math import isfinite
from textwrap import wrap
from typing import TYPE_CHECKING, Any

from ..arguments import add_analysis_arguments
from ..console import say, say_json, table

if TYPE_CHECKING:
    from ...core.analyses.lateral.result import LateralResult

SUMMARY = "Check each member for buckling out of the frame's plane."
_MOST_MEMBERS = 40


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import lateral
    from ..checking import checked_frame

    with checked_frame(arguments.file) as (frame, warnings):
        result = lateral(frame, load=arguments.load)
    warnings = list(dict.fromkeys([*warnings, *result.warnings]))
    if arguments.json:
        say_json(_as_json(result, warnings))
    else:
        say(_as_text(result, warnings))
    return 0


def _as_json(result: "LateralResult", warnings: list[str]) -> dict[str, Any]:
    frame = result.frame
    rows = zip(
        frame.member_index,
        result.factors.tolist(),
        result.critical_moments.tolist(),
        result.kinds,
        strict=True,
    )
    return {
        "load": result.load,
        "units": {"length": frame.units.length, "force": frame.units.force},
        "warnings": warnings,
        "slack": list(result.slack),
        "unheld_joints": list(result.unheld_joints),
        "members": {
            name: {
                "factor": factor if isfinite(factor) else None,
                "critical_moment": moment if isfinite(moment) else None,
                "kind": kind,
                "not_checked": result.not_checked.get(name),
            }
            for name, factor, moment, kind in rows
        },
    }


def _as_text(result: "LateralResult", warnings: list[str]) -> Iterator[str]:
    from ...core.analyses.lateral.result import ASSUMPTIONS
    from ...core.errors import listed, named
    from ...core.model.combinations import describe_scaling, find_combination
    from ...core.units.quantities import format_number

    frame, ranking = result.frame, result.ranking.tolist()
    if frame.title:
        yield from (frame.title, "")
    yield f"Load: {result.load}. {describe_scaling(find_combination(frame, result.load))}"
    if result.slack:
        yield f"Slack ties, left out: {listed(result.slack)}."
    yield ""

    def row(index: int) -> tuple[str, ...]:
        name, factor = frame.members[index].id, result.factors[index]
        if not isfinite(factor):
            return name, "-", "-", "not checked" if name in result.not_checked else "does not buckle"
        moment = format_number(result.critical_moments[index], 6)
        kind = result.kinds[index] or "under the held loads"
        if ends := result.unheld_ends(index):
            kind += f"; unsafe unless braced at {listed(ends)}"
        return name, format_number(factor, 6), moment, kind

    if ranking:
        name, factor, *_ = row(ranking[0])
        yield f"Lowest out-of-plane factor: {factor}, in member '{name}'"
        if result.unheld_joints:
            yield f"It holds only if {named('joint', result.unheld_joints, 'is', 'are')} braced out of plane."
        yield ""
    order = list(dict.fromkeys([*ranking, *range(len(frame.members))]))
    if len(order) > _MOST_MEMBERS:
        yield f"The first {_MOST_MEMBERS} members of {len(order):,} (--json gives all):"
    header = ("Member", "Factor", f"Mcr ({frame.units.force} {frame.units.length})", "Buckling")
    yield from table(header, map(row, order[:_MOST_MEMBERS]), "<>><")
    yield from ("", *wrap(ASSUMPTIONS, 100))
    if warnings:
        yield from ("", *(f"Warning: {warning}" for warning in warnings))
