"""Finding members that are alike, making them alike, and turning them end for end."""

from collections.abc import Collection

from msgspec.structs import replace

from ...conversion import convert_frame
from ...frame import Frame, Member
from ...loads import Intensity, LineLoad, Load, LoadCase, PointLoad, first_and_last
from .subframes import Placed, adopt_library
from .transforms import intensity, scaled, total


def similar(frame: Frame, nodes: Collection[str], members: Collection[str]) -> Placed:
    """Members of the same kind, section, material and lie; or, for joints alone, those supported alike."""
    if not members:
        supports = {support.node: replace(support, node="") for support in frame.supports}
        wanted = {supports.get(name) for name in nodes}
        return Placed(frame, frozenset(name for name in frame.node_index if supports.get(name) in wanted))
    chords = abs(frame.coordinates[frame.connectivity[:, 1]] - frame.coordinates[frame.connectivity[:, 0]])
    level, plumb = (
        (chords[:, 1] <= 1e-6 * chords[:, 0]).tolist(),
        (chords[:, 0] <= 1e-6 * chords[:, 1]).tolist(),
    )
    keys = {
        m.id: (m.kind, m.material, m.k, frozenset((m.section, m.section_end or m.section)), lie)
        for m, lie in zip(frame.members, zip(level, plumb, strict=True), strict=True)
    }
    sought = {keys[name] for name in members}
    return Placed(frame, members=frozenset(name for name, key in keys.items() if key in sought))


def give_properties(frame: Frame, members: Collection[str], source: Frame) -> Placed:
    """Give these members all that the first member of `source` has, but its name, joints and loads."""
    source = convert_frame(source, frame.units)
    frame, names, notes = adopt_library(frame, source)
    model = source.members[0]
    model = replace(
        model,
        section=names["section"].get(model.section),
        section_end=names["section"].get(model.section_end),
        material=names["material"].get(model.material),
    )
    changed = tuple(replace(model, id=m.id, nodes=m.nodes) if m.id in members else m for m in frame.members)
    return Placed(replace(frame, members=changed), members=frozenset(members), notes=tuple(notes))


def reverse_members(frame: Frame, members: Collection[str]) -> Frame:
    """Swap start and end. Releases, tapers and loads stay where they are on the structure."""

    def load(item: Load) -> Load:
        return (
            _reversed_load(item)
            if isinstance(item, PointLoad | LineLoad) and item.member in members
            else item
        )

    return replace(
        frame,
        members=tuple(_reversed(member) if member.id in members else member for member in frame.members),
        load_cases=tuple(LoadCase(case.id, tuple(map(load, case.loads))) for case in frame.load_cases),
    )


def _reversed(member: Member) -> Member:
    if member.section_end is not None:
        member = replace(member, section=member.section_end, section_end=member.section)
    return replace(
        member,
        nodes=member.nodes[::-1],
        ends=member.ends[::-1],
        lateral_restraints=tuple(total(1, -at) for at in reversed(member.lateral_restraints)),
    )


def _reversed_load(load: PointLoad | LineLoad) -> Load:
    sign = -1.0 if load.axes == "local" else 1.0
    if isinstance(load, PointLoad):
        return replace(load, at=total(1, -load.at), fx=total(sign * load.fx), fy=total(sign * load.fy))

    def backwards(value: Intensity) -> Intensity:
        return scaled(intensity(*first_and_last(value)[::-1]), sign)

    span = total(1, -load.span[1]), total(1, -load.span[0])
    return replace(load, qx=backwards(load.qx), qy=backwards(load.qy), span=span)
