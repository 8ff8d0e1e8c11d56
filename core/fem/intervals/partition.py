"""Members cut into intervals, and polynomials on those intervals. Positions are fractions of the length."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from math import comb

import numpy as np

DECIMALS = 11  # positions that differ by round-off are one position


@cache
def gauss_rule(points: int) -> tuple[np.ndarray, np.ndarray]:
    """Gauss-Legendre points and weights on (0, 1)."""
    x, weights = np.polynomial.legendre.leggauss(points)
    return (x + 1) / 2, weights / 2


def ranks(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For groups of these sizes laid end to end: each item's group, and its rank within the group."""
    group = np.arange(len(counts)).repeat(counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


@dataclass(frozen=True, eq=False)
class Partition:
    """Intervals sorted by member and position. Those of one member cover it from 0 to 1."""

    member: np.ndarray
    start: np.ndarray

    @staticmethod
    def whole(members: np.ndarray) -> "Partition":
        return Partition(members, np.zeros(len(members)))

    def cut(self, member: np.ndarray, at: np.ndarray) -> "Partition":
        """With further cuts, on members that it covers."""
        if not (inside := (at > 0) & (at < 1)).any():
            return self
        keys = np.unique(np.concatenate([self._keys, _keys(member, at)[inside]]))
        return Partition(np.real(keys).astype(int), np.imag(keys).copy())

    def only(self, chosen: np.ndarray) -> "Partition":
        """The intervals of the members in the mask `chosen`."""
        keep = chosen[self.member]
        return Partition(self.member[keep], self.start[keep])

    def __len__(self) -> int:
        return len(self.member)

    @cached_property
    def end(self) -> np.ndarray:
        following = np.concatenate([self.start[1:], self.start[:1]])
        return np.where(following == 0, 1.0, following)

    @cached_property
    def width(self) -> np.ndarray:
        return self.end - self.start

    @cached_property
    def first(self) -> np.ndarray:
        """The first interval of each member that is covered."""
        return np.flatnonzero(self.start == 0)

    @cached_property
    def counts(self) -> np.ndarray:
        """The number of intervals of each member that is covered."""
        return np.diff(self.first, append=len(self))

    @cached_property
    def _keys(self) -> np.ndarray:
        return _keys(self.member, self.start)

    def locate(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """The interval that holds each point; at a cut, the one that follows."""
        if len(self.first) == len(self) > 0 and self.member[-1] == len(self) - 1:  # every member, uncut
            return np.full(np.shape(at), member, int)
        return np.searchsorted(self._keys, _keys(member, at), side="right") - 1

    def by_member(self, combine: np.ufunc, values: np.ndarray) -> np.ndarray:
        """(..., members that are covered), from `values`, (..., intervals)."""
        return values if len(self.first) == len(self) else combine.reduceat(values, self.first, axis=-1)

    def spread(self, fractions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Member and position, each (intervals, fractions), of these fractions of every interval."""
        at = self.start[:, None] + self.width[:, None] * fractions
        return np.broadcast_to(self.member[:, None], at.shape), at

    def quadrature(self, points: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Member, position and weight of Gauss points. One member's weights sum to 1."""
        fractions, weights = gauss_rule(points)
        member, at = self.spread(fractions)
        return member.ravel(), at.ravel(), np.outer(self.width, weights).ravel()


def _keys(member: np.ndarray, at: np.ndarray) -> np.ndarray:
    # Complex numbers sort by real part and then by imaginary part, with no digit lost.
    keys = np.empty(np.shape(at), complex)
    keys.real, keys.imag = member, at
    return keys


@cache
def _interpolation(degree: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Gauss points, and the matrices from values there to a Legendre series and on to powers."""
    points, weights = gauss_rule(degree + 1)
    to_series = np.polynomial.legendre.legvander(2 * points - 1, degree) * weights[:, None]
    terms = range(degree + 1)
    to_powers = [[(-1) ** (n + k) * comb(n, k) * comb(n + k, k) for k in terms] for n in terms]
    return points, to_series * (2 * np.arange(degree + 1) + 1), np.array(to_powers, float)


def horner(coefficients: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Polynomials whose coefficients ascend along the last axis."""
    value = coefficients[..., -1] + 0 * x
    for power in range(coefficients.shape[-1] - 2, -1, -1):
        value = value * x + coefficients[..., power]
    return value


@dataclass(frozen=True, eq=False)
class Piecewise:
    """A polynomial on each interval, in a variable that runs from 0 to 1 across the interval.

    NumPy is slow along a short last axis, so an integral lies in memory power by power, and copies keep that.
    """

    parts: Partition
    coefficients: np.ndarray  # (..., intervals, degree + 1)

    @staticmethod
    def fit(
        parts: Partition, function: Callable[[np.ndarray, np.ndarray], np.ndarray], degree: int = 20
    ) -> "Piecewise":
        """Interpolates function(member, position), whose arguments are (intervals, points)."""
        points, to_series, to_powers = _interpolation(degree)
        # In two steps: the series' last terms are tiny, so their large coefficients as powers do no harm.
        return Piecewise(parts, function(*parts.spread(points)) @ to_series @ to_powers)

    def __add__(self, other: "Piecewise") -> "Piecewise":
        shorter, longer = sorted((self.coefficients, other.coefficients), key=lambda each: each.shape[-1])
        total = longer.copy()
        total[..., : shorter.shape[-1]] += shorter
        return Piecewise(self.parts, total)

    def at(self, member: np.ndarray, at: np.ndarray, interval: np.ndarray | None = None) -> np.ndarray:
        """(..., points). `interval` picks the side at a jump."""
        if interval is None:
            interval = self.parts.locate(member, at)
        local = (at - self.parts.start[interval]) / self.parts.width[interval]
        return horner(self.coefficients[..., interval, :], local)

    def mix(self, weights: np.ndarray) -> "Piecewise":
        """The weighted sum over the first axis."""
        by_power = self.coefficients.mT
        mixed = weights @ by_power.reshape(len(by_power), -1)
        return Piecewise(self.parts, mixed.reshape(*mixed.shape[:-1], *by_power.shape[1:]).mT)

    def integral(self, length: np.ndarray, jumps: np.ndarray) -> "Piecewise":
        """The integral along each member from its start, plus `jumps` at the starts of the intervals."""
        parts = self.parts
        powers = np.arange(1, self.coefficients.shape[-1] + 1)[:, None]
        total = np.empty((*jumps.shape[:-1], len(powers) + 1, len(parts)))
        total[..., 0, :] = jumps
        total[..., 1:, :] = self.coefficients.mT / powers * (length[parts.member] * parts.width)
        start = total[..., 0, :]
        following = np.flatnonzero((parts.start == 0) & (parts.end < 1)) + 1
        while len(following):
            start[..., following] += total[..., following - 1].sum(-2)
            following = following[parts.end[following] < 1] + 1
        return Piecewise(parts, total.mT)

    def derivative(self, length: np.ndarray) -> "Piecewise":
        powers = np.arange(1, self.coefficients.shape[-1])
        run = length[self.parts.member] * self.parts.width
        return Piecewise(self.parts, self.coefficients[..., 1:] * powers / run[:, None])

    def at_ends(self) -> np.ndarray:
        """(..., members): the value at each member's end."""
        return self.coefficients.sum(-1).compress(self.parts.end == 1, -1)

    def mean(self) -> np.ndarray:
        """(..., members)."""
        means = self.coefficients @ (1 / np.arange(1, self.coefficients.shape[-1] + 1))
        return self.parts.by_member(np.add, means * self.parts.width)

    def first_moment(self) -> np.ndarray:
        """(..., members): the mean of its product with ξ, which runs from −1 to 1 along each member."""
        parts, powers = self.parts, np.arange(1, self.coefficients.shape[-1] + 1)
        means = self.coefficients @ (1 / powers) * (2 * parts.start - 1)
        means += self.coefficients @ (2 / (powers + 1)) * parts.width
        return parts.by_member(np.add, means * parts.width)

    def plus(self, constant: np.ndarray) -> "Piecewise":
        """With a constant, (..., members), added along each member."""
        coefficients = self.coefficients.copy("K")
        coefficients[..., 0] += constant.take(self.parts.member, -1)
        return Piecewise(self.parts, coefficients)

    def least(self) -> np.ndarray:
        """(..., members): the true minimum along each member. For cubics."""
        c = self.coefficients
        least = np.minimum(c[..., 0], c.sum(-1))
        if c[..., 2:].any():
            with np.errstate(all="ignore"):
                q = -(c[..., 2] + np.copysign(np.sqrt(c[..., 2] ** 2 - 3 * c[..., 3] * c[..., 1]), c[..., 2]))
                for root in (q / (3 * c[..., 3]), c[..., 1] / q):
                    least = np.minimum(least, horner(c, np.clip(np.nan_to_num(root), 0, 1)))
        return self.parts.by_member(np.minimum, least)
