"""Which ties are slack, and which of those a movement would tighten again."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import ModelError, Unresolved, listed
from ..progress import Progress
from .assembly.linear import AxialForces, LinearProblem, LinearSolution
from .elastic_model import LENT, ElasticModel
from .structure.loading import Loading

_SOLUTIONS_KEPT = 24
MOST_SLACK = 1 / 500  # of its length: a tie with more slack at the design load resists nothing
PLUMB = 1 / 500  # no frame stands straighter than this


@dataclass(frozen=True, eq=False)
class TieState:
    """The ties in a first-order solution. Every mask is (members,)."""

    forces: AxialForces
    slack: np.ndarray
    barely_taut: np.ndarray  # with less tension than a frame out of plumb could take away


@dataclass(frozen=True, eq=False)
class Bracing:
    """The frame with one set of its ties acting."""

    ties: TieState
    acting: np.ndarray  # (members,)

    @property
    def forces(self) -> AxialForces:
        return self.ties.forces

    @property
    def tightened(self) -> np.ndarray:
        """(members,): slack, but acting because the movement stretches them."""
        return self.acting & self.ties.slack


class Ties:
    """Also for a frame without ties, which stands in one way only."""

    def __init__(self, model: ElasticModel, loading: Loading, progress: Progress) -> None:
        """Raises MechanismError."""
        self.model, self.structure, self._progress = model, model.structure, progress
        self._problem = LinearProblem.for_forces(model.kinematics, loading)
        self._solutions: dict[bytes, LinearSolution] = {}
        self._all = np.ones(self.structure.count, bool)
        model.refuse_mechanism()

    def small_factor(self) -> float:
        """A factor at which the scaled loads are a trace beside the held ones."""
        held, scaled = self._solve(self._all).noise.min(1)
        return 1e-6 * held / scaled if held and scaled else 1.0

    def slack(self, solution: LinearSolution, mix: np.ndarray) -> np.ndarray:
        """A tie without force counts as slack: it could not take the least compression."""
        return self.structure.tie & (mix @ solution.force <= 10 * mix @ solution.noise)

    def wrong(self, solution: LinearSolution, mix: np.ndarray, acting: np.ndarray) -> np.ndarray:
        """The ties that act but are compressed, or are left out but stretched."""
        pull, noise = self.structure.axial_stiffness * (mix @ solution.stretch), 10 * mix @ solution.noise
        return self.structure.tie & np.where(acting, mix @ solution.force < -noise, pull > noise)

    def at(self, factor: float) -> TieState:
        """In the first-order solution at this factor; for zero, just above it."""
        structure = self.structure
        mix, solution = np.array([1.0, factor or self.small_factor()]), self._solve(self.acting(factor))
        slack = self.slack(solution, mix)
        forces = AxialForces.of(solution, self._problem.loading, slack)
        if not structure.tie.any():
            return TieState(forces, slack, slack)
        push = np.zeros(len(structure.xy))
        np.maximum.at(push, structure.ends, -forces.least(*mix)[:, None])
        small = mix @ solution.force <= PLUMB * push[structure.ends].sum(1)
        return TieState(forces, slack, structure.tie & ~slack & small)

    @cached_property
    def loose(self) -> np.ndarray:
        """The ties whose slack at the design load is too much to be taken up."""
        structure = self.structure
        if not structure.tie.any():
            return structure.tie
        stretch = self._solve(self.acting(1.0)).stretch.sum(0)
        return structure.tie & (-stretch > MOST_SLACK * structure.length)

    def _solve(self, acting: np.ndarray) -> LinearSolution:
        if (key := acting.tobytes()) not in self._solutions:
            self._progress("Finding the axial forces")
            solution = self._problem.solve(self.model.basis(acting), acting)
            if solution.drift is not None and not self.model.softest(acting).free:
                raise Unresolved
            self._solutions = dict([*self._solutions.items(), (key, solution)][-_SOLUTIONS_KEPT:])
        return self._solutions[key]

    def acting(self, factor: float) -> np.ndarray:
        """The members that act in first order, once no tie is compressed and no slack one is stretched."""
        structure, acting, seen = self.structure, self._all, set()
        mix = np.array([1.0, factor or self.small_factor()])
        cycling = False
        for _ in range(50 + 4 * int(structure.tie.sum())):
            solution = self._solve(acting)
            wrong = self.wrong(solution, mix, acting)
            if solution.drift is not None and not (wrong & ~acting).any():
                motion = self.model.kinematics.dofs.in_global_axes(mix @ solution.drift)[:, :2]
                wrong = self.model.tightened(acting, motion, structure.tie)
            if cycling:  # a spring weaker than the lent stiffness pushes a tie by a trace, either way
                force = abs(mix @ solution.force)
                wrong &= ~acting | (force > 10 * LENT * force.max())
            if not wrong.any():
                return acting
            cycling = cycling or acting.tobytes() in seen
            seen.add(acting.tobytes())
            if cycling:  # changing only the first cannot go round in circles (Murty's rule)
                wrong[wrong.argmax() + 1 :] = False
            acting = acting ^ wrong
        names = structure.member_ids(structure.tie)
        raise ModelError(f"No steady set of slack ties was found among {listed(names)}.", members=names)
