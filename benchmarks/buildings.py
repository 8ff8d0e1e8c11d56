"""Frames for the benchmarks."""

from pathlib import Path

from msgspec.structs import replace
from sidesway.core import Frame, LoadCase, Member, NodalLoad, Node, Support, load

CASES = Path(__file__).parents[1] / "resources" / "verification"


def building(members: int) -> Frame:
    """As many storeys as bays, with nearly this many members, loaded at every joint."""
    like = load(CASES / "frame-10x5.sway")
    size, first = int((members / 2) ** 0.5), like.members[0]
    places = [(bay, storey) for storey in range(size + 1) for bay in range(size + 1)]
    ends = [(f"{i}/{j - 1}", f"{i}/{j}") for i, j in places if j]
    ends += [(f"{i - 1}/{j}", f"{i}/{j}") for i, j in places if i and j]
    return replace(
        like,
        nodes=tuple(Node(f"{i}/{j}", 6.0 * i, 3.5 * j) for i, j in places),
        members=tuple(
            Member(f"M{n}", pair, "beam", first.section, first.material) for n, pair in enumerate(ends)
        ),
        supports=tuple(Support(f"{i}/0", "fixed", "fixed", "fixed") for i in range(size + 1)),
        load_cases=(LoadCase("floors", tuple(NodalLoad(f"{i}/{j}", fy=-10.0) for i, j in places if j)),),
        combinations=(),
    )
