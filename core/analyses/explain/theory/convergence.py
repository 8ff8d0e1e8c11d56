"""Two checks on the lowest factor: the convergence of finite elements, and the count of modes."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from ....errors import ModelError
from ....fem.assembly.load_stiffness import LoadStiffness
from ....fem.prepared import PreparedModel
from ....linalg.guard import analysis
from ....linalg.sparse import EPSILON
from ....progress import Progress, no_progress
from ...buckling.analysis import critical_modes
from ...buckling.exact import stability_matrix
from ...buckling.result import BucklingResult
from ...buckling.search_range import shear_limit

_MESHES, _AFFORDABLE = (1, 2, 4, 8, 16, 32), 40_000  # elements per member, and in all
_STEP, _MOST_COUNTS = 1e-3, 80  # the part of the range to which a jump is located; and the effort


@dataclass(frozen=True, eq=False)
class Convergence:
    """The lowest factor for each number of `elements` per member; NaN where nothing can bow with so few."""

    elements: np.ndarray
    factors: np.ndarray
    member: str | None  # the beam nearest to its Euler load
    coefficients: np.ndarray  # its P L²/EI at each factor, then at the exact one


def convergence(exact: BucklingResult, progress: Progress = no_progress) -> Convergence:
    """For a result that has modes. Without beams there is nothing to refine, so there is one mesh."""
    mode = exact.modes[0]
    structure, forces = mode.structure, mode.forces
    beams = int(structure.beam.sum())
    meshes = [n for n in _MESHES if n == 1 or 0 < n * beams <= max(_AFFORDABLE, 2 * beams)]
    factors, model = np.full(len(meshes), np.nan), PreparedModel(exact.frame, exact.load, progress)
    for index, elements in enumerate(meshes):
        try:
            found = critical_modes(model, 1, "fe", elements)
        except ModelError:
            if elements > 1:  # one element cannot bow between clamped ends
                raise
        else:
            factors[index] = found.factors[0] if found.modes else np.nan
    every = np.append(factors, mode.factor)
    ratios = np.zeros(structure.count)
    np.divide(-forces.least(1, mode.factor), structure.euler_load, ratios, where=structure.beam)
    if ratios[member := int(ratios.argmax())] <= 0:
        return Convergence(np.array(meshes), factors, None, np.nan * every)
    pushes = np.array([np.nan if np.isnan(factor) else -forces.least(1, factor)[member] for factor in every])
    name = exact.frame.members[member].id
    return Convergence(np.array(meshes), factors, name, np.pi**2 * pushes / structure.euler_load[member])


def count_curve(exact: BucklingResult, progress: Progress = no_progress) -> tuple[np.ndarray, np.ndarray]:
    """Ascending load factors, and the Wittrick-Williams count at each, closing in wherever it jumps.

    The result's factors only set the range. A count that round-off may have changed is left out.
    The loads must be conservative.
    """
    mode = exact.modes[0]
    last = exact.modes[-1].factor
    top = min(1.13 * last, (last + shear_limit(mode.structure, mode.forces)[0]) / 2)
    counts: dict[float, int] = {}
    with analysis():
        model = PreparedModel(exact.frame, exact.load)
        basis, following = model.elastic.basis(mode.bracing.acting), LoadStiffness.of(model.loading)
        pencil = stability_matrix(basis, mode.forces, top, following=following)

        def counted(factor: float, room: float) -> float | None:
            for at in (factor, factor - 0.13 * room, factor - 0.29 * room):
                progress("Counting the modes")
                modes, growth = pencil.count(at)
                if 100 * EPSILON * growth < _STEP:
                    counts[at] = modes
                    return at
            return None

        spans = deque([(counted(0.0, 0.0), counted(top, top - last))])
        while spans and len(counts) < _MOST_COUNTS:
            low, high = spans.popleft()
            if low is None or high is None or counts[low] == counts[high] or high - low <= _STEP * top:
                continue
            middle = counted((low + high) / 2, (high - low) / 2)
            spans += [(low, middle), (middle, high)]
    factors = sorted(counts)
    return np.array(factors), np.array([counts[factor] for factor in factors])
