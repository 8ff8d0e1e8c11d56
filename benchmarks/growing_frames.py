"""Frames that grow in one respect each. A size of 1 is a usual one."""

from collections.abc import Callable

from msgspec.structs import replace
from sidesway.core import (
    Circle,
    Combination,
    Design,
    Frame,
    Haunch,
    IShape,
    JointRestraint,
    LineLoad,
    LoadCase,
    Material,
    Member,
    NodalLoad,
    Node,
    PointLoad,
    PointRestraint,
    Section,
    SelfWeight,
    Support,
    Units,
)
from sidesway.core.model.generators.kinds import generators

UNITS = Units("m", "kN")


def building(kind: str, size: float) -> Frame:
    """As the window generates it, with line loads, self weight, wind and the combinations of EN 1990."""
    storeys = round(5 * size**0.5)
    values = {"storeys": storeys, "bays": round((35 * size / storeys - 1) / 2)}
    frame = next(each for each in generators(UNITS) if each.name == kind).make(UNITS, values)
    return replace(frame, design=frame.design or Design("EN 1993-1-1"), mass={frame.load_cases[0].id: 1.0})


def following_wind(size: float) -> Frame:
    """A moment frame whose wind turns with its joints, so that flutter has to be sought."""
    frame = building("Moment frame", size)
    cases = [
        replace(
            case,
            loads=tuple(
                replace(load, follows=True) if isinstance(load, NodalLoad) else load for load in case.loads
            ),
        )
        for case in frame.load_cases
    ]
    everything = Combination("all", {case.id: 1.0 for case in cases[:3]})
    return replace(frame, load_cases=tuple(cases), combinations=(everything,))


def tied_bays(bays: int) -> Frame:
    """Crossed rods in every bay. A held load stretches them, and the scaled one slackens them in turn."""
    nodes = [
        Node(f"{level} {i}", 6.0 * i, y) for i in range(bays + 1) for level, y in (("base", 0), ("top", 4))
    ]
    members = [
        Member(f"column {i}", (f"base {i}", f"top {i}"), "beam", "I", "steel") for i in range(bays + 1)
    ]
    for i in range(bays):
        members.append(Member(f"beam {i}", (f"top {i}", f"top {i + 1}"), "beam", "I", "steel"))
        members += (
            Member(f"rod {i}.{k}", (f"base {i + k}", f"top {i + 1 - k}"), "tie", "rod", "steel")
            for k in (0, 1)
        )
    held = [NodalLoad(f"top {i}", fy=20 + 200 * i / bays) for i in range(bays + 1)]
    scaled = [LineLoad(f"beam {i}", qy=-10.0) for i in range(bays)]
    return Frame(
        units=UNITS,
        materials=(Material("steel", 210e6, 81e6, 77.0),),
        sections=(Section("I", shape=IShape(0.3, 0.3, 0.011, 0.019)), Section("rod", shape=Circle(0.02))),
        nodes=tuple(nodes),
        members=tuple(members),
        supports=tuple(Support(f"base {i}", "fixed", "fixed") for i in range(bays + 1)),
        load_cases=(LoadCase("uplift", (*held, SelfWeight())), LoadCase("roof", tuple(scaled))),
        combinations=(Combination("both", {"uplift": 1.0, "roof": 1.0}, held=("uplift",)),),
        restraints=tuple(JointRestraint(f"top {i}", "fixed") for i in range(bays + 1)),
    )


def portal(spans: int = 1, purlins: int = 7) -> Frame:
    """Haunched spans of 24 m, with rails and purlins on the outer flanges, and a fly brace at each haunch."""
    nodes, members, restraints, loads = [], [], [], []
    for i in range(spans + 1):
        nodes += Node(f"base {i}", 24.0 * i, 0), Node(f"eaves {i}", 24.0 * i, 7)
        members.append(Member(f"column {i}", (f"base {i}", f"eaves {i}"), "beam", "column", "steel"))
        restraints.append(JointRestraint(f"eaves {i}", "fixed"))
        face = "+y" if i < spans else "-y"
        restraints += (PointRestraint(f"column {i}", at, "fixed", height=face) for at in (0.25, 0.5, 0.75))
    for i in range(spans):
        nodes.append(Node(f"apex {i}", 24.0 * i + 12, 8.3))
        for side, face in enumerate(("+y", "-y")):
            name, ends = f"rafter {i}.{side}", (f"eaves {i + side}", f"apex {i}")
            members.append(Member(name, ends, "beam", "rafter", "steel", haunches=(Haunch(2.4, 0.85), None)))
            loads.append(LineLoad(name, qy=-8.0, axes="projected", height=face))
            restraints += (
                PointRestraint(name, (n + 1) / purlins, "fixed", height=face) for n in range(purlins)
            )
            restraints.append(PointRestraint(name, 1 / 7, "fixed", "fixed"))
    return Frame(
        units=UNITS,
        materials=(Material("steel", 210e6, 81e6, 77.0),),
        sections=(
            Section("column", shape=IShape(0.533, 0.209, 0.0101, 0.0156, r=0.0127)),
            Section("rafter", shape=IShape(0.453, 0.19, 0.0085, 0.0127, r=0.0102)),
        ),
        nodes=tuple(nodes),
        members=tuple(members),
        supports=tuple(Support(f"base {i}", "fixed", "fixed") for i in range(spans + 1)),
        load_cases=(LoadCase("roof", (SelfWeight(), *loads)),),
        restraints=tuple(restraints),
    )


def loaded_beam(loads: int) -> Frame:
    points = tuple(PointLoad("beam", (n + 0.5) / loads, fy=-100 / loads) for n in range(loads))
    return Frame(
        units=UNITS,
        materials=(Material("steel", 210e6, 81e6),),
        sections=(Section("I", shape=IShape(0.3, 0.15, 0.007, 0.011)),),
        nodes=(Node("A", 0, 0), Node("B", 6, 0)),
        members=(Member("beam", ("A", "B"), section="I", material="steel"),),
        supports=(Support("A", "fixed", "fixed"), Support("B", y="fixed")),
        load_cases=(LoadCase("loads", points),),
    )


FRAMES: dict[str, Callable[[float], Frame]] = {
    "moment": lambda size: building("Moment frame", size),
    "rods": lambda size: building("Braced building", size),
    "wind": following_wind,
    "ties": lambda size: tied_bays(round(20 * size)),
    "point-loads": lambda size: loaded_beam(round(50 * size)),
    "spans": lambda size: portal(round(33.3 * size)),
    "purlins": lambda size: portal(1, round(70 * size)),
}
