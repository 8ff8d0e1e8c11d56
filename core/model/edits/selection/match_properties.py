"""Select similar, match properties and reverse members."""

from collections.abc import Collection

from msgspec.structs import replace

from ...conversion import convert_frame
from ...frame import Frame, map_loads
from .subframes import EditResult, adopt_library


def similar(frame: Frame, nodes: Collection[str], members: Collection[str]) -> EditResult:
    """Members alike in kind, section, material and orientation; for joints alone, those supported alike."""
    if not members:
        supports = {support.node: replace(support, node="") for support in frame.supports}
        wanted = {supports.get(name) for name in nodes}
        return EditResult(frame, frozenset(name for name in frame.node_index if supports.get(name) in wanted))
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
    return EditResult(frame, members=frozenset(name for name, key in keys.items() if key in sought))


def match_properties(frame: Frame, members: Collection[str], source: Frame) -> EditResult:
    """Give these members all that the first member of `source` has, but its name, joints and loads."""
    source = convert_frame(source, frame.units)
    frame, names, notes = adopt_library(frame, source)
    model = source.members[0].redirected(names)
    changed = tuple(replace(model, id=m.id, nodes=m.nodes) if m.id in members else m for m in frame.members)
    return EditResult(replace(frame, members=changed), members=frozenset(members), notes=tuple(notes))


def reverse_members(frame: Frame, members: Collection[str]) -> Frame:
    """Swap start and end. Releases, tapers and loads stay where they are on the structure."""
    return replace(
        frame,
        members=tuple(member.reversed() if member.id in members else member for member in frame.members),
        load_cases=map_loads(
            frame, lambda q: [q.reversed() if q.on == "member" and q.member in members else q]
        ),
    )
