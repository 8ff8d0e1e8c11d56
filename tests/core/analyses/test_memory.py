"""No sparse factor outlives its analysis, and a dropped result is freed at once."""

import gc
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from types import FunctionType, ModuleType

import numpy as np
import pytest
from braced import braced
from frames import case
from msgspec.structs import replace
from scipy.sparse import csr_array
from sidesway.core import JointRestraint, ModelError, buckle, lateral, lateral_frame, path, static, vibrate
from sidesway.core.analyses.explain.design.parameters import parameters
from sidesway.core.analyses.explain.design.participation import participation
from sidesway.core.analyses.explain.design.stiffening import propose
from sidesway.core.analyses.explain.design.sweep import sweep
from sidesway.core.analyses.explain.design.virtual_work import deflection_shares
from sidesway.core.analyses.explain.theory.assembly import coefficients
from sidesway.core.analyses.explain.theory.condensation import CondensedStiffness
from sidesway.core.analyses.explain.theory.convergence import convergence, count_curve
from sidesway.core.analyses.motion.curves import frequency_curves
from sidesway.core.analyses.motion.release.analysis import release
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.envelope import envelope
from sidesway.core.analyses.static.first_yield import first_yield
from sidesway.core.errors import Cancelled
from sidesway.core.fem.assembly.linear import LinearProblem
from sidesway.core.fem.dofs.basis import Basis
from sidesway.core.fem.elastic_model import ElasticModel
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.linalg.banded import BandedFactors
from sidesway.core.linalg.continuation.system import System
from sidesway.core.linalg.eigen.pencil import Pencil
from sidesway.core.linalg.factors import GeneralFactors, Singular, SymmetricFactors
from sidesway.core.linalg.guard import analysis
from sidesway.core.progress import no_progress

PORTAL = "portal-pitched"


def stressed(result):
    return result, result.warnings, result.stress.highest, result.axial.peak, result.balance


def looked_at(result):
    return result, [(mode.nodes, mode.segments, mode.critical_moments, mode.drivers) for mode in result.modes]


def swept(frame, progress):
    parameter = parameters(frame, members=[frame.members[0].id])[0]
    value = parameter.value(frame)
    return sweep(frame, parameter, (value / 2, 2 * value), progress=progress)


def stiffened(frame, progress):
    result = buckle(frame, progress=progress)
    return propose(result, 1.2 * result.factors[0], progress)


def with_mass(frame):
    return replace(frame, mass={frame.load_cases[0].id: 1.0})


ANALYSES = {
    "exact": (PORTAL, lambda f, p: buckle(f, progress=p)),
    "lanczos": ("frame-10x5", lambda f, p: buckle(f, progress=p)),
    "fe": (PORTAL, lambda f, p: buckle(f, 2, "fe", progress=p)),
    "held": ("column-held-load", lambda f, p: buckle(f, progress=p)),
    "rigid": ("rigid-two-struts", lambda f, p: buckle(f, progress=p)),
    "ties": ("portal-ties", lambda f, p: stressed(static(f, 2, progress=p))),
    "first order": (PORTAL, lambda f, p: stressed(static(f, 1, progress=p))),
    "second order": ("column-imperfect", lambda f, p: stressed(static(f, 2, progress=p))),
    "first yield": (
        "beam-column-eccentric",
        lambda f, p: first_yield(StaticAnalysis(PreparedModel(f, None, p)), 2),
    ),
    "envelope": (PORTAL, lambda f, p: envelope(f, 2, p)),
    "path": ("snap-through", lambda f, p: path(f, progress=p)),
    "path with a branch": ("column-cantilever", lambda f, p: path(f, progress=p)),
    "lateral": ("lateral-point-load", lambda f, p: lateral(f, progress=p)),
    "whole frame": ("lateral-point-load", lambda f, p: looked_at(lateral_frame(f, progress=p))),
    "with channels": (PORTAL, lambda _, p: looked_at(lateral_frame(braced(19), 1, progress=p))),
    "frequencies": ("portal-ties", lambda f, p: vibrate(with_mass(f), progress=p)),
    "frequency curves": (PORTAL, lambda f, p: frequency_curves(PreparedModel(with_mass(f), None, p), 2)),
    "sweep": (PORTAL, swept),
    "stiffening": (PORTAL, stiffened),
    "roles": (PORTAL, lambda f, p: participation(buckle(f), 0, p)),
    "proof": (PORTAL, lambda f, p: (convergence(buckle(f), p), count_curve(buckle(f), p))),
    "release": (PORTAL, lambda f, p: release(f, swings=0.2, progress=p)),
    "matrices": (PORTAL, lambda f, p: coefficients(CondensedStiffness(f, None, None, p), [f.nodes[1].id])),
    "work": (PORTAL, lambda f, p: deflection_shares(static(f, progress=p), f.nodes[1].id, "x")),
}


def on_a_worker(job):
    """What the job returns or raises, with its traceback."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(job)
    return future.exception() or future.result()


@pytest.mark.parametrize("name", ANALYSES)
def test_a_result_holds_no_factor_and_is_freed_without_the_collector(ledger, name):
    file, analyse = ANALYSES[name]
    result = on_a_worker(lambda: analyse(case(file), no_progress))
    assert not isinstance(result, Exception), result
    assert ledger.made
    assert (len(ledger.factors), ledger.strays) == (0, 0)
    del result
    assert not len(ledger.structures)


@pytest.mark.parametrize("name", ANALYSES)
def test_a_cancellation_holds_no_factor(ledger, name):
    file, analyse = ANALYSES[name]
    frame, errors = case(file), []
    for last in (0, 1, 2, 4, 8, 16):
        steps = count()

        def progress(_step, steps=steps, last=last):
            if next(steps) == last:
                raise Cancelled

        errors.append(on_a_worker(lambda progress=progress: analyse(frame, progress)))
        assert (len(ledger.factors), ledger.strays) == (0, 0)
    assert isinstance(errors[0], Cancelled)


@pytest.mark.parametrize("name", ["bad-mechanism", "bad-held-load", "bad-past-critical"])
def test_a_refusal_holds_no_factor(ledger, name):
    error = on_a_worker(lambda: static(case(name), 2))
    assert isinstance(error, ModelError)
    assert ledger.made
    assert (len(ledger.factors), ledger.strays) == (0, 0)


def test_a_mechanism_out_of_the_plane_holds_no_factor_and_is_freed(ledger):
    def refused():
        try:
            lateral_frame(replace(case("lateral-point-load"), restraints=(JointRestraint("B"),)))
        except ModelError as error:
            return error.movement

    movement = on_a_worker(refused)
    assert movement.nodes.any()
    assert (len(ledger.factors), ledger.strays) == (0, 0)
    del movement
    assert not len(ledger.structures)


def test_a_zero_pivot_holds_no_factor(ledger):
    error = on_a_worker(lambda: SymmetricFactors(csr_array([[0.0, 1.0], [1.0, 0.0]])).pivots())
    assert isinstance(error, Singular)
    assert (len(ledger.factors), ledger.strays) == (0, 0)


def test_factors_that_solve_again_on_another_thread_keep_nothing(ledger):
    factors = on_a_worker(lambda: SymmetricFactors(csr_array([[2.0, 1.0], [1.0, 2.0]])))
    assert factors.solve(np.array([3.0, 3.0])) == pytest.approx([1, 1])
    assert (ledger.made, len(ledger.factors), ledger.strays) == (2, 0, 0)


@pytest.mark.parametrize(
    "name",
    [
        "exact",
        "fe",
        "rigid",
        "ties",
        "second order",
        "envelope",
        "path",
        "lateral",
        "whole frame",
        "with channels",
        "frequencies",
    ],
)
def test_a_result_holds_no_solver(name):
    file, analyse = ANALYSES[name]
    solvers = PreparedModel, ElasticModel, Basis, LinearProblem, Pencil, System, GeneralFactors, BandedFactors
    waiting, seen = [analyse(case(file), no_progress)], set()
    while waiting:
        if id(item := waiting.pop()) in seen or isinstance(item, type | ModuleType):
            continue
        assert not isinstance(item, solvers)
        seen.add(id(item))
        waiting += item.__closure__ or () if isinstance(item, FunctionType) else gc.get_referents(item)
    assert len(seen) > 20


def test_within_an_analysis_a_matrix_is_factorised_once_and_freed_when_dropped(ledger):
    with analysis():
        with analysis():
            factors = SymmetricFactors(csr_array([[2.0, 1.0], [1.0, 2.0]]))
        assert factors.solve(np.array([3.0, 3.0])) == pytest.approx([1, 1])
        assert sorted(factors.pivots()) == pytest.approx([1.5, 2])
        assert (ledger.made, len(ledger.factors)) == (1, 1)
        del factors
        assert not len(ledger.factors)


def test_factors_dropped_by_another_thread_are_freed_by_their_own(ledger):
    with analysis():
        holder = [SymmetricFactors(csr_array([[2.0]]))]
        on_a_worker(holder.clear)
    assert (ledger.made, len(ledger.factors), ledger.strays) == (1, 0, 0)
