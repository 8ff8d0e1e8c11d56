"""Whether a frame can move without straining, from its geometry and releases alone.

Members joined without hinges move as one body. What is left is a linkage of bodies, pins and links,
whose matrix holds no stiffness and no member length, so that neither can hide or fake a mechanism.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from ...errors import MechanismError, named
from ...linalg.factors import SymmetricFactors
from ...linalg.sparse import Matrix, adjacency, diagonal, from_entries
from ..structure.structure import Structure

FREE = 1e-8  # strain for a unit movement, below which the movement is free
NEARLY_FREE = 1e-3
_WELL_APART = 0.02  # of the frame's extent: two such pins leave a strain well above NEARLY_FREE


@dataclass(frozen=True, eq=False)
class SoftestMotion:
    """The movement that strains the linkage least."""

    motion: np.ndarray  # (joints, 3), with its rotations; the largest `movement` is 1
    moving: np.ndarray  # (joints,) of bool
    free: bool
    nearly_free: bool


def movement(structure: Structure, motion: np.ndarray) -> np.ndarray:
    """(joints,): how far each joint moves, or turns the ends of its rigid arms."""
    reach = np.zeros(len(motion))
    np.maximum.at(reach, structure.ends[structure.armed], np.hypot(*structure.arms[structure.armed].T))
    return np.maximum(abs(motion[:, :2]).max(1), abs(motion[:, 2]) * reach)


def mechanism_error(structure: Structure, motion: np.ndarray, when: str = "") -> MechanismError:
    """`motion` is (joints, 3)."""
    size = movement(structure, motion)
    joints = structure.node_ids(size > 1e-6 * size.max())
    names = named("joint", joints)
    if structure.support.any():
        cure = "Add a support or a brace, or make a hinged end continuous."
    else:
        cure = "It has no supports yet."
    message = f"The frame is a mechanism{when}: {names} can move without straining any member. {cure}"
    motion = motion / size.max()
    return MechanismError(message, nodes=joints, motion=motion[:, :2], turns=motion[:, 2])


def least_strained(constraints: Matrix, x: np.ndarray) -> tuple[np.ndarray, float]:
    """The unit vector that violates these constraints least, by inverse iteration from `x`; and how much."""
    transposed = constraints.T.tocsr()
    normal = transposed @ constraints
    factors = SymmetricFactors(normal + diagonal(1e-13 * np.maximum(normal.diagonal(), 1)))
    for _ in range(5):
        x = factors.solve(x)
        x /= np.linalg.norm(x)
    if (refined := x - factors.solve(transposed @ (constraints @ x))) @ x > 0.5:
        x = refined
    return x, float(np.linalg.norm(constraints @ x))


def _bodies(structure: Structure) -> tuple[int, np.ndarray]:
    """How many sets of joints move as one, and the set of each joint."""
    joined = (structure.hinge > 0) & (structure.slip != 0)
    solid = joined[:, 0] & joined[:, 1]
    graph = structure.graph if solid.all() else adjacency(structure.ends[solid], len(structure.xy))
    return connected_components(graph, connection="strong")  # it is symmetric, so this spares a transpose


def plainly_held(structure: Structure) -> SoftestMotion | None:
    """No movement at all, if every body stands on a clamp, or on two pins well apart; else None."""
    holds = structure.support > 0
    holds[structure.lifting] = False
    if not len(pins := np.flatnonzero(holds[:, 0] & holds[:, 1])):
        return None
    bodies, body = _bodies(structure)
    held, one_pin = np.zeros(bodies, bool), np.zeros((bodies, 2))
    one_pin[body[pins]] = structure.xy[pins]
    apart = np.hypot(*(structure.xy[pins] - one_pin[body[pins]]).T)
    extent = max(np.ptp(structure.xy.T, axis=1)) + 2 * abs(structure.arms).max()
    held[body[pins[holds[pins, 2] | (apart > _WELL_APART * extent)]]] = True
    if not held[body[structure.ends]].all():
        return None
    return SoftestMotion(np.zeros((len(body), 3)), np.zeros(len(body), bool), free=False, nearly_free=False)


class Linkage:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        nodes, ends, held = len(structure.xy), structure.ends, structure.hinge > 0
        self._used = np.bincount(ends.ravel(), minlength=nodes) > 0
        self._turns = np.bincount(ends[held | structure.armed], minlength=nodes) > 0
        sliding = (structure.slip == 0).any(1)
        bodies, self._body = _bodies(structure)

        # A member that is hinged at one end, or slides, lies on the body at a held end and meets the other.
        member, end = np.nonzero(held & (sliding | ~held.all(1))[:, None])
        self._root, self._pin = ends[member, end], ends[member, 1 - end]
        self._meeting, self._slides = structure.end_points[member, 1 - end], sliding[member]
        self._across = structure.across[member]
        owner = self._body[np.concatenate([np.arange(nodes), self._root, ends[structure.armed]])]
        points = np.vstack([structure.xy, self._meeting, structure.end_points[structure.armed]])
        self._centre = np.column_stack([np.bincount(owner, row) / np.bincount(owner) for row in points.T])
        self._radius = np.zeros(bodies)
        np.maximum.at(self._radius, owner, np.hypot(*(points - self._centre[owner]).T))
        self._live = np.zeros((bodies, 3), bool)
        self._live[self._body[self._used], :2] = self._live[self._body[self._turns], 2] = True
        self._radius[~self._live[:, 2] | (self._radius == 0)] = 1.0
        self._column = np.maximum(np.cumsum(self._live).reshape(-1, 3) - 1, 0)
        self._links = ~held.any(1) & ~sliding

    def _moves(
        self, rows: np.ndarray, carrier: np.ndarray, point: np.ndarray, direction: np.ndarray
    ) -> tuple:
        """Entries for the movement along `direction` of `point`, which lies on the body of `carrier`."""
        body = self._body[carrier]
        arm = (point - self._centre[body]) / self._radius[body, None]
        direction = np.broadcast_to(direction, arm.shape)
        lever = arm[:, 0] * direction[:, 1] - arm[:, 1] * direction[:, 0]
        return rows[:, None], self._column[body], np.column_stack([direction, lever]) * self._live[body]

    def _constraints(self, acting: np.ndarray) -> Matrix:
        structure, entries, size = self._structure, [], 0

        def hold(*terms: tuple[np.ndarray, np.ndarray, np.ndarray]) -> None:
            nonlocal size
            if count := len(terms[0][0]):
                entries.extend(self._moves(size + np.arange(count), *term) for term in terms)
                size += count

        links, points = self._links & acting[: structure.count], structure.end_points
        (start, end), along = structure.ends[links].T, structure.along[links]
        hold((end, points[links, 1], along), (start, points[links, 0], -along))
        supported = structure.support > 0
        supported[structure.lifting, 1] = acting[structure.count :]
        for axis, unit in enumerate(np.eye(2)):
            here = ~self._slides | bool(axis)
            direction, at = np.where(self._slides[here, None], self._across[here], unit), self._meeting[here]
            hold((self._root[here], at, direction), (self._pin[here], at, -direction))
            held = np.flatnonzero(supported[:, axis])
            hold((held, structure.xy[held], structure.axes[held, axis]))
        bedded = structure.foundation > 0
        for end in range(2):
            hold((structure.ends[bedded, end], points[bedded, end], structure.across[bedded]))
        clamped = self._column[self._body[(structure.support[:, 2] > 0) & self._turns], 2]
        entries.append((size + np.arange(len(clamped)), clamped, 1.0))
        return from_entries(entries, (size + len(clamped), int(self._live.sum())))

    def softest(self, acting: np.ndarray) -> SoftestMotion:
        """With only the links in the mask `acting`. Of free movements, one like a sway to the right."""
        constraints, structure = self._constraints(acting), self._structure
        size = constraints.shape[1]
        # A little of everything beside the sway, so that every joint that can move does.
        x = 1e-3 * np.random.default_rng(0).uniform(0.5, 1, size)
        used = self._live[:, 0]
        height = self._centre[used, 1] - structure.xy[self._used, 1].min()
        x[self._column[used, 0]] += height / (height.max() or 1) + 0.01
        x, strain = least_strained(constraints, x)
        nodes = np.arange(len(structure.xy))
        moves = [self._moves(nodes, nodes, structure.xy, direction) for direction in np.eye(2)]
        turns = (x[self._column[:, 2]] * self._live[:, 2] / self._radius)[self._body]
        motion = np.column_stack([*((values * x[columns]).sum(1) for _, columns, values in moves), turns])
        sizes = movement(structure, motion)
        # A sound but long truss is softer with the square of its length.
        nearly_free = strain * max(1, size / 6) ** 2 < NEARLY_FREE
        return SoftestMotion(
            motion / (sizes.max() or 1), sizes > 1e-6 * sizes.max(), bool(strain < FREE), bool(nearly_free)
        )
