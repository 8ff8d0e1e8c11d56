"""Sets up the nonlinear equations of one combination, with its imperfection."""

from collections.abc import Callable

import numpy as np

from ...fem.assembly.dead_loads import DeadLoads
from ...fem.assembly.nonlinear import STIFFEST, NonlinearFrame
from ...fem.elements.basic import ElasticElements
from ...fem.elements.corotational import CorotationalMesh, Deformation
from ...fem.intervals.partition import Partition, Piecewise
from ...fem.structure.structure import Structure
from ..static.analysis import StaticAnalysis
from ..static.equilibrium import Unstable
from ..static.following import require_pressure
from .subdivision import Demand

HEADROOM = 1.3  # members are cut for forces this much larger than those expected


def demand_at_buckling(statics: StaticAnalysis) -> Demand:
    nothing = np.zeros(statics.model.structure.count)
    demand = Demand(nothing, nothing, nothing)
    for mode in statics.buckling.modes:
        force = mode.forces.along.mix(np.array([1, mode.factor]))
        pull = -Piecewise(force.parts, -force.coefficients).least()
        demand = demand.with_more(Demand(-force.least(), pull, nothing), HEADROOM)
    return demand


def nonlinear_frame(statics: StaticAnalysis, parts: Partition) -> NonlinearFrame:
    """Refuses following loads, other than conservative pressure."""
    require_pressure(statics.model)
    model, imperfection = statics.imperfect.model, statics.imperfect.imperfection
    stiffest = STIFFEST * typical_stiffness(model.structure, demand_at_buckling(statics).push.max())
    imposed = model.loading.imposed
    mesh = CorotationalMesh(
        model.structure, parts, imperfection, (imposed.settlement != 0).sum(0) > 0 if imposed else False
    )
    return NonlinearFrame(mesh, ElasticElements(mesh, stiffest), DeadLoads(mesh, model.loading), stiffest)


def typical_stiffness(structure: Structure, push: float) -> float:
    """`push` is the greatest compression expected."""
    support, hinge = structure.support / [1, 1, structure.size**2], structure.hinge / structure.size**2
    axial = np.where(
        structure.beam, 3 * structure.flexural_stiffness / structure.length**2, structure.axial_stiffness
    )
    support[structure.lifting, 1] = 0
    foundation = structure.foundation * structure.length
    values = np.concatenate([support.ravel(), hinge.ravel(), axial, foundation])
    values = values[(values > 0) & np.isfinite(values)]
    typical = np.quantile(values, 0.5, method="lower") if len(values) else 0.0
    return max(float(typical), push / structure.size) or 1.0


def settled_ties(statics: StaticAnalysis, acting: np.ndarray, factor: float) -> np.ndarray:
    """The links that act in second order at this factor, starting from `acting`; else `acting`."""
    try:
        return statics.imperfect.second_order(factor, 1e-6, acting).acting
    except Unstable:
        return acting


def active_parts(mesh: CorotationalMesh, acting: np.ndarray) -> np.ndarray:
    """The mesh's one-way parts that act, from a mask of links."""
    return mesh.one_way & np.append(acting[mesh.parts.member], acting[mesh.structure.count :])


def first_active(
    statics: StaticAnalysis, mesh: CorotationalMesh, side: Callable[[np.ndarray], int]
) -> np.ndarray:
    """As in first order. A frame that sways freely on slack ties starts on the `side` of that movement."""
    if not mesh.one_way.any():
        return mesh.one_way
    model = statics.imperfect.model
    acting = model.ties.at(0.0).engaged
    if (movement := model.elastic.softest(acting)).free:
        acting = model.elastic.restored(acting, ~acting, side(movement.motion))
        if critical := statics.critical_factor:  # a storey may have to lean against the others
            acting = settled_ties(statics, acting, 0.05 * critical)
    return active_parts(mesh, acting)


def demands(mesh: CorotationalMesh, state: np.ndarray) -> np.ndarray:
    """(4, elements): compression with shear, tension, curvature and axial strain."""
    axial, _, odd = state[mesh.size : -1].reshape(-1, 3).T
    push = np.hypot(np.minimum(axial, 0), odd / mesh.length)
    turn = abs(Deformation(mesh, state[: mesh.size]).arch).sum(1)
    strain = abs(axial) * mesh.flexibility[:, 0, 0] / mesh.length * ~mesh.structure.spring[mesh.parts.member]
    return np.array([push, axial, 2 * turn / mesh.length, strain])
