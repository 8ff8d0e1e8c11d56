"""Sentences on what a summary did not find, and on what its factors rely."""

from collections.abc import Iterator
from typing import Literal

from ...analyses.summary.failures import KINDS
from ...analyses.summary.result import SummaryResult
from ...analyses.summary.results import COLLAPSE
from ...errors import listed
from ...model.combinations import find_combination
from ...model.frame import Frame, has_load_heights
from ..check.wording import OUTSIDE
from ..wording import format_factor


def describe_absent_kinds(result: SummaryResult) -> Iterator[str]:
    """Why a kind of failure has a factor under no combination."""
    for key in result.kinds:
        outcomes = [found[key] for found in result.outcomes.values()]
        if any(outcome.factor is not None for outcome in outcomes):
            continue
        notes: dict[str, list[str]] = {}
        bound = min((outcome.above for outcome in outcomes if outcome.above is not None), default=0)
        for load, outcome in zip(result.outcomes, outcomes, strict=True):
            bounded = f"There is none below a factor of {format_factor(bound)}."
            notes.setdefault(outcome.note if outcome.above is None else bounded, []).append(load)
        said = (f"Under {listed(loads, 3)}: " * (len(notes) > 1) + note for note, loads in notes.items())
        yield f"{KINDS[key].title}. {' '.join(said)}"


def proviso_warnings(result: SummaryResult) -> Iterator[str]:
    """In full, those that the ladder gives by their titles."""
    for failure in result.ladder:
        for proviso in failure.outcome.provisos:
            yield f"Under '{failure.load}': {proviso.message}"


def collapse_loads(result: SummaryResult) -> list[str]:
    """Those followed towards collapse: by their collapse load, and then those with only a lower bound."""
    outcomes = {load: found[COLLAPSE] for load, found in result.outcomes.items()}
    bounds = {load: each.above for load, each in outcomes.items() if each.above is not None}
    return [each.load for each in result.failures if each.kind == COLLAPSE] + sorted(
        bounds, key=bounds.__getitem__
    )


def out_of_plane_model(frame: Frame) -> Literal["frame", "members", "held"]:
    """What a summary analyses out of the plane: the whole frame, each member alone, or nothing."""
    if frame.in_plane_only:
        return "held"
    return "members" if frame.restraints is None else "frame"


def describe_out_of_plane_model(frame: Frame) -> str:
    model = out_of_plane_model(frame)
    if model == "held":
        return "Out of plane, the model says that all of it is held. That is an assumption."
    loads = "at their heights, else " * has_load_heights(frame) + "at the shear centre"
    if model == "frame":
        return (
            "Out of plane, the whole frame is analysed, held only by its supports and its restraints. "
            f"Member loads act {loads}."
        )
    return (
        "Out of plane, each member is checked alone, with every joint held against sideways movement and "
        f"twist. That is an assumption, as the model has no list of restraints. Member loads act {loads}."
    )


def describe_reliance(result: SummaryResult) -> Iterator[str]:
    """What the engineer must confirm of any summary. Its `findings` have what is special to this one."""
    yield describe_out_of_plane_model(result.frame)
    perfect = [load for load in result.outcomes if not find_combination(result.frame, load).imperfection]
    if len(perfect) == len(result.outcomes):
        flaws = "no imperfection and no residual stress"
    else:
        none = f" (none under {listed(perfect, 3)})" * bool(perfect)
        flaws = f"only the imperfections of the combinations{none}, and no residual stress"
    followed = bool(collapse_loads(result))
    if followed:
        yield (
            "Collapse is in the plane, with yielding, residual stress and imperfections. "
            f"The other factors are elastic, for a frame with {flaws}."
        )
    else:
        yield f"These factors are elastic, for a frame with {flaws}."
    left_out = {
        "frame": "the strength of restraints",
        "members": "buckling of the whole frame out of plane",
        "held": "buckling out of plane",
    }[out_of_plane_model(result.frame)]
    left_out = f"{'plastic collapse, ' * (not followed)}local buckling, shear, {left_out}"
    if result.frame.design:
        yield f"No load factor is a design resistance. They leave out {left_out} and deflection limits."
        yield OUTSIDE
    else:
        yield "No design code is chosen, so no member is checked to one. No factor is a design resistance."
        yield f"Not checked: {left_out}, deflection limits, connections and foundations."
