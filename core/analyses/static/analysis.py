"""First- and second-order analysis of one combination, at any load factor."""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import cached_property

import numpy as np

from ...errors import MechanismError, ModelError, PastCritical
from ...fem.elastic_model import ElasticModel, model_warnings
from ...fem.prepared import PreparedModel
from ...fem.structure.structure import Structure
from ...linalg.guard import analysis
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ...model.loads import Imperfection
from ...progress import Progress
from ..buckling.analysis import critical_modes
from ..buckling.result import BucklingResult
from .equilibrium import TOLERANCE, StaticSolver, Unstable
from .following import in_first_order, in_second_order
from .imperfection import InitialShape, leaned
from .response import Response
from .result import StaticResult
from .state import State

AT_CRITICAL = 1 - 1e-9


def static(
    frame: Frame, order: int = 1, *, load: str | None = None, progress: Progress | None = None
) -> StaticResult:
    """Displacements, reactions and member forces, of first or of second order.

    `load` names a combination or a case; by default the first combination, else the first case.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer, such as
    one that second order finds at or past its critical load.
    """
    return StaticAnalysis(PreparedModel(frame, load, progress)).at(1.0, order)


class StaticAnalysis:
    """Keeps what does not depend on the load factor. `buckling` spares solving the model for it again."""

    def __init__(self, model: PreparedModel, buckling: BucklingResult | None = None) -> None:
        self.model, self.frame, self.combination = model, model.frame, model.combination
        self.progress, self._perfect = model.progress, StaticSolver(model)
        self._imperfection = self.combination.imperfection or Imperfection()
        self._sign = 0  # of an imperfection that acts either way, once one is chosen
        if buckling and buckling.method == "exact" and not self._imperfection.mode:
            self.buckling = buckling

    @cached_property
    def buckling(self) -> BucklingResult:
        """Of the frame as drawn."""
        return critical_modes(self.model, self._imperfection.mode or 1)

    @cached_property
    def critical_factor(self) -> float | None:
        """Or that at which slack ties or lifted supports leave a mechanism, if it is lower."""
        try:
            return self.buckling.modes[0].factor if self.buckling.modes else None
        except MechanismError as error:
            if not error.factor:
                raise
            return error.factor

    def each_way(self) -> tuple["StaticAnalysis", ...]:
        """Itself; or if its imperfection acts either way, an analysis for each, the likelier worse first."""
        return self._ways if self._imperfection.either_way and not self._sign else (self,)

    @cached_property
    def _ways(self) -> tuple["StaticAnalysis", ...]:
        _ = self.critical_factor  # found once for both
        ways = copy(self), copy(self)
        lean = abs(self._imperfection.sway or 0.0) * -(self.model.structure.along[:, 1] ** 2)
        shape = self._initial_shape(self.model.structure, abs(self._imperfection.amplitude or 0.0))
        sign = -1 if agreement(self._perfect.first_order(1.0), lean, shape) < -1e-6 else 1
        ways[0]._sign, ways[1]._sign = sign, -sign
        return ways

    def _signed(self, value: float | None) -> float:
        return self._sign * abs(value or 0.0) if self._sign else value or 0.0

    @property
    def sway(self) -> float:
        """That of `imperfect`."""
        return self.each_way()[0]._signed(self._imperfection.sway)

    def _initial_shape(
        self, structure: Structure, amplitude: float, bows: np.ndarray | None = None
    ) -> InitialShape | None:
        if (number := self._imperfection.mode or 0) and number > len(self.buckling.modes):
            raise ModelError(
                f"Combination '{self.combination.id}' takes its imperfection from mode {number}, "
                f"but under its loads the frame has {len(self.buckling.modes) or 'no'} modes."
            )
        if not number and bows is None:
            return None
        mode = self.buckling.modes[number - 1] if number else None
        return InitialShape(structure, np.zeros(structure.count) if bows is None else bows, mode, amplitude)

    @cached_property
    def imperfect(self) -> StaticSolver:
        if (first := self.each_way()[0]) is not self:
            return first.imperfect
        solver, bows = self._perfect, None
        if self.sway:
            solver = StaticSolver(PreparedModel(self._leaned(), self.combination.id, self.progress))
        if bow := self._signed(self._imperfection.bow):
            bows = bow * solver.structure.length * solver.structure.beam
            if self._sign:
                bows *= self._bow_sides(solver)
        shape = self._initial_shape(solver.structure, self._signed(self._imperfection.amplitude), bows)
        return StaticSolver(solver.model, shape) if shape else solver

    def _leaned(self) -> ElasticModel:
        """Most combinations lean alike, one way or the other, and so share it."""
        known = self.model.elastic.leaned
        if self.sway not in known:
            if len(known) > 1:
                known.clear()
            known[self.sway] = ElasticModel(leaned(self.frame, self.sway))
        return known[self.sway]

    def _bow_sides(self, solver: StaticSolver) -> np.ndarray:
        """(members,): 1 or −1. Each bows as its loads bend it, or else as the frame buckles."""
        structure, state = solver.structure, solver.first_order(1.0)
        rows, at = np.arange(structure.count), np.tile(np.linspace(0.1, 0.9, 9), (structure.count, 1))
        wave, response, sides = np.sin(np.pi * at[0]), Response(state), np.zeros(structure.count)
        with suppress(MechanismError):
            for mode in self.buckling.modes[:1]:
                sides = np.sign((mode.scale * mode.bow(rows, at) @ wave).round(6))
        bent = response.deflection.at(np.broadcast_to(rows[:, None], at.shape), at) @ wave
        plain = abs(bent) < 1e-9 * abs(response.shape(3)).max()
        bent = np.sign(bent) * np.where(state.axial.least() > 0, -1, 1)  # tension straightens a member
        # The way is chosen by the sway or the mode; without either, the other way is every bow reversed.
        keep = self._sign if self._imperfection.sway or self._imperfection.mode else 1
        return np.where(plain | (bent == 0), np.where(sides, sides, 1), keep * bent)

    def at(self, factor: float, order: int) -> StaticResult:
        """With the cases that are not held multiplied by `factor`. Second order may raise PastCritical."""
        if order not in (1, 2) or not 0 <= factor < np.inf:
            raise ValueError("order must be 1 or 2, and the load factor zero or more")
        if order == 2 and len(ways := self.each_way()) > 1:
            worse, milder = (way.at(factor, 2) for way in ways)
            if _severity(milder) > _severity(worse) * (1 + 1e-9):
                worse, milder = milder, worse
            worse.opposite = milder
            return worse
        with analysis():
            if order == 2:
                state, critical = self._second_order(factor), self.critical_factor
                notes = [*in_second_order(self.model), *self._imperfection_warnings(state)]
                model = self.imperfect.model
            else:
                state, model = self._perfect.first_order(factor), self.model
                critical, notes = self._first_order_warnings(factor)
            notes += model_warnings(model.elastic, state.acting)
        return StaticResult(state, self.frame, self.combination.id, critical, notes)

    def state(self, factor: float, order: int, tolerance: float = TOLERANCE) -> State:
        """Without the checks and notes of `at`. Second order may raise Unstable."""
        with analysis():
            if order == 2:
                return self.imperfect.second_order(factor, tolerance)
            return self._perfect.first_order(factor)

    def _second_order(self, factor: float) -> State:
        critical, name = self.critical_factor, self.combination.id
        if critical is not None and factor >= critical * AT_CRITICAL:
            raise PastCritical(
                f"The loads of '{name}' are at or past the critical load: the critical factor is "
                f"{critical:.3g}, so the frame has no stable equilibrium under them.",
                critical,
            )
        try:
            return self.imperfect.second_order(factor)
        except Unstable:
            reached = self._stable_up_to(factor)
        linearised = f" The linearised critical factor is {critical:.4g}." if critical else ""
        where = f"a factor of about {reached:.3g}" if reached else f"a factor below {factor / 2000:.3g}"
        assumed = "".join(f" {each.message}" for each in in_second_order(self.model))
        raise PastCritical(
            f"No stable equilibrium was found under '{name}'. As the frame moves its axial forces change, "
            f"and it becomes critical at {where}.{linearised}{assumed}",
            reached,
        )

    def _stable_up_to(self, unstable: float) -> float:
        stable = 0.0
        for _ in range(11):
            try:
                self.imperfect.second_order(middle := (stable + unstable) / 2)
                stable = middle
            except Unstable:
                unstable = (stable + unstable) / 2
        return stable

    def _first_order_warnings(self, factor: float) -> tuple[float | None, list[Finding]]:
        notes = []
        if self.combination.imperfection:
            notes.append(
                Finding(
                    "The imperfection acts in second order only; this result is without it.",
                    headline="First order omits the imperfection",
                )
            )
        try:
            critical = self.critical_factor
        except ModelError as error:
            return None, [
                *notes,
                Finding(
                    f"The frame may not stand. {error}", error.nodes, error.members, severity=Severity.UNSAFE
                ),
            ]
        notes += in_first_order(self.model)
        if critical is not None and factor >= critical * AT_CRITICAL:
            message = f"The frame buckles before these loads are reached, at a factor of {critical:.4g}."
            notes.append(
                Finding(
                    f"{message} First order does not show that.",
                    severity=Severity.UNSAFE,
                    headline="It buckles below these loads",
                )
            )
        return critical, notes

    def _imperfection_warnings(self, state: State) -> Iterator[Finding]:
        if self.imperfect is self._perfect:
            return
        if (number := self._imperfection.mode) and self._is_repeated(number):
            yield Finding(
                f"Mode {number} has almost the same factor as another, so its shape is one of several. "
                "The imperfection may not be in the members that you mean.",
                headline="The imperfection's mode is not unique",
            )
        lean, plain = (
            -self.sway * self.model.structure.along[:, 1] ** 2,
            self._perfect.first_order(state.mix[1]),
        )
        if not self._sign and agreement(plain, lean, state.mesh.imperfection) < -0.1:
            yield Finding(
                "The imperfection leans against the way the loads push the frame, so it lessens their "
                "effect. Its opposite sign is likely to be worse.",
                severity=Severity.UNSAFE,
                headline="The imperfection leans the safer way",
            )

    def _is_repeated(self, number: int) -> bool:
        modes, counted = self.buckling.modes, self.buckling.count.modes if self.buckling.count else 0
        return counted > number or (number > 1 and modes[-1].factor < 1.001 * modes[-2].factor)


def agreement(plain: State, lean: np.ndarray, shape: InitialShape | None) -> float:
    """From −1 to 1: how far an imperfection adds to the first-order movement, by the compression's work.

    `lean` is a further slope of each member.
    """
    structure, response = plain.structure, Response(plain)
    cells = plain.mesh.cells.cut(*(each.ravel() for each in plain.mesh.cells.spread(np.arange(4) / 4)))
    member, at, weight = cells.quadrature(6)
    initial = lean[member] + (shape.slope(cells).at(member, at) if shape else 0)
    push = np.maximum(-response.axial.at(member, at), 0) * weight * structure.length[member]
    slope = response.slope.at(member, at)
    own, other = push @ initial**2, push @ slope**2
    return float(push @ (slope * initial) / (np.sqrt(own * other) + 1e-8 * own or 1))


def _severity(result: StaticResult) -> float:
    """The greatest utilisation; for want of data, the greatest stress, or else moment."""
    stress, beams = result.stress.highest.value, result.state.structure.beam
    for values in (result.utilisation, stress, abs(result.moment.peak.value)):
        if not np.isnan(values[beams]).any() and np.nan_to_num(values).any():
            return float(np.nanmax(values))
    return float(abs(result.nodes[:, :2]).max())
