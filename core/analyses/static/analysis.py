"""First- and second-order analysis of one combination, at any load factor."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...errors import ModelError, PastCritical
from ...fem.elastic_model import model_warnings
from ...fem.prepared import PreparedModel
from ...linalg.guard import analysis
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ...model.loads import Imperfection
from ...progress import Progress
from ..buckling.analysis import critical_modes
from ..buckling.result import BucklingResult
from .equilibrium import TOLERANCE, StaticSolver, Unstable
from .imperfection import ModeImperfection, moved, sway_offsets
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
        if buckling and buckling.method == "exact" and not self._imperfection.mode:
            self.buckling = buckling

    @cached_property
    def buckling(self) -> BucklingResult:
        """Of the frame as drawn."""
        return critical_modes(self.model, self._imperfection.mode or 1)

    @property
    def critical_factor(self) -> float | None:
        return self.buckling.modes[0].factor if self.buckling.modes else None

    @cached_property
    def mode_imperfection(self) -> ModeImperfection | None:
        if not (number := self._imperfection.mode):
            return None
        if number > len(self.buckling.modes):
            raise ModelError(
                f"Combination '{self.combination.id}' takes its imperfection from mode {number}, "
                f"but under its loads the frame has {len(self.buckling.modes) or 'no'} modes."
            )
        return ModeImperfection(self.buckling.modes[number - 1], self._imperfection.amplitude or 0.0)

    @cached_property
    def imperfect(self) -> StaticSolver:
        if sway := self._imperfection.sway:
            frame = moved(self.frame, sway_offsets(self.frame, sway))
            return StaticSolver(PreparedModel(frame, self.combination.id, self.progress))
        return StaticSolver(self.model, self.mode_imperfection) if self._imperfection.mode else self._perfect

    def at(self, factor: float, order: int) -> StaticResult:
        """With the cases that are not held multiplied by `factor`. Second order may raise PastCritical."""
        if order not in (1, 2) or not 0 <= factor < np.inf:
            raise ValueError("order must be 1 or 2, and the load factor zero or more")
        with analysis():
            if order == 2:
                state, critical = self._second_order(factor), self.critical_factor
                notes, model = list(self._imperfection_warnings(state)), self.imperfect.model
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
        raise PastCritical(
            f"No stable equilibrium was found under '{name}'. As the frame moves its axial forces change, "
            f"and it becomes critical at {where}.{linearised}",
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
        modes, number = self.buckling.modes, self._imperfection.mode
        counted = self.buckling.count.modes if self.buckling.count else 0
        if number and (counted > number or (number > 1 and modes[-1].factor < 1.001 * modes[-2].factor)):
            yield Finding(
                f"Mode {number} has almost the same factor as another, so its shape is one of several. "
                "The imperfection may not be in the members that you mean.",
                headline="The imperfection's mode is not unique",
            )
        # The work of the first-order movement on the imperfection says whether the two add up.
        plain = self._perfect.first_order(state.mix[1])
        member, at, weight = state.mesh.cells.quadrature(6)
        structure, response = self._perfect.structure, Response(plain)
        if state.mesh.initial_slope:
            initial = state.mesh.initial_slope.at(member, at)
        else:
            initial = -(self._imperfection.sway or 0.0) * structure.along[member, 1] ** 2
        push = np.maximum(-response.axial.at(member, at), 0) * weight * structure.length[member]
        slope = response.slope.at(member, at)
        own, other = push @ initial**2, push @ slope**2
        if push @ (slope * initial) < -0.1 * np.sqrt(own * other) - 1e-9 * own:
            yield Finding(
                "The imperfection leans against the way the loads push the frame, so it lessens their "
                "effect. Its opposite sign is likely to be worse.",
                severity=Severity.UNSAFE,
                headline="The imperfection leans the safer way",
            )
