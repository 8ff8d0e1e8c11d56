"""Results in words."""

from dataclasses import dataclass
from math import isfinite

from ...core.analyses.buckling.result import BucklingResult
from ...core.errors import MechanismError, SideswayError
from ...core.model.combinations import find_combination
from ...core.model.frame import Frame
from ...core.units.quantities import format_number


@dataclass(frozen=True)
class Statement:
    headline: str
    detail: str = ""
    tone: str = ""


def format_factor(factor: float, digits: int = 4) -> str:
    """Never rounded up to 1, which would pass a frame that buckles under its loads."""
    while factor < 1 and digits < 17 and format_number(factor, digits) == "1":
        digits += 1
    return format_number(factor, digits)


def next_step(frame: Frame, load: str | None, *, refused: bool) -> Statement | None:
    """What an unfinished model needs. Supports are asked for only on a refusal: a foundation may do."""
    if not frame.members:
        return Statement("Draw a frame", "Choose the Member tool and click its joints, or open an example.")
    if refused and not frame.supports:
        return Statement("Add supports", "Choose the Support tool and click the joints that are held.")
    if not any(case.loads for case in frame.load_cases):
        return Statement("Add loads", "Choose the Load tool and click where the frame is loaded.")
    cases = find_combination(frame, load).factors
    if not any(case.loads for case in frame.load_cases if case.id in cases):
        return Statement("Add loads", f"'{load}' has no loads yet. Add some, or analyse another case.")
    return None


def describe_error(error: Exception) -> Statement:
    if isinstance(error, MechanismError):
        return Statement("Mechanism", str(error), "error")
    if isinstance(error, SideswayError):
        return Statement("No result yet", str(error), "warning")
    return Statement("The analysis failed", f"Unexpected {type(error).__name__}: {error}", "error")


def describe_result(result: BucklingResult) -> Statement:
    if not result.modes:
        return Statement("Does not buckle under these loads")
    factor = result.modes[0].factor
    shown = format_factor(factor)
    if factor < 1:
        return Statement(shown, "Below 1: the frame buckles before it carries these loads.", "error")
    return Statement(shown, "At this factor the frame buckles elastically in its plane.", "accent")


def describe_count(result: BucklingResult) -> str:
    """The Wittrick-Williams count of an exact result."""
    count, listed = result.count, len(result.modes)
    if count is None or not listed:
        return ""
    factors = "1 critical factor" if count.modes == 1 else f"{count.modes} critical factors"
    where = f"up to {format_number(count.below)}" if isfinite(count.below) else "in all"
    if count.modes == listed:
        return f"None is missed: the exact count finds {factors} {where}."
    return f"The exact count finds {factors} {where}; the list has the lowest {listed}."


def format_difference(value: float, reference: float) -> str:
    percent = (value / reference - 1) * 100
    return f"{'+' if percent > 0 else ''}{format_number(percent, 2)} %"


def describe_change(before: float, now: float) -> str:
    ratio = now / before
    if abs(ratio - 1) < 1e-7:
        return "Unchanged by the last edit"
    amount = f"× {format_number(ratio, 3)}" if ratio >= 10 else f"{format_number(abs(ratio - 1) * 100, 3)} %"
    return f"{'▲' if ratio > 1 else '▼'} {amount} from {format_factor(before)}"
