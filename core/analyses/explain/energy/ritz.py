"""Rayleigh-Ritz: the critical factor estimated from trial shapes, picked or sketched."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.linalg import null_space
from scipy.sparse import csc_array, hstack

from ....errors import ModelError, Unresolved
from ....fem.assembly.load_stiffness import LoadStiffness
from ....fem.dofs.basis import PlaneBasis
from ....fem.dofs.kinematics import Natural
from ....fem.elements.polynomial import PolynomialBeams
from ....fem.intervals.partition import Partition
from ....fem.prepared import PreparedModel
from ....fem.structure.subdivision import converged_pieces
from ....linalg.factors import definite_factors
from ....linalg.guard import analysis
from ....model.frame import Frame
from ....progress import Progress, no_progress
from ...buckling.analysis import critical_modes
from ...buckling.mode import Mode
from ...buckling.result import BucklingResult
from .ritz_space import POINTS, ShapeSpace, Trial

TERMS = 8
MOST_MEMBERS = 200
_DEGREE = 8  # of the curvature in each piece of a deflection
_SPENT = 1e-7  # a term that is this small once the earlier ones are taken out is round-off
_GIVE = 1e-7  # of the greatest flexibility: by this a sketch yields where the frame cannot follow it

Family = Literal["polynomial", "point", "uniform", "sketch"]
Sketch = Mapping[tuple[int, int], np.ndarray]  # by member and one of its POINTS: where that point is moved


@dataclass(frozen=True, eq=False)
class TrialSeries:
    """The best shape of one term, of two, and so on up to TERMS."""

    family: Family
    trials: tuple[Trial, ...]
    axis: str = ""  # along which a side load acts
    place: tuple[int, int] | None = None  # of a point load, as in a Sketch

    @property
    def estimates(self) -> np.ndarray:
        return np.array([trial.estimate for trial in self.trials])


@dataclass(frozen=True, eq=False)
class RitzResult:
    exact: BucklingResult
    picked: dict[Family, TrialSeries]
    space: ShapeSpace

    @property
    def mode(self) -> Mode:
        return self.exact.modes[0]

    def sketched(self, sketch: Sketch) -> TrialSeries:
        """Its first term is the shape of least strain energy through these points, at their own scale.

        Only the movement across a member is followed: a hand's slip along it would swamp the bending energy.
        """
        space, structure = self.space, self.mode.structure
        with analysis():
            solve = definite_factors(space.elastic).solve
            pulls, wanted = np.zeros((space.size, len(sketch))), np.zeros(len(sketch))
            for index, ((member, point), move) in enumerate(sketch.items()):
                ways = structure.across[[member]]
                if point in (0, POINTS - 1):  # a joint moves across whichever of its members lets it
                    ways = structure.across[(structure.ends == structure.ends[member, int(point > 0)]).any(1)]
                first = 2 * (member * POINTS + point)
                loads = space.moves[first : first + 2].T @ ways.T
                softest = (loads * solve(loads)).sum(0).argmax()
                pulls[:, index], wanted[index] = loads[:, softest], ways[softest] @ move
            shapes = solve(pulls) if sketch else pulls
            flexibility = pulls.T @ shapes
            # The exact mode's own flexibility sets the scale when only supports are pulled.
            give = _GIVE * flexibility.max(initial=1 / (self.mode.scale**2 * self.mode.strain_energy.sum()))
            forces = np.linalg.solve(flexibility + give * np.eye(len(sketch)), wanted)
            return TrialSeries("sketch", _improved(space, shapes @ forces))


def rayleigh_ritz(frame: Frame, *, load: str | None = None, progress: Progress = no_progress) -> RitzResult:
    """Upper bounds on the lowest critical factor, with the ties and supports that act in its mode."""
    if len(frame.members) > MOST_MEMBERS:
        raise ModelError(
            f"Rayleigh-Ritz takes up to {MOST_MEMBERS} members, and this frame has {len(frame.members):,}."
        )
    with analysis():
        model = PreparedModel(frame, load, progress)
        if not model.is_conservative():
            raise ModelError(
                "These following loads are not conservative, so their work depends on the way taken and "
                "Rayleigh-Ritz gives no bound. Natural frequencies, under Motion, looks for flutter."
            )
        exact = critical_modes(model, 1)
        if not exact.modes:
            raise ModelError("Nothing buckles under these loads: no shape lets them do positive work.")
        mode, structure, following = exact.modes[0], model.structure, LoadStiffness.of(model.loading)
        basis, along = model.elastic.basis(mode.bracing.acting), mode.forces.along
        whole = halves = None
        if len(beams := np.flatnonzero(structure.beam)):
            states = along.mix(np.array([[1.0, 0.0], [1.0, mode.factor]]))
            parts = along.parts.only(structure.beam).cut(beams, np.full(len(beams), 0.5))
            pieces = converged_pieces(structure, parts, states)
            whole = PolynomialBeams(basis.kinematics, Partition.whole(beams), TERMS - 1, pieces)
            halves = PolynomialBeams(basis.kinematics, pieces, _DEGREE, along.parts)
        plain, fine = (
            ShapeSpace(basis, mode.forces, each, following, mode.factor) for each in (whole, halves)
        )
        try:
            picked = [_polynomials(plain, basis, progress), *_side_loads(fine, progress)]
        except np.linalg.LinAlgError:
            raise Unresolved from None
    return RitzResult(exact, {each.family: each for each in picked}, fine)


def _polynomials(space: ShapeSpace, basis: PlaneBasis, progress: Progress) -> TrialSeries:
    """With n terms each beam's curvature is a polynomial of degree n − 1, and the joints are free to move."""
    structure, outer = basis.kinematics.structure, basis.natural.shape[1]
    bending, shear = list(range(3, TERMS + 1)), [2, *range(1, TERMS)]
    # The term that brings in each unknown. Those of the joints give cubics.
    order = np.concatenate(
        [np.full(outer, 2), *(bending + shear * bool(each) for each in structure.sheared[structure.beam])]
    )
    unit = space.unit_terms()
    # Parabolas are the cubics without double curvature.
    double = (basis.natural[basis.kinematics.rows(Natural.ANTISYMMETRIC)[structure.beam]]).toarray()
    double = double * unit.diagonal()[:outer]
    double = double[double.any(1)]
    free = null_space(double / abs(double).max(1, keepdims=True)) if len(double) else np.eye(outer)
    sets = [hstack([unit[:, :outer] @ csc_array(free), unit[:, np.flatnonzero(order == 1)]], "csc")]
    sets += [unit[:, np.flatnonzero(order <= count)] for count in range(2, TERMS + 1)]
    trials = []
    for count, terms in enumerate(sets, 1):
        progress(f"Polynomials of {count} of {TERMS} terms")
        trials.append(space.trial(space.best(terms)))
    return TrialSeries("polynomial", tuple(trials))


def _side_loads(space: ShapeSpace, progress: Progress) -> list[TrialSeries]:
    """The deflections under a point load and a uniform one, each along x or y, whichever estimates lower.

    The point load stands at the end or middle of a member that the uniform load moves most.
    """
    progress("Deflections under side loads")
    structure, solve = space.kinematics.structure, definite_factors(space.elastic).solve
    # Boole's rule, which is exact for the quartic of a uniform beam.
    weights = np.append(np.tile([14.0, 32, 12, 32], POINTS // 4), 7)
    weights[0] = 7
    found: dict[Family, list[tuple[np.ndarray, str, tuple[int, int] | None]]] = {"point": [], "uniform": []}
    for index, axis in enumerate("xy"):
        moves = space.moves[index::2]
        uniform = solve(moves.T @ np.outer(structure.length, weights).ravel())
        moved = abs(moves @ uniform).reshape(-1, POINTS)[:, :: POINTS // 2]
        member, third = divmod(int((moved >= moved.max() * (1 - 1e-9)).argmax()), 3)
        point = third * (POINTS // 2)
        found["uniform"].append((uniform, axis, None))
        found["point"].append((solve(moves[[member * POINTS + point]].toarray()[0]), axis, (member, point)))
    series = []
    for family, options in found.items():
        estimates = np.nan_to_num([space.trial(option[0]).estimate for option in options], nan=np.inf)
        x, axis, place = options[int(estimates[1] < estimates[0] * (1 - 1e-9))]
        series.append(TrialSeries(family, _improved(space, x), axis, place))
    return series


def _improved(space: ShapeSpace, first: np.ndarray) -> tuple[Trial, ...]:
    """Each further term is the deflection that the loads cause by acting on the last (Stodola-Vianello)."""
    stiffness, trials = space.stiffness, [space.trial(first)]
    if not first.any():
        return tuple(trials * TERMS)
    solve = definite_factors(stiffness).solve
    terms = first[:, None] / np.sqrt(first @ (stiffness @ first))
    while len(trials) < TERMS:
        new = space.exact * solve(space.softening @ terms[:, -1])
        whole = max(np.sqrt(abs(new @ (stiffness @ new))), 1.0)
        for _ in range(2):  # once leaves round-off of the size of what it removes
            new = new - terms @ (terms.T @ (stiffness @ new))
        if (left := np.sqrt(abs(new @ (stiffness @ new)))) < _SPENT * whole:
            break
        terms = np.column_stack([terms, new / left])
        trials.append(space.trial(space.best(terms)))
    return (*trials, *trials[-1:] * (TERMS - len(trials)))
