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

    bending: np.ndarray  # (2, beams): symmetric and antisymmetric
    size: np.ndarray  # (beams,): of those, away from poles
    couples: list[tuple]  # further entries, where the force varies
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
        self._t = force[:, chosen] * self._length / self._unit
        t = np.array([self._t[0], self.t(reach)])
        z = np.sqrt(np.maximum(-t, np.minimum(t, _TAUT_Z**2))).max(0)
        self._terms = 2 + 2 * np.searchsorted(_reach_of_terms(accuracy), z)
        self._rise = gradient[:, chosen] * self._length / self._unit
        self.varying = self._rise.any(0)
        if self.varying.any():
            rise = np.maximum(abs(self._rise[0]), abs(self._rise[0] + reach * self._rise[1]))
            self._terms = np.maximum(self._terms, terms_needed(abs(t).max(0), rise))
        self._chord_rows = kinematics.rows(Natural.ROTATION)[chosen]
        self._beam, self._n = ranks(self._terms)
        inner = self._n >= 2
        self.end_rows = np.array(
            [kinematics.rows(Natural.SYMMETRIC)[chosen], kinematics.rows(Natural.ANTISYMMETRIC)[chosen]]
        )
        self._place = offset + np.cumsum(inner) - 1
        self._place[~inner] = self.end_rows.T.ravel()
        self.owner = self.members[self._beam[inner]]
        self.stiffness = (self._unit[self._beam] * (2 * self._n + 1))[inner]
        self._last = self._n >= self._terms[self._beam] - 2
        self.tail_rows = self._place[self._last]

    def t(self, factor: float) -> np.ndarray:
        return self._t[0] + factor * self._t[1]

    def geometric(self, part: int) -> list[tuple]:
        """Entries of the geometric stiffness of the held or of the scaled forces."""
        weight = (self._t[part] * self._unit)[self._beam] / (2 * self._n + 3)
        lower = np.flatnonzero(~self._last)
        low, high, link = self._place[lower], self._place[lower + 2], weight[lower]
        weight[lower + 2] += link
        entries = [(self._place, self._place, weight), (low, high, -link), (high, low, -link)]
        if self._rise[part].any():
            rise, chord = (self._rise[part] * self._unit)[self._beam], self._chord_rows[self._beam]
            for step, coupling in zip((1, 3), couplings(np.arange(self._terms.max())), strict=True):
                other = np.where(self._n == step - 1, chord, np.roll(self._place, step))
                link = rise * coupling[self._n]
                entries += [(self._place, other, link), (other, self._place, link)]
        return entries

    def tail(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(tail rows, factors): what the exact stiffness adds to the terms', its rate and elastic part."""
        beam, n = self._beam[self._last], self._n[self._last, None]
        rate, unit = self._t[1, beam, None], self._unit[beam, None]
        t = self._t[0, beam, None] + rate * factors
        following, slope = term_stiffness(n + 1, t)
        softening, bending = 1 / following - 1 / (2 * n + 3), t * slope / following**2
        return unit * t * softening, unit * rate * (softening - bending), unit * t * bending

    def condensed(self, factor: float) -> "Condensed":
        t, varying = self.t(factor), self.varying
        odd = term_stiffness(1, t[~varying])[0]
        bending, clamped, couples, growth = np.empty((2, len(t))), clamped_count(t[~varying], odd), [], 1.0
        with np.errstate(divide="ignore"):
            bending[:, ~varying] = 1 + t[~varying] / odd, odd
        if varying.any():
            tail = self.tail(np.array([factor]))[0].reshape(-1, 2).T / self._unit
            rise = self._rise[0] + factor * self._rise[1]
            blocks, negative, growth = condense(*(x[..., varying] for x in (t, rise, self._terms, tail)))
            bending[:, varying], clamped = blocks[[1, 2], [1, 2]], clamped + negative
            blocks[[1, 2], [1, 2]] = 0
            rows = np.vstack([self._chord_rows, self.end_rows])[:, varying]
            couples = [(rows[:, None], rows, blocks * self._unit[varying])]
        return Condensed(bending * self._unit, self._unit * (3 + np.sqrt(abs(t))), couples, clamped, growth)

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


@cache
def _reach_of_terms(accuracy: float) -> np.ndarray:
    """The z up to which 2, 4, 6, ... terms leave a tail below `accuracy`: term n is about zⁿ / (2n − 1)!!."""
    n = np.arange(4, 4000, 2)
    log_double_factorial = np.cumsum(np.log(np.arange(1, 8000, 2)))[n - 1]
    return np.exp((np.log(accuracy) + log_double_factorial) / n)
