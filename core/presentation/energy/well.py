"""Sentences about an energy well."""

from ...analyses.explain.energy.well import Section, Well, WellKind
from ...units.quantities import format_number

_KINDS: dict[WellKind, str] = {
    "stable": "Stable bifurcation at {}: one well becomes two.",
    "unstable": "Unstable bifurcation at {}: two humps close in, and the well becomes a hump.",
    "asymmetric": "Asymmetric bifurcation at {}: the well is lopsided, and a hump passes through it.",
    "limit": "Limit point at {}: the well meets a hump and vanishes.",
    "leaning": "No critical point in this mode up to {}: the loads push the frame along it, so the well "
    "slides aside.",
    "repeated": "Bifurcation at {}, in several modes at once. This is one of them; a mixture may be worse.",
    "unknown": "Bifurcation at {}. Its branch was not found on both sides, so its kind is not known.",
}


def describe_kind(well: Well) -> str:
    return _KINDS[well.kind].format(format_number(well.critical))


def describe_load(well: Well, factor: float) -> str:
    base, name = (well.linearised, "linearised") if well.kind == "leaning" else (well.critical, "critical")
    return f"Load factor {format_number(factor)}, {100 * factor / base:.4g} % of {name}"


def describe_section(well: Well, factor: float, section: Section) -> str:
    """Where the equilibria are."""
    if well.kind != "leaning" and factor == well.critical:
        return "At the critical factor the floor of the well is flat."
    unit, span = well.frame.units.length, well.amplitudes[-1] - well.amplitudes[0]
    parts = []
    for name, places in (("well", section.wells), ("hump", section.humps)):
        listed = ", ".join(format_number(each * (abs(each) > 1e-4 * span) + 0.0, 3) for each in places)
        parts.append(f"{name}{'s' * (len(places) > 1)} at {listed} {unit}" if listed else f"no {name}")
    sentence = "; ".join(parts)
    return f"{sentence[0].upper()}{sentence[1:]}."


def describe_caveats(well: Well, section: Section) -> str:
    """What could make a well look safer than the frame is."""
    lines = []
    if well.earlier is not None:
        lines.append(
            f"The frame's first critical point is in another shape, at {format_number(well.earlier)}."
        )
    if section.unstable.any():
        lines.append(
            "Where the curve is dashed, the frame gives way in another mode, at this load or soon after."
        )
    return " ".join(lines)


def describe_basis(well: Well) -> str:
    lines = ["The material stays elastic, and all but this mode's amplitude is free to relax."]
    if well.is_imperfect:
        lines.append("The combination's imperfection is included.")
    lowest, highest = well.factors[[0, -1]] / well.critical
    if lowest > 0.1 or (well.kind != "leaning" and highest < 1):
        lines.append("The slider ends where the frame can no longer be held in this mode.")
    if well.is_cut_short:
        lines.append("Beyond the plot the frame jumps to another shape.")
    return " ".join(lines)
