"""Random buildings braced by rods, and their lowest factor by trying every set of slack ties."""

from itertools import pairwise, product

import numpy as np
from frames import PIN, E, beam, build
from msgspec.structs import replace
from scipy.linalg import eigh
from sidesway.core import NodalLoad, Section

STOREY, BAY = 3.5, 6.0


def building(seed, *, wind=None, spring=None, storeys=None, equal=None):
    """One braced bay among others. `wind` is a part of each floor's weight; `spring` acts at every base."""
    random = np.random.default_rng(seed)
    drawn = int(random.integers(1, 4)), random.choice([0, 0, 1e-5, 2e-3, -0.02]), random.choice([0, 0, 500.0])
    drawn += (random.random() < 0.3,)
    storeys, wind, spring, equal = (
        own if given is None else given
        for own, given in zip(drawn, (storeys, wind, spring, equal), strict=True)
    )
    bays = int(random.integers(1, 3))
    braced, column_ends = random.integers(bays), ("pinned" if random.random() < 0.4 else "continuous",) * 2
    points = {f"N{i}_{j}": (BAY * i, STOREY * j) for i in range(bays + 1) for j in range(storeys + 1)}
    sections, members, loads = [Section("column", 0.012, 10 ** random.uniform(-4.7, -3.5))], [], []
    for j in range(1, storeys + 1):
        weights = random.uniform(50, 200, bays + 1)
        for i, weight in enumerate(weights):
            ends = ("continuous", column_ends[1]) if j == 1 else column_ends
            members.append(beam(f"c{i}_{j}", f"N{i}_{j - 1}", f"N{i}_{j}", section="column", ends=ends))
            loads.append(NodalLoad(f"N{i}_{j}", wind * weight, -weight))
        members += [
            beam(f"b{i}_{j}", f"N{i}_{j}", f"N{i + 1}_{j}", ends=("pinned",) * 2) for i in range(bays)
        ]
        areas = 10 ** random.uniform(-4.2, -3.2, 2)
        for name, foot, area in ((f"up{j}", 0, areas[0]), (f"down{j}", 1, areas[0 if equal else 1])):
            sections.append(Section(name, area))
            ends = f"N{braced + foot}_{j - 1}", f"N{braced + 1 - foot}_{j}"
            members.append(beam(name, *ends, kind="tie", section=name))
    base = {**PIN, "rz": float(spring)} if spring else PIN
    return build(points, members, {f"N{i}_0": base for i in range(bays + 1)}, loads, sections=sections)


def mirrored(frame):
    (case,) = frame.load_cases
    return replace(
        frame,
        nodes=tuple(replace(node, x=-node.x) for node in frame.nodes),
        load_cases=(replace(case, loads=tuple(replace(load, fx=-load.fx) for load in case.loads)),),
    )


def lowest_by_enumeration(frame, axial, one_way, pieces=6):
    """Cubic elements. Of all sets of the ties `one_way`, the lowest mode that stretches just its own set.

    `axial` is each member's force at a factor of 1. Other ties without force are left out.
    """
    size = 3 * len(frame.nodes) + len(frame.members) * (3 * pieces - 1)
    elastic, geometric, stretches = np.zeros((size, size)), np.zeros((size, size)), []
    fresh = iter(range(3 * len(frame.nodes), size))
    sections = {section.id: section for section in frame.sections}
    for member, (i, j), force in zip(frame.members, frame.connectivity, axial, strict=True):
        chord, section = frame.coordinates[j] - frame.coordinates[i], sections[member.section]
        length, moves = np.hypot(*chord), [3 * i, 3 * i + 1, 3 * j, 3 * j + 1]
        c, s = chord / length
        if member.kind == "tie":
            stretch, turn = np.zeros((2, size))
            stretch[moves], turn[moves] = [-c, -s, c, s], [s, -c, -s, c]
            stretch *= np.sqrt(E * section.A / length)
            geometric += force / length * np.outer(turn, turn)
            if member.id in one_way:
                stretches.append(stretch)
            elif force > 0:
                elastic += np.outer(stretch, stretch)
            continue
        ends = [
            [3 * node, 3 * node + 1, next(fresh) if end == "pinned" else 3 * node + 2]
            for node, end in zip((i, j), member.ends, strict=True)
        ]
        stations = [ends[0], *([next(fresh) for _ in range(3)] for _ in range(pieces - 1)), ends[1]]
        h, local = length / pieces, np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])
        pull, bend = local[3] - local[0], local[[1, 2, 4, 5]] * np.array([1, h, 1, h])[:, None]
        k = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * section.I / h**3
        g = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / (30 * h)
        for start, end in pairwise(stations):
            block = np.ix_(start + end, start + end)
            elastic[block] += E * (section.A / h * np.outer(pull, pull) + bend.T @ k @ bend)
            geometric[block] += force * bend.T @ g @ bend
    free = elastic.diagonal() > 0
    for support in frame.supports:
        first = 3 * frame.node_index[support.node]
        free[first : first + 2] = False
        elastic[first + 2, first + 2] += support.rz if isinstance(support.rz, float) else 0
    stretches, kept = np.reshape(stretches, (-1, size))[:, free], np.ix_(free, free)
    lowest = np.inf
    for acting in map(np.array, product([False, True], repeat=len(stretches))):
        stiffness = elastic[kept] + stretches.T @ (np.where(acting, 1, 1e-8)[:, None] * stretches)
        count = len(stiffness)
        inverses, shapes = eigh(-geometric[kept], stiffness, subset_by_index=(count - 8, count - 1))
        pulls = np.where(acting, 1, -1)[:, None] * (stretches @ shapes)
        agrees = (pulls > -1e-4).all(0) | (pulls < 1e-4).all(0)
        lowest = min(lowest, *(1 / inverses[agrees & (inverses > 0)]), np.inf)
    return lowest
