"""The loads of a combination as they act together: factored, and summed where they are alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import assert_never

from msgspec.structs import replace

from .frame import Frame
from .loads import (
    Combination,
    LineLoad,
    Load,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
    intensity,
    is_following,
)

_CANCELLED = 1e-12  # a sum this small beside its terms is round-off


@dataclass(frozen=True)
class SummedLoads:
    """At each `place_of`, one load that follows and one that does not, unless they are all zero."""

    loads: tuple[Load, ...] = ()  # never self weight
    self_weight: float = 0.0  # how many times it acts


def factored_loads(frame: Frame, combination: Combination) -> tuple[SummedLoads, SummedLoads]:
    """Those that the load factor multiplies, and those that are held, both at a load factor of 1."""
    scaled, held = (
        _summed(
            (load, factor)
            for case in frame.load_cases
            if (factor := combination.factors.get(case.id)) and (case.id in combination.held) == is_held
            for load in case.loads
        )
        for is_held in (False, True)
    )
    return scaled, held


def place_of(load: Load) -> object:
    """Equal for loads of one type, at one place and in the same axes."""
    match load:
        case NodalLoad() | Settlement():
            return type(load), load.node
        case PointLoad() | LineLoad():
            return type(load), load.place, load.height
        case Temperature() | Prestress():
            return type(load), load.place
        case SelfWeight():
            return SelfWeight
        case _:
            assert_never(load)


def _summed(terms: Iterable[tuple[Load, float]]) -> SummedLoads:
    groups: dict[object, tuple[Load, list[list[float]]]] = {}
    for load, factor in terms:
        _, rows = groups.setdefault((place_of(load), is_following(load)), (load, []))
        rows.append([factor * each for each in _values(load)])
    loads: list[Load] = []
    weight = 0.0
    for load, rows in groups.values():
        total = rows[0] if len(rows) == 1 else [_total(column) for column in zip(*rows, strict=True)]
        if not any(total):
            continue
        match load:
            case NodalLoad() | PointLoad():
                loads.append(replace(load, fx=total[0], fy=total[1], mz=total[2]))
            case LineLoad():
                qx, qy = intensity(*total[:2]), intensity(*total[2:])
                loads.append(replace(load, qx=qx, qy=qy))
            case Temperature():
                loads.append(Temperature(load.member, *total))
            case Prestress():
                pair = (None, total[0]) if load.force is None else (total[0], None)
                loads.append(Prestress(load.member, *pair))
            case Settlement():
                loads.append(Settlement(load.node, *total))
            case SelfWeight():
                (weight,) = total
            case _:
                assert_never(load)
    return SummedLoads(tuple(loads), weight)


def _values(load: Load) -> tuple[float, ...]:
    match load:
        case NodalLoad() | PointLoad():
            return load.fx, load.fy, load.mz
        case LineLoad():
            return (*first_and_last(load.qx), *first_and_last(load.qy))
        case Temperature():
            return load.change, load.gradient
        case Prestress():
            return (load.force or load.elongation or 0.0,)
        case Settlement():
            return load.x, load.y, load.rz
        case SelfWeight():
            return (1.0,)
        case _:
            assert_never(load)


def _total(terms: tuple[float, ...]) -> float:
    total = sum(terms)
    return 0.0 if abs(total) <= _CANCELLED * max(map(abs, terms)) else total
