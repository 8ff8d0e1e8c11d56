"""The further restraints that a designer could build, and the movements that each would stop."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import hstack

from ....fem.spatial.members import SpatialMembers
from ....fem.spatial.mesh import COORDINATES
from ....fem.spatial.stability import SpatialStability
from ....fem.structure.load_tables import height_columns
from ....fem.structure.loading import Heights
from ....linalg.sparse import Matrix, diagonal, from_entries, from_rows
from ....model.edits.restraints import all_restraints, fork, held_directions, held_joint, place_of, purlin
from ....model.loads import Height
from ....model.restraints import JointRestraint, PointRestraint

Brace = JointRestraint | PointRestraint  # what it adds to whatever is held at its place

# Of a segment. Closer to a restraint, a second would make a clamp, which no purlin does.
_PLACES = np.arange(3, 22) / 24


class Candidates(NamedTuple):
    """By kind, the simplest to build first."""

    fly_braces: list[Brace]
    joints: list[Brace]
    purlins: list[Brace]
    forks: list[Brace]


def candidates(members: SpatialMembers, beams: np.ndarray) -> Candidates:
    """On the members in the mask `beams`, and at every joint."""
    frame, found = members.structure.frame, Candidates([], [], [], [])
    present = {place_of(each): each for each in all_restraints(frame)}
    on_member = defaultdict(list)
    for each in present.values():
        if each.on == "member":
            on_member[each.member].append(each)
    supported = {support.node for support in frame.supports}
    for node in frame.nodes:
        if present[node.id].z != "fixed" if node.id in present else node.id not in supported:
            found.joints.append(held_joint(node.id))
    rows = np.flatnonzero(beams)
    shaped = ~np.isnan(members.structure.sections.faces(rows, np.full(len(rows), 0.5))[:, 0])
    for row, has_faces in zip(rows, shaped, strict=True):
        name = frame.members[row].id
        points = {each.at: each for each in on_member[name] if isinstance(each, PointRestraint)}
        for at, each in points.items():
            if "z" not in held_directions(each):
                continue
            if each.twist != "fixed":
                (found.fly_braces if each.height else found.forks).append(
                    PointRestraint(name, at, twist="fixed", height=each.height)
                )
            if each.z != "fixed":
                found.purlins.append(purlin(name, at, each.height))
        # Purlins go on the side that has them already. A section with no shape has no flange to choose.
        sides: list[Height] = list(dict.fromkeys(each.height for each in on_member[name] if each.height))
        sides = sides or (["+y", "-y"] if has_faces else [0.0])
        for at in _between(sorted({0.0, 1.0, *points})):
            found.purlins.extend(purlin(name, at, side) for side in sides)
            found.forks.append(fork(name, at))
        found.forks.extend(fork(name, at) for at in (0.0, 1.0) if at not in points)
    return found


def _between(held: list[float]) -> Iterator[float]:
    for start, end in pairwise(held):
        if end - start > 1e-3:
            yield from (start + (end - start) * _PLACES).round(6).tolist()


def radii(members: SpatialMembers, braces: Sequence[Brace]) -> np.ndarray:
    """(braces,): the polar radius of gyration, which turns a twist into a movement; 0 at a joint."""
    member, at, on_member = _places(members, braces)
    return np.sqrt(members.at(member, at).polar) * on_member


def least_depth(members: SpatialMembers, braces: Sequence[Brace]) -> float | None:
    """The shortest lever that a fly brace has among them. None unless all hold a face of a section."""
    if not all(getattr(each, "height", None) in ("+y", "-y") for each in braces):
        return None
    return float(np.diff(members.structure.sections.faces(*_places(members, braces)[:2])).min())


def _places(members: SpatialMembers, braces: Sequence[Brace]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    index = members.structure.frame.member_index
    table = [(index[each.member], each.at, 1) if each.on == "member" else (0, 0, 0) for each in braces]
    member, at, on_member = np.array(table, float).reshape(-1, 3).T
    return member.astype(int), at, on_member > 0


def movements(pencil: SpatialStability, braces: Sequence[Brace]) -> Matrix:
    """(2 braces, unknowns): for each its sideways movement, and its twist times the polar radius.

    A row is zero if the brace leaves that movement free, or something holds it rigidly already.
    """
    mesh, transform = pencil.unloaded.mesh, pencil.unloaded.basis.transform
    members, count = mesh.members, len(braces)
    member, at, on_member = _places(members, braces)
    element, fraction = mesh.locate(member, at)
    fields = mesh.fields(element, fraction)
    heights = np.array([height_columns(getattr(each, "height", 0.0)) for each in braces], float)
    level = members.level(member, at, Heights(*heights.T), "restraint")[:, None]
    holds = np.array([[getattr(each, key, "free") == "fixed" for key in ("z", "twist")] for each in braces])
    values = np.stack(
        [fields.sideways + level * fields.twist, radii(members, braces)[:, None] * fields.twist], 1
    )
    values *= (holds & on_member[:, None])[..., None]
    columns = COORDINATES * np.repeat(element, 2)[:, None] + np.arange(COORDINATES)
    along = from_rows(columns, values.reshape(-1, COORDINATES), pencil.expand.shape[0])
    joints = np.array([members.structure.frame.node_index[b.node] for b in braces if b.on == "joint"], int)
    at_joints = from_entries(
        [(2 * np.flatnonzero(~on_member), 3 * joints, 1.0)], (2 * count, transform.shape[0])
    )
    in_plane = from_entries([(joints[:0], joints[:0], 0.0)], (2 * count, pencil.size - transform.shape[1]))
    rows = along @ pencil.expand + hstack([at_joints @ transform, in_plane], "csr")
    gross = (abs(along) @ abs(pencil.expand)).sum(1)
    return (diagonal(1.0 * (abs(rows).sum(1) > 1e-9 * gross)) @ rows).tocsr()
