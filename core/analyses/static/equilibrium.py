"""Equilibrium at one load level, with axial forces that agree with the result."""

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import numpy as np
from scipy.sparse import vstack

from ...errors import MechanismError
from ...fem.basis import Basis
from ...fem.dof_map import Joints, Row
from ...fem.elements.polynomial import Interior
from ...fem.first_order import Equilibrium, FirstOrder
from ...fem.loading import Loading
from ...fem.mechanism import Movement
from ...fem.partition import Partition, Piecewise
from ...fem.structure import Structure
from ...fem.subdivision import converged_pieces
from ...fem.ties import Ties, TieState
from ...linalg.sparse import Indefinite, Matrix, diagonal, gram
from ...model.frame import Frame
from ...model.loads import Combination
from ...progress import Progress
from .imperfection import ModeImperfection

_HEADROOM = 1.3  # members are cut for axial forces this much larger than the first-order ones
_REMEMBERED = 6  # iterations that the extrapolation looks back


class Unstable(Exception):
    """No stable equilibrium was found."""


@dataclass(frozen=True, eq=False)
class State:
    """A solved frame. `mix` weighs the held and the scaled loads."""

    system: "System"
    solution: Equilibrium
    mix: np.ndarray
    acting: np.ndarray
    slack: np.ndarray
    second_order: bool
    basis: Basis
    softest: Movement
    swaying_free: bool  # without its slack ties the frame is a mechanism

    @cached_property
    def axial(self) -> Piecewise:
        return self.system.linear.axial_forces(self.solution, self.slack).along.mix(self.mix)


class System:
    """The frame with every beam cut finely enough for the axial forces `reach`."""

    def __init__(self, model: "LoadedFrame", reach: Piecewise | None) -> None:
        self.model, self._reach = model, reach
        structure, parts = model.structure, model.loading.parts
        self.cells, degree = parts, 1
        interior = None
        if structure.beam.any():
            pieces = model.pieces(reach)
            degree = (
                16
                if model.mode_imperfection or not structure.prismatic[structure.beam].all()
                else self._degree(pieces)
            )
            interior = Interior(model.joints, pieces, degree, parts)
            self.cells = parts.cut(pieces.member, pieces.start)
        self.interior = interior
        self.linear = FirstOrder(model.joints, model.loading, interior)
        self.initial_slope = model.mode_imperfection.slope(self.cells) if model.mode_imperfection else None

    def _degree(self, pieces: Partition) -> int:
        """Enough for 1e-10: a gently loaded beam needs few terms."""
        if self._reach is None:
            return 4
        structure, (member, at) = self.model.structure, pieces.spread(np.array([0, 0.5, 1]))
        force = abs(self._reach.at(member, at)).max((0, 2))
        z = np.pi / 2 * pieces.width * np.sqrt(force / structure.euler_load[pieces.member])
        return min(8 + int(np.ceil(2.5 * z.max())), 16)

    @cached_property
    def _slopes(self) -> tuple[Matrix, np.ndarray, np.ndarray, np.ndarray]:
        """Every member's slope at quadrature points, with their members, positions and lengths."""
        joints, structure = self.model.joints, self.model.structure
        member, at, weight = self.cells.only(~structure.beam).quadrature(2)
        size = self.interior.size if self.interior else len(joints.owner)
        rows = diagonal(np.ones(size))[joints.rows(Row.CHORD)[member]]
        weight = weight * structure.length[member]
        if interior := self.interior:
            rows = vstack(
                [rows, interior.operator("slope", interior.member, interior.at, with_chord=True)], "csr"
            )
            pairs = ((member, interior.member), (at, interior.at), (weight, interior.weight))
            member, at, weight = map(np.concatenate, pairs)
        return rows, member, at, weight

    def solve(
        self,
        basis: Basis,
        acting: np.ndarray,
        mix: np.ndarray,
        force: np.ndarray,
        shim: np.ndarray | None = None,
    ) -> Equilibrium:
        """With the geometric stiffness of the axial forces that go with the stretch forces `force`.

        `shim` is a stretch of each member at which it carries nothing.
        """
        rows, member, at, weight = self._slopes
        pull = (mix @ self.model.loading.axial.at(member, at) + force[member]) * weight * acting[member]
        preload = rows.T @ (pull * (self.initial_slope.at(member, at) if self.initial_slope else 0))
        if shim is not None:
            stretch = self.model.joints.rows(Row.STRETCH)
            preload[stretch] -= basis.stiffness[stretch] * shim
        solution = self.linear.solve(basis, acting, gram(rows, pull), preload)
        if solution.drift is not None:
            raise Indefinite
        return solution


class LoadedFrame:
    def __init__(
        self,
        frame: Frame,
        combination: Combination,
        mode_imperfection: ModeImperfection | None,
        progress: Progress,
    ) -> None:
        self.structure = Structure(frame)
        self.loading = Loading(self.structure, combination)
        self.joints = Joints(self.structure)
        self.mode_imperfection, self._progress = mode_imperfection, progress
        self.ties = Ties(FirstOrder.for_forces(self.joints, self.loading), progress)

    def pieces(self, reach: Piecewise | None) -> Partition:
        parts = self.loading.parts.only(self.structure.beam)
        pieces = converged_pieces(self.structure, parts, reach)
        if self.mode_imperfection:
            mode = self.mode_imperfection.mode
            waves = converged_pieces(
                self.structure, parts, mode.pencil.forces.along.mix(np.array([[1, mode.factor]]))
            )
            pieces = pieces.cut(waves.member, waves.start)
        return pieces

    @cached_property
    def _unloaded_system(self) -> System:
        return System(copy(self), None)  # with `self` it would be a cycle, which frees its matrices late

    def first_order(self, factor: float) -> State:
        mix, system = np.array([1.0, factor]), self._unloaded_system
        basis, acting = self.ties.settled(factor or self.ties.small_factor())
        solution = system.linear.solve(basis, acting)
        slack = self.ties.slack(solution, mix)
        softest = self.ties.softest(acting)
        return State(system, solution, mix, acting, slack, False, basis, softest, softest.free)

    def like(self, real: State, stretch: np.ndarray | None = None) -> State:
        """In first order, with the ties of `real`, a state of the same frame under other loads."""
        system, linear = self._unloaded_system, self._unloaded_system.linear
        if stretch is None:
            solution = linear.solve(real.basis, real.acting)
        else:
            solution = linear.solve_stretched(real.basis, real.acting, stretch)
        return replace(real, system=system, solution=solution, mix=np.ones(2), slack=~real.acting)

    def second_order(self, factor: float) -> State:
        """Raises Unstable. Ties start as in first order, and then follow the second-order forces."""
        mix, ties = np.array([1.0, factor]), self.ties
        first = ties.at(factor or ties.small_factor())
        start = first.forces.along.mix(mix).mean() - self.loading.axial.mix(mix).mean()
        options, tried = self._starts(first, mix, start), set()
        while len(tried) < 20 + 2 * self.structure.tie.sum() and (acting := next(options, None)) is not None:
            if acting.tobytes() in tried:
                continue
            tried.add(acting.tobytes())
            basis = ties.basis(acting)
            try:
                system, solution = self._agreeing(basis, acting, mix, start * acting)
            except Indefinite:
                continue
            if not (wrong := ties.wrong(solution, mix, acting)).any():
                slack, softest = ties.slack(solution, mix), ties.softest(acting)
                sways = first.slack.any() and ties.softest(~first.slack).free and not self._held(first)
                return State(system, solution, mix, acting, slack, True, basis, softest, bool(sways))
            corrections = _corrections(acting, wrong, mix @ solution.stretch / self.structure.length)
            swapped = self._swapped(system, basis, acting, mix, solution, wrong)
            options = chain(islice(corrections, 1), swapped, corrections, options)
        raise Unstable

    def _swapped(
        self,
        system: System,
        basis: Basis,
        acting: np.ndarray,
        mix: np.ndarray,
        solution: Equilibrium,
        wrong: np.ndarray,
    ) -> Iterator[np.ndarray]:
        """With the most compressed tie let go, and the slack tie that first catches the frame as it falls."""
        stretch, force = mix @ solution.stretch, mix @ solution.force
        if not (wrong & acting).any():
            return
        released = np.arange(len(acting)) == np.where(wrong & acting, force, 0).argmin()
        with suppress(Indefinite):
            shortened = system.solve(basis, acting, mix, force, -1e-3 * self.structure.length * released)
            rate = np.where(acting, 0, mix @ shortened.stretch - stretch)
            if (catching := np.flatnonzero(rate > 1e-9 * self.structure.size)).size:
                changed = acting & ~released
                changed[catching[(-stretch[catching] / rate[catching]).argmin()]] = True
                yield changed

    def _held(self, first: TieState) -> bool:
        """Whether only joints between ties, which tension holds in line, are free without the slack ties."""
        structure = self.structure
        moving = self.ties.softest(~first.slack).moving
        return not moving[structure.ends[~structure.tie]].any()

    def _starts(self, first: TieState, mix: np.ndarray, force: np.ndarray) -> Iterator[np.ndarray]:
        """The taut ties of first order; if those are too few, with the ones that the frame sways onto."""
        yield ~first.slack
        if not first.slack.any():
            return
        with suppress(Indefinite):
            yield ~first.slack | self._approached(first, mix, force)
        for sign in (1, -1):
            with suppress(MechanismError):
                yield self.ties.leaning(~first.slack, first.slack, sign)

    def _approached(self, first: TieState, mix: np.ndarray, force: np.ndarray) -> np.ndarray:
        """The slack ties that second order starts to stretch, found with their first-order slack shimmed."""
        system, everything = self._unloaded_system, np.ones(self.structure.count, bool)
        gap = mix @ system.linear.solve(*self.ties.settled(mix[1] or self.ties.small_factor())).stretch
        basis = self.ties.basis(everything)
        moved = mix @ system.solve(basis, everything, mix, force, gap * first.slack).stretch - gap
        return first.slack & (moved > 0)

    def _agreeing(
        self, basis: Basis, acting: np.ndarray, mix: np.ndarray, force: np.ndarray
    ) -> tuple[System, Equilibrium]:
        """Cuts the members for the expected forces, and again if the forces outgrow that."""
        variation = self.loading.axial.mix(mix)
        for _ in range(5):
            along = variation.plus(force)
            system = System(self, Piecewise(along.parts, _HEADROOM * along.coefficients[None]))
            solution = self._iterate(system, basis, acting, mix, force)
            found = mix @ solution.force
            allowed = _HEADROOM * abs(force) + 0.01 * self.structure.euler_load
            if not (self.structure.beam & (abs(found) > allowed)).any():
                return system, solution
            force = found
        raise Indefinite

    def _iterate(
        self, system: System, basis: Basis, acting: np.ndarray, mix: np.ndarray, force: np.ndarray
    ) -> Equilibrium:
        """Fixed-point iteration on the axial forces, extrapolated by Anderson's method."""
        outcomes: list[np.ndarray] = []
        changes: list[np.ndarray] = []
        good, setbacks = None, 0
        for turn in range(100):
            self._progress("Iterating the axial forces")
            try:
                solution = system.solve(basis, acting, mix, force)
            except Indefinite:
                if good is None or (setbacks := setbacks + 1) > 12:
                    raise
                force, outcomes, changes = (force + good) / 2, [], []
                continue
            found, good = mix @ solution.force, force
            # Close to the critical load, round-off is magnified too.
            allowed = (1e-12 if turn < 25 else 1e-9) * abs(found).max() + mix @ solution.noise
            if (abs(found - force) <= allowed).all():
                return solution
            outcomes, changes = [*outcomes[-_REMEMBERED:], found], [*changes[-_REMEMBERED:], found - force]
            weights = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
            force = found - weights @ np.diff(outcomes, axis=0)
        raise Indefinite


def _corrections(acting: np.ndarray, wrong: np.ndarray, strain: np.ndarray) -> Iterator[np.ndarray]:
    """All the wrong ties changed; should that be unstable, ever fewer of the compressed ones let go."""
    compressed = np.flatnonzero(wrong & acting)
    compressed = compressed[np.argsort(strain[compressed], kind="stable")]
    count = len(compressed)
    while True:
        changed = acting | wrong
        changed[compressed[:count]] = False
        yield changed
        if not count:
            return
        count //= 2
