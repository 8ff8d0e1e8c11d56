"""Frames for the benchmarks."""

from msgspec.structs import replace
from sidesway.core import Frame, LineLoad, LoadCase, Member, NodalLoad, Node, SelfWeight, Support, load
from sidesway.resources import VERIFICATION


def building(members: int) -> Frame:
    """In the proportions of 40 storeys to 12 bays, with about this many members, loaded at every joint."""
    like = load(VERIFICATION / "frame-10x5.sway")
    storeys, first = round(40 * (members / 1000) ** 0.5), like.members[0]
    bays = (members // storeys - 1) // 2
    places = [(bay, storey) for storey in range(storeys + 1) for bay in range(bays + 1)]
    ends = [(f"{i}/{j - 1}", f"{i}/{j}") for i, j in places if j]
    ends += [(f"{i - 1}/{j}", f"{i}/{j}") for i, j in places if i and j]
    return replace(
        like,
        nodes=tuple(Node(f"{i}/{j}", 6.0 * i, 3.5 * j) for i, j in places),
        members=tuple(
            Member(f"M{n}", pair, "beam", first.section, first.material) for n, pair in enumerate(ends)
        ),
        supports=tuple(Support(f"{i}/0", "fixed", "fixed", "fixed") for i in range(bays + 1)),
        load_cases=(LoadCase("floors", tuple(NodalLoad(f"{i}/{j}", fy=-10.0) for i, j in places if j)),),
        combinations=(),
    )


def as_in_practice(frame: Frame) -> Frame:
    """With self weight, a line load on every beam, and every other beam pinned at both ends."""
    heights = frame.coordinates[frame.connectivity, 1]
    beams = [member.id for member, (one, other) in zip(frame.members, heights, strict=True) if one == other]
    pinned, case = set(beams[::2]), frame.load_cases[0]
    loads = (*case.loads, *(LineLoad(beam, qy=-20.0) for beam in beams), SelfWeight())
    return replace(
        frame,
        members=tuple(replace(m, ends=("pinned", "pinned")) if m.id in pinned else m for m in frame.members),
        load_cases=(replace(case, loads=loads),),
    )
