"""Following a path to its goal, through critical points and changes in its one-way parts."""

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..factors import Singular
from .critical import BranchKind, CriticalKind, Crossing, branch_kind, branches, locate, narrow
from .stepping import SHARPEST, ArcLength, Equilibrium

_FIRST_STEP = 0.0537  # no round number, or a step would land on the critical load itself
_BEND = 0.06  # radians a step, which also gives a smooth plot
_LONGEST, _SHORTEST = 0.3, 1e-9
_MOST_TURN, _MOST_LOAD, _MOST_OF_GOAL = 0.1, 0.06, 0.04  # in one step
_MOST_STEPS = 1500
_FURTHER = 4.5
_BRANCH = 0.01  # radians: how far out on a new branch the first point lies


class Stopped(Exception):
    """The path cannot be followed further. The message says why."""


@dataclass(eq=False)
class Goal:
    """The path ends where `measure` · state = `value`. With `either_way`, the path decides its sign."""

    measure: np.ndarray
    value: float
    either_way: bool = False
    side: np.ndarray | None = None  # for a goal on the load factor: buckle so that `side` · state grows

    def left(self, state: np.ndarray) -> float:
        return self.value - float(self.measure @ state)


@dataclass(frozen=True, eq=False)
class TracedPoint:
    state: np.ndarray
    active: np.ndarray
    unstable: int
    critical: CriticalKind | None = None
    branch: BranchKind | None = None
    crossing: Crossing | None = None  # at a critical point that is not a corner


def _plain(point: Equilibrium) -> TracedPoint:
    return TracedPoint(point.state, point.active, point.unstable)


@contextmanager
def _stopping_at_a_mechanism() -> Iterator[None]:
    try:
        yield
    except Singular:
        raise Stopped("the frame has become a mechanism") from None


class Tracer:
    """If a one-way part restores stability below the factor `early`, buckling is yet to come.

    The path turns onto the branch of the first bifurcation that `leaves` accepts. `pace` lengthens its steps.
    """

    def __init__(
        self,
        stepper: ArcLength,
        goal: Goal,
        early: float,
        leaves: Callable[[Crossing], bool] = lambda _: True,
        pace: float = 1.0,
    ) -> None:
        self._early, self._leaves, self._pace = early, leaves, pace
        self._stepper, self._goal, self._system = stepper, goal, stepper.system
        self._switched = self._extended = False
        self._landmarks: list[Equilibrium] = []  # one after each critical point

    def follow(self, state: np.ndarray, active: np.ndarray) -> Iterator[TracedPoint]:
        """Points from this state on, with the load rising at first. May end by raising Stopped."""
        with _stopping_at_a_mechanism():
            here = self._stepper.point(state, active, np.eye(1, len(state), len(state) - 1)[0])
            self._set_scales(here)
            yield from self._follow(here)

    def go_on(self, here: Equilibrium) -> Iterator[TracedPoint]:
        """As `follow`, along the tangent of a point that the stepper has found."""
        with _stopping_at_a_mechanism():
            yield from self._follow(here)

    def _follow(self, here: Equilibrium) -> Iterator[TracedPoint]:
        stepper, goal = self._stepper, self._goal
        yield _plain(here)
        length, distance, flips = _FIRST_STEP * self._pace, abs(goal.left(here.state)), 0
        for _ in range(_MOST_STEPS if distance else 0):
            stepper.grow(here.state)
            if goal.either_way and goal.left(here.state) / goal.value > 1.25:
                goal.value = -goal.value
            length = min(length, self._longest(here, distance))
            if length < _SHORTEST or flips > 10 + 2 * self._system.one_way.sum():
                raise Stopped("no equilibrium was found a step further on")
            if (stepped := stepper.step(here, length)) is None:
                length /= 3
                continue
            there, changing = self._up_to_switch(here, stepped[0])
            if there is not None and goal.left(there.state) * goal.left(here.state) <= 0 and self._is_early():
                goal.value, distance = _FURTHER * goal.value, _FURTHER / 2 * distance
            arrived = False
            if there is not None and (arrived := goal.left(there.state) * goal.left(here.state) <= 0):
                share = goal.left(here.state) / (goal.left(here.state) - goal.left(there.state))
                there = stepper.between(here, there, share, goal.measure)
            if there is None:
                length /= 3
                continue
            if there.unstable != here.unstable:
                here, crossed = yield from self._cross(here, there)
                length = length if crossed else length / 4
                self._landmarks += [here] * crossed
                self._system.commit(here.state)
                continue
            self._refuse_second_lap(here, there)
            flips = flips + 1 if there is here else 0
            if there is not here:
                self._system.commit(there.state)
                yield _plain(there)
            if arrived:
                return
            here = (yield from self._flip(there, changing)) if changing.any() else there
            length *= np.clip(_BEND * np.sqrt(self._pace) / (stepped[1] + 1e-9), 0.5, 2.0)
        if distance:
            raise Stopped(f"{_MOST_STEPS} steps did not reach the end")

    def _is_early(self) -> bool:
        """An open goal moves on, once, if the frame has not bifurcated: it may yet snap through."""
        early = self._goal.either_way and not (self._switched or self._extended)
        self._extended = True
        return early

    def _refuse_second_lap(self, here: Equilibrium, there: Equilibrium) -> None:
        stepper, chord = self._stepper, there.state - here.state
        for mark in self._landmarks if there is not here else ():
            offset = mark.state - here.state
            share = stepper.dot(offset, chord) / stepper.dot(chord, chord)
            near = 0 < share <= 1 and stepper.norm(offset - share * chord) < 0.05 * stepper.norm(chord)
            if near and stepper.angle(mark.tangent, chord) < SHARPEST:
                raise Stopped("the path closes on itself")

    def _set_scales(self, start: Equilibrium) -> None:
        """The factor is measured against where the frame buckles or, going on as it starts, has moved far."""
        stepper, rate = self._stepper, start.tangent
        far = 0.3 / (abs(stepper.system.scales * rate).max() or 1e-300)
        arrives = abs(self._goal.left(start.state) / (self._goal.measure @ rate or 1e-300)) or np.inf
        stepper.load_scale = float(min(stepper.load_scale, far, arrives))
        if not stepper.load_scale < 1e200:
            raise Stopped("the loads move nothing")
        stepper.grow(np.append((start.state + stepper.load_scale * rate)[:-1], 0.0))

    def _longest(self, here: Equilibrium, distance: float) -> float:
        stepper = self._stepper
        ahead = here.tangent / stepper.norm(here.tangent)
        rates = (
            1 / _LONGEST / self._pace,
            abs(stepper.system.scales * ahead).max() / _MOST_TURN,
            abs(ahead[-1]) / stepper.load_scale / _MOST_LOAD * 1.013 / self._pace,
            abs(self._goal.measure @ ahead) / distance / _MOST_OF_GOAL * 1.013 * (not self._goal.measure[-1]),
        )
        return 1 / max(map(float, rates))

    def _cross(
        self, here: Equilibrium, there: Equilibrium
    ) -> Generator[TracedPoint, None, tuple[Equilibrium, bool]]:
        before, after = narrow(self._stepper, here, there)
        if after is None:
            if before is not here:
                yield _plain(before)
            return before, False
        crossing = locate(self._stepper, before, after, self._goal.measure)
        unstable, branch = min(before.unstable, after.unstable), None
        if crossing.kind == "bifurcation" and not self._switched and self._leaves(crossing):
            self._switched = True
            branch, after = self._switch(crossing)
        yield TracedPoint(crossing.state, before.active, unstable, crossing.kind, branch, crossing)
        if after is None:
            raise Stopped("the buckled branch could not be found")
        if branch:
            yield _plain(after)
        return after, True

    def _switch(self, crossing: Crossing) -> tuple[BranchKind | None, Equilibrium | None]:
        """The buckled branch that heads for the goal; if both sides do equally, the one that carries less."""
        goal = self._goal
        left = goal.left(crossing.state)
        for attempt, mode in product(range(12 if self._system.one_way.any() else 6), crossing.modes):
            pull = abs(goal.measure @ mode / left)
            amplitude = min(_BRANCH, 0.05 / (pull or 1e-300)) / 3**attempt
            sides = branches(self._stepper, crossing, mode, amplitude)
            usable = [
                s for s in sides if goal.left(s.state) * left > 0 and not self._stepper.misplaced(s).any()
            ]
            if usable and (len(sides) == 2 or attempt > 2):
                if (towards := goal.side) is not None and towards @ mode:
                    return branch_kind(crossing, sides), max(usable, key=lambda side: towards @ side.state)
                if pull * amplitude < 1e-6:
                    return branch_kind(crossing, sides), min(usable, key=lambda side: side.factor)
                return branch_kind(crossing, sides), min(usable, key=lambda side: abs(goal.left(side.state)))
        return None, None

    def _up_to_switch(self, here: Equilibrium, there: Equilibrium) -> tuple[Equilibrium | None, np.ndarray]:
        """The point at which the first one-way part changes, and those that do; else `there` and none."""
        low, high = here, there
        for turn in range(60):
            if not (wrong := self._stepper.misplaced(high)).any():
                return high, wrong
            before, after = self._stepper.margins(low), self._stepper.margins(high)
            due = wrong & (before <= 1e-9)
            if due.any() and (low is not here or self._stepper.norm(high.state - low.state) < 1e-4):
                return low, due
            share = 0.25 if due.any() else float((before[wrong] / (before - after)[wrong]).min())
            middle = self._stepper.between(low, high, 0.5 if turn % 4 == 3 else share)
            if middle is None:
                break
            low, high = (low, middle) if self._stepper.misplaced(middle).any() else (middle, high)
        return None, self._system.one_way & False

    def _flip(self, old: Equilibrium, changing: np.ndarray) -> Generator[TracedPoint, None, Equilibrium]:
        """The path has a corner here. It goes on so that the changed parts stay changed."""
        stepper, state = self._stepper, self._system.unloaded(old.state, changing)
        new = stepper.point(state, old.active ^ changing, old.tangent)
        stretching = self._system.extension_rate(state, new.active, new.tangent) / stepper.reach
        away = np.where(new.active, stretching, -stretching)[changing].sum() / stepper.norm(new.tangent)
        if away < -1e-7 and old.factor:
            new = replace(new, tangent=-new.tangent)
        if (new.active & changing).any() and not new.unstable and new.factor < self._early:
            self._switched = False
        if new.tangent[-1] * old.tangent[-1] < 0:
            yield TracedPoint(state, new.active, min(old.unstable, new.unstable), "limit")
        elif new.unstable != old.unstable:
            yield TracedPoint(state, new.active, min(old.unstable, new.unstable), "bifurcation")
        return new
