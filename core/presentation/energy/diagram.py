"""Sentences about a bifurcation diagram."""

from collections.abc import Iterator

import numpy as np

from ...analyses.explain.energy.diagram import CriticalPoint, Diagram, Imperfect
from ...analyses.path.point import PathPoint
from ...units.quantities import format_number
from ..path.wording import describe_stability

_BRANCHES = {
    "stable": "rises on both sides",
    "unstable": "falls on both sides",
    "asymmetric": "rises on one side and falls on the other",
}


def abscissa_name(diagram: Diagram) -> str:
    """Such as "B:x", or "B:x + column at 0.5:x"."""
    names = [
        f"{'+' if term.sign > 0 else '−'} {term.name}"
        f"{'' if term.at is None else f' at {term.at:.2g}'}:{term.direction}"
        for term in diagram.terms
    ]
    return " ".join(names).removeprefix("+ ")


def imperfection_name(diagram: Diagram, amplitude: float) -> str:
    return f"Imperfection {amplitude:g} {diagram.frame.units.length}"


def describe_critical_points(diagram: Diagram) -> str:
    lines = [
        f"{number}. {_describe(critical, number == 1)}" for number, critical in enumerate(diagram.critical, 1)
    ]
    reached = format_number(max(point.factor for point in diagram.fundamental.points))
    none = (
        f"The fundamental path has no critical point up to {reached}, where it ends. The loads push the "
        f"frame along its mode at once; the linearised factor is {format_number(diagram.linearised)}."
    )
    return "\n".join([*map(str, diagram.take_up), *(lines or [none])])


def _describe(critical: CriticalPoint, first: bool) -> str:
    point = critical.point
    at = f"at {format_number(point.factor)}"
    if critical.repeats > 1:
        at += f", in {critical.repeats} modes at once"
    if point.kind == "limit":
        return f"Limit point {at}."
    if not critical.branch:
        return f"Bifurcation {at}."
    # Past the first critical point even a rising branch may be unstable.
    kind = f"{critical.branch.capitalize()} bifurcation" if first and critical.repeats == 1 else "Bifurcation"
    ends = [
        next((later.factor for later in side.points[1:] if later.kind), None)
        for side in critical.sides
        if not side.points[1].unstable_modes
    ]
    lost = [factor for factor in ends if factor is not None]
    until = f", and is stable up to {format_number(min(lost))}" if lost else ""
    return f"{kind} {at}: the branch {_BRANCHES[critical.branch]}{until}."


def describe_gaps(diagram: Diagram) -> str:
    """What the diagram leaves out."""
    return " ".join(_gaps(diagram))


def _gaps(diagram: Diagram) -> Iterator[str]:
    if obstacle := diagram.fundamental.obstacle:
        yield f"The fundamental path ends early: {obstacle}."
    if any(critical.repeats > 1 for critical in diagram.critical):
        yield "Where several modes buckle at once there are other branches than the one drawn. They may fall."
    for number, critical in enumerate(diagram.critical, 1):
        if critical.point.kind == "bifurcation" and critical.is_corner:
            yield f"At point {number} a tie or a support changes, and no branch is followed."
        elif critical.point.kind == "bifurcation" and len(critical.sides) < 2:
            yield f"{'One side of branch' if critical.sides else 'Branch'} {number} could not be found."
        if obstacle := next((side.obstacle for side in critical.sides if side.obstacle), ""):
            yield f"Branch {number} ends early: {obstacle}."
    if stopped := [each for each in diagram.imperfect if each.curve.obstacle]:
        sizes = ", ".join(f"{each.amplitude:g}" for each in stopped)
        reason = stopped[0].curve.obstacle.removesuffix(".")
        yield f"With an imperfection of {sizes} {diagram.frame.units.length} the path ends early: {reason}."


def describe_peaks(diagram: Diagram) -> str:
    def size(imperfect: Imperfect) -> str:
        return f"e = {imperfect.amplitude:g} {diagram.frame.units.length}"

    followed = [each for each in diagram.imperfect[::-1] if each.curve.points]
    peaks = [(each.peak.factor, each) for each in followed if each.peak]
    ends = [(each.curve.points[-1].factor, each) for each in followed if not each.peak]
    lines, lowest = [f"The imperfections e have the shape of mode {diagram.mode}."], np.inf
    if peaks:
        lowest, worst = min(peaks, key=lambda pair: round(pair[0], 6))
        lines.append(
            f"The lowest peak is {format_number(lowest)}, with {size(worst)}; another shape may be worse."
        )
    if ends and (end := min(ends, key=lambda pair: round(pair[0], 6)))[0] < lowest:
        lines.append(
            f"With {size(end[1])} the path ends lower, at {format_number(end[0])}, before any peak."
            if peaks
            else f"Their paths have no peak as far as they go, which is at least {format_number(end[0])}."
        )
    return " ".join(lines)


def describe_basis(diagram: Diagram) -> str:
    own = " The combination's own imperfection is left out." * diagram.drops_imperfection
    return f"The material stays elastic. Paths end where a member has turned far or is strained by 5 %.{own}"


def describe_point(diagram: Diagram, curve: str, point: PathPoint) -> str:
    place = f"{format_number(point.displacement)} {diagram.frame.units.length}"
    return f"{curve}: factor {format_number(point.factor)} at {place}, {describe_stability(point)}."
