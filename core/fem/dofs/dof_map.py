"""Numbers the degrees of freedom (DOFs), and transforms them into the displacements of the elements' ends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ...errors import ModelError, named
from ...linalg.sparse import Matrix, from_entries, from_rows, without_round_off
from ..intervals.partition import Partition
from ..structure.structure import Structure

PLANE_DOFS = ("x", "y", "rz")
_X, _Y, _RZ = range(3)


def perpendicular(vectors: np.ndarray) -> np.ndarray:
    """(..., 2), turned a quarter turn counter-clockwise."""
    return vectors[..., ::-1] * [-1, 1]


@dataclass(frozen=True, eq=False)
class Springs:
    """Those of members' releases, of their slips, and of supports. Arrays are (springs, ...)."""

    dofs: np.ndarray  # (springs, 2): times `weights`, they sum to its deformation
    weights: np.ndarray
    size: int  # the number of DOFs
    stiffness: np.ndarray
    turns: np.ndarray  # it is rotational
    owner: np.ndarray  # its member; the number of members for a support's

    @cached_property
    def rows(self) -> Matrix:
        """(springs, DOFs): their deformations."""
        return from_rows(self.dofs, self.weights, self.size)


class DofMap:
    """For elements that have the DOFs `names` at each end, of which the first three are PLANE_DOFS.

    The DOFs are those of each joint, along its support's axes; then those of each node inside a member; then
    one rotation for each released member end, and one slip for each that slips.
    Elements are whole members, or the intervals of `parts`.

    of_elements  (elements, k): the DOFs that move each element
    transform    (2 ends, names, elements, k): from those to the global displacements of its ends
    free         the DOFs that are neither fixed nor without a member; `is_translation` has one flag for each
    arms         (elements, 2 ends, 2), which turn by the DOFs in the columns `turn_columns` of `of_elements`
    slipping     (elements, 2 ends): if any does, the last two columns are the slips

    `support` replaces the stiffness of the supports.
    """

    def __init__(
        self,
        structure: Structure,
        names: tuple[str, ...],
        parts: Partition | None = None,
        support: np.ndarray | None = None,
    ) -> None:
        support = structure.support if support is None else support
        self.structure, self.names = structure, names
        parts = Partition.whole(np.arange(structure.count)) if parts is None else parts
        member, joints, width = parts.member, len(structure.xy), len(names)
        at_joint = np.column_stack([parts.start == 0, parts.end == 1])
        inner, ends = joints + np.cumsum(~at_joint[:, 0]), structure.ends.take(member, 0)
        node = np.where(at_joint, ends, np.column_stack([inner - 1, inner]))
        of_nodes = width * int(inner[-1])
        self.of_joints = np.arange(joints * width).reshape(joints, width)

        hinge = np.where(at_joint, structure.hinge.take(member, 0), np.inf)
        bends = (structure.beam | structure.rigid)[member, None]
        released = bends & np.isfinite(hinge)
        # A stiff spring's own twist is the DOF, so that a huge stiffness costs no digits.
        twisting = (
            released & structure.beam[member, None] & (hinge > structure.flexural_stiffness[member, None])
        )
        slip = np.where(at_joint, structure.slip.take(member, 0), np.inf)
        self.arms, self.slipping = structure.arms.take(member, 0), np.isfinite(slip)
        self.arms[~at_joint] = 0
        first_slip = of_nodes + int(released.sum())
        self.size = first_slip + int(self.slipping.sum())
        element, side = np.divmod(np.flatnonzero(released), 2)
        self._releases = member[element], side, twisting[released]

        dofs = np.arange(of_nodes).reshape(-1, width).take(node, 0)
        joint_turn = dofs[:, :, _RZ].copy()
        dofs[:, :, _RZ][released] = np.arange(of_nodes, first_slip)
        slips = np.zeros(slip.shape, int)
        slips[self.slipping] = np.arange(first_slip, self.size)
        extra = [joint_turn] if (twisting | released & structure.armed.take(member, 0)).any() else []
        self.of_elements = np.hstack([dofs.reshape(len(member), -1), *extra, *[slips] * bool(slips.any())])
        self.turn_columns = np.where(
            released & bool(extra), 2 * width + np.arange(2), _RZ + width * np.arange(2)
        )
        self._layout = member, ends, at_joint, bends[:, 0], twisting if extra else None

        sprung, slid = released & (hinge > 0), self.slipping & (slip > 0)
        joint, direction = np.nonzero((support > 0) & np.isfinite(support))
        alone = np.append(slips[slid], self.of_joints[joint, direction])
        own, other = np.append(dofs[sprung, _RZ], alone), np.append(joint_turn[sprung], alone)
        weights = np.array([np.ones(len(own)), np.append(twisting[sprung] - 1.0, 0 * alone)]).T
        owners = (
            member[np.nonzero(sprung)[0]],
            member[np.nonzero(slid)[0]],
            np.full(len(joint), structure.count),
        )
        self.springs = Springs(
            np.array([own, other]).T,
            weights,
            self.size,
            np.concatenate([hinge[sprung], slip[slid], support[joint, direction]]),
            np.concatenate([np.ones(sprung.sum(), bool), np.zeros(slid.sum(), bool), direction == _RZ]),
            np.concatenate(owners),
        )
        # Among the springs, those of the supports that lift off.
        lifts = np.zeros(joints, bool)
        lifts[structure.lifting] = True
        self.lifting = len(own) - len(joint) + np.flatnonzero((direction == _Y) & lifts[joint])

        attached, support = (
            np.zeros((joints, width), bool),
            np.hstack([support, np.zeros((joints, width - 3))]),
        )
        attached[np.bincount(structure.ends.ravel(), minlength=joints) > 0] = np.arange(width) != _RZ
        attached[structure.ends[(structure.hinge > 0) | structure.armed], _RZ] = True
        self._unheld = ~attached & (support == 0)
        free = np.flatnonzero(~self._unheld & np.isfinite(support))
        self.free = np.concatenate([free, np.arange(joints * width, self.size)])
        self.is_translation = (self.free < of_nodes) & (self.free % width <= _Y) | (self.free >= first_slip)

    @cached_property
    def transform(self) -> np.ndarray:
        return self.new_transform()

    def new_transform(self) -> np.ndarray:
        """`transform`, for one use. It is so large that keeping it costs more time than making it."""
        structure, width = self.structure, len(self.names)
        member, ends, at_joint, bends, twisting = self._layout
        transform, axes = np.zeros((2, width, *self.of_elements.shape)), structure.axes.take(ends, 0)
        axes[~at_joint] = np.eye(2)
        for end, rows in enumerate(transform):
            first = end * width
            rows[:_RZ, :, first : first + _RZ] = axes[:, end].transpose(2, 0, 1)
            for name in range(_RZ, width):
                rows[name, :, first + name] = bends if name == _RZ else 1
            if twisting is not None:
                rows[_RZ, :, 2 * width + end] = twisting[:, end]
            if self.arms.any():
                levers = perpendicular(self.arms[:, end]).T
                rows[:_RZ, np.arange(len(member)), self.turn_columns[:, end]] = levers
            if self.slipping.any():
                rows[:_RZ, :, end - 2] = structure.along[member].T * self.slipping[:, end]
        return transform

    def band_order(self) -> np.ndarray:
        """For whole members: the positions in `free`, joint by joint in reverse Cuthill-McKee order.

        The matrices' own patterns give wider bands, since some entries cancel in one and not in the next.
        """
        structure, joints = self.structure, len(self.of_joints)
        rank = np.empty(joints, int)
        rank[reverse_cuthill_mckee(structure.graph, symmetric_mode=True)] = np.arange(joints)
        of_ends = rank[structure.ends[self._releases[:2]]], rank[structure.ends[self.slipping]]
        return np.concatenate([rank.repeat(len(self.names)), *of_ends])[self.free].argsort(kind="stable")

    def in_local_axes(self, along: np.ndarray, transform: np.ndarray | None = None) -> np.ndarray:
        """`transform`, with the translations along and across the unit vectors `along`, (elements, 2)."""
        transform = self.transform if transform is None else transform
        local, (cos, sin) = transform.copy(), along.T[..., None]
        x, y = transform[:, _X], transform[:, _Y]
        local[:, _X], local[:, _Y] = cos * x + sin * y, cos * y - sin * x
        return local

    def end_displacements(self, values: np.ndarray) -> np.ndarray:
        """(elements, 2 ends, names), global, from the `values` of the DOFs `of_elements`."""
        return np.einsum("naek,ek->ena", self.transform, values)

    def chord_operator(self, axis: int, element: np.ndarray, at: np.ndarray) -> Matrix:
        """(points, DOFs): the global translation of these points on the elements' chords."""
        start, end = self.transform[:, axis, element]
        entry = np.arange(len(at))[:, None], self.of_elements[element], start + (end - start) * at[:, None]
        return from_entries([entry], (len(at), self.size))

    def joint_operator(self, joint: int) -> Matrix:
        """(names, DOFs): the global displacements of one joint."""
        turn = np.eye(len(self.names))
        turn[:2, :2] = self.structure.axes[joint].T
        return from_entries(
            [(np.arange(len(turn))[:, None], self.of_joints[joint], turn)], (len(turn), self.size)
        )

    def in_global_axes(self, values: np.ndarray) -> np.ndarray:
        """(joints, names) from one value for each DOF."""
        joints = values[self.of_joints]
        joints[:, :2] = np.einsum("nac,na->nc", self.structure.axes, joints[:, :2])
        return joints

    def forces(self, at_joints: np.ndarray, at_ends: np.ndarray) -> np.ndarray:
        """(DOFs, loads) from global loads, (loads, joints, 3), and forces, (loads, elements, 2 ends, 2).

        Refuses a load that nothing can carry.
        """
        structure, local = self.structure, at_joints.copy()
        if (structure.axes[:, 0, 0] != 1).any():
            local[:, :, :2] = np.einsum("nac,lnc->lna", structure.axes, at_joints[:, :, :2])
        sizes = abs(at_joints[:, :, :1]) + abs(at_joints[:, :, 1:2])
        lost = without_round_off(local, sizes).any(0) & self._unheld[:, :3]
        if loose := structure.node_ids(lost[:, _X] | lost[:, _Y]):
            raise ModelError(f"{named('Joint', loose, 'is', 'are')} loaded, but on no member.", nodes=loose)
        if pins := structure.node_ids(lost[:, _RZ]):
            raise ModelError(
                f"Nothing holds the moment on {named('joint', pins)}: every member is pinned there, so under "
                "this load it is a mechanism. Put the moment on a member, or make one end continuous.",
                nodes=pins,
            )
        forces = np.zeros((len(local), self.size))
        forces[:, self.of_joints[:, :3]] = local
        for total, ends in zip(forces, at_ends, strict=True):
            if ends.any():
                shares = np.einsum("naek,ena->ek", self.new_transform()[:, :2], ends)
                total += np.bincount(self.of_elements.ravel(), shares.ravel(), self.size)
        return forces.T

    def labels(self) -> list[str]:
        """Of every DOF, for whole members. A prime marks the axes of a turned support."""
        frame, turned = self.structure.frame, self.structure.axes[:, 0, 0] != 1
        labels = [
            f"{node.id} {name}{'′' * bool(prime and index <= _Y)}"
            for node, prime in zip(frame.nodes, turned, strict=True)
            for index, name in enumerate(self.names)
        ]
        for index, end, twist in zip(*self._releases, strict=True):
            member = frame.members[index]
            labels.append(f"{member.id} at {member.nodes[end]} {'twist' if twist else 'rz'}")
        for index, end in zip(*np.nonzero(self.slipping), strict=True):
            labels.append(f"{frame.members[index].id} at {frame.members[index].nodes[end]} slip")
        return labels
