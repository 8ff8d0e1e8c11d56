"""Sentences about a vibration result."""

import numpy as np

from ...analyses.motion.result import VibrationResult
from ...errors import listed
from ...model.frame import Frame
from ...units.quantities import format_number
from ..wording import format_factor

_POUND = 0.45359237  # kg


def format_frequency(hertz: float) -> str:
    return f"{format_number(hertz, 5)} Hz"


def format_mass(kilograms: float, frame: Frame) -> str:
    if frame.units.force in ("lbf", "kip"):
        pounds = kilograms / _POUND
        return f"{pounds:,.0f} lb" if pounds >= 1000 else f"{format_number(pounds)} lb"
    return f"{format_number(kilograms / 1000)} t" if kilograms >= 1000 else f"{format_number(kilograms)} kg"


def describe_mass(result: VibrationResult) -> str:
    """How much there is, where it comes from, and how much of it the modes move."""
    cases = [f"{format_number(share)} × '{case}'" for case, share in result.frame.mass.items() if share]
    x, y = 100 * np.sum([mode.participation for mode in result.modes], 0)
    return (
        f"Total mass {format_mass(result.total_mass, result.frame)}: {' + '.join(['own weight', *cases])}. "
        f"{'These modes move' if len(result.modes) > 1 else 'This mode moves'} {x:.1f} % of it in x and "
        f"{y:.1f} % in y."
    )


def describe_count(result: VibrationResult) -> str:
    if (count := result.count) is None:
        return "The following loads are not conservative, so no count can show that none is missed."
    found = "1 natural frequency" if count.modes == 1 else f"{count.modes} natural frequencies"
    where = f"up to {format_frequency(count.below)}"
    if count.modes == len(result.modes):
        return f"None is missed: the count finds {found} {where}."
    return f"The count finds {found} {where}; the list has the lowest {len(result.modes)}."


def describe_factor(result: VibrationResult) -> str:
    """The load factor, beside that at which stability is lost."""
    critical = result.critical_factor
    limit = "" if critical is None else f"; the critical factor is {format_factor(critical)}"
    return f"At a load factor of {result.factor:g}{limit}."


def idle_ties(result: VibrationResult) -> list[str]:
    acting = set(result.tightened)
    return [name for name in result.slack if name not in acting]


def describe_links(result: VibrationResult) -> str:
    """The ties and supports that do not act, and the slack ties that do."""
    idle = idle_ties(result)
    groups = ("Slack, not acting", idle), ("Slack, taken up", result.tightened), ("Lifted off", result.lifted)
    return " ".join(f"{state}: {listed(names, 4)}." for state, names in groups if names)
