"""Where to brace: the further restraints that raise the factor most, and how stiff they must be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf, isfinite, log10
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace as changed

from ....errors import ModelError, PastCritical
from ....fem.prepared import PreparedModel
from ....fem.spatial.holds import Holds
from ....fem.spatial.members import SpatialMembers
from ....fem.spatial.mesh import COORDINATES, SpatialMesh
from ....fem.structure.member_table import stiffness_of
from ....linalg.factors import GeneralFactors
from ....linalg.guard import analysis
from ....model.combinations import design_loads
from ....model.edits.restraints import add_holds, all_restraints, place_of
from ....model.frame import Frame
from ....model.restraints import LateralRestraint, LineRestraint
from ....progress import Progress
from ...static.analysis import StaticAnalysis
from ...static.bars import BarBuckling
from ..tie_stages import TieStage
from .analysis import follow_ties, spatial_modes
from .brace_estimates import ABOUT_EQUAL, BraceEstimates
from .brace_places import Brace, candidates, least_depth, movements, radii
from .findings import bar_findings
from .meshing import cut
from .refinement import spectrum_of, stability_on
from .result import SpatialResult

RIGID = 0.99  # a brace counts as rigid once it gives this share of a rigid brace's factor
WORTHWHILE = 1.02  # the least gain that is offered
CROWDED = 1.25  # modes within this ratio of the lowest are braced together
MOST_TOGETHER = 6
_MODES, _MOST_OFFERS, _MOST_SOLVES, _MOST_MEMBERS = 12, 4, 4, 30
_KEYS = "z", "twist"
_RAISED = 1.25  # a fork's stiffness in one direction, so that the other may be far less


class Stiffness(NamedTuple):
    """Of each brace, to count as rigid. None in a direction that the braces do not add."""

    z: float | None
    twist: float | None
    flange: float | None  # what `twist` asks of a stay to the free flange, if that is all and it has a depth
    factor: float  # with these stiffnesses


class Governing(NamedTuple):
    load: str
    factor: float


@dataclass(frozen=True, eq=False)
class Offer:
    """One restraint, or several of a kind that gain only together. Every factor is that of a full solve."""

    braces: tuple[Brace, ...]  # as they stand in `frame`
    replaced: tuple[LateralRestraint | None, ...]  # what stood at each place
    frame: Frame
    factor: float  # infinite if it no longer buckles out of its plane
    stiffness: Stiffness | None = None  # None if it no longer buckles, or no solve confirmed one
    governing: Governing | None = None  # the lowest other design combination, if it is then lower
    bar_buckling: BarBuckling | None = None  # a bar that bows sideways below `factor`


@dataclass(frozen=True, eq=False)
class BracingAdvice:
    result: SpatialResult  # of the frame as it is
    offers: tuple[Offer, ...] = ()  # the highest factor first
    crowd: int = 0  # the modes within CROWDED of the lowest; there may be more than MOST_TOGETHER
    in_plane: float | None = None  # the critical factor in the plane, which no such brace raises
    unchecked: tuple[str, ...] = ()  # other combinations that were refused


def where_to_brace(
    frame: Frame, modes: int = 1, *, load: str | None = None, progress: Progress | None = None
) -> BracingAdvice:
    """For the whole frame under `load`. Its `result` has `modes` modes. Raises what `lateral_frame` does."""
    with analysis():
        statics = StaticAnalysis(PreparedModel(frame, load, progress))
        result = spatial_modes(statics, modes)
        if not result.modes:
            return BracingAdvice(result)
        search = _Search(statics, result)
        offers = [search.offer(trial) for trial in _distinct(search.trials())]
        offers, unchecked = _under_other_loads(statics, search.members, offers)
        try:
            in_plane = statics.critical_factor
        except ModelError:
            in_plane = None
    return BracingAdvice(result, tuple(offers), search.crowd, in_plane, unchecked)


class _Trial(NamedTuple):
    added: tuple[Brace, ...]
    frame: Frame
    factor: float
    stage: TieStage
    mesh: SpatialMesh | None


def _solve(
    statics: StaticAnalysis, members: SpatialMembers, frame: Frame, added: Sequence[Brace] = ()
) -> _Trial:
    frame = add_holds(frame, added)
    stage, found, _ = follow_ties(statics, members, Holds(members, frame=frame), 1)
    if not found.modes:
        return _Trial(tuple(added), frame, inf, stage, None)
    return _Trial(tuple(added), frame, found.modes[0].factor, stage, found.modes[0].movement.mesh)


class _Search:
    def __init__(self, statics: StaticAnalysis, result: SpatialResult) -> None:
        self._statics, self._frame, self._progress = statics, statics.frame, statics.progress
        mode = result.modes[0]
        self.members, self._factor = mode.movement.mesh.members, mode.factor
        self._holds, self._stage = Holds(self.members), mode.stage
        # The lowest mode's mesh may be too coarse for the others.
        parts = mode.movement.mesh.parts
        wide = self.members.beam[parts.member] & (parts.width > 0.5)
        mesh = SpatialMesh(
            self.members, cut(parts, parts.member[wide], (parts.start + parts.width / 2)[wide])
        )
        pencil = stability_on(statics, mesh, self._holds, self._stage)
        self._spectrum = spectrum_of(pencil, _MODES, self._progress)
        self.crowd = int((self._stage.start + self._spectrum.factors < CROWDED * mode.factor).sum())
        self._present = {place_of(each): each for each in all_restraints(self._frame)}

    def trials(self) -> Iterator[_Trial]:
        """The best of each kind, the simplest kind first; and a group, where modes lie close together."""
        for braces in candidates(self.members, self._moving()):
            self._progress("Ranking places to brace")
            if not braces:
                continue
            estimates = BraceEstimates(self._spectrum, self._stage.start, braces, max(self.crowd, 1))
            if not estimates.braces:
                continue
            single = self._best(estimates.singles())
            gain = (single.factor if single else self._factor) - self._factor
            yield from [single] if single else []
            groups = estimates.groups(min(self.crowd, MOST_TOGETHER))
            groups.sort(key=lambda each: (self._factor - each[0]) / len(each[1]))
            for estimate, group in groups[:2]:
                # Together they must gain nearly as much each as one does alone.
                needed = max(self._factor + 0.75 * gain * len(group), WORTHWHILE * self._factor)
                if estimate > needed and (trial := self._try(group)) and trial.factor > needed:
                    yield trial
                    break

    def _moving(self) -> np.ndarray:
        """(members,): the beams that move most in the crowded modes, a few dozen at most."""
        pencil = self._spectrum.pencil
        mesh, vectors = pencil.unloaded.mesh, self._spectrum.vectors[:, : max(self.crowd, 1)]
        member, at = mesh.parts.spread(np.linspace(0.02, 0.98, 5))
        radius, sizes = np.sqrt(self.members.at(member, at).polar), np.zeros(mesh.structure.count)
        for y in (pencil.expand @ vectors).T:
            sideways, twist = mesh.movement(y[: len(mesh.parts) * COORDINATES], member, at)
            size = np.hypot(sideways, radius * twist) * mesh.beam[:, None]
            np.maximum.at(sizes, member, size / (size.max() or 1))
        return sizes > max(np.sort(sizes)[-_MOST_MEMBERS:][0] * 0.999, 0.01)

    def _best(self, ranked: list[tuple[float, Brace]]) -> _Trial | None:
        """No estimate is too low, so one below the best solve so far needs none."""
        best, needed = None, WORTHWHILE * self._factor
        for estimate, brace in ranked[:_MOST_SOLVES]:
            if estimate > needed * (ABOUT_EQUAL if best else 1):
                trial = self._try((brace,))
                if trial and trial.factor > needed:
                    best, needed = trial, trial.factor
        return best

    def _try(self, braces: Sequence[Brace]) -> _Trial | None:
        self._progress("Solving with a further brace")
        try:
            return _solve(self._statics, self.members, self._frame, braces)
        except ModelError:
            return None

    def offer(self, trial: _Trial) -> Offer:
        places = {place_of(each) for each in trial.added}
        braces = [
            each
            for each in trial.frame.restraints or ()
            if place_of(each) in places and not isinstance(each, LineRestraint)
        ]
        replaced = tuple(self._present.get(place_of(each)) for each in braces)
        stiffness, bar = self._stiffness(trial), bar_findings(trial.stage, trial.factor)[0]
        return Offer(tuple(braces), replaced, trial.frame, trial.factor, stiffness, bar_buckling=bar)

    def _stiffness(self, trial: _Trial) -> Stiffness | None:
        """One for all the braces. Where ties change on the way, the first value may need a margin."""
        if trial.mesh is None:
            return None
        least, weights = self._least_stiffness(trial, trial.mesh)
        for margin in (1.0, 1.02, 1.1, 1.5, 3.0, 10.0) if isfinite(least) else ():
            z, twist = (_rounded_up(margin * least * each) if each else None for each in weights.max(0))
            springs = [
                changed(
                    brace, **{key: k for key, k, acts in zip(_KEYS, (z, twist), pair, strict=True) if acts}
                )
                for brace, pair in zip(trial.added, weights, strict=True)
            ]
            if (elastic := self._try(springs)) and elastic.factor >= RIGID * trial.factor:
                depth = least_depth(self.members, trial.added)
                flange = _rounded_up(twist / depth**2) if twist and not z and depth else None
                return Stiffness(z, twist, flange, elastic.factor)
        return None

    def _least_stiffness(self, trial: _Trial, mesh: SpatialMesh) -> tuple[float, np.ndarray]:
        """k, and (braces, 2): what it is multiplied by sideways and in twist, or 0.

        With C the braces' movements, K(λ) + k Cᵀ C is singular where −1/k is an eigenvalue of C K(λ)⁻¹ Cᵀ.
        """
        pencil = stability_on(self._statics, mesh, self._holds, trial.stage)
        rows = movements(pencil, trial.added)
        acting = abs(rows).sum(1) > 0
        rows, squares = rows[acting], radii(self.members, trial.added) ** 2
        weights = np.column_stack([np.ones(len(squares)), squares]) * acting.reshape(-1, 2)
        loaded = GeneralFactors(pencil.start + (RIGID * trial.factor - trial.stage.start) * pencil.rate)
        flexibility = rows @ loaded.solve(rows.T.toarray())
        # A spring that stands there already is in K, and the brace replaces it.
        springs = [
            stiffness_of(getattr(self._present.get(place_of(brace)), key, "free")) / weight
            for brace, pair in zip(trial.added, weights, strict=True)
            for key, weight in zip(_KEYS, pair, strict=True)
            if weight
        ]
        if not (least := _stabilising_stiffness(flexibility)):
            return inf, weights
        if not max(springs):
            weights = weights * _direction_shares(flexibility, np.flatnonzero(acting) % 2 == 1, least)
        return max(springs) + least, weights


def _stabilising_stiffness(flexibility: np.ndarray) -> float:
    """The least stiffness of like springs on these movements that makes the frame stable; 0 if it is."""
    values = np.linalg.eigvalsh(flexibility)
    values = values[values < -1e-12 * abs(values).max(initial=0)]
    return -1 / values.max() if len(values) else 0.0


def _direction_shares(flexibility: np.ndarray, twists: np.ndarray, least: float) -> np.ndarray:
    """Of `least`, sideways and in twist. With a little more in one direction, the other may need far less."""
    options = [np.ones(2)]
    for eased, kept in ((~twists, twists), (twists, ~twists)) if twists.any() and not twists.all() else ():
        link = flexibility[np.ix_(kept, eased)]
        sprung = flexibility[np.ix_(kept, kept)] + np.eye(kept.sum()) / (_RAISED * least)
        share = (
            _stabilising_stiffness(flexibility[np.ix_(eased, eased)] - link.T @ np.linalg.solve(sprung, link))
            / least
        )
        if 0 < share < 1 / _RAISED**4:
            options.append(np.array([_RAISED, share] if eased is twists else [share, _RAISED]))
    return min(options, key=np.prod)


def _rounded_up(value: float) -> float:
    """To three significant digits."""
    power = floor(log10(value)) - 2
    return float(f"{ceil(value / 10.0**power)}e{power}")


def _distinct(trials: Iterator[_Trial]) -> list[_Trial]:
    """The best few, without any that a simpler kind matches with no more braces."""
    kept: list[_Trial] = []
    for trial in trials:
        if not any(
            len(each.added) <= len(trial.added) and each.factor * ABOUT_EQUAL >= trial.factor for each in kept
        ):
            kept.append(trial)
    # The simplest stays, though others gain more.
    return sorted([*kept[:1], *sorted(kept[1:], key=_highest)[: _MOST_OFFERS - 1]], key=_highest)


def _highest(trial: _Trial) -> float:
    return -trial.factor


def _under_other_loads(
    statics: StaticAnalysis, members: SpatialMembers, offers: list[Offer]
) -> tuple[list[Offer], tuple[str, ...]]:
    """The offers with what then governs, and the combinations that were refused."""
    frame, progress, unchecked = statics.frame, statics.progress, []
    others = [load for load in design_loads(frame) if load != statics.combination.id and offers]
    for load in others:
        progress(f"Checking the braces under '{load}'")
        try:
            other = StaticAnalysis(PreparedModel(statics.model.elastic, load, progress))
            unbraced = _factor(other, members, frame)
            for index, offer in enumerate(offers):
                lowest = offer.governing.factor if offer.governing else offer.factor * (1 - 1e-6)
                # A brace lowers no factor.
                if unbraced < lowest and (factor := _factor(other, members, offer.frame)) < lowest:
                    offers[index] = replace(offer, governing=Governing(load, factor))
        except ModelError:
            unchecked.append(load)
    return offers, tuple(unchecked)


def _factor(statics: StaticAnalysis, members: SpatialMembers, frame: Frame) -> float:
    try:
        trial = _solve(statics, members, frame)
    except PastCritical as error:
        return error.factor
    bar = bar_findings(trial.stage, trial.factor)[0]
    return bar.factor if bar else trial.factor
