"""The total potential energy against the amplitude of a mode, up to just past the critical load."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ....errors import ModelError
from ....fem.elements.corotational import CorotationalMesh
from ....fem.prepared import PreparedModel
from ....linalg.continuation.critical import BranchKind
from ....linalg.continuation.stepping import Equilibrium
from ....linalg.continuation.tracing import TracedPoint
from ....linalg.guard import analysis
from ....model.findings import Finding
from ....model.frame import Frame
from ....progress import Progress
from ....units.quantities import format_number
from ...path.point import PathPoint
from .branches import Explorer, Traced, kind_of, multiplicity, with_modes
from .held_mode import HeldMode

WellKind = BranchKind | Literal["limit", "leaning", "repeated", "unknown"]

_TURN, _REACH = 1.1, 0.8  # radians: of any member; and of the steepest, were the mode linear
_STEPS, _FINE = 24, 20  # across the amplitudes; and points to draw in each
_ALIKE = 0.7  # the cosine between a linearised mode and that of a critical point
_JUST_BELOW, _BELOW = 0.999, 0.875  # at the critical factor itself the stiffness is singular


@dataclass(frozen=True, eq=False)
class Section:
    """The energy at one load factor, from its value at no amplitude."""

    amplitudes: np.ndarray
    energy: np.ndarray
    slope: np.ndarray
    unstable: np.ndarray  # of bool: the frame gives way in another mode, by the next factor of the grid

    def _turning(self, sign: int) -> np.ndarray:
        slope = sign * self.slope
        at = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
        return self.amplitudes[at] - slope[at] * np.diff(self.amplitudes)[at] / np.diff(slope)[at]

    @property
    def wells(self) -> np.ndarray:
        return self._turning(1)

    @property
    def humps(self) -> np.ndarray:
        return self._turning(-1)


@dataclass(frozen=True, eq=False)
class Well:
    """A grid of equilibria, (factors, amplitudes, ...), between which it interpolates.

    `critical` is the factor of the critical point; where the kind is "leaning", the loads push the frame
    along the mode and there is none, so it is the highest factor that the path reached.
    """

    frame: Frame
    mode: int
    kind: WellKind
    critical: float
    linearised: float
    earlier: float | None  # the factor of the first critical point, if that is another
    is_imperfect: bool
    is_cut_short: bool  # beyond its amplitudes no equilibrium was found
    findings: tuple[Finding, ...]
    factors: np.ndarray
    amplitudes: np.ndarray
    _energy: np.ndarray
    _states: np.ndarray  # the displacements, and last the holding force
    _active: np.ndarray
    _unstable: np.ndarray
    _mesh: CorotationalMesh

    def _blend(self, factor: float) -> np.ndarray:
        """(factors,): Lagrange's weights on four rows around this factor; on two, if ties make corners."""
        count = 4 if (self._active == self._active[0, 0]).all() else 2
        first = max(
            min(int(np.searchsorted(self.factors, factor)) - count // 2, len(self.factors) - count), 0
        )
        near, weights = self.factors[first : first + count], np.zeros(len(self.factors))
        for row, own in enumerate(near):
            weights[first + row] = np.prod([(factor - x) / (own - x) for x in near if x != own])
        return weights

    def section(self, factor: float) -> Section:
        weights, step = self._blend(factor), self.amplitudes[1] - self.amplitudes[0]
        energy, slope = weights @ self._energy, weights @ self._states[..., -1] * step
        places = np.arange(_FINE * (len(energy) - 1) + 1) / _FINE
        left = np.minimum(places.astype(int), len(energy) - 2)
        # Hermite's cubic in each interval
        t, rise, start, end = places - left, np.diff(energy)[left], slope[left], slope[left + 1]
        square, cube = 3 * rise - 2 * start - end, start + end - 2 * rise
        # Across a corner the cubic's slope would show wells that are not there.
        corner = np.diff(self._active[weights != 0], axis=1).sum((0, 2))[left] > 0
        return Section(
            self.amplitudes[0] + step * places,
            energy[left] + t * (start + t * (square + t * cube)),
            (start + t * np.where(corner, end - start, 2 * square + 3 * t * cube)) / step,
            self._unstable[np.searchsorted(self.factors[:-1], factor), places.round().astype(int)],
        )

    def point(self, factor: float, amplitude: float) -> PathPoint:
        """The frame's position."""
        place = np.interp(amplitude, self.amplitudes, np.arange(len(self.amplitudes)))
        left = min(int(place), len(self.amplitudes) - 2)
        pair = np.tensordot(self._blend(factor), self._states[:, left : left + 2], 1)
        u = (pair[0] + (place - left) * (pair[1] - pair[0]))[:-1]
        active = self._active[abs(self.factors - factor).argmin(), round(place)]
        point = PathPoint.of(TracedPoint(np.append(u, factor), active, 0), self.frame, self._mesh, 0 * u)
        return replace(point, displacement=amplitude)


def energy_well(
    frame: Frame, mode: int = 1, *, load: str | None = None, progress: Progress | None = None
) -> Well:
    """For the linearised mode of this number, with the combination's imperfection. Raises ModelError."""
    with analysis():
        statics = with_modes(PreparedModel(frame, load, progress), mode)
        if (count := len(statics.buckling.modes)) < mode:
            raise ModelError(f"Under these loads the frame has only {count} mode{'s' * (count > 1)}.")
        explorer = Explorer(statics, _TURN)
        path, found = _critical_point(explorer, mode - 1)
        linearised = statics.buckling.modes[mode - 1].factor
        kind = _kind(explorer, found)
        grid = _Grid(explorer, mode - 1, path, found)
        critical = float(found.state[-1]) if found else max(float(p.state[-1]) for p in path.points)
        first = next(iter(path.critical), found)
        factors, columns = sorted(grid.rows), grid.columns
        points = [[grid.rows[factor][column] for column in columns] for factor in factors]
        energy = np.array(
            [[grid.held.energy(f, p) for p in row] for f, row in zip(factors, points, strict=True)]
        )
        size = explorer.mesh.size
        return Well(
            frame,
            mode,
            kind,
            critical,
            linearised,
            float(first.state[-1]) if first and first is not found else None,
            statics.combination.imperfection is not None,
            grid.is_cut_short,
            statics.buckling.findings,
            np.array(factors),
            grid.step * np.array(columns),
            energy - energy[:, [int(abs(np.array(columns)).argmin())]],
            np.array([[np.append(p.state[:size], p.state[-1]) for p in row] for row in points]),
            np.array([[p.active for p in row] for row in points]),
            np.array([[grid.held.unstable_modes(p) > 0 for p in row] for row in points]),
            explorer.mesh,
        )


def _critical_point(explorer: Explorer, mode: int) -> tuple[Traced, TracedPoint | None]:
    """The fundamental path, and its first critical point in this mode."""
    linearised = explorer.statics.buckling.modes[mode].factor

    def is_own(point: TracedPoint, direction: np.ndarray) -> bool:
        if multiplicity(point) > 1 and abs(point.state[-1] / linearised - 1) < 0.02:
            return True
        return explorer.mode_cosines(direction)[mode] > _ALIKE

    def enough(point: TracedPoint) -> bool:
        crossing = point.crossing
        return bool(crossing and crossing.kind == "bifurcation" and is_own(point, crossing.modes[-1]))

    path = explorer.to_first_failure(1.6 * linearised, enough)
    if len(path.points) < 3:
        raise ModelError(
            f"The fundamental path ends at once: {path.obstacle or 'the strains are too large'}."
        )
    found = next((point for point in path.critical if is_own(point, path.direction_at(point))), None)
    if found or explorer.mode_cosines(path.points[-1].state)[mode] > _ALIKE:
        return path, found
    if mode == 0:  # so far from the linear range that the mode has changed
        return path, next(iter(path.critical), None)
    reached = format_number(max(point.state[-1] for point in path.points))
    raise ModelError(
        f"The fundamental path was followed to a factor of {reached}, and the frame does not buckle in "
        f"mode {mode + 1} on it: {path.obstacle or 'it has by then moved far in another shape'}."
    )


def _kind(explorer: Explorer, found: TracedPoint | None) -> WellKind:
    if found is None or found.critical == "limit":
        return "limit" if found else "leaning"
    if multiplicity(found) > 1:
        return "repeated"
    return (found.crossing and kind_of(found, explorer.first_steps(found.crossing))) or "unknown"


class _Grid:
    """`rows[factor][column]` is the equilibrium at the amplitude column × `step`."""

    def __init__(self, explorer: Explorer, mode: int, path: Traced, found: TracedPoint | None) -> None:
        amplitude, self._explorer = explorer.amplitudes[mode], explorer
        along = np.array([amplitude(point.state) for point in path.points])
        far, bifurcates = along[abs(along).argmax()], found is not None and found.critical == "bifurcation"
        if found and bifurcates:
            ends = amplitude(found.state) + _REACH * amplitude.lever * np.array([-1, 1])
        else:
            snaps = sum(point.critical == "limit" for point in path.points) > 1
            ends = (
                np.array([-0.2, 1]) * far
                if snaps
                else np.array([-1, 1]) * max(abs(far), 0.1 * amplitude.lever)
            )
        self.step = np.ptp(ends) / _STEPS
        if found and (steps := round(abs(amplitude(found.state)) / self.step)):
            self.step = abs(amplitude(found.state)) / steps  # so that a well vanishes just where it should
        self.columns = range(round(ends.min() / self.step), round(ends.max() / self.step) + 1)
        self.rows: dict[float, dict[int, Equilibrium]] = {}
        self.is_cut_short = False

        well_out = min(int((abs(along) >= 0.7 * abs(far)).argmax()), int(0.8 * len(along)))
        anchor = found or path.points[max(well_out, 1)]
        reach = np.linalg.norm(explorer.system.scales * anchor.state) + self.step / amplitude.lever
        self.held = HeldMode(explorer.system, amplitude, float(reach), explorer.statics.progress)
        self._home = round(amplitude(anchor.state) / self.step)
        # It starts from the point before, where the stiffness is not singular.
        factor, start = float(anchor.state[-1]), path.points[path.points.index(anchor) - 1]
        heading = path.direction_at(anchor) if bifurcates else anchor.state - start.state
        heading = heading if amplitude(heading) else amplitude.weights
        state, heading = np.append(start.state[:-1], 0), np.append(heading[:-1], 0)  # with no holding force
        self._anchor = float(start.state[-1]), Equilibrium(state, start.active, heading, 0)
        if self._add(_JUST_BELOW * factor, 0):
            self._add_others(factor, bifurcates, is_critical=found is not None)
        if len(self.rows) < 2:
            raise ModelError(
                f"Near a factor of {format_number(factor)} the frame cannot be held in this mode: it jumps "
                "to another shape. The bifurcation diagram shows how it fails."
            )

    def _add_others(self, factor: float, bifurcates: bool, *, is_critical: bool) -> None:
        reaches_down = self._add(_BELOW * factor, 0)
        width = self._width(factor) if bifurcates and reaches_down else 0.2 if is_critical else 0.02
        for _ in range(3):  # the frame may give way in another mode just above
            if self._add(factor * (1 + width)):
                break
            width /= 4
        self._add(factor * (1 - min(width, 0.06)))
        for share in (0.7, 0.4, 0.01):
            reaches_down = reaches_down and self._add(share * factor)

    def _width(self, factor: float) -> float:
        """The share by which the factor changes along the branch, until it is well out in the plot."""
        near, low = self.rows[_JUST_BELOW * factor], self.rows[_BELOW * factor]
        shares = []
        for end in (self.columns[0], self.columns[-1]):
            if (column := round(0.7 * end + 0.3 * self._home)) != self._home:
                slope, lower = near[column].state[-1], low[column].state[-1]
                shares.append(abs((1 - _BELOW) * slope / (lower - slope or 1)))
        return float(np.clip(max(shares, default=0), 0.01, 0.2))

    def _add(self, factor: float, least: float = 0.6) -> bool:
        """A row, unless it would keep less than the share `least` of the columns."""
        before = min(self.rows, key=lambda each: abs(each - factor), default=None)
        known, start = self._anchor if before is None else (before, self.rows[before][self._home])
        row, cut_short = {}, False
        if middle := self.held.move(start, (known, factor), self._home * self.step):
            row[self._home] = middle
            for way in (1, -1):
                column = self._home
                while column + way in self.columns:
                    point = self.held.move(row[column], (factor, factor), (column + way) * self.step)
                    if point is None or self._explorer.is_gross(point.state):
                        cut_short |= point is None
                        break
                    row[column := column + way] = point
        if len(row) < max(least * len(self.columns), 4):
            return False
        self.rows[factor], self.columns = row, range(min(row), max(row) + 1)
        self.is_cut_short |= cut_short
        return True
