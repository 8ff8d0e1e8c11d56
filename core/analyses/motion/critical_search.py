"""Flutter of the whole frame: a scan of a small system, which is enlarged until its answer stands.

The small system spans the lowest natural modes, the shapes on which the unsymmetric part of the stiffness
acts most, and how inertia and the loads change those. Each flutter that it finds is put to the full
equations, whose answer joins the span. So a false one disappears, and a true one converges.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import Unresolved
from ...fem.assembly.motion import MotionMesh
from ...fem.ties import Bracing
from ...linalg.eigen.estimates import estimate
from ...linalg.eigen.refinement import orthonormal
from ...linalg.factors import GeneralFactors
from ...linalg.sparse import diagonal
from .critical_scan import LEAST_GROWTH, SmallSystem, bisect
from .equations import Equations
from .spectrum import RANGE, DynamicStiffness, refuse_fixed_mass, resolving

_MODES = (10, 20, 40)
_LOAD_SHAPES, _MOST_TRIALS = 4, 30
_MASSLESS = 1e-9  # of the lowest mode's 1/ω²
_SETTLED, _SAME = 1e-7, 1e-4  # of the factor: from one trial to the next, and as the modes double
_BEYOND = 1 + 0.04 / 2 ** np.arange(10)[::-1]  # times the factor: where the growth is looked at


@dataclass(frozen=True, eq=False)
class Flutter:
    factor: float
    square: float  # ω²; negative if a frequency has risen without bound and come back as a growth
    mesh: MotionMesh
    vector: np.ndarray  # complex, a little past the factor, where the two modes are out of step
    bracing: Bracing
    until: float | None  # if the frequencies part again soon
    growth: float  # the most until then, as a negative damping ratio


@dataclass(frozen=True, eq=False)
class Searched:
    flutter: Flutter | None
    damped: float | None  # the factor from which the least internal damping makes a motion grow
    highest: float  # the ω² of the last mode that was included; infinite if there is no other
    converged: bool = True


def search_flutter(equations: Equations, start: float, end: float) -> Searched:
    """Between these factors, with twice as many modes until that changes nothing."""
    refuse_fixed_mass(equations)
    last = None
    for modes in _MODES:
        span = _Span(equations, modes)
        while (flutter := span.flutter(start, end)) and not span.equations.resolves(flutter.square):
            span = _Span(resolving(span.equations, 0.0625 * flutter.square, flutter.square), modes)
        equations, settled = span.equations, span.highest == np.inf
        if last:
            before, now = (each.factor if each else end for each in (last.flutter, flutter))
            settled = settled or now >= before * (1 - _SAME)
            flutter = flutter if now <= before * (1 + _SAME) else last.flutter
        last = Searched(flutter, None, span.highest, settled)
        if settled or modes == _MODES[-1]:
            return replace(
                last, damped=span.small.damped_onset(start, flutter.factor if flutter else end, modes)
            )
    raise Unresolved


class _Span:
    def __init__(self, equations: Equations, modes: int) -> None:
        progress = equations.model.progress
        while True:
            self._unloaded = DynamicStiffness(equations, None)
            squares, vectors = estimate(self._unloaded, modes, np.inf, progress)
            if not len(squares):
                raise Unresolved
            last = squares[modes - 1] if len(squares) >= modes else RANGE * squares[0]
            if (finer := resolving(equations, squares[0], min(last, squares[0] / _MASSLESS))) is equations:
                break
            equations = finer
        self.equations, self.highest = equations, float(last) if len(squares) >= modes else np.inf
        held, scaled = equations.load_stiffness
        self._held = equations.assemble(equations.unassembled[0] - equations.elastic) + held
        self._scaled = equations.scaled + scaled
        self._vectors = orthonormal(self._unloaded, vectors)
        for skew in (each - each.T for each in (held, scaled) if each.nnz):
            shapes = np.random.default_rng(0).standard_normal((equations.size, _LOAD_SHAPES))
            for _ in range(4):
                shapes = orthonormal(self._unloaded, self._unloaded.solve_start(skew @ shapes))
            shapes = self._add(shapes)
            for _ in range(2):
                shapes = self._add(self._unloaded.solve_start(equations.mass @ shapes))
        shapes = self._vectors
        for matrix in (self._scaled, self._held):
            # A frame with few masses needs many more shapes without any, for its members to bend in.
            latest = shapes
            for _ in range(max(modes // shapes.shape[1], 1)):
                latest = self._add(self._unloaded.solve_start(matrix @ latest))
        self._reduce()

    def _energies(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        expand = self.equations.mesh.expand
        return (expand @ left).T @ (self.equations.elastic @ (expand @ right))

    def _add(self, shapes: np.ndarray) -> np.ndarray:
        """Returns what is new in them."""
        sizes = self._energies(shapes, shapes).diagonal()
        for least in (1e-16 * sizes, 0.25):  # again, since making them orthonormal magnifies round-off
            shapes = shapes - self._vectors @ self._energies(self._vectors, shapes)
            shapes = orthonormal(self._unloaded, shapes[:, self._energies(shapes, shapes).diagonal() > least])
        self._vectors = np.hstack([self._vectors, shapes])
        return shapes

    def _reduce(self) -> None:
        inverses, turn = np.linalg.eigh(self._vectors.T @ (self.equations.mass @ self._vectors))
        vectors = self._vectors = self._vectors @ turn[:, ::-1]
        self.small = SmallSystem(
            inverses[::-1] * (inverses[::-1] > _MASSLESS * inverses[-1]),
            np.eye(len(turn)) + vectors.T @ (self._held @ vectors),
            vectors.T @ (self._scaled @ vectors),
            self.equations.model.progress,
        )

    def flutter(self, start: float, end: float) -> Flutter | None:
        factor = self.small.onset(start, end)
        for _ in range(_MOST_TRIALS):
            if factor is None:
                return None
            self._correct(factor)
            again = max(start, 0.8 * factor)
            before, factor = factor, self.small.onset(start if self._grows(again) else again, end)
            if (
                factor is not None
                and abs(factor - before) <= max(_SETTLED, self._unloaded.resolution) * factor
            ):
                return self._described(factor)
        raise Unresolved

    def _grows(self, factor: float) -> bool:
        return self.small.growth(factor) > LEAST_GROWTH

    def _correct(self, factor: float) -> None:
        """Inverse iteration on the full equations, from left and right, close to the growing motion."""
        equations, (square, shape) = self.equations, self.small.motion(factor)
        near = 0.99 * square.real if square.real > 0 else -self.small.shift
        scale = diagonal(1 / np.sqrt(self._unloaded.start.diagonal()))
        matrix = (
            scale
            @ (self._unloaded.start + self._held + factor * self._scaled - near * equations.mass)
            @ scale
        )
        first = self._vectors @ np.column_stack([np.real(shape), np.imag(shape)])
        for each in (matrix, matrix.T):
            factors, shapes = GeneralFactors(each, symmetric_pattern=True), first
            for _ in range(3):
                shapes = orthonormal(self._unloaded, scale @ factors.solve(scale @ (equations.mass @ shapes)))
                self._add(shapes)
        self._reduce()

    def _described(self, factor: float) -> Flutter:
        small, growths, until = self.small, {factor: self.small.growth(factor)}, None
        for at in (factor * _BEYOND).tolist():
            if (growth := small.growth(at)) <= LEAST_GROWTH:
                until = bisect(lambda each: not self._grows(each), max(growths), at, 1e-6)
                growths[(factor + until) / 2] = small.growth((factor + until) / 2)
                break
            growths[at] = growth
        worst = max(growths, key=growths.__getitem__)
        vector, equations = self._vectors @ small.motion(worst)[1], self.equations
        square = small.motion(factor)[0].real
        return Flutter(factor, square, equations.mesh, vector, equations.bracing, until, growths[worst])
