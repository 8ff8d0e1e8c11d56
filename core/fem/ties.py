"""Which ties are slack, and which of those a movement would tighten again."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import MechanismError, ModelError, Unresolved, listed, named
from ..progress import Progress
from .basis import Basis, choose_basis
from .dof_map import Row
from .first_order import AxialForces, Equilibrium, FirstOrder
from .mechanism import Linkage, Movement, mechanism_error

_LENT = 1e-6  # of its stiffness, lent to a slack tie while the frame would be a mechanism without it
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

    basis: Basis
    ties: TieState
    acting: np.ndarray  # (members,)
    softest: Movement

    @property
    def forces(self) -> AxialForces:
        return self.ties.forces

    @property
    def tightened(self) -> np.ndarray:
        """(members,): slack, but acting because the movement stretches them."""
        return self.acting & self.ties.slack


class Ties:
    """Also for a frame without ties, which stands in one way only."""

    def __init__(self, first_order: FirstOrder, progress: Progress) -> None:
        self._first_order, self._progress = first_order, progress
        self._joints = first_order.joints
        self.structure = structure = self._joints.structure
        self._linkage = Linkage(structure)
        self._movements: dict[bytes, Movement] = {}
        self._last: tuple[bytes, Basis, Equilibrium] | None = None
        self._acting = np.ones(structure.count, bool)
        if (movement := self.softest(self._acting)).free:
            raise mechanism_error(structure, movement.motion)

    def small_factor(self) -> float:
        """A factor at which the scaled loads are a trace beside the held ones."""
        held, scaled = self._solve(self._acting)[1].noise.min(1)
        return 1e-6 * held / scaled if held and scaled else 1.0

    def settled(self, factor: float) -> tuple[Basis, np.ndarray]:
        """The members that act in the first-order solution at this factor, with a basis to solve for them."""
        self._acting = self._settle(np.array([1.0, factor]))
        return self._solve(self._acting)[0], self._acting

    def slack(self, state: Equilibrium, mix: np.ndarray) -> np.ndarray:
        """A tie without force counts as slack: it could not take the least compression."""
        return self.structure.tie & (mix @ state.force <= 10 * mix @ state.noise)

    def wrong(self, state: Equilibrium, mix: np.ndarray, acting: np.ndarray) -> np.ndarray:
        """The ties that act but are compressed, or are left out but stretched."""
        pull, noise = self.structure.axial_stiffness * (mix @ state.stretch), 10 * mix @ state.noise
        return self.structure.tie & np.where(acting, mix @ state.force < -noise, pull > noise)

    def at(self, factor: float) -> TieState:
        """In the first-order solution at this factor."""
        structure = self.structure
        mix, solution = np.array([1.0, factor]), self._solve(self.settled(factor)[1])[1]
        slack = self.slack(solution, mix)
        forces = self._first_order.axial_forces(solution, slack)
        if not structure.tie.any():
            return TieState(forces, slack, slack)
        push = np.zeros(len(structure.xy))
        np.maximum.at(push, structure.ends, -forces.least(1, factor)[:, None])
        small = mix @ solution.force <= PLUMB * push[structure.ends].sum(1)
        return TieState(forces, slack, structure.tie & ~slack & small)

    @cached_property
    def loose(self) -> np.ndarray:
        """The ties whose slack at the design load is too much to be taken up."""
        structure = self.structure
        if not structure.tie.any():
            return structure.tie
        stretch = self._solve(self.settled(1.0)[1])[1].stretch.sum(0)
        return structure.tie & (-stretch > MOST_SLACK * structure.length)

    def bracing(self, ties: TieState, acting: np.ndarray) -> Bracing:
        return Bracing(self.basis(acting), ties, acting, self.softest(acting))

    def leaning(self, acting: np.ndarray, one_way: np.ndarray, sign: int) -> np.ndarray:
        """`acting`, with those of the ties `one_way` that a sway to the right (1) or left (-1) stretches.

        Raises MechanismError if the frame can then move without stretching any of them.
        """
        return self.restored(acting | one_way & (sign * self.structure.along.prod(1) > 1e-9), one_way, sign)

    def restored(self, acting: np.ndarray, one_way: np.ndarray, sign: int) -> np.ndarray:
        """With those of the ties `one_way` that the free movements tighten, taken in the direction `sign`."""
        while (movement := self.softest(acting)).free:
            acting = acting | self._tightened(acting, sign * movement.motion, one_way)
        return acting

    def softest(self, acting: np.ndarray) -> Movement:
        if (key := acting.tobytes()) not in self._movements:
            self._movements[key] = self._linkage.softest(acting)
        return self._movements[key]

    def basis(self, acting: np.ndarray) -> Basis:
        """If the acting members leave a mechanism, the others are lent a trace of their stiffness."""
        if self._last and self._last[0] == acting.tobytes():
            return self._last[1]
        structure, stiffness = self.structure, self._joints.stiffness.copy()
        if not acting.all():
            axial, sway = structure.axial_stiffness, 3 * structure.flexural_stiffness / structure.length**2
            typical = np.median(np.concatenate([axial[axial > 0], 100 * sway[sway > 0]]))
            lent = _LENT * self.softest(acting).free * np.minimum(axial[~acting], typical)
            stiffness[self._joints.rows(Row.STRETCH)[~acting]] = lent
        return choose_basis(self._joints, stiffness)

    def _solve(self, acting: np.ndarray) -> tuple[Basis, Equilibrium]:
        if self._last is None or self._last[0] != acting.tobytes():
            self._progress("Finding the axial forces")
            basis = self.basis(acting)
            state = self._first_order.solve(basis, acting)
            if state.drift is not None and not self.softest(acting).free:
                raise Unresolved
            self._last = acting.tobytes(), basis, state
        return self._last[1:]

    def _settle(self, mix: np.ndarray) -> np.ndarray:
        """The members that act once no tie is compressed and no slack one is stretched."""
        structure, acting, seen = self.structure, self._acting, set()
        cycling = False
        for _ in range(50 + 4 * int(structure.tie.sum())):
            state = self._solve(acting)[1]
            wrong = self.wrong(state, mix, acting)
            if state.drift is not None and not (wrong & ~acting).any():
                motion = self._joints.in_global_axes(mix @ state.drift)[:, :2]
                wrong = self._tightened(acting, motion, structure.tie)
            if cycling:  # a spring weaker than the lent stiffness pushes a tie by a trace, either way
                force = abs(mix @ state.force)
                wrong &= ~acting | (force > 10 * _LENT * force.max())
            if not wrong.any():
                return acting
            cycling = cycling or acting.tobytes() in seen
            seen.add(acting.tobytes())
            if cycling:  # changing only the first cannot go round in circles (Murty's rule)
                wrong[wrong.argmax() + 1 :] = False
            acting = acting ^ wrong
        names = structure.member_ids(structure.tie)
        raise ModelError(f"No steady set of slack ties was found among {listed(names)}.", members=names)

    def _tightened(self, acting: np.ndarray, motion: np.ndarray, one_way: np.ndarray) -> np.ndarray:
        """Those of the ties `one_way` that this movement stretches. Refuses the frame if there is none."""
        tightened = ~acting & one_way & (self._stretch(motion) > 1e-7)
        if not tightened.any():
            raise self.mechanism(acting, motion, one_way)
        return tightened

    def mechanism(self, acting: np.ndarray, motion: np.ndarray, one_way: np.ndarray) -> MechanismError:
        """The refusal of a frame that moves by `motion`, (joints, 2), with no tie to stop it."""
        structure, stretch = self.structure, self._stretch(motion)
        if names := structure.member_ids(~acting & (stretch > 1e-7) & ~one_way):
            cause = f", since the design load leaves {named('tie', names)} slack by over 1/500 of the length"
        else:
            cause = (
                f" once {named('tie', structure.member_ids(~acting & (stretch < -1e-7)), 'goes', 'go')} slack"
            )
        return mechanism_error(structure, motion, cause)

    def _stretch(self, motion: np.ndarray) -> np.ndarray:
        ends = motion[self.structure.ends] / abs(motion).max()
        return ((ends[:, 1] - ends[:, 0]) * self.structure.along).sum(1)
