"""Uses every name that the release exported, with arguments by position, and every documented attribute."""

import json

import numpy as np
from sidesway.core import (
    Box,
    Circle,
    Combination,
    FileError,
    Frame,
    Imperfection,
    IShape,
    LineLoad,
    LoadCase,
    Material,
    MechanismError,
    Member,
    ModelError,
    NodalLoad,
    Node,
    PointLoad,
    Rectangle,
    Section,
    SelfWeight,
    SideswayError,
    Support,
    Tube,
    Units,
    buckle,
    lateral,
    load,
    path,
    save,
    static,
)

ROLLED = IShape(0.3, 0.15, 0.007, 0.011)
frame = Frame(
    title="Every name",
    units=Units("m", "kN"),
    shear_deformation=True,
    materials=(Material("steel", 210e6, 81e6, 77.0, 355e3),),
    sections=(
        Section("typed", 78.1e-4, 5696e-8, 18e-4, 570e-6, 2003e-8, 59.7e-8, 1.711e-7, None),
        Section("I", shape=ROLLED),
        Section("deep", shape=IShape(0.4, 0.15, 0.007, 0.011)),
        Section("box", shape=Box(0.2, 0.1, 0.008)),
        Section("tube", shape=Tube(0.14, 0.006)),
        Section("flat", shape=Rectangle(0.05, 0.12)),
        Section("rod", shape=Circle(0.02)),
    ),
    nodes=tuple(
        Node(*each) for each in zip("ABCDEFG", (0, 0, 6, 6, 10, 10, 12), (0, 4, 4, 0, 4, 0, 4), strict=True)
    ),
    members=(
        Member("left", ("A", "B"), "beam", "typed", "steel", ("continuous", 2e4), None, None, 50.0, (0.5,)),
        Member("beam", ("B", "C"), "beam", "I", "steel"),
        Member("right", ("D", "C"), "beam", "box", "steel"),
        Member("link", ("C", "E"), "beam", "flat", "steel", ("pinned", "pinned")),
        Member("post", ("F", "E"), "rigid"),
        Member("prop", ("D", "E"), "bar", "tube", "steel"),
        Member("spring", ("E", "G"), "spring", None, None, ("continuous", "continuous"), 300.0),
    ),
    supports=(
        Support("A", "fixed", "fixed", 5e3),
        Support("D", "fixed", 1e6, "free", 10.0),
        Support("F", "fixed", "fixed"),
        Support("G", "fixed", "fixed"),
    ),
    load_cases=(
        LoadCase("G", (SelfWeight(), LineLoad("beam", 0.0, (-4.0, -6.0), (0.1, 0.9), "projected"))),
        LoadCase("Q", (NodalLoad("B", 5.0, -200.0, 2.0), PointLoad("beam", 0.3, 1.0, -20.0, 3.0, "local"))),
    ),
    combinations=(
        Combination("ULS", {"G": 1.35, "Q": 1.5}, ("G",), Imperfection(0.005)),
        Combination("Bowed", {"G": 1.0, "Q": 1.0}, (), Imperfection(None, 1, 0.01)),
    ),
)
save(frame, "every-name.sway")
assert load("every-name.sway") == frame


def read(result, names):
    return {name: getattr(result, name) for name in names.split()}


def refusal(action):
    try:
        action()
    except SideswayError as error:
        kinds = [kind.__name__ for kind in (FileError, ModelError, MechanismError) if isinstance(error, kind)]
        return {"kinds": kinds} | (read(error, "nodes members") if isinstance(error, ModelError) else {})


found, steps = {}, []
for method, elements in (("exact", None), ("fe", 2)):
    result = buckle(frame, 2, method, load="ULS", elements=elements, progress=steps.append)
    found[method] = read(result, "factors load scaling warnings slack method elements error_estimate")
    found[method]["count"] = read(result.count, "modes below")
    names = "factor kind drivers nodes axial effective_length K K_meaningful energy_share"
    found[method]["modes"] = [read(mode, names) for mode in result.modes]
for name in ("ULS", "Bowed"):
    result = static(frame, 2, load=name, progress=steps.append)
    names = "load order critical_factor estimated_amplification warnings slack nodes reactions energy"
    found[name] = read(result, names)
    for key, diagram in read(result, "axial shear moment deflection stress").items():
        found[name][key] = {
            "quarter": diagram.at(1, 0.25),
            "peak": diagram.peak.value,
            "at": diagram.peak.at[1],
        }
result = lateral(frame, load="ULS", progress=steps.append)
found["lateral"] = read(result, "load warnings slack factors critical_moments kinds not_checked")
result = path(load("propped-strut.sway"), None, 1.0, load="Loads", progress=steps.append)
found["path"] = read(result, "load warnings slack until complete linearised_factor") | {
    "watch": read(result.watch, "node direction"),
    "last": read(result.points[-1], "factor displacement unstable_modes"),
    "critical": [read(point, "kind factor displacement branch") for point in result.critical],
}
parts = {
    name: getattr(frame, name)
    for name in ["units", "materials", "sections", "nodes", "members", "load_cases"]
}
found["refusals"] = [
    refusal(lambda: load("absent.sway")),
    refusal(lambda: buckle(frame, load="absent")),
    refusal(lambda: buckle(Frame(**parts, supports=frame.supports[:3]))),
]
print(json.dumps(found, default=lambda array: np.asarray(array).tolist()))
