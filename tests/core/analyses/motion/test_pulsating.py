"""Unstable bands against Mathieu's equation, Bolotin's formulae and direct integration."""

from math import pi, sqrt, tau

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, EULER, LENGTH, PUSH, column, example
from msgspec.structs import replace
from scipy.linalg import eigh, expm
from scipy.optimize import brentq
from scipy.special import mathieu_a, mathieu_b
from sidesway.core import Combination, LoadCase, ModelError, NodalLoad
from sidesway.core.analyses.motion.pulsating.analysis import unstable_bands
from sidesway.core.analyses.motion.pulsating.chart import band_chart
from sidesway.core.analyses.motion.pulsating.response import response
from sidesway.core.presentation.motion.pulsating import PulsatingOutput, resonance_name
from sidesway.core.progress import no_progress

MASS = 77.0 * AREA / 9.80665
FIRST = pi / 2 / LENGTH**2 * sqrt(EI / MASS)  # of the pinned column, in hertz
CRITICAL = EULER / PUSH


def names(band):
    return [resonance_name(each) for each in band.resonances]


def titles(result):
    return [each.title for each in result.findings]


def cantilever(load, held=None):
    frame = column(CLAMP, {}, [load])
    if held is None:
        return frame
    both = Combination("both", {"loads": 1.0, "steady": 1.0}, held=("steady",))
    return replace(frame, load_cases=(*frame.load_cases, LoadCase("steady", (held,))), combinations=(both,))


def integrated(frequency, peak, damping, held=0.0, follows=False, elements=10, steps=160):
    """The cantilever's growth rate: every DOF of a mesh of cubic elements, stepped through one period."""
    h, size = LENGTH / elements, 2 * elements + 2

    def assembled(a, b, c, d, e, f):
        local = np.array([[a, b, c, d], [b, e, -d, f], [c, -d, a, -b], [d, f, -b, e]]) * np.outer(
            *[[1, h] * 2] * 2
        )
        matrix = np.zeros((size, size))
        for at in range(0, size - 2, 2):
            matrix[at : at + 4, at : at + 4] += local
        return matrix[2:, 2:]

    mass, unit = (
        assembled(156, 22, 54, -13, 4, -3) * MASS * h / 420,
        -assembled(36, 3, -36, 3, 4, -1) / (30 * h),
    )
    unit[-2, -1] += follows
    stiffness = assembled(12, 6, -12, 6, 4, 2) * EI / h**3 + held * unit
    squares, modes = np.linalg.eig(np.linalg.solve(mass, stiffness)) if follows else eigh(stiffness, mass)
    omegas, coupling = np.sqrt(squares.real), np.linalg.solve(mass @ modes, unit @ modes).real
    free = np.kron([[0, 1], [-1, -2 * damping]], np.diag(omegas))
    load, state = np.kron([[0, 0], [-peak, 0]], coupling / omegas[:, None]), np.eye(len(free))
    for step in range(steps // 2):  # the second half of the period has the same steps, in reverse
        matrix = expm((free + np.cos(tau * (step + 0.5) / steps) * load) / (steps * frequency))
        state = matrix @ state @ matrix
    return np.log(abs(np.linalg.eigvals(state)).max()) * frequency


def test_a_pinned_column_has_mathieus_bands_however_narrow():
    result = unstable_bands(column(), 0.3 * CRITICAL, damping=0, modes=1)
    assert [names(band)[0] for band in result.bands] == ["f1/3", "2 f1/5", "f1/2", "2 f1/3", "f1", "2 f1"]
    for order, band in enumerate(reversed(result.bands), 1):
        edges = [
            brentq(lambda x, value=value, k=order: value(k, 0.6 / x**2) - 4 / x**2, 1.5 / order, 2.5 / order)
            for value in (mathieu_a, mathieu_b)
        ]
        assert [band.low, band.high] == pytest.approx(FIRST * np.array(edges), rel=1e-5)
    assert result.principal_band is result.bands[-1]
    assert result.critical_amplitude == pytest.approx(CRITICAL)
    assert "More bands lie above the range" in titles(result)


def test_damping_closes_the_principal_band_at_bolotins_threshold():
    """The stiffness must swing by four times the damping ratio."""
    closed, opened = (
        unstable_bands(column(), share * 0.04 * CRITICAL, damping=0.01, modes=1) for share in (0.999, 1.001)
    )
    assert PulsatingOutput(closed).as_json()["principal_band"] is None
    assert "No unstable band in the range searched" in "\n".join(PulsatingOutput(closed).as_text())
    half = FIRST * 0.02 * sqrt(1.001**2 - 1)
    assert opened.principal_band.high - opened.principal_band.low == pytest.approx(2 * half, rel=0.1)


@pytest.mark.parametrize(
    ("follows", "held", "peak", "combination"),
    [(False, 500.0, 900.0, "f1 + f2"), (True, 3000.0, 2500.0, "f2 - f1")],
)
def test_coupled_modes_agree_with_direct_integration(follows, held, peak, combination):
    frame = cantilever(*(NodalLoad("B", fy=-force, follows=follows) for force in (peak, held)))
    result = unstable_bands(frame, 1.0, damping=0.005, modes=2)
    for band in result.principal_band, next(band for band in result.bands if combination in names(band)):
        points = np.outer([band.low, band.high], [1 - 3e-4, 1 + 3e-4]).ravel()
        assert [integrated(each, peak, 0.005, held, follows) > 0 for each in points] == [0, 1, 1, 0]
        middle = (band.low + band.high) / 2
        assert response(result, middle, 1.0).rate == pytest.approx(
            integrated(middle, peak, 0.005, held, follows), rel=2e-3
        )


def test_the_chart_and_the_motion_follow_the_closed_forms():
    result = unstable_bands(column(), 0.2 * CRITICAL, modes=1)
    x, y = band_chart(result, no_progress).outlines.T
    assert x[np.nanargmin(y)] == pytest.approx(2 * FIRST, rel=5e-3)
    assert np.nanmin(y) == pytest.approx(0.08 * CRITICAL, rel=0.04)
    assert response(result, 2 * FIRST, 0.2 * CRITICAL).rate == pytest.approx(
        tau * FIRST * (0.05 - 0.02), rel=0.01
    )
    free = response(result, 1.5 * FIRST, 0.0)
    turns, root = tau * FIRST * free.times, sqrt(1 - 0.02**2)
    expected = np.exp(-0.02 * turns) * (np.cos(root * turns) + 0.02 / root * np.sin(root * turns))
    assert free.coordinates[:, 0] == pytest.approx(expected, abs=1e-6)


def test_it_says_where_the_bands_cannot_be_trusted():
    pulled = unstable_bands(column(loads=[NodalLoad("B", fy=PUSH)]), 1.05 * CRITICAL, modes=1)
    assert {"The peak load is past critical", "All the load pulsates and reverses"} <= set(titles(pulled))
    assert pulled.principal_band.low < 1.6 * FIRST
    braced = unstable_bands(example("rod-braced-building"), 1.0, modes=1)
    assert next(each for each in braced.findings if each.title.startswith("Ties or supports change")).members


def test_the_critical_amplitude_of_becks_column_is_that_of_flutter():
    result = unstable_bands(cantilever(NodalLoad("B", fy=-EI / LENGTH**2, follows=True)), 1.0, modes=1)
    assert result.critical_amplitude == pytest.approx(20.051, rel=1e-4)


def test_refusals_name_their_cause():
    push = NodalLoad("B", fy=-PUSH)
    with pytest.raises(ModelError, match="held loads alone are past critical"):
        unstable_bands(cantilever(push, NodalLoad("B", fy=-EULER)), 1.0)
    with pytest.raises(ModelError, match="held loads alone make the frame flutter"):
        unstable_bands(cantilever(push, NodalLoad("B", fy=-21 * EI / LENGTH**2, follows=True)), 1.0)
    with pytest.raises(ModelError, match="Reduce the amplitude"):
        unstable_bands(column(), 1e6)
    with pytest.raises(ModelError, match="the limit for a pulsating load is 12"):
        unstable_bands(column(), 1.0, modes=13)
    with pytest.raises(ValueError, match="damping must be a ratio"):
        unstable_bands(column(), 1.0, damping=2)
