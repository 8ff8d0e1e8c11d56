"""Another description of the same structure must give the same answers."""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace
from sidesway import core
from sidesway.core import Frame, ModelError, Units
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.selection.arrange import transformed
from sidesway.core.model.edits.selection.match_properties import reverse_members
from sidesway.core.model.edits.topology.split import split_members
from sidesway.core.model.geometry.transforms import reflection
from sidesway.core.model.motion import has_following_loads
from sidesway.core.presentation.check.output import CheckOutput


def in_other_units(frame: Frame, chance: Random) -> Frame:
    systems = Units("mm", "N"), Units("in", "kip"), Units("ft", "lbf"), Units("mm", "MN")
    return convert_frame(frame, chance.choice(systems))


def mirrored(frame: Frame, _: Random) -> Frame:
    def other_way(each: Any) -> Any:
        return each and replace(each, sway=each.sway and -each.sway, bow=each.bow and -each.bow)

    combinations = tuple(replace(c, imperfection=other_way(c.imperfection)) for c in frame.combinations)
    frame = transformed(frame, set(frame.node_index), reflection((50.0, 0.0), 90))
    return replace(frame, combinations=combinations)


def renumbered(frame: Frame, chance: Random) -> Frame:
    lists = {key: getattr(frame, key) for key in ("nodes", "members", "supports", "load_cases")}
    frame = replace(frame, **{key: tuple(chance.sample(old, len(old))) for key, old in lists.items()})
    return loads(dumps(frame))


def reversed_(frame: Frame, chance: Random) -> Frame:
    return reverse_members(frame, {each.id for each in frame.members if chance.random() < 0.6})


def split(frame: Frame, chance: Random) -> Frame:
    beams = [each.id for each in frame.members if each.kind == "beam" and chance.random() < 0.5]
    return split_members(frame, {name: (round(chance.uniform(0.1, 0.9), 2),) for name in beams})


CHANGES = in_other_units, mirrored, renumbered, reversed_, split


def _static(frame: Frame, order: int) -> list[float]:
    """The supports' vertical reactions and turns, without their units."""
    result = core.static(frame, order=order)
    rows = [frame.node_index[name] for name in sorted(each.node for each in frame.supports)]
    forces = result.reactions[rows, 1]
    return [*(1 + forces / abs(forces).sum() / 2), *(1e-3 + abs(result.nodes[rows, 2]))]


def _summary(frame: Frame) -> list[float]:
    lowest = core.summary(replace(frame, combinations=frame.combinations[:2])).lowest
    return [lowest.factor] if lowest else []


def _collapse(frame: Frame) -> list[float]:
    return [result.factor] if (result := core.collapse(frame)).complete else []


def _critical(frame: Frame) -> list[float]:
    return [found.factor] if (found := core.dynamic_stability(frame).critical) else []


def _band(frame: Frame) -> list[float]:
    band = core.unstable_bands(frame, 1.0, damping=0.002).principal_band
    return [band.low, band.high] if band else []


def _check(frame: Frame) -> list[float]:
    result = core.check(frame, load=frame.combinations[0].id)
    members = CheckOutput(result, None, None).as_json()["members"]
    return [0.01 + (members[name]["greatest_checked"] or 0) for name in sorted(members)]


class Measure(NamedTuple):
    find: Callable[[Frame], Any]
    tolerance: float
    imperfect: bool = False  # it feels the imperfection
    by_member: bool = False  # a new joint changes the question


MEASURES = {
    "buckle": Measure(lambda frame: core.buckle(frame, 3).factors, 1e-6),
    "inelastic": Measure(lambda frame: core.buckle(frame, 1, inelastic=True).factors, 1e-5, by_member=True),
    "first order": Measure(lambda frame: _static(frame, 1), 1e-7),
    "second order": Measure(lambda frame: _static(frame, 2), 1e-5, imperfect=True),
    "lateral": Measure(lambda frame: np.sort(core.lateral(frame).factors), 1e-4, by_member=True),
    "lateral frame": Measure(lambda frame: core.lateral_frame(frame, 2).factors, 1e-4),
    "vibrate": Measure(lambda frame: core.vibrate(frame, 3).frequencies, 1e-6),
    "critical": Measure(_critical, 1e-3),
    "pulsating": Measure(_band, 1e-3),
    "check": Measure(_check, 1e-3, imperfect=True, by_member=True),
    "collapse": Measure(_collapse, 1e-2, imperfect=True, by_member=True),
    "summary": Measure(_summary, 1e-2, imperfect=True, by_member=True),
}


def _applies(measure: Measure, change: Callable[..., Frame], frame: Frame) -> bool:
    """A bow is towards each member's own +y, and a mode's sign is that of its largest movement."""
    given = [each.imperfection for each in frame.combinations if each.imperfection and measure.imperfect]
    if change in (split, reversed_) and any(each.bow for each in given):
        return False
    # Load stiffness takes each member's stretch as uniform, so a cut moves a factor by a few millionths.
    if change is split and measure.tolerance < 1e-4 and has_following_loads(frame):
        return False
    if change is mirrored and any(each.mode and (each.bow or not each.either_way) for each in given):
        return False
    return not (change is split and measure.by_member)


def _answer(measure: Measure, frame: Frame) -> np.ndarray | ModelError:
    try:
        return np.array(measure.find(frame), float)
    except ModelError as error:
        return error


def invariant(name: str, frame: Frame, chance: Random) -> str:
    """Under two of the changes."""
    # Without a code, the units choose the default imperfections.
    measure, frame = MEASURES[name], replace(frame, design=frame.design or core.Design("AISC 360"))
    first = _answer(measure, frame)
    for change in chance.sample([each for each in CHANGES if _applies(measure, each, frame)], 2):
        second = _answer(measure, change(frame, chance))
        if isinstance(first, ModelError) or isinstance(second, ModelError):
            same = type(first) is type(second)
        else:
            same = first.shape == second.shape and np.allclose(first, second, measure.tolerance, 0, True)
        assert same, f"{first}, but {change.__name__} {second}"
    if isinstance(first, ModelError):
        raise first
    return "agrees"
