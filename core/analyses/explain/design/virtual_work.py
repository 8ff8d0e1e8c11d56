"""Virtual work: where a deflection comes from, and strain energy against the work of the loads."""

from dataclasses import dataclass

import numpy as np

from ....errors import ModelError
from ....fem.intervals.partition import Piecewise
from ....fem.prepared import PreparedModel
from ....fem.structure.loading import FactoredLoads, Loading
from ....linalg.guard import analysis
from ....model.loads import NodalLoad
from ...path.monitor import DIRECTIONS, Direction
from ...static.equilibrium import virtual_state
from ...static.response import Response
from ...static.result import StaticResult
from ...static.state import State


@dataclass(frozen=True, eq=False)
class Shares:
    """A total, split by where it arises. All but `supports`, which is (joints,), are (members,)."""

    bending: np.ndarray
    shear: np.ndarray
    axial: np.ndarray
    springs: np.ndarray  # at the member's ends, and its foundation
    supports: np.ndarray

    @property
    def members(self) -> np.ndarray:
        return self.bending + self.shear + self.axial + self.springs

    @property
    def total(self) -> float:
        return float(self.members.sum() + self.supports.sum())


def _shares(one: Response, other: Response, weight: float) -> Shares:
    ends, supports, foundation = one.spring_work(other)
    parts = {**one.mutual_work(other), "springs": ends.sum(1) + foundation, "supports": supports.sum(1)}
    return Shares(**{name: weight * part for name, part in parts.items()})


def virtual_response(model: PreparedModel, real: State, loading: Loading) -> Response:
    state = virtual_state(model, real, loading)
    if state.solution.drift is not None:
        raise ModelError(
            "Without its slack ties the frame is free to move that way, so there is nothing to split."
        )
    return Response(state)


def deflection_shares(result: StaticResult, node: str, direction: Direction) -> Shares:
    """By the unit-load method, for a first-order `result`. They sum to the joint's displacement."""
    unit = NodalLoad(node, *np.eye(3)[DIRECTIONS.index(direction)].tolist())
    with analysis():
        model = PreparedModel(result.frame, result.load)
        loading = Loading(model.structure, [FactoredLoads([unit])])
        return _shares(result, virtual_response(model, result.state, loading), 1.0)


def strain_energy(result: StaticResult) -> Shares:
    return _shares(result, result, 0.5)


def external_work(result: StaticResult) -> float:
    """Half of each load times the movement of its own point. In first order it equals the strain energy."""
    state = result.state
    loading, structure = state.mesh.loading, state.structure
    member, at, weight = state.mesh.cells.quadrature(12)
    spread = (
        np.einsum("dpk,p->dk", loading.spread.at(member, at), state.mix) * weight * structure.length[member]
    )
    work = (np.tensordot(state.mix, loading.at_joints, 1) * result.nodes).sum()
    work += (spread * local_movement(result, member, at)).sum()
    member, at, values = loading.concentrated
    values = np.einsum("dpk,p->dk", values, state.mix)
    turn = result.slope.at(member, at) + result.shear.at(member, at) / structure.shear(member, at)
    return float(work + (values[:2] * local_movement(result, member, at)).sum() + values[2] @ turn) / 2


def local_movement(
    response: Response, member: np.ndarray, at: np.ndarray, imposed: Piecewise | None = None
) -> np.ndarray:
    """(2, points): along and across the member, with its uneven stretching. `imposed` is a further strain."""
    structure = response.state.structure
    cells = imposed.parts if imposed else response.state.mesh.cells

    def strain(member: np.ndarray, at: np.ndarray) -> np.ndarray:
        elastic = response.axial.at(member, at) / structure.stretching(member, at)
        return elastic + (imposed.at(member, at) if imposed else 0)

    stretch = Piecewise.fit(cells, strain).integral(structure.length, np.zeros(len(cells)))
    moved = response.displacement(member, at)
    along = (
        (moved * structure.along[member]).sum(-1) + stretch.at(member, at) - at * stretch.at_ends()[member]
    )
    return np.array([along, (moved * structure.across[member]).sum(-1)])
