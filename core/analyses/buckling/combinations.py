"""Buckling under many combinations of one frame, which share all that they can."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import ModelError
from ...fem.assembly.linear import AxialForces, LinearProblem
from ...fem.elastic_model import ElasticModel
from ...fem.intervals.partition import Partition, Piecewise
from ...fem.prepared import PreparedModel
from ...fem.structure.loading import HELD, SCALED, FactoredLoads, Loading
from ...linalg.guard import analysis
from ...linalg.sparse import without_round_off
from ...model.combinations import combined_loads, find_combination
from ...model.frame import Frame
from ...model.loads import Combination
from ...progress import Progress, no_progress
from .analysis import critical_modes, modes_under
from .result import BucklingResult


def buckle_each(
    frame: Frame, modes: int, progress: Progress = no_progress
) -> Iterator[tuple[str, BucklingResult | ModelError]]:
    """What `buckle` gives or raises for each combination, or each case if there are no combinations."""
    names, elastic, cases, near = combined_loads(frame), None, None, None
    for name in names:
        try:
            with analysis():
                if elastic is None:
                    elastic = ElasticModel(frame)
                    if len(names) > len(frame.load_cases):
                        with suppress(ModelError):  # the combinations that it concerns will say so
                            cases = _CaseForces.of(elastic, progress)
                combination = find_combination(frame, name)
                if cases and (forces := cases.combined(combination)):
                    result = modes_under(elastic, combination, forces, modes, progress, near)
                else:
                    result = critical_modes(PreparedModel(elastic, name, progress), modes, near=near)
        except ModelError as error:
            yield name, error.with_traceback(None)
        else:
            yield name, (near := result)


class _CaseForces:
    """The first-order axial forces of each load case. The first axis of each array is the case."""

    def __init__(self, elastic: ElasticModel, loadings: list[Loading], progress: Progress) -> None:
        acting = elastic.structure.all_links
        self._ids, solutions, parts = [case.id for case in elastic.frame.load_cases], [], loadings[0].parts
        for loading in loadings:
            progress("Finding the axial forces")
            problem = LinearProblem.for_forces(elastic.kinematics, loading)
            solutions.append(problem.solve(elastic.basis(acting), acting))
            if loading.parts.start.any():
                parts = parts.cut(loading.parts.member, loading.parts.start)
        self._parts, self._along = parts, np.array([_on(parts, loading.axial) for loading in loadings])
        self._force = np.array([solution.force[SCALED] for solution in solutions])
        self._noise = np.array([solution.noise[SCALED] for solution in solutions])
        self._arms = np.array([solution.arms[SCALED] for solution in solutions])
        self._adds = np.array(
            [not each.following and it.drift is None for each, it in zip(loadings, solutions, strict=True)]
        )

    @staticmethod
    def of(elastic: ElasticModel, progress: Progress) -> "_CaseForces | None":
        """None if ties or supports that lift make the frame nonlinear."""
        if elastic.structure.one_way.any() or not (cases := elastic.frame.load_cases):
            return None
        elastic.refuse_mechanism()
        loadings = [Loading(elastic.structure, [FactoredLoads(case.loads)]) for case in cases]
        return _CaseForces(elastic, loadings, progress)

    def combined(self, combination: Combination) -> AxialForces | None:
        """None if it has following loads, or no growing axial force: then the loads themselves matter."""
        weights = np.zeros((2, len(self._ids)))
        for column, case in enumerate(self._ids):
            weights[HELD if case in combination.held else SCALED, column] = combination.factors.get(case, 0.0)
        if weights[:, ~self._adds].any():
            return None
        force, noise = weights @ self._force, abs(weights) @ self._noise
        along = Piecewise(self._parts, _sum(weights, self._along))
        along = along.plus(np.where(abs(force) <= noise, 0.0, force))
        if not along.coefficients[SCALED].any():
            return None
        return AxialForces(along, noise, _sum(weights, self._arms))


def _sum(weights: np.ndarray, cases: np.ndarray) -> np.ndarray:
    flat = cases.reshape(len(cases), -1)
    return without_round_off(weights @ flat, abs(weights) @ abs(flat)).reshape(2, *cases.shape[1:])


def _on(parts: Partition, force: Piecewise) -> np.ndarray:
    """The coefficients of its scaled part on these finer intervals."""
    if len(parts) == len(force.parts):
        return force.coefficients[SCALED]
    within = force.parts.locate(parts.member, parts.start)
    start, width = force.parts.start[within], force.parts.width[within]
    coefficients, terms = force.coefficients[SCALED, within], force.coefficients.shape[-1]
    for lowest in range(terms - 1):  # Horner's shift of the origin
        for power in range(terms - 2, lowest - 1, -1):
            coefficients[:, power] += (parts.start - start) / width * coefficients[:, power + 1]
    return coefficients * (parts.width / width)[:, None] ** np.arange(terms)
