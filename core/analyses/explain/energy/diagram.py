"""The bifurcation diagram: the fundamental path, its branches, and the paths of imperfect frames."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....errors import ModelError
from ....fem.prepared import PreparedModel
from ....linalg.continuation.critical import BranchKind
from ....linalg.continuation.tracing import TracedPoint
from ....linalg.guard import analysis
from ....model.findings import Finding
from ....model.frame import Frame, extent_of
from ....model.loads import Imperfection
from ....progress import Progress
from ...path.point import PathPoint
from ...path.slack import TakeUp
from ...static.analysis import StaticAnalysis
from .abscissa import Term, abscissa
from .branches import Explorer, Traced, kind_of, multiplicity, with_modes

_TURN = 1.4  # radians
_FEW, _CLOSE = 3, 5  # critical points by default, within so many times the lowest factor
_BEYOND, _HEADROOM = 1.2, 1.6  # times the last critical factor: the end of the fundamental path; of a branch
_FALLEN = 0.5  # times the factor of the first bifurcation: where a path that falls is ended
SIZES = (1000, 200, 50)  # the imperfections: the frame's size over these
_FURTHER_SIZES = (10_000, 100)  # followed only to their peaks


@dataclass(frozen=True, eq=False)
class Curve:
    points: tuple[PathPoint, ...]
    obstacle: str = ""  # why it ends before it should


@dataclass(frozen=True, eq=False)
class CriticalPoint:
    """`sides` are those of its branch that were found: none at a limit point."""

    point: PathPoint
    repeats: int = 1
    branch: BranchKind | None = None
    sides: tuple[Curve, ...] = ()
    is_corner: bool = False  # a tie or a support changes there


@dataclass(frozen=True, eq=False)
class Imperfect:
    """The frame whose unloaded shape is the mode times `amplitude`."""

    amplitude: float
    curve: Curve
    is_whole: bool  # else it ends at its peak

    @property
    def peak(self) -> PathPoint | None:
        """Where it first loses its stability."""
        return next((point for point in self.curve.points if point.kind), None)


@dataclass(frozen=True, eq=False)
class Diagram:
    """The points' `displacement` is the sum of the `terms`, from the unloaded place."""

    frame: Frame
    terms: tuple[Term, ...]
    fundamental: Curve
    critical: tuple[CriticalPoint, ...]
    mode: int  # of the imperfections
    imperfect: tuple[Imperfect, ...]  # by amplitude
    linearised: float
    take_up: tuple[TakeUp, ...]
    drops_imperfection: bool  # the combination has one of its own
    findings: tuple[Finding, ...]


def bifurcation_diagram(
    frame: Frame, count: int | None = None, *, load: str | None = None, progress: Progress | None = None
) -> Diagram:
    """For the first `count` critical points of the frame without its imperfection. Raises ModelError.

    By default, up to three that are close enough to share a plot.
    """
    with analysis():
        given = PreparedModel(frame, load, progress)
        statics = with_modes(given.with_imperfection(None), count or _FEW)
        if count is None:
            count, modes = _FEW, statics.buckling.modes
            near = tuple(mode for mode in modes if mode.factor < _CLOSE * modes[0].factor)
            statics.buckling = replace(statics.buckling, modes=near)
        explorer = Explorer(statics, _TURN)
        path = _fundamental(explorer, count)
        found = path.critical[:count]
        # A limit point needs no room of its own on the plot, unless the frame snaps there.
        seen = [point for point in found if point.critical == "bifurcation" or point is found[0]]
        shapes = [path.direction_at(point) for point in seen]
        end = path.points[-1].state
        # Loads that push the frame along its first mode leave no critical point for it.
        leans = not found or explorer.mode_cosines(end)[0] > 0.9 > explorer.mode_cosines(shapes[0])[0]
        shapes = [end] * int(leans) + shapes
        bifurcates = bool(found) and found[0].critical == "bifurcation"
        drift = found[0].state if bifurcates else 0 * end
        terms, measure = abscissa(explorer.mesh, shapes, drift)

        factors = [point.state[-1] for point in path.points]
        top = _HEADROOM * max((point.state[-1] for point in found), default=0)
        floor = _FALLEN * found[0].state[-1] if bifurcates else -np.inf
        span = np.array([floor if bifurcates else min(factors), max(top, *factors)])
        fundamental = Curve(explorer.described(path, measure), path.obstacle)
        critical = tuple(
            _critical_point(explorer, point, fundamental.points[path.points.index(point)], span, measure)
            for point in found
        )
        mode = int(explorer.mode_cosines(shapes[0]).round(2).argmax())
        length = min(extent_of(frame), np.pi * explorer.amplitudes[mode].lever)
        if found and found[0].critical == "limit":  # or the largest would turn a shallow arch over
            length = min(length, 0.5 * min(SIZES) * abs(explorer.amplitudes[mode](found[0].state))) or length
        top = min(span[1], _HEADROOM * found[0].state[-1]) if found and not leans else span[1]
        imperfect = _imperfect(explorer, mode + 1, float(f"{length:.1g}"), (floor, top), measure)
        return Diagram(
            frame,
            terms,
            fundamental,
            critical,
            mode + 1,
            tuple(sorted(imperfect, key=lambda each: each.amplitude)),
            statics.buckling.modes[0].factor,
            path.take_up,
            given.combination.imperfection is not None,
            statics.buckling.findings,
        )


def _fundamental(explorer: Explorer, count: int) -> Traced:
    """To a little beyond the last critical point, and short of the next."""
    factors: list[float] = []

    def enough(point: TracedPoint) -> bool:
        factors.extend([point.state[-1]] * (point.critical == "bifurcation"))
        if factors and point.state[-1] < _FALLEN * factors[0]:
            return True
        return len(factors) > count or (len(factors) == count and point.state[-1] > _BEYOND * max(factors))

    return explorer.to_first_failure(_HEADROOM * explorer.statics.buckling.modes[-1].factor, enough)


def _critical_point(
    explorer: Explorer, found: TracedPoint, point: PathPoint, span: np.ndarray, measure: np.ndarray
) -> CriticalPoint:
    if found.critical == "limit" or found.crossing is None:
        return CriticalPoint(point, multiplicity(found), is_corner=found.crossing is None)
    steps = explorer.first_steps(found.crossing)
    sides = [explorer.branch(found, stepper, first, span) for stepper, first in steps]
    curves = tuple(Curve(explorer.described(side, measure), side.obstacle) for side in sides)
    return CriticalPoint(point, multiplicity(found), kind_of(found, steps), curves)


def _imperfect(
    perfect: Explorer, mode: int, length: float, span: tuple[float, float], measure: np.ndarray
) -> Iterator[Imperfect]:
    def follow(amplitude: float, is_whole: bool) -> Imperfect:
        model = perfect.statics.model.with_imperfection(Imperfection(mode=mode, amplitude=amplitude))
        statics = StaticAnalysis(model)
        statics.buckling = perfect.statics.buckling
        explorer, met = Explorer(statics, perfect.turn, perfect.mesh.parts), []

        def enough(point: TracedPoint) -> bool:
            met.extend([point.critical] * bool(point.critical))
            return met.count("bifurcation") > 1 or bool(met and (not is_whole or point.state[-1] < span[0]))

        try:
            path = explorer.fundamental(span[1], enough)
        except ModelError as error:  # under the held loads alone
            return Imperfect(amplitude, Curve((), str(error)), is_whole)
        return Imperfect(amplitude, Curve(explorer.described(path, measure), path.obstacle), is_whole)

    for sign in (1, -1):
        yield from (whole := [follow(sign * length / size, True) for size in SIZES])
        if any(each.peak for each in whole):
            yield from (follow(sign * length / size, False) for size in _FURTHER_SIZES)
