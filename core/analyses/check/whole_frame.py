"""The factors on the design forces at which the whole frame buckles out of its plane.

The lowest factor is safe for every member, but far too low for one that is lightly loaded. Any set of factors
will do at which the frame still stands with all of them applied together. So such members are given more,
and one further solve proves the set.
"""

from typing import NamedTuple

import numpy as np

from ...fem.prepared import PreparedModel
from ...fem.spatial.holds import Holds
from ...fem.spatial.members import SpatialMembers
from ...fem.structure.structure import Structure
from ..lateral.frame.refinement import Stiffnesses, converge
from ..lateral.tie_stages import TieStage
from ..static.analysis import StaticAnalysis
from ..static.response import Response

_TRIES = 0.6, 0.25, 0.08  # of what each member is guessed to carry
_KEPT = 0.95  # of the lowest factor: the least that the members which set it may be left with
_AMPLE = 100.0  # at this factor on a force, buckling hardly counts in a check
_WORTH_A_SOLVE = 1.5


class Factors(NamedTuple):
    """Infinite if it does not buckle."""

    axial: tuple[float, ...]  # for each member, on the axial forces alone
    moment: tuple[float, ...]  # on the moments alone, with the loads at their heights
    together: float
    drivers: tuple[str, ...]  # of the last


class _Scaled(TieStage):
    """The design forces, all growing from zero in proportion, with the ties as they are."""

    def __init__(self, response: Response, shares: np.ndarray) -> None:
        self.start, self.state, self.structure = 0.0, response.state, response.state.structure
        self.parts, self.shares, self._response = (
            self.state.mesh.loading.parts,
            (shares[0], shares[1]),
            response,
        )
        self._shares = shares

    @property
    def end(self) -> float:
        return np.inf

    def axial(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return np.multiply.outer([0, 1], self._shares[0, member] * self._response.axial.at(member, at))

    def moment(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return np.multiply.outer([0, 1], self._shares[1, member] * self._response.moment.at(member, at))


class WholeFrame:
    """Raises ModelError if a beam lacks data; `factors` does so for a mechanism out of the plane."""

    def __init__(self, structure: Structure) -> None:
        self._members = SpatialMembers(structure, alone=False)
        self._stiffnesses = Stiffnesses(self._members, Holds(self._members))

    def factors(
        self, model: PreparedModel, response: Response, hopes: np.ndarray, *, pushed: bool, bent: bool
    ) -> Factors:
        """`pushed` and `bent` say whether any member has compression, and whether any has a moment.

        `hopes`, (2, members), are guesses at each member's own factors on its N and on its M; 0 for none.
        """
        ones = np.ones(self._members.structure.count)

        def lowest(axial: np.ndarray, moment: np.ndarray) -> tuple[float, tuple[str, ...]]:
            stage = _Scaled(response, np.array([axial, moment]))
            modes = converge(StaticAnalysis(model), self._stiffnesses, stage, 1).modes
            return (modes[0].factor, modes[0].drivers) if modes else (np.inf, ())

        def shared_out(kind: int, factor: float) -> tuple[float, ...]:
            for trial in _TRIES:  # always from the first, so that no combination depends on another
                shares = np.maximum(np.minimum(trial * hopes[kind], _AMPLE) / factor, 1)
                if shares.max() < _WORTH_A_SOLVE or self._members.zs.any():
                    break
                if (found := lowest(*np.outer(np.eye(2)[kind], shares))[0]) >= _KEPT * factor:
                    return tuple((found * shares).tolist())
            return tuple((factor * ones).tolist())

        together, drivers = lowest(ones, bent * ones)
        axial = np.inf if not pushed else lowest(ones, 0 * ones)[0] if bent else together
        stretched = bool(response.state.forces.along.coefficients.any())
        moment = np.inf if not bent else lowest(0 * ones, ones)[0] if stretched else together
        return Factors(shared_out(0, axial), shared_out(1, moment), together, drivers)
