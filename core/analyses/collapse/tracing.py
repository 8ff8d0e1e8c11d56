"""Follows the path of a frame that yields up to its first peak, and far enough past it to be sure."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ...linalg.factors import Singular
from .stepping import Equilibrium, Stepper

Ending = Literal["peak", "mechanism", "stiffens", "deformed", "lost", "bifurcates", "arrived"]

HINGE = 0.95  # of a section's second moment has yielded
_MOST_STEPS, _SHORTEST = 400, 1e-5
_LONGEST = 0.3  # of the path so far
_DROP = 0.01  # of the peak: the path is followed until the load has fallen by this much
_DIP = 0.002  # a smaller fall, after which the load rises again, is no peak
_TAKE_UP = 0.2  # a greater fall is a peak even if slack ties then catch the frame
_FLAT = 0.003  # a mechanism gains less than this share of its load while it moves half as far again
_LARGEST_ROTATION, _LARGEST_STRAIN = 0.3, 0.15


@dataclass
class Trace:
    """`points[top]` carries the collapse load; `error` bounds by what share steps may miss it."""

    points: list[Equilibrium] = field(default_factory=list)
    ending: Ending = "lost"
    top: int = 0
    error: float = 0.0

    @property
    def factor(self) -> float:
        return self.points[self.top].factor

    @property
    def bifurcation(self) -> float | None:
        """The factor from which the path was unstable, if that is clearly below its top."""
        stable = [point.factor for point in self.points[: self.top + 1] if not point.unstable]
        last = stable[-1] if stable else 0.0
        return last if last < 0.97 * self.factor else None


class Tracer:
    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._system, self._tolerance = stepper, stepper.system, stepper.tolerance
        self._sections, self._trace = self._system.fibres.sections, Trace()
        self._histories: dict[int, np.ndarray] = {}  # of the points to which it may go back
        self._lengths = [0.0]

    def follow(self, state: np.ndarray, active: np.ndarray, critical: float, until: float = np.inf) -> Trace:
        """`critical` is a factor near which the frame may buckle. It stops early at the factor `until`."""
        stepper, trace = self._stepper, self._trace
        try:
            trace.points.append(here := stepper.start(state, active))
        except Singular:
            return trace
        self._histories[0] = self._sections.history
        ratio = self._sections.stress_ratio(self._system.deformations(here.rate).reshape(-1, 2)).max()
        far = 0.05 / (abs(self._system.scales * here.rate).max() or 1e-300)
        # A bar held at both ends yields under heat without moving; that is no measure of the path.
        first = min(max(0.5 / (ratio or 1e-300), 1e-3 * min(far, critical)), 0.4 * critical, far, until / 2)
        if not first < 1e200 or not (length := stepper.size(first * here.rate)):
            trace.ending = "arrived" if until < np.inf else "deformed"
            return trace
        stepper.load_scale, stepper.reach = first, length + stepper.size(state)
        heading, retraced, failures, longest = here.rate, 0, 0, np.inf
        for _ in range(_MOST_STEPS):
            if length < _SHORTEST * stepper.reach:
                break
            here = trace.points[-1]
            there, bend = self._step(here, heading, length, until, failures)
            if there is None or (bend > 3 and length > 1e-3 * stepper.reach):
                length, failures = length / (2.5 if there else 2), failures + (there is None)
                continue
            self._accept(there)
            if there.factor >= until * (1 - 1e-9):
                return self._ended("arrived", len(trace.points) - 1)
            heading, failures = there.state - here.state, 0
            growth = np.clip(0.9 / np.sqrt(bend + 1e-9), 0.6, 2.0 if there.iterations < 9 else 1.0)
            length = min(
                length * growth, (1.0 if len(trace.points) < 4 else _LONGEST) * stepper.reach, longest
            )
            if trace.top == len(trace.points) - 2 and there.factor < here.factor:
                trace.error = self._missed()
                if trace.error > self._tolerance / 5 and retraced < 3:
                    heading, length = self._back()
                    retraced, longest = retraced + 1, length
                    continue
            longest = longest * 1.3 if there.factor < trace.factor else longest * 1.1
            if ending := self._ending():
                return self._ended(*ending)
        return self._ended(
            "peak" if trace.points[-1].factor < trace.factor * (1 - _DIP) else "lost", trace.top
        )

    def _ended(self, ending: Ending, top: int) -> Trace:
        self._trace.ending, self._trace.top = ending, top
        return self._trace

    def _step(
        self, here: Equilibrium, heading: np.ndarray, length: float, until: float, failures: int
    ) -> tuple[Equilibrium | None, float]:
        """The next point, and how far the path bends on the way, in units of the tolerance."""
        stepper = self._stepper
        # Where several hinges compete the tangent can point anywhere; the last step then serves better.
        ahead = here.rate * np.copysign(
            1 / (stepper.size(here.rate) or 1), stepper.scales**2 * heading @ here.rate
        )
        chord = heading / stepper.size(heading)
        # A stable, elastic frame takes more load, however sharply it turns as a support lands.
        sound = not here.unstable and not (abs(here.trial) > 1).any()
        if sound:
            ahead = np.copysign(1, ahead[-1]) * ahead
        elif failures % 3 == 2 or stepper.scales**2 * chord @ ahead < 0.3:
            ahead = chord
        change, normal = length * ahead, stepper.scales**2 * ahead
        if failures % 3 and (leading := self._leading_hinge(here, ahead)) is not None:
            normal = leading
        if sound and failures % 2:
            normal = np.eye(1, len(change), len(change) - 1)[0]
        if landing := here.factor + change[-1] >= until:
            change, normal = (
                change * (until - here.factor) / change[-1],
                np.eye(1, len(change), len(change) - 1)[0],
            )
        there = stepper.step(here, change, normal)
        if there is None or (there.factor > until and not landing):
            return None, 0.0
        falls, elastic = there.factor < here.factor, not (abs(there.trial) > 1).any()
        unloads = falls and elastic and not there.unstable and (sound or (there.active == here.active).all())
        if unloads or stepper.size(there.state - here.state) > 8 * length + 0.05 * stepper.reach:
            return None, 0.0  # it has merely unloaded, or jumped to another path
        bend = abs(there.factor - here.factor - change[-1]) / stepper.load_scale / self._tolerance
        crossed = there.unstable and not here.unstable and not falls
        return there, max(bend, 4.0 * bool(crossed and there.factor - here.factor > 0.02 * there.factor))

    def _leading_hinge(self, here: Equilibrium, ahead: np.ndarray) -> np.ndarray | None:
        """Picks the curvature that yields fastest. It goes on growing as the rest of a frame snaps back."""
        sections, deformations = self._sections, self._system.deformations
        rate = abs(deformations(ahead)[..., 1].ravel()) * abs(sections.y).max(1) / sections.yield_strain
        rate *= (abs(here.trial) > 1).any(1)
        if not rate.any():
            return None
        normal = np.zeros(len(ahead))
        deformations(normal).reshape(-1, 2)[rate.argmax(), 1] = 1
        return normal

    def _accept(self, there: Equilibrium) -> None:
        trace, stepper = self._trace, self._stepper
        self._sections.commit(there.trial)
        self._lengths.append(self._lengths[-1] + stepper.size(there.state - trace.points[-1].state))
        trace.points.append(there)
        last = len(trace.points) - 1
        self._histories = {
            key: self._histories[key] for key in (last - 2, last - 1) if key in self._histories
        }
        self._histories[last] = self._sections.history
        stepper.reach, stepper.load_scale = (
            max(stepper.reach, stepper.size(there.state)),
            max(stepper.load_scale, there.factor),
        )
        if there.factor > trace.factor and not self._has_peaked():
            trace.top, trace.error = last, 0.0

    def _has_peaked(self) -> bool:
        """A dip that ends as a tie tightens or a support lands is only the taking up of slack."""
        trace = self._trace
        since = trace.points[trace.top :]
        caught = any((point.active & ~since[0].active).any() for point in since)
        return min(point.factor for point in since) < trace.factor * (1 - (_TAKE_UP if caught else _DIP))

    def _missed(self) -> float:
        """The path is concave at its peak, so it lies below the tangents at the points on either side."""
        points, lengths, gain = self._trace.points[-3:], np.diff(self._lengths[-3:]), 0.0
        for before, after, length in zip(points, points[1:], lengths, strict=False):
            way = self._stepper.scales**2 * (after.state - before.state)
            rise, fall = (
                np.sign(way @ each.rate) * length / self._stepper.size(each.rate) for each in (before, after)
            )
            if rise > 0 > fall:
                share = np.clip((after.factor - before.factor - fall) / (rise - fall), 0, 1)
                gain = max(gain, before.factor + rise * share - self._trace.factor)
        return float(gain / (self._trace.factor or 1))

    def _back(self) -> tuple[np.ndarray, float]:
        """To the point from which the peak was passed. Gives the way on, and a shorter step."""
        trace = self._trace
        falling = bool(trace.points[-2].unstable) and len(trace.points) - 3 in self._histories
        keep = len(trace.points) - 1 - falling
        heading, length = (
            trace.points[keep].state - trace.points[keep - 1].state,
            self._lengths[keep] - self._lengths[keep - 1],
        )
        del trace.points[keep:], self._lengths[keep:]
        self._sections.history, trace.top = self._histories[keep - 1], keep - 1
        return heading, length / 3

    def _has_hinge(self, point: Equilibrium) -> bool:
        return bool((self._sections.yielded(point.trial)[1] >= HINGE).any())

    def _ending(self) -> tuple[Ending, int] | None:
        trace, lengths = self._trace, np.array(self._lengths)
        last, factors = trace.points[-1], np.array([point.factor for point in trace.points])
        turned, past = self._system.largest_rotation(last.state), len(factors) - 1 - trace.top
        slack = (self._system.mesh.tie & ~last.active[: len(self._system.mesh.tie)]).any()
        if past and self._has_peaked():
            may_be_caught = (
                slack and turned < 0.02 and last.factor > (1 - _TAKE_UP) * trace.factor and past < 12
            )
            over = last.factor < trace.factor * (1 - _DROP) or last.factor > trace.factor
            if (over and not may_be_caught) or past > 15 or lengths[-1] > 2 * lengths[trace.top]:
                return "peak", trace.top
        elif (abs(last.trial) > 1).any() and len(factors) > 4:
            earlier = np.interp(lengths[-1] / 1.5, lengths, factors)
            if max(trace.factor - earlier, abs(last.factor - earlier)) < _FLAT * trace.factor:
                trace.error = (trace.factor - earlier) / trace.factor
                return "mechanism", trace.top
            slopes = np.diff(factors) / np.diff(lengths)
            least = int(slopes.argmin())
            steady = all((point.active == last.active).all() for point in trace.points[least:])
            rises = slopes[-2:].min() > 1.3 * abs(slopes[least])
            if (
                steady
                and rises
                and slopes[least] < 0.1 * slopes[0]
                and self._has_hinge(trace.points[least + 1])
            ):
                trace.error = abs(factors[least + 1] / factors[least] - 1)
                return "mechanism" if slopes[least] < 0.01 * slopes[0] else "stiffens", least + int(
                    factors[least + 1] > factors[least]
                )
        hardens = self._sections.hardening > 1e-3
        deformations = self._system.deformations(last.state).reshape(-1, 2)
        strain = abs(deformations[:, 0]) + abs(deformations[:, 1]) * abs(self._sections.y).max(1)
        if (
            turned > _LARGEST_ROTATION
            or (strain * hardens > _LARGEST_STRAIN).any()
            or self._stepper.reach > 1e3
        ):
            return "peak" if self._has_peaked() else "deformed", trace.top
        return None
