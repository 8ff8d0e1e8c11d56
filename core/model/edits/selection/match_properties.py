"""Select similar, match properties and reverse members."""

from collections.abc import Collection

from msgspec.structs import replace

from ...conversion import convert_frame
from ...frame import Frame, chords_of, map_loads
from ...member import Member
from ..properties import map_members
from .subframes import EditResult, adopt_library


def similar(frame: Frame, nodes: Collection[str], members: Collection[str]) -> EditResult:
    """Members alike in kind, section, material and orientation; for joints alone, those supported alike."""
    if not members:
        supports = {support.node: replace(support, node="") for support in frame.supports}
        wanted = {supports.get(name) for name in nodes}
        return EditResult(frame, frozenset(name for name in frame.node_index if supports.get(name) in wanted))
    run, rise = abs(chords_of(frame)).T
    level, plumb = (rise <= 1e-6 * run).tolist(), (run <= 1e-6 * rise).tolist()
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
    frame = map_members(frame, members, lambda member: replace(model, id=member.id, nodes=member.nodes))
    return EditResult(frame, members=frozenset(members), notes=tuple(notes))


def reverse_members(frame: Frame, members: Collection[str]) -> Frame:
    """Swap start and end. Releases, tapers and loads stay where they are on the structure."""
    cases = map_loads(frame, lambda q: [q.reversed() if q.on == "member" and q.member in members else q])
    return replace(map_members(frame, members, Member.reversed), load_cases=cases)
