"""Moving, rotating and mirroring joints, with the supports and loads that go along."""

from math import atan2, degrees

from msgspec.structs import replace

from ...frame import Frame, Node, Support, chord_of, map_loads
from ...geometry.transforms import Transform, direction
from ...loads import Load


def transformed(frame: Frame, joints: set[str], transform: Transform) -> Frame:
    """These joints moved, with their supports and loads and those of the members between them."""
    nodes = tuple(Node(n.id, *transform.point(n.x, n.y)) if n.id in joints else n for n in frame.nodes)
    if transform.matrix == Transform().matrix:
        return replace(frame, nodes=nodes)
    members = {member.id for member in frame.members if joints.issuperset(member.nodes)}

    def moved(load: Load) -> list[Load]:
        if load.on == "frame" or not load.acts_on(joints, members):
            return [load]
        if load.on == "joint":
            return [load.transformed(transform)]
        return [load.transformed(transform, chord_of(frame, load.member))]

    return replace(
        frame,
        nodes=nodes,
        supports=tuple(_support(item, transform) if item.node in joints else item for item in frame.supports),
        load_cases=map_loads(frame, moved),
    )


def _support(support: Support, transform: Transform) -> Support:
    if not transform.turns_loads or support.x == support.y:
        return support
    x, y = transform.vector(*direction(support.angle))
    angle = round((degrees(atan2(y, x)) + 90) % 180 - 90, 11) + 0.0
    if abs(angle) == 90:
        return replace(support, x=support.y, y=support.x, angle=0.0)
    return replace(support, angle=angle)
