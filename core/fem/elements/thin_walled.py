"""Shape functions for lateral bending and twist, for members with equally many elements and bays.

They are hierarchical: a bay is halved again and again at its nodes, and a node's functions span the two parts
that it separates. With ordinary nodal functions, the stiffness of a very short element would cancel between
two DOFs and take the digits of its neighbours with it. Each element adds Legendre bubbles.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..intervals.partition import Partition, gauss_rule

_ORDERS = np.array([1, 0, -1]).reshape(3, 1, 1, 1, 1)  # powers of the width in a bubble and its derivatives


def points_for(degree: int) -> int:
    return degree + 4


class Hierarchy(NamedTuple):
    """(elements, functions): each element's nested intervals, and the node at one end of each.

    The first two are its bay, with the bay's start and end. An element with few is padded with node -1.
    """

    node: np.ndarray  # counted from the member's start
    origin: np.ndarray  # the position of the interval's other end
    run: np.ndarray  # from there to the node

    @staticmethod
    def of(mesh: Partition, bay: np.ndarray) -> "Hierarchy":
        """`bay` numbers the bay of each element, in ascending order."""
        element, first = np.arange(len(mesh)), np.repeat(mesh.first, mesh.counts)
        low, high = np.searchsorted(bay, bay), np.searchsorted(bay, bay, "right")
        start, end = mesh.start[low], mesh.end[high - 1]
        levels = [(low - first, end, start - end), (high - first, start, end - start)]
        while (split := high - low > 1).any():
            middle = (start + end) / 2
            holder = mesh.locate(mesh.member, middle)
            node = np.clip(holder + (middle > mesh.start[holder] + mesh.width[holder] / 2), low + 1, high - 1)
            before = element < node
            low, high = np.where(split & ~before, node, low), np.where(split & before, node, high)
            start, end = mesh.start[low], mesh.end[high - 1]
            run = np.where(before, end - start, start - end)
            levels.append((np.where(split, node - first, -1), np.where(before, start, end), run))
        return Hierarchy(*(np.stack(column, -1) for column in zip(*levels, strict=True)))

    def select(self, cells: np.ndarray) -> "Hierarchy":
        """(members, elements, functions), without needless padding."""
        depth = (self.node[cells] >= 0).sum(-1).max()
        return Hierarchy(*(array[cells, :depth] for array in self))


@cache
def _bubbles(degree: int, smooth: bool) -> np.ndarray:
    """(3, Gauss points, bubbles): value and two derivatives on (0, 1). The first derivative has `degree`."""
    x, unit = 2 * gauss_rule(points_for(degree))[0] - 1, np.eye(degree + 1)
    rate = unit[:, 3:] - unit[:, 1:-2] if smooth else unit[:, 1:]
    series = (legendre.legint(rate, lbnd=-1) / 2, rate, 2 * legendre.legder(rate))
    return np.array([legendre.legval(x, item).T for item in series])


class Field:
    """The sideways movement or the twist, which is zero at the ends of every bay.

    `value`, `rate` and `change` are the functions and two derivatives, each (members, elements, Gauss points,
    functions). `dofs` numbers those functions within the member. The rate is continuous if `smooth`.
    """

    def __init__(
        self, tree: Hierarchy, start: np.ndarray, width: np.ndarray, degree: int, *, smooth: bool
    ) -> None:
        self._degree, self._width = degree, width
        members, elements = width.shape
        along = width[..., None, None] * gauss_rule(points_for(degree))[0][:, None]
        run, used = tree.run[:, :, None], tree.node[:, :, None] >= 0
        t = ((start[..., None] - tree.origin)[:, :, None] + along) / run
        if smooth:
            shift = [t * t * (3 - 2 * t), 6 * t * (1 - t) / run, (6 - 12 * t) / run**2]
            turn = [t * t * (t - 1) * run, t * (3 * t - 2), (6 * t - 2) / run]
        else:
            shift, turn = [t, np.broadcast_to(1 / run, t.shape), 0 * t], []
        bubbles = _bubbles(degree, smooth)[:, None, None] * width[..., None, None] ** _ORDERS
        functions = [bubbles, (np.array(shift) * used)[..., 2:], *([np.array(turn) * used] if turn else [])]
        self.value, self.rate, self.change = np.concatenate(functions, -1)

        row, node = np.arange(members)[:, None, None], tree.node.clip(0)
        free = np.ones((members, elements + 1), bool)
        free[row, node[..., :2]] = False
        self._bubbles = bubbles.shape[-1]
        inner = np.arange(elements * self._bubbles).reshape(elements, -1)
        shifts = inner.size + free.cumsum(1) - 1
        first_turn = inner.size + int(free[0].sum())
        dofs = [np.broadcast_to(inner, (members, *inner.shape)), shifts[row, node[..., 2:]]]
        self.dofs = np.concatenate([*dofs, *([first_turn + node] if turn else [])], -1)
        self.size = first_turn + (elements + 1) * smooth

    def tail_energy(
        self, amplitudes: np.ndarray, against_rate: np.ndarray, against_change: np.ndarray
    ) -> np.ndarray:
        """(members, elements): the energy of the two highest bubbles, with these stiffnesses."""
        order, width = self._degree - np.array([1, 0]), self._width[..., None]
        density = against_rate[..., None] * width / (2 * order + 1)
        density += against_change[..., None] * 4 * (2 * order - 1) / width
        return (density * amplitudes[..., self._bubbles - 2 : self._bubbles] ** 2).sum(-1)
