"""A mode's shape and its members' figures, each worked out when first asked for."""

from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from ...fem.dof_map import Row
from ...fem.elements.exact import Deflections
from ...fem.partition import Partition, ranks
from ...fem.peaks import find_peaks
from ...fem.pencil import Pencil
from .straight_runs import run_rotations

if TYPE_CHECKING:
    from ...fem.ties import Bracing

_TAKES_PART = 0.05  # of the work of the member that does most
_HOLDS_ITSELF = 0.1  # a column whose end moments resist less than this much of its own lean is leaning
_DRIVING, _MOST_DRIVERS = 0.8, 12  # drivers are listed until they make up this much of the work
_SWAYS = 0.25  # of the largest movement: a compressed member's ends shift this far across it
_POINTS_TO_A_CREST = 8


class Mode:
    """One buckled shape, scaled so that its largest translation component anywhere is +1.

    It is `one_way` if slack ties make the frame stiffer against the opposite of `vector`.
    """

    def __init__(
        self, pencil: Pencil, factor: float, vector: np.ndarray, bracing: "Bracing", one_way: bool = False
    ) -> None:
        self.factor, self.bracing, self.one_way = float(factor), bracing, one_way
        self.pencil, self.vector = pencil, vector
        self._structure = pencil.structure

    @cached_property
    def coordinates(self) -> np.ndarray:
        """Not yet multiplied by `scale`."""
        return self.pencil.expand @ self.vector

    @cached_property
    def _joints(self) -> np.ndarray:
        basis = self.pencil.basis
        return basis.joints.in_global_axes(basis.transform @ self.vector[: basis.transform.shape[1]])

    @cached_property
    def _exact(self) -> Deflections:
        return self.pencil.beams.series(self.factor, self.coordinates)

    def bow(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, k): the unscaled deflection from the chord at `at`, which is (points, k)."""
        pencil, xi = self.pencil, 2 * at - 1
        rows = (pencil.basis.joints.rows(row)[member, None] for row in (Row.BOW, Row.WAVE))
        single, double = (self.coordinates[row] for row in rows)
        bow = self._structure.length[member, None] / 4 * (xi**2 - 1) * (single + double * xi)  # without force
        if (here := np.isin(member, pencil.beams.members)).any():
            bow[here] = self._exact.at(member[here], at[here])
        if (interior := pencil.interior) and (here := interior.covers[member]).any():
            operator = interior.operator("deflection", np.repeat(member[here], at.shape[1]), at[here].ravel())
            bow[here] = (operator @ self.coordinates[: interior.size]).reshape(-1, at.shape[1])
        return bow

    def displacement(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, k, 2), unscaled."""
        return self._structure.displaced(self._joints[:, :2], member[:, None], at, self.bow(member, at))

    @cached_property
    def scale(self) -> float:
        """What makes the largest translation +1."""
        at_ends = abs(self._joints[:, :2]).max(1)[self._structure.ends].max(1)
        bows = np.full(self._structure.count, np.inf)
        bows[self.pencil.beams.members] = self._exact.bounds()
        parts = _stretches(self.pencil, self.factor).only(at_ends + bows >= at_ends.max() * (1 - 1e-6))

        def sizes(interval: np.ndarray, at: np.ndarray) -> np.ndarray:
            return abs(self.displacement(parts.member[interval], at)).max(2)

        highest, interval, at = find_peaks(sizes, parts, np.zeros(len(parts), int))
        crest = self.displacement(parts.member[interval], at[:, None]).ravel()
        return float(np.copysign(1 / highest[0], _first_largest(crest)))

    @property
    def lean(self) -> float:
        """-1 if slack ties let the frame buckle at this factor only opposite to the shape given; else 1."""
        return -1.0 if self.one_way and self.scale < 0 else 1.0

    @property
    def tightened(self) -> tuple[str, ...]:
        """Ids of the slack ties that this mode stretches, so that they resist it."""
        return self._structure.member_ids(self.bracing.tightened & self.one_way)

    @property
    def slack(self) -> tuple[str, ...]:
        """Ids of the ties that hang slack in this mode."""
        bracing = self.bracing
        return self._structure.member_ids(~bracing.acting if self.one_way else bracing.ties.slack)

    @cached_property
    def nodes(self) -> np.ndarray:
        """(joints, 3): ux, uy, rz."""
        return self._joints * self.scale + 0.0  # adding zero clears negative zeros

    def shape(self, points: int) -> np.ndarray:
        """(members, points, 2): ux and uy at evenly spaced points from each member's start to its end."""
        return _samples(self, points) * self.scale

    @cached_property
    def axial(self) -> np.ndarray:
        """(members,): the least axial force along each member at this factor; tension is positive."""
        return self.pencil.forces.least(1, self.factor)

    @cached_property
    def effective_length(self) -> np.ndarray:
        """(members,): NaN but for compressed beams. A taper's refers to the I of its smaller end."""
        structure = self._structure
        push = np.where(structure.beam & (self.axial < 0), -self.axial, np.nan)
        return np.pi * np.sqrt(structure.E * structure.I / push)

    @cached_property
    def K(self) -> np.ndarray:
        """(members,): effective length over length."""
        return self.effective_length / self._structure.length

    @cached_property
    def _energy_terms(self) -> tuple[np.ndarray, np.ndarray]:
        """By coordinate: twice the strain energy, and that less twice the axial force's work."""
        pencil, y, beams = self.pencil, self.coordinates, self.pencil.beams
        strain = y * (pencil.elastic @ y)
        total = y * (pencil.base @ y + self.factor * (pencil.scaled @ y))
        for energy, tail in zip((strain, total), beams.tail_energies(self.factor), strict=True):
            energy[beams.tail_rows] += tail * y[beams.tail_rows] ** 2
        return strain, total

    @cached_property
    def energies(self) -> tuple[np.ndarray, np.ndarray]:
        """Twice the strain energy and twice the axial force's work, by member; support springs last."""
        strain, total = (
            np.bincount(self.pencil.owner, each, self._structure.count + 1) for each in self._energy_terms
        )
        return strain, strain - total

    @cached_property
    def energy_share(self) -> np.ndarray:
        """(members,): share of the strain energy. Support springs hold what is short of 1."""
        strain = np.maximum(self.energies[0], 0)
        return strain[:-1] / strain.sum()

    @cached_property
    def _driving(self) -> np.ndarray:
        return np.maximum(self.energies[1][:-1], 0)

    @cached_property
    def _push(self) -> np.ndarray:
        """(members,): the mean compression at this factor, or zero."""
        held, scaled = self.pencil.forces.mean
        return np.maximum(-(held + self.factor * scaled), 0)

    def _over_run(self, values: np.ndarray) -> np.ndarray:
        """(members,): the sum of `values` over each member's run."""
        return np.bincount(self.pencil.runs, values)[self.pencil.runs]

    @cached_property
    def _takes_part(self) -> np.ndarray:
        """(members,) of bool. A piece of a run is credited with the run's work, scaled by its own force."""
        run, force = self.pencil.runs, np.maximum(-self.axial, 0)
        greatest = np.zeros(len(run))
        np.maximum.at(greatest, run, force)
        work = self._over_run(self._driving)
        return np.isfinite(self.K) & (work * force >= _TAKES_PART * work.max() * greatest[run])

    @cached_property
    def leaning(self) -> np.ndarray:
        """(members,) of bool: compressed beams that drive the mode but stay straight, held up by the rest.

        With u² = P L²/EI, end moments that resist a fraction f of a column's own P-Δ moment store at least
        f² u²/12 of its compression's work as bending. So a stiff column on a soft base is not leaning.
        """
        structure, joints = self._structure, self.pencil.basis.joints
        bends = np.arange(len(self.pencil.owner)) >= len(joints.owner)
        bends[joints.rows(Row.BOW)] = bends[joints.rows(Row.WAVE)] = True
        bending = np.bincount(self.pencil.owner[bends], self._energy_terms[0][bends], structure.count)
        stiffness = np.where(structure.beam, structure.flexural_stiffness, np.inf)
        u = self._over_run(np.sqrt(4 * self._push * structure.length / stiffness))
        least = _HOLDS_ITSELF**2 * np.minimum(u**2 / 12, 1) * self._over_run(self._driving)
        return self._takes_part & (self._over_run(bending) < least)

    @cached_property
    def K_meaningful(self) -> np.ndarray:
        """(members,) of bool: False where the member hardly drives the mode, or is a leaning column."""
        return self._takes_part & ~self.leaning

    @cached_property
    def drivers(self) -> tuple[str, ...]:
        """Ids of the members whose compression does most of the work, the greatest first."""
        work = np.round(self._driving / self._driving.sum(), 9)  # so that equals keep the frame's order
        order = np.argsort(-work, kind="stable")
        last = order[min(int(np.searchsorted(np.cumsum(work[order]), _DRIVING)), len(order) - 1)]
        return self._structure.member_ids(order[work[order] >= work[last]][:_MOST_DRIVERS])

    @cached_property
    def kind(self) -> Literal["sway", "local"]:
        """Local only if the members bow between joints that stay nearly in place. In doubt, sway is safer."""
        structure, run = self._structure, self.pencil.runs
        rotation = run_rotations(structure, run, self._joints[:, :2])
        if self._push * structure.length @ rotation**2 > 0.5 * self._driving.sum():
            return "sway"
        # A portal's long rafters may do most of the work by bowing, while its columns sway all the same.
        shift = abs(rotation * np.bincount(run, structure.length)[run])[self.axial < 0].max(initial=0)
        # Samples are quick, but can miss every crest of a high mode: they can only rule sway out.
        if not shift or shift <= _SWAYS * abs(_samples(self, 12)).max():
            return "local"
        return "sway" if shift * abs(self.scale) > _SWAYS else "local"


def shape_to_draw(mode: Mode, points: int) -> np.ndarray:
    """`mode.shape` the way it leans. Where the points show every crest they scale it, which is quicker."""
    if _stretches(mode.pencil, mode.factor).width.min() * points < _POINTS_TO_A_CREST:
        return mode.lean * mode.shape(points)
    samples = _samples(mode, points)
    return samples / (abs(samples).max() if mode.one_way else _first_largest(samples.ravel()))


def _samples(mode: Mode, points: int) -> np.ndarray:
    count = mode.pencil.structure.count
    return mode.displacement(np.arange(count), np.tile(np.linspace(0, 1, points), (count, 1)))


def _first_largest(values: np.ndarray) -> float:
    """Of those that are equal by symmetry, always the same one."""
    sizes = abs(values)
    return values.item((sizes > sizes.max() * (1 - 1e-9)).argmax())


def _stretches(pencil: Pencil, factor: float) -> Partition:
    """Intervals short enough for a few samples to show every crest."""
    counts = np.ones(pencil.structure.count, int)
    counts[pencil.beams.members] += (np.sqrt(np.maximum(-pencil.beams.t(factor), 0)) / 1.5).astype(int)
    member, rank = ranks(counts)
    parts = Partition(member, rank / counts[member])
    if pencil.interior:
        parts = parts.cut(*(array.ravel() for array in pencil.interior.pieces.spread(np.array([0, 0.5]))))
    return parts
