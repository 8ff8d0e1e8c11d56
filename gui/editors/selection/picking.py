"""Filling an edit's numbers from points on the drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from math import atan2, degrees
from typing import Any

from ....core.errors import ModelError
from ....core.model.geometry.points import Point, shifted


@dataclass(frozen=True)
class Picking:
    caption: str
    prompts: tuple[str, ...]  # one for each point
    values: Callable[..., dict[str, Any]]  # takes the points, and may raise SideswayError


def _offset(start: Point, end: Point) -> dict[str, Any]:
    dx, dy = shifted(end, -start[0], -start[1])
    return {"dx": dx, "dy": dy}


def _line(start: Point, end: Point) -> dict[str, Any]:
    dx, dy = shifted(end, -start[0], -start[1])
    if dx == dy == 0:
        raise ModelError("A mirror line needs two different points.")
    line = "Vertical" if dx == 0 else "Horizontal" if dy == 0 else "Inclined"
    return {"line": line, "x": start[0], "y": start[1], "angle": degrees(atan2(dy, dx)) % 180}


OFFSET = Picking("&Pick From and To", ("a point to measure from", "where that point goes"), _offset)
LINE = Picking("&Pick the Line", ("a point on the mirror line", "a second point on the mirror line"), _line)
CENTRE = Picking("&Pick the Centre", ("the centre of the turn",), lambda at: {"x": at[0], "y": at[1]})
