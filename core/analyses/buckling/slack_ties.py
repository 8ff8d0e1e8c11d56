"""Buckling with ties that resist one way only: the search for the weakest way to lean.

A slack tie adds k·max(stretch, 0)² to the energy of a movement, so each set of acting ties has an
eigenproblem of its own. A mode is a true one if it stretches just the slack ties that act in it.
The search starts from a sway to each side, and follows what each lowest mode does to the ties.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...fem.assembly.stability import StabilityMatrix
from ...fem.dofs.kinematics import Natural
from ...fem.ties import PLUMB, Bracing, Ties, TieState
from ...linalg.eigen.pencil import Count
from ...linalg.eigen.search import Spectrum
from ...model.findings import Finding, Severity
from .mode import Mode

_AGREES = 1e-7  # of the factor: ties on the wrong side that change it by less are left as they are
_ROUGH = 1e-2  # of the factor: above this, the result says that no set of ties agreed with its mode
_WORTH_TRYING = 1.25  # times the best factor: an estimate is an upper bound, so one just above may win
_MOST_SETS = 24
_SAMPLES = np.sort(np.append(np.arange(23) * 0.6180339887 % 1, 1.0))  # uneven, so that no wave is missed


@dataclass(frozen=True, eq=False)
class TieSetModes:
    """The lowest modes with one set of ties acting. If `held_fails`, those of the held loads alone."""

    bracing: Bracing
    spectrum: Spectrum[StabilityMatrix] | None
    findings: list[Finding] = field(default_factory=list)
    held_fails: bool = False
    elements: int | None = None
    error: float | None = None

    @cached_property
    def modes(self) -> tuple[Mode, ...]:
        return Mode.all_of(self.spectrum, self.bracing) if self.spectrum else ()

    @property
    def lowest(self) -> float:
        return self.modes[0].factor if self.modes else np.inf


@dataclass(frozen=True, eq=False)
class WeakestModes:
    """`governing` has the lowest mode; the others may come from other sets of ties."""

    governing: TieSetModes
    modes: tuple[Mode, ...]
    count: Count | None
    findings: list[Finding]

    @staticmethod
    def only(found: TieSetModes) -> "WeakestModes":
        return WeakestModes(found, found.modes, found.spectrum and found.spectrum.count, found.findings)

    @property
    def lowest(self) -> float:
        return self.modes[0].factor if self.modes else np.inf


Solver = Callable[[Bracing, int], TieSetModes]


def weakest(ties: Ties, state: TieState, solve: Solver, modes: int) -> WeakestModes:
    """The lowest `modes` modes, each leaning its weaker way. Raises MechanismError."""
    return _Search(ties, state, solve, modes).run()


@dataclass(frozen=True)
class _Lean:
    """A mode's shape taken one way round."""

    sign: int
    acting: np.ndarray  # the members that would act in it
    estimate: float  # the factor of this very shape with those members: an upper bound
    misfit: float  # by how much the ties on the wrong side could change the factor


class _Search:
    def __init__(self, ties: Ties, state: TieState, solve: Solver, modes: int) -> None:
        self._ties, self._state, self._solve, self._modes = ties, state, solve, modes
        # A support that has lifted stays free, which is on the safe side.
        self._one_way = ties.structure.for_links(state.slack & ~ties.loose | state.barely_taut, False)
        self._solved: dict[bytes, TieSetModes] = {}
        self._queue: list[tuple[float, np.ndarray, float]] = []

    def run(self) -> WeakestModes:
        starts = self._starts()
        if not self._one_way.any():
            return WeakestModes.only(starts[0])
        best = self._lowest(starts)
        if best not in starts and not best.held_fails and self._modes > 1:
            best = self._solve(best.bracing, self._modes)
        findings = list(best.findings)
        if best.held_fails or not best.modes:
            return WeakestModes(best, (), best.spectrum and best.spectrum.count, findings)
        self._refuse_mechanism(best)
        if min(lean.misfit for lean in self._leans(best.modes[0])) > _ROUGH * best.lowest:
            findings.append(
                Finding(
                    _UNSETTLED,
                    members=self._names(self._one_way),
                    severity=Severity.UNSAFE,
                    headline="Slack ties make the factor approximate",
                )
            )
        family = [best, *(each for each in starts if each is not best and each.modes and not each.held_fails)]
        modes, count = _merged(family, self._modes, self._handicap)
        return WeakestModes(best, tuple(map(self._oriented, modes)), count, findings)

    def _names(self, mask: np.ndarray) -> tuple[str, ...]:
        return self._ties.structure.member_ids(mask)

    def _starts(self) -> list[TieSetModes]:
        """A sway to each side. More ties make a frame no weaker, so a set that holds another is left out."""
        state, sets = self._state, []
        for one_way in (self._one_way & ~state.engaged, self._one_way):
            sets += [self._ties.model.leaning(state.engaged & ~one_way, one_way, sign) for sign in (1, -1)]
        kept: list[np.ndarray] = []
        for acting in sets:
            covered = any((other <= acting).all() for other in kept)
            if not covered and not any((other < acting).any() and (other <= acting).all() for other in sets):
                kept.append(acting)
        return [self._trial(acting, self._modes) for acting in kept]

    def _trial(self, acting: np.ndarray, modes: int) -> TieSetModes:
        found = self._solved[acting.tobytes()] = self._solve(Bracing(self._state, acting), modes)
        return found

    def _lowest(self, starts: list[TieSetModes]) -> TieSetModes:
        """Best first. Of equals the earlier wins, so that a symmetric frame leans to the right."""
        best, score = starts[0], np.inf
        waiting = list(starts)
        while waiting:
            found = waiting.pop(0)
            if (own := self._score(found)) * (1 + 1e-10) < score:
                best, score = found, own
            for mode in found.modes:
                for lean in self._leans(mode):
                    estimate, factor = (0.0, 0.0) if found.held_fails else (lean.estimate, mode.factor)
                    self._queue.append((estimate, lean.acting, factor))
            if not waiting and (acting := self._next(score)) is not None:
                waiting.append(self._trial(acting, 1))
        return best

    def _next(self, score: float) -> np.ndarray | None:
        self._queue.sort(key=lambda entry: -entry[0])
        while self._queue and len(self._solved) < _MOST_SETS and score > 0:
            estimate, acting, below = self._queue.pop()
            # A shape below the best that does not agree with its ties may hide a lower true one.
            promising = estimate < _WORTH_TRYING * score or below * (1 + _AGREES) < score
            beaten = any(
                (each.bracing.acting <= acting).all()
                and not each.held_fails
                and each.lowest * (1 + _AGREES) >= score
                for each in self._solved.values()
            )
            if promising and not beaten and acting.tobytes() not in self._solved:
                return acting
        return None

    def _score(self, found: TieSetModes) -> float:
        """No less than a true factor, and equal to it if the lowest mode agrees with its ties."""
        if not found.modes:
            return np.inf
        score = found.lowest + min(lean.misfit for lean in self._leans(found.modes[0]))
        if found.held_fails:
            return score - 1 - 1e-9 if score <= 1 + 1e-9 else np.inf
        return score * self._handicap(found)

    def _handicap(self, found: TieSetModes) -> float:
        """The frame leans against its loads only if that is weaker by more than the loads' own effect."""
        return 1 + PLUMB * bool(
            (self._state.barely_taut & ~found.bracing.acting[: self._ties.structure.count]).any()
        )

    def _leans(self, mode: Mode) -> list[_Lean]:
        structure, acting = mode.structure, mode.bracing.acting
        stretch, stiffness = structure.for_links(mode.natural(Natural.STRETCH), 0.0), structure.link_stiffness
        # With its slips, a tie is softer. While it acts, they take their share of the stretch.
        share = (
            structure.for_links(structure.stiffness_between_joints, 1.0)[self._one_way]
            / stiffness[self._one_way]
        )
        worth = np.where(self._one_way, stiffness * stretch**2, 0) / mode.softening
        worth[self._one_way] *= np.where(
            acting[self._one_way] & (share > 0), 1 / np.maximum(share, 1e-300), share
        )
        matters = worth > _AGREES * mode.factor / self._one_way.sum()
        leans = []
        for sign in (1, -1):
            wrong = matters & (acting != (sign * stretch > 0))
            estimate = mode.factor + worth[wrong & ~acting].sum() - worth[wrong & acting].sum()
            leans.append(_Lean(sign, acting ^ wrong, estimate, worth[wrong].sum()))
        return leans

    def _oriented(self, mode: Mode) -> Mode:
        agreeing, other = sorted(self._leans(mode), key=lambda lean: lean.misfit)
        one_way = other.misfit > _ROUGH * mode.factor
        y, u = agreeing.sign * mode.coordinates, agreeing.sign * mode.displacements
        return replace(mode, coordinates=y, displacements=u, one_way=one_way)

    def _refuse_mechanism(self, found: TieSetModes) -> None:
        """If the lowest mode strains little but the stiffness that is lent to the slack ties."""
        mode, acting = self._oriented(found.modes[0]), found.bracing.acting
        if self._ties.model.softest(acting).free and _lent_share(mode) > 0.5:
            raise self._ties.model.mechanism(acting, mode.lean * mode.nodes, self._one_way)


def _lent_share(mode: Mode) -> float:
    idle = mode.elements.kinematics.link_rows[~mode.bracing.acting]
    return mode.natural_energy[idle].sum() / np.maximum(mode.strain_energy, 0).sum()


_UNSETTLED = (
    "No set of slack ties was found that agrees with the lowest mode, so its factor is approximate. "
    "Check it on the path."
)


def _merged(
    family: list[TieSetModes], wanted: int, handicap: Callable[[TieSetModes], float]
) -> tuple[list[Mode], Count | None]:
    """Each shape once, from the set of ties in which it is weakest. The first set has the lowest mode.

    The n-th factor is never above the n-th of any set, so that each set's count still rules out a lower one.
    """
    first, spectra = family[0], [each.spectrum for each in family if each.spectrum]
    if len(family) == 1:
        return list(first.modes), spectra[0].count
    pool = []
    for order, found in enumerate(family):
        weight = handicap(found) * (1 + 1e-10 * order)
        # Lower modes were followed, and proved to stretch ties that do not act in them.
        true = [mode for mode in found.modes if mode.factor * weight >= first.lowest * handicap(first)]
        pool += [(mode.factor * weight, rank, mode) for rank, mode in enumerate(true)]
    pool.sort(key=lambda entry: entry[0])
    chosen: list[Mode] = []
    span = np.zeros((0, len(_slopes(first.modes[0]))))
    for _, rank, mode in pool:
        shape = _slopes(mode)
        new = shape - span.T @ (span @ shape)
        if new @ new > 0.5 or rank >= len(chosen):
            chosen.append(mode)
            span = np.vstack([span, new / (np.linalg.norm(new) or 1)])
    chosen.sort(key=lambda mode: mode.factor)
    below = min(spectrum.count.below for spectrum in spectra)
    counted = max(
        sum(mode.factor < below for mode in chosen),
        *(each.count.modes for each in spectra[:1] if each.count.below == below),
        0,
    )
    return chosen[:wanted], Count(counted, below)


def _slopes(mode: Mode) -> np.ndarray:
    """A unit vector whose products with those of other modes are about those of the geometric stiffness."""
    structure, forces = mode.structure, mode.forces
    push = -np.minimum(forces.least(0, 1), forces.least(1, 0))
    pushed = np.flatnonzero(push > 0)
    moves = mode.displacement(pushed, np.tile(_SAMPLES, (len(pushed), 1)))
    across = np.einsum("mkc,mc->mk", moves, structure.across[pushed])
    slopes = np.diff(across) * np.sqrt((push / structure.length)[pushed, None] / np.diff(_SAMPLES))
    return slopes.ravel() / (np.linalg.norm(slopes) or 1)
