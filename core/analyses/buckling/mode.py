"""A mode shape and its members' effective lengths and energies, each worked out when first asked for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...fem.assembly.linear import AxialForces
from ...fem.assembly.stability import Elements, StabilityMatrix
from ...fem.dofs.kinematics import Natural
from ...fem.elements.exact import ExactDeflections
from ...fem.intervals.partition import Partition, ranks
from ...fem.intervals.peaks import find_peaks
from ...fem.structure.loading import SCALED
from ...fem.structure.structure import Structure
from ...fem.ties import Bracing
from ...linalg.eigen.search import Spectrum

_TAKES_PART = 0.05  # of the work of the member that does most
_HOLDS_ITSELF = 0.1  # a column whose end moments resist less than this much of its own lean is leaning
_DRIVING, _MOST_DRIVERS = 0.8, 12  # drivers are listed until they make up this much of the work
_SWAYS = 0.25  # of the largest movement: a compressed member's ends shift this far across it
_POINTS_TO_A_CREST = 8


@dataclass(frozen=True, eq=False)
class _Energies:
    """Those of several modes, which cost little more than one's when they are worked out together."""

    elements: Elements
    factors: np.ndarray
    coordinates: np.ndarray
    turning: np.ndarray | float  # the softening by following loads

    @cached_property
    def by_mode(self) -> list[tuple[np.ndarray, np.ndarray, float]]:
        strain, work, softening = self.elements.energies(self.factors, self.coordinates)
        return list(zip(strain, work, softening + self.turning, strict=True))


@dataclass(frozen=True, eq=False)
class Mode:
    """One mode shape, scaled so that its largest translation component anywhere is +1.

    The fields are not yet multiplied by `scale`. Energies are by member, and then for all support springs.
    """

    factor: float
    bracing: Bracing
    elements: Elements
    coordinates: np.ndarray
    displacements: np.ndarray  # (DOFs,)
    _energies: _Energies
    _index: int
    one_way: bool = False  # slack ties make the frame stiffer against the opposite movement

    @staticmethod
    def all_of(spectrum: Spectrum[StabilityMatrix], bracing: Bracing) -> tuple["Mode", ...]:
        matrix, factors, vectors = spectrum.pencil, spectrum.factors, spectrum.vectors
        coordinates, transform = (matrix.expand @ vectors)[: len(matrix.owner)], matrix.basis.transform
        displacements = transform @ vectors[: transform.shape[1]]
        loads = matrix.load_stiffness
        turning = -(vectors * (loads[SCALED] @ vectors)).sum(0) if loads else 0.0
        energies = _Energies(matrix.elements, factors, coordinates, turning)
        return tuple(
            Mode(factor, bracing, matrix.elements, coordinates[:, n], displacements[:, n], energies, n)
            for n, factor in enumerate(factors.tolist())
        )

    @property
    def strain_energy(self) -> np.ndarray:
        """Twice over, as is `axial_work`."""
        return self._energies.by_mode[self._index][0]

    @property
    def axial_work(self) -> np.ndarray:
        return self._energies.by_mode[self._index][1]

    @property
    def softening(self) -> float:
        """The rate at which the load factor takes the mode's stiffness away."""
        return self._energies.by_mode[self._index][2]

    @property
    def structure(self) -> Structure:
        return self.elements.kinematics.structure

    @property
    def forces(self) -> AxialForces:
        return self.bracing.forces

    def natural(self, kind: Natural) -> np.ndarray:
        """(members,), unscaled."""
        return self.coordinates[self.elements.kinematics.rows(kind)]

    @cached_property
    def natural_energy(self) -> np.ndarray:
        """Twice the strain energy in each natural row, by that row's own stiffness."""
        return self.elements.stiffness * self.coordinates[: len(self.elements.stiffness)] ** 2

    @cached_property
    def _ends(self) -> np.ndarray:
        return self.elements.kinematics.end_translations(self.displacements)

    @cached_property
    def _exact(self) -> ExactDeflections:
        return self.elements.exact.series(self.factor, self.coordinates)

    def bow(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, k): the unscaled deflection from the chord at `at`, which is (points, k)."""
        elements, xi = self.elements, 2 * at - 1
        single, double = (
            self.natural(kind)[member, None] for kind in (Natural.SYMMETRIC, Natural.ANTISYMMETRIC)
        )
        bow = self.structure.length[member, None] / 4 * (xi**2 - 1) * (single + double * xi)  # without force
        if (here := np.isin(member, elements.exact.members)).any():
            bow[here] = self._exact.at(member[here], at[here])
        if (polynomial := elements.polynomial) and (here := polynomial.covers[member]).any():
            operator = polynomial.operator(
                "deflection", np.repeat(member[here], at.shape[1]), at[here].ravel()
            )
            bow[here] = (operator @ self.coordinates[: polynomial.size]).reshape(-1, at.shape[1])
        return bow

    def displacement(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, k, 2), unscaled."""
        return self.structure.displaced(self._ends, member[:, None], at, self.bow(member, at))

    @cached_property
    def scale(self) -> float:
        """What makes the largest translation +1."""
        at_ends = abs(self._ends).max((1, 2))
        bows = np.full(self.structure.count, np.inf)
        bows[self.elements.exact.members] = self._exact.bounds()
        parts = _crest_intervals(self).only(at_ends + bows >= at_ends.max() * (1 - 1e-6))

        def sizes(interval: np.ndarray, at: np.ndarray) -> np.ndarray:
            return abs(self.displacement(parts.member[interval], at)).max(2)

        highest, interval, at = find_peaks(sizes, parts, np.zeros(len(parts), int))
        crest = self.displacement(parts.member[interval], at[:, None]).ravel()
        if abs(joints := _unscaled_joints(self)).max() > highest[0] * (1 + 1e-9):  # beyond an arm or a slip
            return 1 / _first_largest(joints.ravel())
        return float(np.copysign(1 / highest[0], _first_largest(crest)))

    @property
    def lean(self) -> float:
        """-1 if slack ties let the frame buckle at this factor only opposite to the shape given; else 1."""
        return -1.0 if self.one_way and self.scale < 0 else 1.0

    @property
    def tightened(self) -> tuple[str, ...]:
        """Ids of the slack ties that this mode stretches, so that they resist it."""
        return self.structure.member_ids(self.bracing.tightened & self.one_way)

    @property
    def slack(self) -> tuple[str, ...]:
        """Ids of the ties that hang slack in this mode."""
        bracing = self.bracing
        return self.structure.member_ids(~bracing.acting if self.one_way else bracing.ties.slack)

    @property
    def lifted(self) -> tuple[str, ...]:
        """Ids of the joints whose supports have lifted off."""
        return self.structure.lifted(self.bracing.acting)

    @cached_property
    def nodes(self) -> np.ndarray:
        """(joints, 3): ux, uy, rz."""
        return (
            self.elements.kinematics.dofs.in_global_axes(self.displacements) * self.scale + 0.0
        )  # adding zero clears negative zeros

    def shape(self, points: int) -> np.ndarray:
        """(members, points, 2): ux and uy at evenly spaced points from each member's start to its end."""
        return _samples(self, points) * self.scale

    @cached_property
    def axial(self) -> np.ndarray:
        """(members,): the least axial force along each member at this factor; tension is positive."""
        return self.forces.least(1, self.factor)

    @cached_property
    def effective_length(self) -> np.ndarray:
        """(members,): NaN but for compressed beams. A taper's refers to the I of its smaller end."""
        structure = self.structure
        push = np.where(structure.beam & (self.axial < 0), -self.axial, np.nan)
        return np.pi * np.sqrt(structure.E * structure.I / push)

    @cached_property
    def K(self) -> np.ndarray:
        """(members,): effective length over length."""
        return self.effective_length / self.structure.length

    @cached_property
    def energy_share(self) -> np.ndarray:
        """(members,): share of the strain energy. Support springs hold what is short of 1."""
        strain = np.maximum(self.strain_energy, 0)
        return strain[:-1] / strain.sum()

    @cached_property
    def _driving(self) -> np.ndarray:
        work = np.maximum(self.axial_work[:-1], 0)
        return work if work.any() else work + 1  # following loads may drive a mode without any compression

    @cached_property
    def _push(self) -> np.ndarray:
        """(members,): the mean compression at this factor, or zero."""
        held, scaled = self.forces.mean
        return np.maximum(-(held + self.factor * scaled), 0)

    def _over_run(self, values: np.ndarray) -> np.ndarray:
        """(members,): the sum of `values` over each member's run."""
        return np.bincount(self.elements.runs, values)[self.elements.runs]

    @cached_property
    def _takes_part(self) -> np.ndarray:
        """(members,) of bool. A piece of a run is credited with the run's work, scaled by its own force."""
        run, force = self.elements.runs, np.maximum(-self.axial, 0)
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
        structure, kinematics = self.structure, self.elements.kinematics
        other = self.natural_energy.copy()
        other[kinematics.rows(Natural.SYMMETRIC)] = other[kinematics.rows(Natural.ANTISYMMETRIC)] = 0
        bending = (self.strain_energy - np.bincount(kinematics.owner, other, structure.count + 1))[:-1]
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
        return self.structure.member_ids(order[work[order] >= work[last]][:_MOST_DRIVERS])

    @cached_property
    def kind(self) -> Literal["sway", "local"]:
        """Local only if the members bow between joints that stay nearly in place. In doubt, sway is safer."""
        structure = self.structure
        rotation = self._over_run(self.natural(Natural.ROTATION) * structure.length) / self._over_run(
            structure.length
        )
        if self._push * structure.length @ rotation**2 > 0.5 * self._driving.sum():
            return "sway"
        # A portal's long rafters may do most of the work by bowing, while its columns sway all the same.
        shift = abs(rotation * self._over_run(structure.length))[self.axial < 0].max(initial=0)
        # Samples are quick, but can miss every crest of a high mode: they can only rule sway out.
        if not shift or shift <= _SWAYS * abs(_samples(self, 12)).max():
            return "local"
        return "sway" if shift * abs(self.scale) > _SWAYS else "local"


def shape_to_draw(mode: Mode, points: int) -> np.ndarray:
    """`mode.shape` the way it leans. Where the points show every crest they scale it, which is quicker."""
    if _crest_intervals(mode).width.min() * points < _POINTS_TO_A_CREST:
        return mode.lean * mode.shape(points)
    samples = _samples(mode, points)
    every = np.append(samples, _unscaled_joints(mode))
    return samples / (abs(every).max() if mode.one_way else _first_largest(every))


def _unscaled_joints(mode: Mode) -> np.ndarray:
    return mode.elements.kinematics.dofs.in_global_axes(mode.displacements)[:, :2]


def _samples(mode: Mode, points: int) -> np.ndarray:
    count = mode.structure.count
    return mode.displacement(np.arange(count), np.tile(np.linspace(0, 1, points), (count, 1)))


def _first_largest(values: np.ndarray) -> float:
    """Of those that are equal by symmetry, always the same one."""
    sizes = abs(values)
    return values.item((sizes > sizes.max() * (1 - 1e-9)).argmax())


def _crest_intervals(mode: Mode) -> Partition:
    """Intervals short enough for a few samples to show every crest."""
    exact, polynomial, counts = (
        mode.elements.exact,
        mode.elements.polynomial,
        np.ones(mode.structure.count, int),
    )
    counts[exact.members] += (np.sqrt(np.maximum(-exact.t(mode.factor), 0)) / 1.5).astype(int)
    member, rank = ranks(counts)
    parts = Partition(member, rank / counts[member])
    if polynomial:
        parts = parts.cut(*(array.ravel() for array in polynomial.pieces.spread(np.array([0, 0.5]))))
    return parts
