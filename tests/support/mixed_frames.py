"""Seeded buildings that between them use every key of the file.

Most have ties, self weight and several combinations. Each has its own few rarer features, as a frame with all
of them would nearly always be refused.
"""

from itertools import pairwise
from random import Random

from msgspec.structs import replace
from sidesway.core import (
    Angle,
    Box,
    Channel,
    Circle,
    Combination,
    Design,
    Frame,
    Haunch,
    Imperfection,
    IShape,
    JointRestraint,
    LineLoad,
    LineRestraint,
    LoadCase,
    Material,
    Member,
    NodalLoad,
    Node,
    PointLoad,
    PointRestraint,
    Prestress,
    Rectangle,
    Section,
    SelfWeight,
    Settlement,
    Support,
    Tee,
    Temperature,
    Tube,
    Units,
)
from sidesway.core.model.edits.loading.generate import generate_combinations

FEATURES = {"ties": 0.75, "self weight": 0.9, "pitched": 0.4, "restraints": 0.55, "mass": 0.6, "design": 0.7}
FEATURES |= dict.fromkeys(("held", "imperfect", "haunches", "releases", "point loads", "heights"), 0.35)
FEATURES |= dict.fromkeys(("tapers", "offsets", "slips", "springs", "lifts", "shear", "odd shapes"), 0.2)
FEATURES |= dict.fromkeys(("temperature", "prestress", "settlement", "follows", "struts", "askew"), 0.2)
FEATURES |= dict.fromkeys(("rigid", "foundation", "generated", "numbers"), 0.12)

COLUMN = IShape(0.24, 0.24, 0.01, 0.017, r=0.021)
BEAM = IShape(0.33, 0.16, 0.0075, 0.0115, r=0.018)
SECTIONS = (
    Section("column", As=0.0033, shape=COLUMN),
    Section("beam", As=0.003, shape=BEAM),
    Section("deep", As=0.0045, shape=replace(BEAM, h=0.55)),
    Section("box", shape=Box(0.2, 0.2, 0.008, r=0.016), process="hot"),
    Section("tube", shape=Tube(0.14, 0.005)),
    Section("rod", shape=Circle(0.02)),
    Section("weak", shape=replace(COLUMN, axis="weak"), residual_stress=70e3),
    Section("crane", shape=IShape(0.35, 0.25, 0.008, 0.016, b2=0.15, tf2=0.012), process="welded"),
    Section("tee", shape=Tee(0.28, 0.22, 0.016, 0.02, r=0.01, flange="-y")),
    Section("channel", shape=Channel(0.3, 0.1, 0.01, 0.016, r=0.015, web="+z")),
    Section("angle", shape=Angle(0.2, 0.15, 0.018, r=0.015, r2=0.007, heel="-z")),
    Section("plate", shape=Rectangle(0.08, 0.22)),
    Section("listed", 8e-3, 1.4e-4, None, 7e-4, 1.5e-5, 4e-7, 2e-7, None, 0.04, 0.01, -0.1, 9e-4),
)
ODD = ("weak", "crane", "tee", "channel", "angle", "plate", "box")


def mixed_frame(seed):
    return _Building(seed).frame()


def features_of(seed):
    return _Building(seed).features


class _Building(Random):
    def __init__(self, seed):
        super().__init__(f"mixed {seed}")
        self.features = [name for name, chance in FEATURES.items() if self.random() < chance]
        self.nodes, self.members, self.beams, self.columns = [], [], [], []

    def has(self, feature, chance=1.0):
        return feature in self.features and self.random() < chance

    def size(self, low, high):
        return float(f"{self.uniform(low, high):.3g}")

    def spring(self, low, high):
        return float(f"{10 ** self.uniform(low, high):.2g}")

    def frame(self):
        self._lay_out()
        supports = tuple(self._support(node.id) for node in self.nodes if node.id.endswith("0"))
        cases = self._cases(supports)
        used = {name for member in self.members for name in (member.section, member.section_end)}
        hardening = self.choice([0.0, 0.0, 2e6])
        restraints = tuple(self._restraints()) if self.has("restraints") else None
        frame = Frame(
            title="Halle Süd <2> & =1+1",
            units=Units("m", "kN"),
            shear_deformation=self.has("shear"),
            materials=(Material("steel", 210e6, 81e6, 77.0, self.choice([235e3, 355e3]), 1.2e-5, hardening),),
            sections=tuple(each for each in SECTIONS if each.id in used),
            nodes=tuple(self.nodes),
            members=tuple(self.members),
            supports=supports,
            load_cases=cases,
            restraints=restraints,
            in_plane_only=restraints is None and self.random() < 0.3,
            design=self._design() if self.has("design") else None,
            mass={"dead": 1.0, "snow": 0.2} if self.has("mass") else {},
        )
        if self.has("generated"):
            frame = generate_combinations(frame, self.choice(["EN 1990 6.10", "ASCE 7-22"]))
            return replace(frame, combinations=tuple(self.sample(frame.combinations, 4)))
        return replace(frame, combinations=tuple(self._combinations(cases)))

    def _lay_out(self):
        bays, storeys = self.choice([(1, 1), (1, 1), (2, 1), (1, 2), (1, 2), (2, 2), (3, 1)])
        width, height, braced = self.size(4, 8), self.size(3, 4.5), self.randrange(bays)
        # Simple construction leans on its bracing alone.
        self.simple = self.has("ties", 0.45) and not self.has("pitched")
        for level in range(storeys + 1):
            for line in range(bays + 1):
                dx, dy = (self.size(-0.4, 0.4) * self.has("askew") for _ in "xy")
                self.nodes.append(Node(f"{'ABCD'[line]}{level}", line * width + dx, level * height + dy))
        for level in range(1, storeys + 1):
            for line in "ABCD"[: bays + 1]:
                self.columns.append(self._add(f"{line}{level - 1}", f"{line}{level}", "column"))
            for bay, (left, right) in enumerate(zip("ABC"[:bays], "BCD", strict=False)):
                ends = [f"{left}{level}", f"{right}{level}"]
                if level == storeys and self.has("pitched"):
                    self.nodes.append(Node(f"{left}{right}", (bay + 0.5) * width, (level + 0.25) * height))
                    ends.insert(1, self.nodes[-1].id)
                self.beams += [self._add(*pair, "beam") for pair in pairwise(ends)]
                if bay == braced:
                    self._brace((f"{left}{level - 1}", ends[-1]), (f"{right}{level - 1}", ends[0]))

    def _brace(self, *diagonals):
        for ends in diagonals:
            member = Member(f"{ends[0]}/{ends[1]}", ends, "tie", "rod", "steel")
            if self.has("struts", 0.4):
                member = self.choice(
                    [
                        replace(member, kind="bar", section="tube"),
                        replace(member, kind="beam", section="tube", ends=("pinned", "pinned")),
                        Member(member.id, ends, "spring", k=self.spring(3, 5)),
                    ]
                )
            elif not self.has("ties"):
                continue
            self.members.append(self._detailed(member))

    def _add(self, start, end, role):
        member = Member(f"{start}-{end}", (start, end), section=role, material="steel")
        if self.has("rigid", 0.25):
            member = Member(member.id, member.nodes, "rigid")
        elif self.has("odd shapes", 0.4):
            member = replace(member, section=self.choice(ODD))
        elif self.has("numbers", 0.4):
            member = replace(member, section="listed")
        elif self.has("tapers", 0.4):
            member = replace(member, section="beam", section_end="deep")
        elif role == "beam" and self.has("haunches", 0.8):
            haunch = Haunch(self.size(0.3, 0.7), self.size(0.45, 0.65))
            member = replace(member, haunches=self.choice([(haunch, None), (None, haunch), (haunch, haunch)]))
        if role == "beam" and self.simple:
            member = replace(member, ends=("pinned", "pinned"))
        elif self.has("releases", 0.3):
            member = replace(member, ends=(self.spring(3.5, 5), self.choice(["pinned", "continuous"])))
        if member.kind == "beam" and self.has("foundation", 0.3):
            member = replace(member, foundation=self.spring(1, 3.5))
        if member.kind == "beam" and self.random() < 0.4:
            member = replace(member, lateral_restraints=self.choice([(0.5,), (0.25, 0.5, 0.75), (0.0, 0.4)]))
        self.members.append(self._detailed(member))
        return self.members[-1]

    def _detailed(self, member):
        if self.has("offsets", 0.4):
            arm = self.size(-0.15, 0.15), self.size(-0.15, 0.15)
            member = replace(member, offsets=self.choice([(arm, arm), (arm, (0.0, 0.0))]))
        if self.has("slips", 0.3):
            free = member.section == "beam" and self.random() < 0.2
            member = replace(member, slips=("fixed", "free" if free else self.spring(4.5, 6)))
        return member

    def _support(self, node):
        x, y = (self.spring(4, 6) if self.has("springs", 0.4) else "fixed" for _ in "xy")
        rz = self.spring(3, 5) if self.has("springs", 0.5) else self.choice(["free", "free", "fixed"])
        return Support(node, x, y, rz, self.size(-20, 20) * self.has("askew", 0.4), self.has("lifts", 0.7))

    def _extras(self):
        height = self.choice(["+y", "-y", 0.1]) if self.has("heights", 0.7) else 0.0
        return {"height": 0.0 if self.has("numbers") or self.has("rigid") else height}

    def _cases(self, supports):
        heads = [member.nodes[1] for member in self.columns]
        dead = [LineLoad(each.id, qy=-self.size(3, 12), **self._extras()) for each in self.beams]
        dead += [NodalLoad(node, fy=-self.size(10, 150)) for node in heads]
        dead += [SelfWeight()] * self.has("self weight")
        snow = []
        for each in self.beams:
            drift = self.choice([{"qy": -6.0}, {"qy": (-12.0, -2.0), "span": (0.0, self.size(0.3, 0.9))}])
            snow.append(LineLoad(each.id, axes="projected", **drift, **self._extras()))
        for each in self.beams + self.columns:
            if self.has("point loads", 0.3):
                forces = self.size(-8, 8), -self.size(5, 30), self.size(-8, 8)
                at, axes = self.choice([0.5, 1.0, self.size(0, 1)]), self.choice(["global", "local"])
                snow.append(PointLoad(each.id, at, *forces, axes, **self._extras()))
        snow += [NodalLoad(node, 0.0, -self.size(20, 200), 5.0) for node in heads if self.has("follows")]
        push, suction = self.size(1, 5), self.size(0, 8)
        wind = [LineLoad(each.id, qy=suction, axes="local") for each in self.beams]
        left = [*wind, *(LineLoad(each.id, qx=push) for each in self.columns if each.id.startswith("A"))]
        right = [*wind, NodalLoad(heads[-1], fx=-4 * push)]
        cases = [
            LoadCase("dead", tuple(dead), "permanent"),
            LoadCase("snow", self._following(snow), "snow"),
            LoadCase("wind left", self._following(left), "wind", "wind"),
            LoadCase("wind right", tuple(right), "wind", "wind"),
        ]
        solid = [each for each in self.members if each.material]
        imposed = {
            "temperature": [
                Temperature(each.id, self.size(-25, 25), self.size(-30, 30) * (each.kind == "beam"))
                for each in self.sample(solid, min(3, len(solid)))
            ],
            "prestress": [
                Prestress(each.id, *self.choice([(self.size(5, 25), None), (None, -self.size(5e-4, 2e-3))]))
                for each in [each for each in solid if each.kind == "tie"] or solid[:1]
            ],
            "settlement": [
                Settlement(each.node, 0.001, -self.size(0.002, 0.01), 0.001 * (each.rz != "free"))
                for each in supports[:1]
            ],
        }
        return (*cases, *(LoadCase(k, tuple(v), k) for k, v in imposed.items() if v and self.has(k)))

    def _following(self, loads):
        return tuple(replace(each, follows=self.has("follows", 0.6)) for each in loads)

    def _combinations(self, cases):
        imposed = {case.id: 1.0 for case in cases[4:]}
        rows = [
            {"dead": 1.35, "snow": 1.5},
            {"dead": 1.35, "snow": 0.75, "wind left": 1.5},
            {"dead": 1.0, "wind right": 1.5},
        ]
        self.shuffle(rows)
        for number, row in enumerate(rows, 1):
            held = ("dead",) * self.has("held", 0.6) + tuple(name for name in imposed if self.random() < 0.6)
            yield Combination(f"ULS {number}", row | imposed, held, self._imperfection())
        if self.random() < 0.5:
            yield Combination("SLS", {"dead": 1.0, "snow": 1.0}, limit_state="serviceability")

    def _imperfection(self):
        if not self.has("imperfect", 0.8):
            return None
        shape = self.choice([{"sway": 0.005}, {"sway": -0.003}, {"mode": 1, "amplitude": 0.015}])
        return Imperfection(**shape, bow=self.choice([None, None, 0.003]), either_way=self.random() < 0.5)

    def _restraints(self):
        def hold(chance, low, high):
            return self.choice(["fixed", self.spring(low, high)]) if self.random() < chance else "free"

        for node in self.nodes:
            if not node.id.endswith("0"):
                turns = hold(0.2, 2, 4), hold(0.2, 2, 4), hold(0.1, 0, 2)
                yield JointRestraint(node.id, hold(0.9, 3, 5), *turns, self.choice([0.0, 0.0, 30.0]))
        for each in self.beams + self.columns:
            if each.kind == "beam" and (kind := self.random()) < 0.4:
                height = self._extras()["height"]
                if kind < 0.2:
                    turns = hold(0.5, 1, 3), hold(0.2, 2, 4), hold(0.2, 0, 2)
                    yield PointRestraint(each.id, self.size(0.1, 0.9), hold(1, 2, 4), *turns, height)
                else:
                    span = self.choice([(0.0, 1.0), (0.2, 0.7)])
                    yield LineRestraint(each.id, span, hold(1, 1, 3), hold(0.4, 0, 1.5), height)

    def _design(self):
        if self.random() < 0.4:
            return Design("AISC 360", deflection=360.0, drift=400.0)
        if self.random() < 0.5:
            return Design("EN 1993-1-1")
        case = self.choice(["rolled", "general"])
        return Design("EN 1993-1-1", 1.05, 1.1, 250.0, 0.0, case, 0.2, 1.0, "no", 1.0)
