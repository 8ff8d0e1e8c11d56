"""Sentences about an equilibrium path."""

from ...analyses.path.point import PathPoint
from ...analyses.path.result import PathResult
from ...units.quantities import format_number

_BRANCHES = {
    "stable": "The post-buckling branch is stable: at first it carries more load as it deflects.",
    "unstable": "The post-buckling branch is unstable: the load falls, and imperfections lower the peak.",
    "asymmetric": "The post-buckling branch is asymmetric: on one side the load falls. Imperfections matter.",
}


def monitored_unit(result: PathResult) -> str:
    return "rad" if result.watch.direction == "rz" else result.frame.units.length


def describe_stability(point: PathPoint) -> str:
    modes = point.unstable_modes
    stability = f"unstable in {modes} mode{'s' * (modes > 1)}" if modes else "stable"
    return f"{point.kind} point" if point.kind else stability


def describe_point(result: PathResult, point: PathPoint) -> str:
    place = f"{result.watch} = {format_number(point.displacement)} {monitored_unit(result)}"
    return f"Factor {format_number(point.factor)}, {place}: {describe_stability(point)}."


def describe_critical_points(result: PathResult) -> str:
    lines = [
        f"{str(point.kind).capitalize()} point at a factor of {format_number(point.factor)}. "
        + (_BRANCHES[point.branch] if point.branch else "")
        for point in result.critical
    ]
    return "\n".join([*map(str, result.take_up), *(lines or ["No critical point on this part of the path."])])
