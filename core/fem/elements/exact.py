"""The exact element, by stability functions: one for each prismatic beam under a constant or linear force.

The slope from the chord is Σ (c[k−1] − c[k+1]) P[k], with Legendre polynomials P. c[0] and c[1] are the
member's symmetric and antisymmetric bending. A few further terms are unknowns, and the stability functions
stand exactly for all the rest, as a `tail` stiffness on the last two. That moves the functions' poles out of
the range that is searched, so a mode that sits on a pole, or moves no joint, is a mode like any other.
Where the force varies, the tail is that of its mean, and there are enough terms for the rest not to matter.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legval

from ..dofs.kinematics import Kinematics, Natural
from ..intervals.partition import ranks
from .force_gradient import condense, couplings, terms_needed
from .stability_functions import clamped_count, term_stiffness

_TAUT_Z = 6.0  # more terms do little for the estimate of a member in tension


class Condensed(NamedTuple):
    """The elements' stiffness on the natural rows, with their inner terms eliminated."""

    main: np.ndarray  # (3, beams), on their `rows`; on the chord's rotation, without the mean force's own
    size: np.ndarray  # (beams,): of the bending stiffnesses, away from poles
    couples: list[tuple]  # entries below the diagonal, where the force varies
    clamped: int  # critical loads passed with clamped ends
    growth: float  # of the entries, in the elimination


class ExactBeams:
    """Unknowns take the coordinates from `offset` on.

    `force` is the mean and `gradient` the rise from mid-length to the end: (2, members), held and scaled.
    """

    def __init__(
        self,
        kinematics: Kinematics,
        chosen: np.ndarray,
        force: np.ndarray,
        gradient: np.ndarray,
        reach: float,
        offset: int,
        accuracy: float,
    ) -> None:
        structure = kinematics.structure
        self.members = np.flatnonzero(chosen)
        self._length = structure.length[chosen]
        self._unit = structure.flexural_stiffness[chosen]
        self._t = force.take(self.members, 1) * self._length / self._unit
        t = np.array([self._t[0], self.t(reach)])
        z = np.sqrt(np.maximum(-t, np.minimum(t, _TAUT_Z**2))).max(0)
        self._terms = 2 + 2 * np.searchsorted(_reach_of_terms(accuracy), z)
        self._rise = gradient.take(self.members, 1) * self._length / self._unit
        self.varying = self._rise.any(0)
        if self.varying.any():
            rise = np.maximum(abs(self._rise[0]), abs(self._rise[0] + reach * self._rise[1]))
            self._terms = np.maximum(self._terms, terms_needed(abs(t).max(0), rise))
        kinds = np.array([[Natural.ROTATION], [Natural.SYMMETRIC], [Natural.ANTISYMMETRIC]])
        self.rows = kinds * structure.count + self.members
        self._beam, self._n = ranks(self._terms)
        inner = self._n >= 2
        self._place = offset + np.cumsum(inner) - 1
        self._place[~inner] = self.rows[1:].T.ravel()
        self.owner = self.members[self._beam[inner]]
        self.stiffness = (self._unit[self._beam] * (2 * self._n + 1))[inner]
        self._last = np.cumsum(self._terms) - np.array([[2], [1]])  # each beam's last two terms
        self.tail_rows = self._place[self._last.ravel()]

    def t(self, factor: float) -> np.ndarray:
        return self._t[0] + factor * self._t[1]

    def geometric(self, part: int, main: np.ndarray) -> list[tuple]:
        """Of the held or the scaled forces: adds the diagonal to `main`, and gives the entries below it."""
        n, place = self._n, self._place
        weight = (self._t[part] * self._unit)[self._beam] / (2 * n + 3)
        inner = (n >= 2).nonzero()[0]
        link = weight[inner - 2]
        weight[inner] += link
        main[place] += weight
        below = [(place[inner], place[inner - 2], -link)]
        if len(terms := (self._rise[part] != 0)[self._beam].nonzero()[0]):
            n, beam, (near, far) = n[terms], self._beam[terms], couplings(np.arange(self._terms.max()))
            rise, chord = (self._rise[part] * self._unit)[beam], self.rows[0][beam]
            first, far_ones = np.where(n > 0, place[terms - 1], chord), n >= 2
            third = np.where(n > 2, place.take(terms - 3, mode="clip"), chord)
            below.insert(0, (place[terms][far_ones], third[far_ones], (rise * far[n])[far_ones]))
            below.append((place[terms], first, rise * near[n]))
        return below

    def tail(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(tail rows, factors): what the exact stiffness adds to the terms', its rate and elastic part."""
        t = self._t[0] + self._t[1] * factors[:, None]
        softening, bending = _tail(self._terms, t)
        rate, weight = softening - bending, (self._unit * t)[:, None]
        rate *= self._unit * self._t[1]
        softening *= weight
        bending *= weight
        shape = len(factors), len(self.tail_rows)
        return softening.reshape(shape).T, rate.reshape(shape).T, bending.reshape(shape).T

    def condensed(self, factor: float) -> Condensed:
        t, steady, varying = self.t(factor), np.flatnonzero(~self.varying), np.flatnonzero(self.varying)
        odd = term_stiffness(1, t[steady])[0]
        main, clamped, couples, growth = np.zeros((3, len(t))), clamped_count(t[steady], odd), [], 1.0
        with np.errstate(divide="ignore"):
            main[1, steady], main[2, steady] = 1 + t[steady] / odd, odd
        if len(varying):
            mean, terms, rows = t[varying], self._terms[varying], self.rows.take(varying, 1)
            rise = (self._rise[0] + factor * self._rise[1])[varying]
            blocks, negative, growth = condense(mean, rise, terms, mean * _tail(terms, mean)[0])
            main[:, varying], clamped = blocks.diagonal().T, clamped + negative
            blocks *= self._unit[varying]
            couples = [
                (rows[row], rows[column], blocks[row, column]) for row, column in ((2, 0), (1, 0), (2, 1))
            ]
        return Condensed(main * self._unit, self._unit * (3 + np.sqrt(abs(t))), couples, clamped, growth)

    def series(self, factor: float, coordinates: np.ndarray) -> "ExactDeflections":
        """The members' exact shapes for these coordinates."""
        t = self.t(factor)
        taut = t > _TAUT_Z**2
        bounded = np.where(taut, 0.0, t)
        z = np.sqrt(abs(bounded).max(initial=0))
        count = (
            max(2 + 2 * int(np.searchsorted(_reach_of_terms(1e-18), z)), int(self._terms.max(initial=2))) + 2
        )
        c = np.zeros((count + 2, len(t)))
        c[self._n, self._beam] = coordinates[self._place]
        stiffness = {count: term_stiffness(count, bounded)[0]}
        with np.errstate(divide="ignore", invalid="ignore"):
            for n in range(count - 1, 0, -1):
                stiffness[n] = 2 * n + 1 + bounded / stiffness[n + 1]
            for n in range(2, count):
                c[n] = np.where(n < self._terms, c[n], c[n - 2] * bounded / (stiffness[n - 1] * stiffness[n]))
        return ExactDeflections(self.members, self._length, c, np.sqrt(np.where(taut, t, 0.0)))


class ExactDeflections:
    """Deflections from the chord: a Legendre series, or in strong tension the closed form."""

    def __init__(self, members: np.ndarray, length: np.ndarray, c: np.ndarray, taut_z: np.ndarray) -> None:
        self._members, self._length, self._ends, self._z = members, length, c[:2], taut_z
        rise = (c[:-2] - c[2:]) / (2 * np.arange(1, len(c) - 1) + 1)[:, None]
        self._series = np.zeros_like(c)
        self._series[2:] += rise
        self._series[:-2] -= rise

    def bounds(self) -> np.ndarray:
        """(beams,): no deflection is larger."""
        return np.where(self._z > 0, np.inf, abs(self._series).sum(0) * self._length / 2)

    def at(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """`member` is (points,) and `at` is (points, k)."""
        beam, xi = np.searchsorted(self._members, member), 2 * at - 1
        shape = legval(xi, self._series[:, beam, None], tensor=False)
        if (taut := self._z[beam] > 0).any():
            z, xi, (even, odd) = self._z[beam[taut], None], xi[taut], self._ends[:, beam[taut], None]
            rising, falling, far = np.exp(z * (xi - 1)), np.exp(-z * (xi + 1)), np.exp(-2 * z)
            shape[taut] = even * (rising + falling - 1 - far) / (z * (1 - far))
            shape[taut] += odd * (rising - falling - xi * (1 - far)) / (z * (1 + far) - (1 - far))
        return shape * self._length[beam, None] / 2


def _tail(terms: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(..., last two terms, beams): the tail's stiffness over t, and its elastic part over t."""
    last, last_slope = term_stiffness(terms, t)
    softening, bending = np.empty((2, *t.shape[:-1], 2, len(terms)))
    with np.errstate(divide="ignore", invalid="ignore"):  # on a pole, which the caller finds
        ratio, odd = t / last, 2.0 * terms - 1
        before, before_slope = odd + ratio, (1 - ratio * last_slope) / last
        softening[..., 0, :], softening[..., 1, :] = 1 / before - 1 / odd, 1 / last - 1 / (odd + 2)
        bending[..., 0, :], bending[..., 1, :] = t * before_slope / before**2, ratio * last_slope / last
    return softening, bending


@cache
def _reach_of_terms(accuracy: float) -> np.ndarray:
    """The z up to which 2, 4, 6, ... terms leave a tail below `accuracy`: term n is about zⁿ / (2n − 1)!!."""
    n = np.arange(4, 4000, 2)
    log_double_factorial = np.cumsum(np.log(np.arange(1, 8000, 2)))[n - 1]
    return np.exp((np.log(accuracy) + log_double_factorial) / n)
