"""Shifts, turns and reflections, and what they do to the supports and loads that go along."""

from dataclasses import dataclass
from math import atan2, cos, degrees, hypot, radians, sin

from msgspec.structs import replace

from ...frame import Frame, Node, Support
from ...loads import Intensity, LineLoad, Load, LoadCase, NodalLoad, PointLoad, first_and_last
from ..geometry import Point, acts_on, position


@dataclass(frozen=True)
class Motion:
    """Takes p to centre + matrix (p − centre) + shift. The matrix is orthogonal, and given row by row."""

    matrix: tuple[float, float, float, float] = (1.0, 0.0, 0.0, 1.0)
    centre: Point = (0.0, 0.0)
    shift: Point = (0.0, 0.0)
    turns_loads: bool = True  # False leaves supports, joint loads and global loads pointing as they did

    @property
    def reflects(self) -> bool:
        a, b, c, d = self.matrix
        return a * d < b * c

    def vector(self, x: float, y: float) -> Point:
        a, b, c, d = self.matrix
        return total(a * x, b * y), total(c * x, d * y)

    def point(self, x: float, y: float) -> Point:
        (a, b, c, d), (cx, cy) = self.matrix, self.centre
        return (
            total(a * x, b * y, (1 - a) * cx, -b * cy, self.shift[0]),
            total(c * x, d * y, -c * cx, (1 - d) * cy, self.shift[1]),
        )


def total(*terms: float) -> float:
    """A sum without binary noise, so that 0.1 + 0.2 is saved as 0.3. A lone term keeps every digit."""
    present = [term for term in terms if term]
    if len(present) < 2:
        return float(sum(present))
    exponent = int(f"{max(map(abs, present)):e}".partition("e")[2] or 0)
    return round(float(sum(present)), 13 - exponent) + 0.0


def translation(dx: float, dy: float) -> Motion:
    return Motion(shift=(dx, dy))


def rotation(centre: Point, angle: float, *, turns_loads: bool = True) -> Motion:
    """Counter-clockwise, in degrees."""
    c, s = _direction(angle)
    return Motion((c, -s, s, c), centre, turns_loads=turns_loads)


def reflection(through: Point, angle: float, *, turns_loads: bool = True) -> Motion:
    """In the line at `angle` degrees to x."""
    c, s = _direction(2 * angle)
    return Motion((c, s, s, -c), through, turns_loads=turns_loads)


def _direction(angle: float) -> Point:
    c, s = cos(radians(angle % 360)), sin(radians(angle % 360))
    return (c, s) if angle % 90 else (float(round(c)), float(round(s)))


def carried(frame: Frame, joints: set[str], motion: Motion) -> Frame:
    """These joints moved, with their supports and loads and those of the members between them."""
    nodes = tuple(Node(n.id, *motion.point(n.x, n.y)) if n.id in joints else n for n in frame.nodes)
    if motion.matrix == Motion().matrix:
        return replace(frame, nodes=nodes)
    members = {member.id for member in frame.members if joints.issuperset(member.nodes)}

    def load(item: Load) -> Load:
        return _load(frame, item, motion) if acts_on(item, joints, members) else item

    return replace(
        frame,
        nodes=nodes,
        supports=tuple(_support(item, motion) if item.node in joints else item for item in frame.supports),
        load_cases=tuple(LoadCase(case.id, tuple(map(load, case.loads))) for case in frame.load_cases),
    )


def _support(support: Support, motion: Motion) -> Support:
    if not motion.turns_loads or support.x == support.y:
        return support
    x, y = motion.vector(*_direction(support.angle))
    angle = round((degrees(atan2(y, x)) + 90) % 180 - 90, 11) + 0.0
    if abs(angle) == 90:
        return replace(support, x=support.y, y=support.x, angle=0.0)
    return replace(support, angle=angle)


def _load(frame: Frame, load: Load, motion: Motion) -> Load:
    hand = -1.0 if motion.reflects else 1.0
    # Local y stays 90° counter-clockwise from the member, so its image is the other side.
    if isinstance(load, PointLoad) and load.axes == "local":
        return replace(load, fy=total(hand * load.fy), mz=total(hand * load.mz))
    if isinstance(load, LineLoad) and load.axes == "local":
        return replace(load, qy=scaled(load.qy, hand))
    if motion.turns_loads and isinstance(load, NodalLoad | PointLoad):
        fx, fy = motion.vector(load.fx, load.fy)
        return replace(load, fx=fx, fy=fy, mz=total(hand * load.mz))
    if motion.turns_loads and isinstance(load, LineLoad):
        if load.axes == "projected" and 0 not in motion.matrix:
            load = _per_length(frame, load)  # the projections do not turn with the member
        first, last = map(motion.vector, first_and_last(load.qx), first_and_last(load.qy))
        return replace(load, qx=intensity(first[0], last[0]), qy=intensity(first[1], last[1]))
    return load


def _per_length(frame: Frame, load: LineLoad) -> LineLoad:
    start, end = (position(frame, name) for name in frame.members[frame.member_index[load.member]].nodes)
    run, rise = abs(end[0] - start[0]), abs(end[1] - start[1])
    length = hypot(run, rise) or 1.0
    return replace(load, qx=scaled(load.qx, rise / length), qy=scaled(load.qy, run / length), axes="global")


def intensity(first: float, last: float) -> Intensity:
    return first if first == last else (first, last)


def scaled(value: Intensity, factor: float) -> Intensity:
    return intensity(*(factor * end + 0.0 for end in first_and_last(value)))
