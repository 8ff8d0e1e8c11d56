"""The frame builder that generators share. It picks starting sections by rule of thumb, not by a code."""

from functools import cache
from math import pi
from typing import Literal

from ...errors import ModelError
from ...sections.catalogue import built_in
from ...sections.profiles import Profile
from ...sections.section import Section
from ...units.quantities import METRES, NEWTONS, is_us
from ...units.systems import Units
from ..edits.geometry import check_member_limit
from ..frame import Frame, Node, Support
from ..geometry.points import Point
from ..loads import LineLoad, Load, LoadCase, NodalLoad
from ..member import End, Member
from ..new_model import new_frame

Role = Literal["column", "beam", "tube"]
CASE = "Loads"
PINNED: tuple[End, End] = ("pinned", "pinned")
CONTINUOUS: tuple[End, End] = ("continuous", "continuous")

_MODULUS, _STRESS = 200e3, 200.0  # MPa
_MARGIN = 5.0  # on the Euler load
_SLENDERNESS = 150.0
_HOLDS = {"Fixed": ("x", "y", "rz"), "Pinned": ("x", "y"), "Roller": ("y",), "Held sideways": ("x",)}
_HOLDS |= {"Clamped": ("x", "rz"), "Free": ()}


@cache
def _profiles(role: Role, us: bool) -> list[Profile]:
    """The usual choices for a role, lightest first."""
    prefixes = {
        "column": (("HEB",), ("W8X", "W10X", "W12X", "W14X")),
        "beam": (("IPE", "HEA"), ("W",)),
        "tube": (("SHS",), ("HSS",)),
    }[role][us]

    def suits(item: Profile) -> bool:
        h, b, wall = item.h or 0, item.b or 0, item.tw or 0
        if role == "tube":
            return item.family in ("SHS", "HSS") and h == b and wall >= h / 30
        return b >= 0.75 * h or not us if role == "column" else True

    listed = built_in("United States" if us else "Europe").profiles
    return sorted(
        (item for item in listed if item.name.startswith(prefixes) and suits(item)), key=lambda p: p.A
    )


class Sketch:
    """Joints are known by their coordinates. Every number is in `units`."""

    def __init__(self, units: Units, members: int) -> None:
        """`members` is about how many there will be, so that too many are refused before any is made."""
        check_member_limit(members)
        self._units, self._steel = units, new_frame(units).materials[0]
        self._joints: dict[Point, Node] = {}
        self._sections: dict[str, Section] = {}
        self._members: list[Member] = []
        self._supports: list[Support] = []
        self._loads: list[Load] = []

    def section(self, role: Role, length: float, force: float = 0, moment: float = 0) -> str:
        """The lightest that carries the force and the moment with ease over this buckling length."""
        mm, newtons = METRES[self._units.length] * 1e3, NEWTONS[self._units.force]
        length, force, moment = length * mm, abs(force) * newtons, abs(moment) * newtons * mm
        choices = _profiles(role, is_us(self._units))
        enough = (
            item
            for item in choices
            if force / item.A + moment / (item.Wy or 1) <= _STRESS
            and pi**2 * _MODULUS * item.Iy >= _MARGIN * force * length**2
            and length**2 * item.A <= _SLENDERNESS**2 * item.Iy
        )
        profile = next(enough, choices[-1])
        if profile.name not in self._sections:
            self._sections[profile.name] = profile.section(self._units)
        return profile.name

    def _joint(self, point: Point) -> str:
        x, y = (float(f"{value:.13g}") + 0.0 for value in point)
        return self._joints.setdefault((x, y), Node(f"N{len(self._joints) + 1}", x, y)).id

    def member(
        self, start: Point, end: Point, section: str, ends: tuple[End, End] = CONTINUOUS, load: float = 0
    ) -> None:
        """`load` acts downward, per horizontal length."""
        name, joints = f"M{len(self._members) + 1}", (self._joint(start), self._joint(end))
        if joints[0] == joints[1]:
            raise ModelError("These sizes leave a member with no length.")
        self._members.append(Member(name, joints, "beam", section, self._steel.id, ends))
        if load:
            self._loads.append(LineLoad(name, qy=-load, axes="global" if start[1] == end[1] else "projected"))

    def support(self, point: Point, kind: str) -> None:
        if holds := _HOLDS[kind]:
            x, y, rz = ("fixed" if axis in holds else "free" for axis in ("x", "y", "rz"))
            self._supports.append(Support(self._joint(point), x, y, rz))  # pyright: ignore[reportArgumentType]

    def force(self, point: Point, *, right: float = 0.0, down: float = 0.0) -> None:
        if right or down:
            self._loads.append(NodalLoad(self._joint(point), fx=right, fy=0.0 - down))

    def frame(self) -> Frame:
        return Frame(
            units=self._units,
            materials=(self._steel,),
            sections=tuple(self._sections.values()),
            nodes=tuple(self._joints.values()),
            members=tuple(self._members),
            supports=tuple(self._supports),
            load_cases=(LoadCase(CASE, tuple(self._loads)),),
        )
