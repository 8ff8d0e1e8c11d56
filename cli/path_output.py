"""An equilibrium path as JSON and as tables."""

from collections.abc import Iterator
from typing import Any

from ..core.analyses.path.point import PathPoint
from ..core.analyses.path.result import PathResult
from ..core.errors import listed
from ..core.units.quantities import format_number
from .console import table
from .json_numbers import plain

_MOST_ROWS = 20


def as_json(result: PathResult, warnings: list[str]) -> dict[str, Any]:
    def place(point: PathPoint) -> dict[str, Any]:
        return {"factor": point.factor, "displacement": point.displacement}

    return {
        "load": result.load,
        "units": {"length": result.frame.units.length, "force": result.frame.units.force},
        "warnings": warnings,
        "slack": list(result.slack),
        "watch": str(result.watch),
        "until": float(result.until),
        "complete": result.complete,
        "linearised_factor": plain(result.linearised_factor),
        "points": [{**place(p), "unstable_modes": int(p.unstable_modes)} for p in result.points],
        "critical": [{"kind": p.kind, **place(p), "branch": p.branch} for p in result.critical],
        "slack_take_up": [
            {"factor": each.factor, "displacement": each.displacement, "ties": list(each.ties)}
            for each in result.take_up
        ],
    }


def as_text(result: PathResult, warnings: list[str]) -> Iterator[str]:
    frame, points, linearised = result.frame, result.points, result.linearised_factor
    unit = "rad" if result.watch.direction == "rz" else frame.units.length
    header = ("Factor", f"{result.watch} ({unit})")
    if frame.title:
        yield from (frame.title, "")
    yield f"Load: {result.load}. {result.scaling}"
    if result.slack:
        yield f"Slack ties at the last point: {listed(result.slack)}."
    reached = "reaches" if result.complete else "stops short of"
    yield f"The path {reached} {result.watch} = {format_number(result.until, 6)} {unit}."
    yield f"Linearised critical factor: {'none' if linearised is None else format_number(linearised, 6)}"
    yield ""
    if result.take_up:
        yield from (*map(str, result.take_up), "")
    if result.critical:
        rows = ((p.kind or "", *_figures(p), p.branch or "-") for p in result.critical)
        yield from table(("Critical point", *header, "Branch"), rows, "<>><")
    else:
        yield "There is no critical point on this part of the path."
    yield ""
    spread = {round(row * (len(points) - 1) / (_MOST_ROWS - 1)) for row in range(_MOST_ROWS)}
    shown = [point for index, point in enumerate(points) if index in spread or point.kind]
    if len(shown) < len(points):
        yield f"{len(shown)} of the {len(points):,} points (--json gives all):"
    rows = ((*_figures(p), str(p.unstable_modes), p.kind or "") for p in shown)
    yield from table((*header, "Unstable modes", ""), rows, ">>><")
    if warnings:
        yield from ("", *(f"Warning: {warning}" for warning in warnings))


def _figures(point: PathPoint) -> tuple[str, str]:
    return format_number(point.factor, 6), format_number(point.displacement, 6)
