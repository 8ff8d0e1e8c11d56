"""Which ties are slack and which supports lift off, and which of those a movement would tighten again."""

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
    """The ties in a first-order solution. The first two masks are (members,)."""

    forces: AxialForces
    slack: np.ndarray
    barely_taut: np.ndarray  # with less tension than a frame out of plumb could take away
    engaged: np.ndarray  # (links,): all but the slack ties and the supports that nothing presses on


@dataclass(frozen=True, eq=False)
class Bracing:
    """The frame with one set of its ties acting."""

    ties: TieState
    acting: np.ndarray  # (links,)

    @property
    def forces(self) -> AxialForces:
        return self.ties.forces

    @property
    def tightened(self) -> np.ndarray:
        """(members,): slack, but acting because the movement stretches them."""
        return self.acting[: len(self.ties.slack)] & self.ties.slack


class Ties:
    """Also for a frame without ties, which stands in one way only."""

    def __init__(self, model: ElasticModel, loading: Loading, progress: Progress) -> None:
        """Raises MechanismError."""
        self.model, self.structure, self._progress = model, model.structure, progress
        self._problem = LinearProblem.for_forces(model.kinematics, loading)
        self._solutions: dict[bytes, LinearSolution] = {}
        self._all = self.structure.all_links
        model.refuse_mechanism()

    def small_factor(self) -> float:
        """A factor at which the scaled loads are a trace beside the held ones."""
        held, scaled = self._solve(self._all).noise.min(1)
        return 1e-6 * held / scaled if held and scaled else 1.0

    def engaged(self, solution: LinearSolution, mix: np.ndarray) -> np.ndarray:
        """(links,). A tie without force counts as slack: it could not take the least compression."""
        return ~self.structure.one_way | (mix @ solution.force > 10 * mix @ solution.noise)

    def slack(self, solution: LinearSolution, mix: np.ndarray) -> np.ndarray:
        """(members,)."""
        return ~self.engaged(solution, mix)[: self.structure.count]

    def wrong(self, solution: LinearSolution, mix: np.ndarray, acting: np.ndarray) -> np.ndarray:
        """The one-way links that act but are compressed, or are left out but stretched."""
        pull, noise = mix @ solution.pull, 10 * mix @ solution.noise
        return self.structure.one_way & np.where(acting, pull < -noise, pull > noise)

    def at(self, factor: float) -> TieState:
        """In the first-order solution at this factor; for zero, just above it."""
        structure = self.structure
        mix, solution = np.array([1.0, factor or self.small_factor()]), self._solve(self.acting(factor))
        slack, engaged = self.slack(solution, mix), self.engaged(solution, mix)
        forces = AxialForces.of(solution, self._problem.loading, slack)
        if not structure.tie.any():
            return TieState(forces, slack, slack, engaged)
        push = np.zeros(len(structure.xy))
        np.maximum.at(push, structure.ends, -forces.least(*mix)[:, None])
        small = (mix @ solution.force)[: structure.count] <= PLUMB * push[structure.ends].sum(1)
        return TieState(forces, slack, structure.tie & ~slack & small, engaged)

    @cached_property
    def loose(self) -> np.ndarray:
        """The ties whose slack at the design load is too much to be taken up."""
        structure = self.structure
        if not structure.tie.any():
            return structure.tie
        stretch = self._solve(self.acting(1.0)).stretch.sum(0)[: structure.count]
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
        """The links that act in first order, once no tie is compressed and no slack one is stretched."""
        structure, acting, seen = self.structure, self._all, set()
        mix = np.array([1.0, factor or self.small_factor()])
        cycling = False
        for _ in range(50 + 4 * int(structure.one_way.sum())):
            solution = self._solve(acting)
            wrong = self.wrong(solution, mix, acting)
            if solution.drift is not None and not (wrong & ~acting).any():
                motion = self.model.kinematics.dofs.in_global_axes(mix @ solution.drift)
                wrong = self.model.tightened(acting, motion, structure.one_way)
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
        names, joints = structure.member_ids(structure.tie), structure.node_ids(structure.lifting)
        what = " and ".join(["slack ties"] * bool(names) + ["lifted supports"] * bool(joints))
        raise ModelError(
            f"No steady set of {what} was found among {listed(names + joints)}.", members=names, nodes=joints
        )

    def fails_at(self, unsound: float) -> float:
        """The factor, below `unsound`, from which on slack ties or lifted supports leave a mechanism."""
        low, high = self.small_factor(), unsound
        while high - low > 1e-7 * high:
            middle = np.sqrt(low * high)
            try:
                self.acting(middle)
                low = middle
            except ModelError:  # on the very edge, round-off may leave no steady set
                high = middle
        return float(low)
