"""The loads that a figure shows, sorted by the symbol that they get."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import assert_never

from ...core.model.edits.loading.loads import case_loads, nodal_totals
from ...core.model.factored_loads import factored_loads
from ...core.model.frame import Frame
from ...core.model.loads import (
    Combination,
    LineLoad,
    Load,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
)


@dataclass
class DrawnLoads:
    """Each load comes with whether it is held."""

    nodal: list[tuple[NodalLoad, bool]] = field(default_factory=list)
    point: list[tuple[PointLoad, bool]] = field(default_factory=list)
    line: list[tuple[LineLoad, bool]] = field(default_factory=list)
    strains: list[tuple[Temperature | Prestress, bool]] = field(default_factory=list)
    settlements: list[tuple[Settlement, bool]] = field(default_factory=list)
    self_weight: float = 0.0
    held_self_weight: float = 0.0

    def __len__(self) -> int:
        return sum(map(len, (self.nodal, self.point, self.line, self.strains, self.settlements)))

    def add(self, loads: Iterable[Load], held: bool = False) -> None:
        for load in loads:
            match load:
                case LineLoad():
                    self.line.append((load, held))
                case PointLoad():
                    self.point.append((load, held))
                case NodalLoad():
                    self.nodal.append((load, held))
                case Temperature() | Prestress():
                    self.strains.append((load, held))
                case Settlement():
                    self.settlements.append((load, held))
                case SelfWeight():
                    self.self_weight += 1
                case _:
                    assert_never(load)


def loads_of_case(frame: Frame, case: str | None) -> DrawnLoads:
    """As they are edited: the total force at each joint, but each other load by itself."""
    drawn = DrawnLoads()
    for follows in (False, True):
        drawn.add(nodal_totals(frame, case, follows).values())
    drawn.add(load for load in case_loads(frame, case) if type(load) is not NodalLoad)
    return drawn


def loads_of_combination(frame: Frame, combination: Combination) -> DrawnLoads:
    scaled, held = factored_loads(frame, combination)
    drawn = DrawnLoads(self_weight=scaled.self_weight, held_self_weight=held.self_weight)
    drawn.add(held.loads, held=True)  # first, so that their bands lie next to the members
    drawn.add(scaled.loads)
    return drawn
