"""Sentences about the motion of a released frame."""

from ...analyses.motion.release.mass import NOMINAL_MASS
from ...analyses.motion.release.result import MAX_ELEMENTS, ReleaseResult
from ...errors import named
from ...units.quantities import Quantity, format_number, format_quantity
from ..wording import Statement


def _length(result: ReleaseResult, value: float) -> str:
    noise = abs(value) < 1e-4 * abs(result.push)
    return format_quantity(0.0 if noise else value, Quantity.DISPLACEMENT, result.frame.units)


def monitored_point(result: ReleaseResult) -> str:
    point = result.monitored
    if point.at is None:
        return f"joint '{point.name}'"
    return f"member '{point.name}' at {format_number(point.at, 2)} of its length"


def describe_push(result: ReleaseResult) -> str:
    ways = ("left", "right") if result.monitored.axis == "x" else ("down", "up")
    critical, way = result.critical_factor, ways[result.direction * result.push > 0]
    share = f", {format_number(100 * result.factor / critical, 3)} % of critical," if critical else ""
    return (
        f"At a factor of {format_number(result.factor)}{share} {monitored_point(result)} is pushed "
        f"{_length(result, abs(result.push))} {way} and let go."
    )


def describe_verdict(result: ReleaseResult) -> Statement:
    axis, start = f"u{result.monitored.axis}", _length(result, result.start)
    rest = "" if result.rest is None else _length(result, result.rest)
    ends = f"It {'comes to rest at' if result.damping else 'ends swinging about'} {axis} = {rest}." * bool(
        rest
    )
    match result.verdict:
        case "rings down" | "oscillates" if result.factor > (result.critical_factor or result.factor):
            detail = (
                f"It returns to {axis} = {start} only because of its large displacements or its damping, "
                "which the critical factor leaves out. Do not rely on that reserve."
            )
            return Statement("Past critical, but it holds its loaded shape.", detail, "warning")
        case "rings down":
            return Statement("Stable: it rings down.", ends, "accent")
        case "oscillates":
            return Statement(
                "Stable: it oscillates.", f"It swings about {axis} = {start} for ever.", "accent"
            )
        case "neutral":
            return Statement("Neutral: it hardly resists the push.", "", "warning")
        case "snaps":
            return Statement("It snaps to another state.", f"It stood at {axis} = {start}. {ends}", "error")
        case "snaps and returns":
            detail = "It passes through another state, where a different push or damping could leave it."
            return Statement("It snaps through, and swings back.", detail, "error")
        case "buckles":
            does = "settles in" if result.damping else "swings out to"
            return Statement(f"Unstable: it {does} a buckled state.", ends, "error")
        case "runs away":
            return Statement("It runs away.", "The motion is followed no further.", "error")
        case "flutters":
            return Statement("Unstable: it flutters.", "The following loads feed each swing.", "error")


def describe_basis(result: ReleaseResult) -> str:
    """What the motion assumes, and how well its energy adds up."""
    if result.nominal_mass:
        mass = f"The frame has no mass, so {NOMINAL_MASS:g} kg/m is assumed."
    elif cases := [name for name, factor in result.frame.mass.items() if factor]:
        mass = f"The mass is the members' own and that of {named('case', cases, most=3)}."
    else:
        mass = "The mass is the members' own; the loads add none."
    if result.small_motion:
        method = (
            f"The frame needs more than {MAX_ELEMENTS} elements, so this is only small motion in the shape "
            "of the first buckling mode, measured from the loaded perfect frame. It cannot show a snap."
        )
    else:
        drift = "under 0.001" if result.drift < 1e-5 else format_number(100 * result.drift, 1)
        method = f"The energy drifts by {drift} % of the greatest kinetic energy."
    work = result.following * (
        " The damping is from outside, as by air. The potential energy counts the loads' work along the way."
    )
    return f"{mass} Yield and buckling out of the plane are left out. {method}{work}"
