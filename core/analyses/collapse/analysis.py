"""The collapse load of one combination: the weakest imperfect frame, on a converged mesh."""

from dataclasses import replace

import numpy as np

from ...errors import ModelError
from ...fem.prepared import PreparedModel
from ...fem.structure.fibre_sections import can_yield
from ...linalg.guard import analysis
from ...model.combinations import describe_scaling
from ...model.frame import Frame
from ...progress import Progress
from ..static.analysis import StaticAnalysis
from ..static.following import require_pressure
from .caveats import out_of_plane, slender_sections
from .imperfections import Imperfect, candidates
from .result import CollapseResult
from .run import Run
from .subdivision import span_hinges, subdivide
from .warnings import collapse_warnings

MAX_MEMBERS = 2000
TARGET = 0.005  # the estimated error at which refinement stops
_ROUGH, _FINE = 0.05, 0.02  # by how much of the load a step may bend
_FIBRE_ERROR = 0.001  # of a section's capacity, with its 40 fibres
_SAFELY = 1.1  # times a factor: a coarse mesh that carries this much shows that the frame carries it
_SOFTEST = 0.15  # of its first stiffness, which it must keep on the way
_FINEST = 16  # elements a member


def collapse(frame: Frame, *, load: str | None = None, progress: Progress | None = None) -> CollapseResult:
    """The first peak of the path with large displacements, yielding, residual stress and imperfections.

    `load` names a combination or a case; by default the first combination, else the first case. Without an
    imperfection of its own it gets the codes' lean and bows, the worse way. The analysis is in the plane.
    Raises MechanismError for a mechanism, and ModelError for any other model that has no answer.
    """
    with analysis():
        return collapse_load(StaticAnalysis(PreparedModel(frame, load, progress)))


def collapse_load(statics: StaticAnalysis) -> CollapseResult:
    """As `collapse`, for a model that other analyses may share."""
    structure, combination = statics.model.structure, statics.combination
    if structure.count > MAX_MEMBERS:
        raise ModelError(
            f"The frame has {structure.count:,} members; the limit for collapse is {MAX_MEMBERS:,}."
        )
    if not statics.model.loading.grows:
        raise ModelError(f"'{combination.id}' has no load that the factor could multiply.")
    if not can_yield(structure).any():
        raise ModelError(
            "No member can yield, so there is no collapse load to find. A member needs a section with a "
            "shape, and a material with fy. The path analysis follows an elastic frame."
        )
    with analysis():
        require_pressure(statics.model)
        run, error = _weakest(candidates(statics))
        if disturbed := run.trace.bifurcation is not None:
            tried = _weakest(candidates(statics, complete=True))
            run, error = tried if tried[0].trace.factor < run.trace.factor else (run, error)
            disturbed = run is tried[0]
        trace, ending, top = run.trace, run.trace.ending, run.trace.top
        if (bifurcation := trace.bifurcation) is not None:
            ending, top = "bifurcates", [point.factor for point in trace.points].index(bifurcation)
        own = combination.imperfection and not disturbed
        source = "" if own else " They are the worst of the defaults."
        factor, member = run.first_yield()
        result = CollapseResult(
            frame=statics.frame,
            load=combination.id,
            scaling=describe_scaling(combination),
            factor=trace.points[top].factor,
            ending=ending,
            error_estimate=error if ending in ("peak", "mechanism") else None,
            first_yield=factor,
            first_yield_member=member,
            critical_factor=statics.critical_factor,
            imperfection=f"Imperfections: {run.imperfect.words or 'none'}.{source}",
            watch=run.watched()[-1],
            points=tuple(run.points()),
            peak=top,
            hinges=tuple(run.hinges()),
            elastic=structure.member_ids(~can_yield(structure) & ~structure.rigid & ~structure.spring),
            findings=(),
            _fibres=run.system.fibres,
        )
        caveats = (*out_of_plane(result, statics), *slender_sections(result, statics))
        findings = (*caveats, *collapse_warnings(result, run, statics, disturbed=disturbed))
        return replace(result, findings=findings, caveats=caveats)


def carries(statics: StaticAnalysis, factor: float) -> bool:
    """Whether coarse runs, far quicker than `collapse_load`, show that collapse lies above this factor."""
    with analysis():
        require_pressure(statics.model)
        for each in candidates(statics):
            parts = subdivide(each.statics.imperfect.model.loading, 2)
            if not _arrives_soundly(Run.of(each, parts, _ROUGH, _SAFELY * factor)):
                return False
    return True


def _arrives_soundly(run: Run) -> bool:
    """Long steps can cross a plastic mechanism that then hangs in tension, so none may be nearly flat."""
    points, size = run.trace.points, run.system.mesh.size
    if run.trace.ending != "arrived" or any(point.unstable for point in points):
        return False
    steps = np.diff([(run.system.scales * point.state)[:size] for point in points], axis=0)
    rises, moves = np.diff([point.factor for point in points]), np.linalg.norm(steps, axis=1)
    return bool((rises * moves[:1] >= _SOFTEST * rises[:1] * moves).all())


def _weakest(options: list[Imperfect]) -> tuple[Run, float]:
    """Each is tried on a coarse mesh. Those that may be the weakest are refined; gives that and its error."""
    rough = [Run.of(each, subdivide(each.statics.imperfect.model.loading, 2), _ROUGH) for each in options]
    rough.sort(key=lambda run: round(np.log(run.trace.factor + 1e-300), 4))
    best = _refined(rough[0])
    for run in rough[1:]:
        alike = abs(run.trace.factor - rough[0].trace.factor) < 1e-3 * run.trace.factor
        lost = run.trace.ending == "lost" or rough[0].trace.ending == "lost"
        if lost or (
            not alike
            and run.trace.factor < (1 + best[1] + TARGET) * max(rough[0].trace.factor, best[0].trace.factor)
        ):
            best = min(best, _refined(run), key=lambda pair: pair[0].trace.factor)
    return best


def _refined(run: Run) -> tuple[Run, float]:
    count, tolerance, loading = 4, _FINE, run.imperfect.statics.imperfect.model.loading
    while True:
        top = run.trace.points[run.trace.top]
        finer = Run.of(
            run.imperfect, subdivide(loading, count, span_hinges(run.system, top.forces)), tolerance
        )
        ended = [each.trace.ending in ("peak", "mechanism") for each in (run, finer)]
        change = abs(finer.trace.factor - run.trace.factor) / (finer.trace.factor or 1)
        # Halving the elements at least halves the error, so what is left is no more than the last change.
        error = change + finer.trace.error + _FIBRE_ERROR
        settled = error <= 2 * TARGET and (all(ended) or finer.trace.ending != "lost")
        if (
            settled
            or count >= _FINEST
            or (not any(ended) and finer.trace.ending == run.trace.ending != "lost")
        ):
            if finer.trace.ending == "lost" and ended[0] and finer.trace.factor < run.trace.factor:
                return run, error
            return finer, error
        run, count, tolerance = finer, 2 * count, tolerance / 2
