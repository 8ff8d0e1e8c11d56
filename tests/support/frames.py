"""Small frames with known answers, in kN and m."""

from math import pi, sin
from pathlib import Path

from msgspec.structs import replace
from sidesway.core import (
    Combination,
    Frame,
    Imperfection,
    LoadCase,
    Material,
    Member,
    NodalLoad,
    Node,
    Section,
    Support,
    Units,
    load,
)
from sidesway.core.model.generators.kinds import generators
from sidesway.resources import FOLDER, VERIFICATION

SI = Units("m", "kN")
E, G, AREA, INERTIA, LENGTH, PUSH = 210e6, 81e6, 0.00781, 5.696e-5, 4.0, 100.0
EI = E * INERTIA
EULER = pi**2 * EI / LENGTH**2  # the critical load of `column`
COLUMNS_EULER = pi**2 * 2000 / 5**2  # and that of each of `columns`
PIN, CLAMP = {"x": "fixed", "y": "fixed"}, {"x": "fixed", "y": "fixed", "rz": "fixed"}
PORTAL_JOINTS = {"A": (0, 0), "B": (0, LENGTH), "C": (6, LENGTH), "D": (6, 0)}


def case_file(name):
    return VERIFICATION / f"{name}.sway"


def case(name):
    return load(case_file(name))


def example_file(name):
    return FOLDER / "examples" / f"{name}.sway"


def example(name):
    return load(example_file(name))


def shapeless_example(name):
    """As an older release saved it: its catalogue sections have their figures but no shape."""
    frame = example(name)
    sections = (replace(each, shape=None, process=None) if each.A else each for each in frame.sections)
    return replace(frame, sections=tuple(sections))


def fault_file(name):
    return Path(__file__).parents[1] / "verification" / "faults" / f"{name}.sway"


def fault(name):
    """A frame from real use that once gave a wrong or misleading answer."""
    return load(fault_file(name))


def beam(name, start, end, **keys):
    return Member(name, (start, end), **{"section": "s", "material": "steel", **keys})


def build(points, members, supports, loads, *, sections=(), **keys):
    return Frame(
        units=SI,
        materials=(Material("steel", E, G, 77.0),),
        sections=(Section("s", AREA, INERTIA), *sections),
        nodes=tuple(Node(name, float(x), float(y)) for name, (x, y) in points.items()),
        members=tuple(members),
        supports=tuple(Support(node, **held) for node, held in supports.items()),
        load_cases=(LoadCase("loads", tuple(loads)),),
        **keys,
    )


def column(base=PIN, top=None, loads=None, *, sections=(), shear_deformation=False, **keys):
    """From A up to B, pinned and pushed at the top unless told otherwise."""
    return build(
        {"A": (0, 0), "B": (0, LENGTH)},
        [beam("c", "A", "B", **keys)],
        {"A": base, "B": {"x": "fixed"} if top is None else top},
        [NodalLoad("B", fy=-PUSH)] if loads is None else loads,
        sections=sections,
        shear_deformation=shear_deformation,
    )


def columns(*loads, names=None):
    """Separate pinned columns, 5 m long with EI = 2000 kN·m², each pressed by one of `loads`."""
    numbers = range(len(loads))
    names = names or [f"M{n + 1}" for n in numbers]
    return Frame(
        units=SI,
        materials=(Material("steel", E=200e6),),
        sections=(Section("strut", A=0.005, I=1e-5),),
        nodes=tuple(
            Node(f"{end}{n}", 2.0 * n, y) for n in numbers for end, y in (("foot", 0.0), ("head", 5.0))
        ),
        members=tuple(Member(names[n], (f"foot{n}", f"head{n}"), "beam", "strut", "steel") for n in numbers),
        supports=tuple(
            s for n in numbers for s in (Support(f"foot{n}", "fixed", "fixed"), Support(f"head{n}", "fixed"))
        ),
        load_cases=(LoadCase("dead", tuple(NodalLoad(f"head{n}", fy=-loads[n]) for n in numbers)),),
    )


def single_span(loads, left=PIN, right=None, *, length=LENGTH, sections=(), **keys):
    """The beam 'b', along x from A to B, simply supported unless told otherwise."""
    supports = {"A": left, "B": {"y": "fixed"} if right is None else right}
    points = {"A": (0, 0), "B": (length, 0)}
    return build(points, [beam("b", "A", "B", **keys)], supports, loads, sections=sections)


def portal(base=CLAMP, **girder):
    """The members 'left', 'top' and 'right', pushed down at both knees."""
    return build(
        PORTAL_JOINTS,
        [beam("left", "A", "B"), beam("top", "B", "C", **girder), beam("right", "D", "C")],
        {"A": base, "D": base},
        [NodalLoad("B", fy=-PUSH), NodalLoad("C", fy=-PUSH)],
    )


def generated(name, units=SI, **values):
    return next(item for item in generators(units) if item.name == name).make(units, values)


def generated_portal(**values):
    """As the Generate dialog makes it: 6 m by 4 m on pinned bases, with 10 kN/m on the beam."""
    return generated("Plain portal", **{"span": 6.0, "self_weight": False} | values)


def strut_beside_cantilever():
    """A weak pinned strut beside a stout cantilever."""
    points = {"A": (0, 0), "B": (0, LENGTH), "C": (3, 0), "D": (3, LENGTH)}
    supports = {"A": PIN, "B": {"x": "fixed"}, "C": CLAMP}
    loads = [NodalLoad("B", fy=-PUSH), NodalLoad("D", fy=-PUSH / 200)]
    return build(points, [beam("weak", "A", "B"), beam("stout", "C", "D")], supports, loads)


def with_leaning_column(share=3.0, ends=("pinned", "pinned"), base=CLAMP):
    """A cantilever 'c' that holds up the column 'l', which carries `share` times its load."""
    members = [
        beam("c", "A", "B"),
        Member("link", ("B", "C"), "rigid", ends=("pinned", "pinned")),
        beam("l", "D", "C", ends=ends),
    ]
    loads = [NodalLoad("B", fy=-PUSH), NodalLoad("C", fy=-share * PUSH)]
    return build(PORTAL_JOINTS, members, {"A": base, "D": CLAMP}, loads)


def two_bars(push=PUSH, loads=(), kind="bar", inertia=1e-6):
    """A 3-4-5 roof of two bars, 'l' and 'r', each compressed by `push`. They yield at 355 MPa."""
    frame = build(
        {"A": (0, 0), "B": (4, 3), "C": (8, 0)},
        [beam("l", "A", "B", kind=kind), beam("r", "C", "B", kind=kind)],
        {"A": PIN, "C": PIN},
        [NodalLoad("B", fy=-1.2 * push), *loads],
    )
    return with_yield_strength(with_sections(frame, I=inertia, W=5.7e-4))


def with_yield_strength(frame, fy=355e3):
    return replace(frame, materials=tuple(replace(material, fy=fy) for material in frame.materials))


def with_sections(frame, **changes):
    return replace(frame, sections=tuple(replace(section, **changes) for section in frame.sections))


def imperfect(frame, **keys):
    """The first load case as the only combination, with this imperfection."""
    factors = {frame.load_cases[0].id: 1.0}
    return replace(frame, combinations=(Combination("c", factors, imperfection=Imperfection(**keys)),))


def member_ends(frame):
    """[[x, y], [x, y]] of each member."""
    return frame.coordinates[frame.connectivity].tolist()


def joint_points(frame):
    return [(node.x, node.y) for node in frame.nodes]


def sine_arch(rise=5.5, span=40.0, pieces=24):
    """Pinned and shallow, under a sine load. `rise` is in radii of gyration r; the load is π⁴ EI r / L⁴."""
    radius, heights = (INERTIA / AREA) ** 0.5, [sin(pi * i / pieces) for i in range(pieces + 1)]
    points = {f"N{i}": (span * i / pieces, rise * radius * height) for i, height in enumerate(heights)}
    push = pi**4 * EI * radius / span**3 / pieces
    loads = [NodalLoad(f"N{i}", fy=-push * heights[i]) for i in range(1, pieces)]
    members = [beam(f"m{i}", f"N{i}", f"N{i + 1}") for i in range(pieces)]
    return build(points, members, {"N0": PIN, f"N{pieces}": PIN}, loads)
