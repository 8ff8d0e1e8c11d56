"""Whether a frame can move without straining, from its geometry and releases alone.

Members joined without hinges move as one body. What is left is a linkage of bodies, pins and links,
whose matrix holds no stiffness and no member length, so that neither can hide or fake a mechanism.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from ...errors import MechanismError, named
from ...linalg.factors import SymmetricFactors
from ...linalg.sparse import Matrix, diagonal, from_entries
from ..structure.structure import Structure

FREE = 1e-8  # strain for a unit movement, below which the movement is free
NEARLY_FREE = 1e-3


@dataclass(frozen=True, eq=False)
class SoftestMotion:
    """The movement that strains the linkage least."""

    motion: np.ndarray  # (joints, 2), largest component 1
    free: bool
    nearly_free: bool

    @property
    def moving(self) -> np.ndarray:
        return abs(self.motion).max(1) > 1e-6


def mechanism_error(structure: Structure, motion: np.ndarray, when: str = "") -> MechanismError:
    motion = motion / abs(motion).max()
    joints = structure.node_ids(abs(motion).max(1) > 1e-6)
    names = named("joint", joints)
    if structure.support.any():
        cure = "Add a support or a brace, or make a hinged end continuous."
    else:
        cure = "It has no supports yet."
    message = f"The frame is a mechanism{when}: {names} can move without straining any member. {cure}"
    return MechanismError(message, nodes=joints, motion=motion)


class Linkage:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        nodes, ends, held = len(structure.xy), structure.ends, structure.hinge > 0
        self._used = np.bincount(ends.ravel(), minlength=nodes) > 0
        self._turns = np.bincount(ends[held], minlength=nodes) > 0
        solid = ends[held.all(1)]
        graph = from_entries([(solid[:, 0], solid[:, 1], 1.0)], (nodes, nodes))
        bodies, self._body = connected_components(graph, directed=False)

        # A member with one hinge belongs to the body at its other end, and carries a pin of that body.
        hinged = held.any(1) & ~held.all(1)
        self._root, self._pin = ends[hinged][held[hinged]], ends[hinged][~held[hinged]]
        owner = self._body[np.concatenate([np.arange(nodes), self._root])]
        points = np.vstack([structure.xy, structure.xy[self._pin]])
        self._centre = np.column_stack([np.bincount(owner, row) / np.bincount(owner) for row in points.T])
        self._radius = np.zeros(bodies)
        np.maximum.at(self._radius, owner, np.hypot(*(points - self._centre[owner]).T))
        self._live = np.zeros((bodies, 3), bool)
        self._live[self._body[self._used], :2] = self._live[self._body[self._turns], 2] = True
        self._radius[~self._live[:, 2]] = 1.0
        self._column = np.maximum(np.cumsum(self._live).reshape(-1, 3) - 1, 0)
        self._links = ~held.any(1)

    def _moves(
        self, rows: np.ndarray, carrier: np.ndarray, point: np.ndarray, direction: np.ndarray
    ) -> tuple:
        """Entries for the movement along `direction` of joint `point`, on the body of `carrier`."""
        body = self._body[carrier]
        arm = (self._structure.xy[point] - self._centre[body]) / self._radius[body, None]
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

        (start, end), along = structure.ends[self._links & acting].T, structure.along[self._links & acting]
        hold((end, end, along), (start, start, -along))
        for axis, direction in enumerate(np.eye(2)):
            hold((self._root, self._pin, direction), (self._pin, self._pin, -direction))
            held = np.flatnonzero(structure.support[:, axis] > 0)
            hold((held, held, structure.axes[held, axis]))
        bedded = structure.foundation > 0
        for nodes in structure.ends[bedded].T:
            hold((nodes, nodes, structure.across[bedded]))
        clamped = self._column[self._body[(structure.support[:, 2] > 0) & self._turns], 2]
        entries.append((size + np.arange(len(clamped)), clamped, 1.0))
        return from_entries(entries, (size + len(clamped), int(self._live.sum())))

    def softest(self, acting: np.ndarray) -> SoftestMotion:
        """With only the members in the mask `acting`. Of free movements, one like a sway to the right."""
        constraints, structure = self._constraints(acting), self._structure
        transposed, size = constraints.T.tocsr(), constraints.shape[1]
        normal = transposed @ constraints
        factors = SymmetricFactors(normal + diagonal(1e-13 * np.maximum(normal.diagonal(), 1)))
        # A little of everything beside the sway, so that every joint that can move does.
        x = 1e-3 * np.random.default_rng(0).uniform(0.5, 1, size)
        used = self._live[:, 0]
        height = self._centre[used, 1] - structure.xy[self._used, 1].min()
        x[self._column[used, 0]] += height / (height.max() or 1) + 0.01
        for _ in range(5):
            x = factors.solve(x)
            x /= np.linalg.norm(x)
        if (refined := x - factors.solve(transposed @ (constraints @ x))) @ x > 0.5:
            x = refined
        strain = np.linalg.norm(constraints @ x)
        nodes = np.arange(len(structure.xy))
        moves = [self._moves(nodes, nodes, nodes, direction) for direction in np.eye(2)]
        motion = np.column_stack([(values * x[columns]).sum(1) for _, columns, values in moves])
        # A sound but long truss is softer with the square of its length.
        nearly_free = strain * max(1, size / 6) ** 2 < NEARLY_FREE
        return SoftestMotion(motion / (abs(motion).max() or 1), bool(strain < FREE), bool(nearly_free))
