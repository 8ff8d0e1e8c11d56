"""How far up the load factor a search for modes must look."""

from typing import Any

import numpy as np
from scipy.linalg import get_lapack_funcs

from ...fem.assembly.linear import AxialForces, LinearProblem
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.dofs.basis import PlaneBasis
from ...fem.dofs.kinematics import Natural
from ...fem.structure.loading import HELD, SCALED
from ...fem.structure.structure import Structure

_modes_of: Any = get_lapack_funcs("sygv", dtype=float)  # SciPy's wrapper costs more than the work


def compressed(structure: Structure, forces: AxialForces) -> np.ndarray:
    """The members that the growing loads soften. One that stays straight feels only its mean force."""
    return np.where(structure.beam, forces.least(0, 1) < 0, forces.mean[SCALED] < -forces.noise[SCALED])


def clamped_bound(structure: Structure, forces: AxialForces, modes: int) -> float:
    """The factor by which the beams, were their ends clamped, would have passed so many critical loads.

    For prismatic beams under constant force that bounds the frame's factor; for others it is a first guess.
    """
    beams = np.flatnonzero(structure.beam & compressed(structure, forces))
    held, scaled = -forces.least(1, 0)[beams], -forces.least(0, 1)[beams]
    euler = np.pi**2 * structure.flexural_stiffness[beams] / (4 * structure.length[beams])
    euler = np.minimum(euler, 1e3 * structure.euler_load[beams])  # a steep taper buckles near its thin end
    foundation = np.sqrt(structure.foundation * structure.flexural_stiffness * structure.length)[beams]
    shear = structure.shear(beams, np.full(len(beams), 0.5))

    def factors(half_waves: np.ndarray, chosen: np.ndarray | slice) -> np.ndarray:
        load = 1 / (1 / (half_waves**2 * euler[chosen] + foundation[chosen]) + 1 / shear[chosen])
        return np.maximum(load - held[chosen], 0.1 * load) / scaled[chosen]

    weakest = np.argsort(factors(np.array(2), slice(None)))[:modes]
    return float(np.sort(factors(np.arange(2, modes + 2)[:, None], weakest), axis=None)[modes - 1])


def leaned_shapes(basis: PlaneBasis, forces: AxialForces, modes: int) -> np.ndarray:
    """(modes, natural rows): rough sway modes, as in Horne's method.

    The compressed members are put in bands by height, and the frame deflects as each band leans in turn.
    """
    kinematics, structure = basis.kinematics, basis.kinematics.structure
    push = -forces.mean[SCALED] * structure.length
    members = np.flatnonzero(push > 0)
    members = members[np.argsort(structure.xy[structure.ends[members, 0], 1], kind="stable")]
    below = np.cumsum(push := push[members]) - push
    band = np.minimum(below * modes / push.sum(), modes - 1).astype(int)
    moments = np.zeros((len(kinematics.owner), modes))
    # Unevenly, so that a symmetric frame shows modes of both kinds.
    moments[kinematics.rows(Natural.ROTATION)[members], band] = push * (1 + np.sin(members) / 10)
    return (basis.natural @ basis.factors.solve(basis.collect @ moments)).T.copy()


def sway_bound(basis: PlaneBasis, forces: AxialForces, shapes: np.ndarray) -> tuple[float, np.ndarray | None]:
    """The factor by which the growing compression alone would give as many sway modes as there are `shapes`.

    It comes from Rayleigh-Ritz, as does the sum of those modes. Infinity and None if there are not so many.
    """
    kinematics = basis.kinematics
    push = np.maximum(-forces.mean[SCALED], 0) * kinematics.structure.length
    turns = shapes[:, kinematics.rows(Natural.ROTATION)]
    inverses, mixes, failed = _modes_of((turns * push) @ turns.T, (shapes * basis.stiffness) @ shapes.T)
    if failed or not inverses[0] > 1e-12 * inverses[-1]:
        return np.inf, None
    return float(1 / inverses[0]), mixes.sum(1) @ shapes


def shear_limit(structure: Structure, forces: AxialForces) -> tuple[float, int]:
    """The factor at which a member's compression first reaches its G As, and that member; else infinity."""
    parts = forces.along.parts
    if not (chosen := np.flatnonzero(structure.sheared[parts.member])).size:
        return np.inf, 0
    member, at = (array[chosen] for array in parts.spread(np.linspace(0, 1, 33)))
    force = forces.along.at(member, at, chosen[:, None])
    push = np.where(force[SCALED] < -forces.noise[SCALED, member], -force[SCALED], 0.0)
    with np.errstate(divide="ignore"):
        limits = (structure.shear(member, at) + force[HELD]) / push
    return float(limits.min()), int(member.ravel()[limits.argmin()])


def doubling_factor(structure: Structure, forces: AxialForces) -> tuple[float, int]:
    """The factor at which the growing tension first doubles a beam's length, and that beam; else infinity."""
    beams = np.flatnonzero(structure.beam)
    strain = -forces.least(0, -1)[beams] / (structure.axial_stiffness * structure.length)[beams]
    return float(1 / strain.max()) if strain.max() > 0 else np.inf, int(beams[strain.argmax()])


def highest_resolvable(basis: PlaneBasis, forces: AxialForces) -> float:
    """For a frame with few modes: a factor above which a mode would be round-off. 0 if it can have none."""
    structure = basis.kinematics.structure
    pushed, arms = compressed(structure, forces), forces.arms[SCALED] < 0
    if not (pushed.any() or arms.any()):
        return 0.0
    kinematics, push = basis.kinematics, -forces.least(0, 1)[pushed]
    rows = basis.natural[np.append(kinematics.rows(Natural.ROTATION)[pushed], kinematics.arm_rows[arms])]
    root = np.sqrt(np.append(push * structure.length[pushed], -forces.arms[SCALED, arms]))
    turns, size = np.random.default_rng(0).uniform(0.5, 1, len(root)), 0.0
    for _ in range(4):  # power iteration for the lowest factor that the compression alone would give
        turns = root * (rows @ basis.factors.solve(rows.T @ (root * turns / np.linalg.norm(turns))))
        if not (size := float(np.linalg.norm(turns))):
            return 0.0
    crushed = (structure.axial_stiffness * structure.length)[pushed] / push
    return float(np.clip(100 * crushed.max(initial=0), 1e7 / size, 1e10 / size))


def turning_reach(basis: PlaneBasis, following: LoadStiffness | None) -> float:
    """For a frame in which nothing is compressed: how far following loads might still soften it; else 0.

    That is well past where their stiffness rivals the frame's, unless by then they turn a member half round
    or stretch it by half. The linearised equations have roots beyond that, which mean nothing.
    """
    if following is None:
        return 0.0
    kinematics, structure = basis.kinematics, basis.kinematics.structure
    matrix = following.matrices(basis, None, basis.matrix.shape[0])[SCALED]
    x, size = np.random.default_rng(0).uniform(0.5, 1, matrix.shape[0]), 0.0
    for _ in range(4):  # power iteration for the square of its norm, beside the elastic stiffness
        force = matrix.T @ basis.factors.solve(matrix @ x)
        x = basis.factors.solve(force)
        if not (size := float(np.sqrt(abs(x @ force)))):
            return 0.0
        x /= size
    solution = LinearProblem.for_forces(kinematics, following.loads).solve(basis, structure.all_links)
    moves = abs(solution.coordinates @ following.mix[SCALED])
    kinds = Natural.ROTATION, Natural.SYMMETRIC, Natural.ANTISYMMETRIC
    turn = np.sum([moves[kinematics.rows(kind)] for kind in kinds], 0).max()
    strain = (moves[kinematics.rows(Natural.STRETCH)] / structure.length).max()
    return float(1 / max(np.sqrt(size) / 100, turn / np.pi, 2 * strain))
