"""Seeded random frames that mix every feature of the file."""

import numpy as np
from msgspec.structs import replace
from sidesway.core import (
    Box,
    Circle,
    Combination,
    Frame,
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
    Support,
    Tube,
    Units,
    buckle,
)
from sidesway.core.model.edits.topology.split import split_members

STEEL = Material("steel", E=210e6, G=81e6, unit_weight=77.0)
TAPERS = {
    "I": (IShape(0.2, 0.15, 0.006, 0.01), IShape(0.55, 0.2, 0.008, 0.014)),
    "box": (Box(0.15, 0.1, 0.006), Box(0.3, 0.15, 0.008)),
    "tube": (Tube(0.25, 0.008), Tube(0.12, 0.005)),
    "circle": (Circle(0.08), Circle(0.17)),
    "rectangle": (Rectangle(0.05, 0.3), Rectangle(0.08, 0.1)),
}


def random_frame(seed, *, ties=True, extreme=False):
    """One to three bays and storeys, distorted. `extreme` adds huge and tiny stiffnesses."""
    rng = np.random.default_rng(seed)
    bays, storeys = rng.integers(1, 4), rng.integers(1, 3)
    wobble = rng.choice([0.0, 0.6])
    nodes = [
        Node(f"{i},{j}", *(np.array([5.0 * i, 3.5 * j]) + wobble * rng.uniform(-1, 1, 2)).tolist())
        for j in range(storeys + 1)
        for i in range(bays + 1)
    ]
    sections, members = [], []
    for name, shapes in TAPERS.items():
        sections += [Section(f"{name}{end}", shape=shape) for end, shape in enumerate(shapes)]

    def add(start, end, kinds):
        name, kind = f"m{len(members)}", str(rng.choice(kinds))
        member = Member(name, (start, end) if rng.random() < 0.5 else (end, start), kind)
        if kind == "spring":
            member = replace(member, k=10 ** rng.uniform(2, 5))
        elif kind != "rigid":
            sections.append(_section(rng, name, kind, extreme))
            member = replace(member, section=name, material="steel")
        if kind in ("beam", "rigid"):
            member = replace(member, ends=(_end(rng, extreme), _end(rng, extreme)))
        if kind in ("beam", "bar") and rng.random() < 0.15:
            shape = rng.choice(list(TAPERS))
            member = replace(member, section=f"{shape}0", section_end=f"{shape}1")
        if kind != "tie" and rng.random() < 0.08:
            member = replace(member, foundation=10 ** rng.uniform(1, 4))
        members.append(member)

    solid = ["beam"] * 12 + ["rigid", "bar"]
    for j in range(storeys):
        for i in range(bays + 1):
            add(f"{i},{j}", f"{i},{j + 1}", solid)
            if i < bays:
                add(f"{i},{j + 1}", f"{i + 1},{j + 1}", solid)
                if rng.random() < 0.3:
                    kinds = ["bar", "spring", "beam"] + ["tie"] * 4 * ties
                    add(f"{i},{j}", f"{i + 1},{j + 1}", kinds)
                    add(f"{i + 1},{j}", f"{i},{j + 1}", kinds)
    supports = tuple(_support(rng, f"{i},0") for i in range(bays + 1))
    top = [node.id for node in nodes[bays + 1 :]]
    plain = rng.random() < 0.3
    cases = tuple(LoadCase(name, _loads(rng, top, members, plain)) for name in ("dead", "live"))
    held = ("dead",) if rng.random() < 0.3 else ()
    return Frame(
        units=Units("m", "kN"),
        shear_deformation=bool(rng.random() < 0.25),
        materials=(STEEL,),
        sections=tuple(sections),
        nodes=tuple(nodes),
        members=tuple(members),
        supports=supports,
        load_cases=cases,
        combinations=(Combination("all", {"dead": 0.3 if held else 1.35, "live": 1.5}, held),),
    )


def solvable_frames(count, *, first=0, **options):
    """Seeds and frames, without the mechanisms and those that their held loads buckle."""
    for seed in range(first, first + 20 * count):
        frame = random_frame(seed, **options)
        try:
            buckle(frame, 1)
        except MechanismError:
            continue
        except ModelError as error:
            if "held loads" in str(error) or "Nothing holds" in str(error):
                continue
            raise
        yield seed, frame
        if not (count := count - 1):
            return


def campaign_frame(seed):
    """By turns ordinary or extreme, and plain, with a very short member, or with a twin."""
    frame, rng = random_frame(seed, extreme=seed % 2 == 1), np.random.default_rng(seed)
    if seed % 6 in (2, 3) and (beams := [member.id for member in frame.members if member.kind == "beam"]):
        at = rng.uniform(0.1, 0.9)
        return split_members(frame, {beams[rng.integers(len(beams))]: (at, at + 10 ** rng.uniform(-6, -2))})
    if seed % 6 in (4, 5) and len(frame.members) < 12:
        return with_twin(frame, 1 + float(rng.choice([0, 1e-10, 1e-7, 1e-4])))
    return frame


def with_twin(frame, size):
    """Beside it, a copy `size` times as large, so that each factor is nearly repeated."""

    def twin(item, *keys):
        return replace(item, **{key: f"{getattr(item, key)}'" for key in keys if hasattr(item, key)})

    nodes = [replace(twin(node, "id"), x=size * node.x + 32, y=size * node.y) for node in frame.nodes]
    members = [replace(twin(m, "id"), nodes=tuple(f"{name}'" for name in m.nodes)) for m in frame.members]
    cases = [
        LoadCase(
            case.id,
            (*case.loads, *(twin(load, "node", "member") for load in case.loads if load != SelfWeight())),
        )
        for case in frame.load_cases
    ]
    return replace(
        frame,
        nodes=(*frame.nodes, *nodes),
        members=(*frame.members, *members),
        supports=(*frame.supports, *(twin(support, "node") for support in frame.supports)),
        load_cases=tuple(cases),
    )


def _section(rng, name, kind, extreme):
    area, inertia = 10 ** rng.uniform(-2.7, -2), 10 ** rng.uniform(-4.8, -3.8)
    if kind == "tie":
        return Section(name, A=area / 20)
    if extreme and rng.random() < 0.3:
        area, inertia = area * 10 ** rng.choice([0, 4, 8]), inertia * 10.0 ** rng.choice([-6, -3, 0, 4, 8])
    return Section(name, A=float(area), I=float(inertia), As=float(area / 3) if rng.random() < 0.6 else None)


def _end(rng, extreme):
    stiffness = 10 ** (rng.uniform(-3, 14) if extreme else rng.uniform(3, 5.5))
    return ["continuous", "pinned", stiffness][rng.choice(3, p=[0.7, 0.15, 0.15])]


def _support(rng, node):
    x, y = (["fixed", 10 ** rng.uniform(3, 6)][rng.choice(2, p=[0.85, 0.15])] for _ in "xy")
    rz = ["fixed", "free", 10 ** rng.uniform(3, 5)][rng.choice(3)]
    return Support(node, "free" if rng.random() < 0.1 else x, y, rz, float(rng.choice([0, 0, 0, 25, -110])))


def _loads(rng, nodes, members, plain):
    def force(size):
        return float(rng.uniform(-size, size))

    loads = [NodalLoad(node, force(10), force(100) - 70) for node in nodes]
    if plain:
        return tuple(loads)
    for member in members:
        if member.kind in ("tie", "spring"):
            continue
        if rng.random() < 0.2:
            at = float(rng.choice([0, 1, *rng.random(6)]))
            axes = str(rng.choice(["global", "local"]))
            loads.append(PointLoad(member.id, at, force(40), force(60), force(20), axes))
        if rng.random() < 0.25:
            span = tuple(sorted(rng.random(2).tolist())) if rng.random() < 0.5 else (0.0, 1.0)
            axes = str(rng.choice(["global", "local", "projected"]))
            loads.append(LineLoad(member.id, force(5), (force(20), force(20)), span, axes))
    return (*loads, SelfWeight()) if rng.random() < 0.3 else tuple(loads)
