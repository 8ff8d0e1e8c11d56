"""The search for the unstable bands at one amplitude. Frequencies are in radians per second.

A narrow band lies where two multipliers meet, so each resonance is followed from its estimate to that point.
An even scan finds the wide bands, which may have moved far from their estimates.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ....linalg.floquet import Floquet, Multipliers
from ....progress import Progress

ORDERS = 6
NEUTRAL = 1e-6  # growth in a period that round-off could give where two multipliers meet
_FAINTEST = 1e-5  # coupling that is worth following without damping


class Resonance(NamedTuple):
    """`order` Ω = ω[second] + `sign` ω[first], with modes counted from 0."""

    first: int
    second: int
    order: int
    sign: int = 1  # differences resonate only under following loads


@dataclass(frozen=True)
class Band:
    low: float
    high: float
    resonances: tuple[Resonance, ...]  # that overlap in it, the strongest first
    rate: float  # the fastest growth that was met in it, per second


class _Sample(NamedTuple):
    growth: float
    resonances: tuple[Resonance, ...] = ()  # none where it is stable


class BandSearch:
    """Among the lowest `modes`. A `rough` search, for a chart, scans coarsely and follows few resonances."""

    def __init__(self, floquet: Floquet, modes: int, progress: Progress, *, rough: bool = False) -> None:
        self.floquet, self._modes, self._progress = floquet, modes, progress
        self._tolerance, self._spacing, self._most = (1e-3, 0.04, 24) if rough else (1e-7, 0.01, None)
        modal = floquet.modal
        loads = floquet.amplitude * np.cos(np.linspace(0, np.pi, 33)[1::2])
        stiffness = 1 + np.outer(modal.scaled.diagonal(), loads)
        self._means = modal.omegas * np.sqrt(stiffness.clip(1e-4)).mean(1)  # over a period
        self._unsymmetric = not modal.symmetric
        self._samples: dict[float, _Sample] = {}

    def _beat(self, resonance: Resonance) -> float:
        return abs(self._means[resonance.second] + resonance.sign * self._means[resonance.first])

    def candidates(self, low: float, high: float) -> list[Resonance]:
        """Strongest first, without those far too weak for the damping. Order k grows as the load to the k."""
        modal, modes = self.floquet.modal, self._modes
        coupling = self.floquet.amplitude * abs(modal.scaled)
        signs = (1, -1) if self._unsymmetric else (1,)
        found, power = {}, coupling
        for order in range(1, ORDERS + 1):
            last, power = power, power @ coupling
            strength = (last + 4 * power)[:modes, :modes]  # close modes lend each other their coupling
            strong = np.sqrt(strength * strength.T) > max(modal.damping, _FAINTEST)
            pairs = np.argwhere(np.triu(strong)).tolist()
            found |= {Resonance(i, j, order, sign): last[i, j] / order**2 for i, j in pairs for sign in signs}
        within = (each for each in found if low < self._beat(each) / each.order < 1.1 * high)
        return sorted(within, key=lambda each: -found[each])[: self._most]

    def follow(self, resonance: Resonance) -> tuple[float, float]:
        """A frequency in its band, or else where it comes nearest to having one, and its growth there.

        The squared gap between its two exponents is smooth through the band: a parabola in the period, whose
        curvature is known and whose top is the middle of the band.
        """
        beat = self._beat(resonance)
        period, last, best = 2 * np.pi * resonance.order / beat, None, (beat / resonance.order, -np.inf)
        for _ in range(10):
            frequency = 2 * np.pi / period
            found = self.floquet.multipliers(frequency)
            size = len(found.logs) // 2
            if resonance.second >= size:
                break
            one = int(found.shares[resonance.second].argmax())
            others = found.shares[resonance.first + size * (resonance.sign > 0)].copy()
            others[one] = -1
            other = int(others.argmax())
            growth = float(found.logs[[one, other]].max())
            best = max(best, (frequency, growth), key=lambda each: each[1])
            if found.logs.max() > NEUTRAL:
                own = (resonance,) * (growth > NEUTRAL)
                self._samples[frequency] = _Sample(found.logs.max(), (self._cause(found, frequency), *own))
            else:
                self._samples[frequency] = _Sample(found.logs.max())
            if growth > NEUTRAL:
                break
            detuning = (found.angles[one] - found.angles[other] + np.pi) % (2 * np.pi) - np.pi
            gap = (found.logs[one] - found.logs[other]) ** 2 - detuning**2
            if last is None:
                move = -detuning / beat if abs(detuning) > 1e-3 else 1e-3 / beat
            else:
                move = (last[0] - period) / 2 + (gap - last[1]) / (2 * beat**2 * (period - last[0]))
                if abs(move * beat) < max(-0.2 * growth, NEUTRAL):
                    break
            last, period = (period, gap), period + float(np.clip(move, -1 / beat, 1 / beat))
        return best

    def _cause(self, found: Multipliers, frequency: float) -> Resonance:
        """Of the motion that grows fastest."""
        shares = found.shares[:, found.logs.argmax()]
        size, pair = len(shares) // 2, np.argsort(-shares)[:2]
        first, second = sorted((pair % size).tolist())
        if abs(np.sin(found.angles[found.logs.argmax()])) < 1e-12:  # a real multiplier belongs to one mode
            first = second = int(pair[0] % size)
        sign = -1 if first != second and pair[0] // size == pair[1] // size and self._unsymmetric else 1
        order = round(self._beat(Resonance(first, second, 1, sign)) / frequency)
        return Resonance(first, second, max(order, 1), sign)

    def _grows(self, frequency: float) -> bool:
        if frequency not in self._samples:
            self._progress("Finding the unstable bands")
            growth = self.floquet.growth(frequency)
            causes = (
                (self._cause(self.floquet.multipliers(frequency), frequency),) if growth > NEUTRAL else ()
            )
            self._samples[frequency] = _Sample(growth, causes)
        return bool(self._samples[frequency].resonances)

    def bands(self, low: float, high: float) -> list[Band]:
        """Those that start below `high`, whole, except that they are cut off at `low`."""
        modal = self.floquet.modal
        scan = np.geomspace(low, high, 2 + int(np.log(high / low) / self._spacing))
        growing = np.array([self._grows(frequency) for frequency in scan.tolist()])
        for resonance in self.candidates(low, high):
            near = abs(scan * resonance.order / self._beat(resonance) - 1) < 0.08
            if near.sum() > 2 and growing[near].all() and resonance[1:] != (0, 1, 1):
                continue  # it lies deep in a band already
            self._progress("Following the resonances")
            frequency, growth = self.follow(resonance)
            decay = 2 * np.pi * modal.damping * modal.omegas[resonance.first]
            # Nearly open, and a neighbour may have bent the parabola.
            if -0.9 * decay < growth * frequency < 0 and not self._most:
                for step in (-4, -2, -1, -0.5, 0.5, 1, 2, 4):
                    self._grows(frequency * (1 + min(modal.damping, 0.02)) ** step)
        self._climb()
        while self._grows(top := max(self._samples)) and top < 100 * high:
            self._grows(top * (1 + self._spacing))
        for below, above in pairwise(sorted(self._samples)):
            self._part(below, above)
        frequencies, bands = sorted(each for each in self._samples if each >= low), []
        for grows, group in groupby(range(len(frequencies)), lambda at: self._grows(frequencies[at])):
            run = list(group)
            if grows:
                before, after = frequencies[max(run[0] - 1, 0)], frequencies[run[-1] : run[-1] + 2][-1]
                bands.append(self._band(before, [frequencies[at] for at in run], after))
        return [band for band in bands if band.low < high]

    def _climb(self) -> None:
        """Follow each hump of the growth rate to its top: resonances that mix have no good estimate."""
        frequencies = sorted(self._samples)
        for trio in zip(frequencies, frequencies[1:], frequencies[2:], strict=False):
            for _ in range(8):
                left, middle, right = rates = [self._samples[at].growth * at for at in trio]
                rise = middle - min(left, right)
                if (
                    max(rates) > middle
                    or self._grows(trio[1])
                    or rise < 0.05 * abs(middle) + NEUTRAL * trio[1]
                ):
                    break
                points = [trio[0], (trio[0] + trio[1]) / 2, trio[1], (trio[1] + trio[2]) / 2, trio[2]]
                if any([self._grows(points[1]), self._grows(points[3])]):
                    break
                best = max((1, 2, 3), key=lambda at: self._samples[points[at]].growth * points[at])
                trio = points[best - 1 : best + 2]

    def _part(self, below: float, above: float) -> None:
        """Look for a stable gap between neighbouring samples that grow for different reasons."""
        while self._grows(below) and self._grows(above) and above / below - 1 > max(self._tolerance, 1e-4):
            cause = self._samples[below].resonances[0]
            if cause == self._samples[above].resonances[0] or not self._grows(middle := (below + above) / 2):
                return
            below, above = (
                (middle, above) if self._samples[middle].resonances[0] == cause else (below, middle)
            )

    def _band(self, before: float, inside: Sequence[float], after: float) -> Band:
        low, high = self._edge(inside[0], before), self._edge(inside[-1], after)
        middle = (low + high) / 2
        rates = {
            at: self._samples[at].growth * at / (2 * np.pi) for at in [*inside, middle] if self._grows(at)
        }
        causes = (
            each for at in sorted(rates, key=lambda at: -rates[at]) for each in self._samples[at].resonances
        )
        return Band(low, high, tuple(dict.fromkeys(causes)), float(max(rates.values())))

    def _edge(self, inside: float, outside: float) -> float:
        from scipy.optimize import brentq  # slow to import

        def excess(frequency: float) -> float:
            known = self._samples.get(frequency)
            return (known.growth if known else self.floquet.growth(frequency)) - NEUTRAL

        if inside == outside:
            return inside
        self._progress("Refining the edges of the bands")
        return brentq(excess, inside, outside, xtol=self._tolerance * inside, full_output=True)[1].root
