"""Bifurcation diagrams against rigid struts on springs, Koiter's laws and the elastica."""

from dataclasses import replace

import numpy as np
import pytest
from frames import columns, example
from scipy.special import ellipk
from sidesway.core.analyses.explain.energy import diagram as module
from sidesway.core.analyses.explain.energy.diagram import bifurcation_diagram
from sidesway.core.presentation.energy import diagram as words


@pytest.fixture
def perfect(monkeypatch):
    """Without the imperfect paths, which take most of the time."""
    monkeypatch.setattr(module, "_imperfect", lambda *_: ())
    return bifurcation_diagram


def along(critical):
    points = [point for side in critical.sides for point in side.points[1:]]
    return np.array([(point.displacement, point.factor, point.unstable_modes) for point in points]).T


def test_a_chain_has_a_branch_for_each_mode(perfect):
    diagram = perfect(example("rigid-chain"))
    assert [each.point.factor for each in diagram.critical] == pytest.approx([2, 6])
    assert words.abscissa_name(diagram) == "B:x"
    for point in diagram.fundamental.points:
        assert point.kind or point.unstable_modes == (point.factor > 2) + (point.factor > 6)
    # The outer links turn by θ. In the first mode the middle one turns by φ, with sin φ = 2 sin θ.
    x, factor, _ = along(diagram.critical[0])
    assert factor == pytest.approx(6 / (1 / np.sqrt(1 - x**2 / 4) + 2 / np.sqrt(1 - x**2)))
    x, factor, _ = along(diagram.critical[1])
    assert factor == pytest.approx(6 * np.sqrt(1 - x**2 / 4))
    assert x.min() < -1 < 1 < x.max()


def test_an_unstable_strut_obeys_the_two_thirds_power_law():
    diagram = bifurcation_diagram(example("propped-strut"))
    x, factor, unstable = along(diagram.critical[0])
    assert factor == pytest.approx(3 * np.sqrt(1 - x**2 / 16))
    assert unstable.all()
    lean = np.arctan([abs(each.amplitude) / 4 for each in diagram.imperfect])
    peaks = np.array([each.peak.factor for each in diagram.imperfect])
    assert peaks == pytest.approx(3 / np.cos(lean) * (1 - np.sin(lean) ** (2 / 3)) ** 1.5)
    assert 1 - peaks[5] / 3 == pytest.approx(1.5 * lean[5] ** (2 / 3), rel=1e-3)


def test_an_asymmetric_strut_obeys_the_half_power_law_on_one_side():
    diagram = bifurcation_diagram(example("guyed-strut"))
    x, factor, unstable = along(diagram.critical[0])
    assert diagram.critical[0].branch == "asymmetric"
    assert factor == pytest.approx(6 * (1 - 1 / np.sqrt(1 + x / 4)) * np.sqrt(16 - x**2) / x)
    assert (unstable == (x > 0)).all()
    assert all((each.peak is None) == (each.amplitude < 0) for each in diagram.imperfect)
    least = next(each for each in diagram.imperfect if each.peak)
    assert 1 - least.peak.factor / 3 == pytest.approx(np.sqrt(3 * least.amplitude / 4), rel=0.02)
    # A path that ends below the lowest peak must not be hidden by it.
    short = replace(least, curve=replace(least.curve, points=least.curve.points[:3], obstacle="it is lost"))
    diagram = replace(diagram, imperfect=(short, *diagram.imperfect))
    assert "ends lower" in words.describe_peaks(diagram)
    assert "it is lost" in words.describe_gaps(diagram)


def test_each_branch_of_a_cantilever_is_an_elastica(perfect):
    diagram = perfect(example("elastica"), 2)
    for waves, critical in zip((1, 3), diagram.critical, strict=True):
        points = [point for side in critical.sides for point in side.points[1:]]
        modulus = np.sin([point.nodes[1, 2] / 2 for point in points])
        quarter = waves * ellipk(modulus**2)
        x, factor, unstable = along(critical)
        assert factor == pytest.approx(2.1 * quarter**2, rel=1e-3)
        assert abs(x) == pytest.approx(abs(2 * modulus / quarter), rel=1e-3)
        assert (unstable == (waves > 1)).all()


def test_separate_columns_are_all_seen_and_a_repeated_factor_is_said(perfect):
    diagram = perfect(columns(100, 100, 50))
    assert [each.repeats for each in diagram.critical] == [2, 1]
    assert all(np.ptp(along(each)[0]) > 1 for each in diagram.critical)
    assert "in 2 modes at once" in words.describe_critical_points(diagram)
    assert "other branches" in words.describe_gaps(diagram)


def test_a_branch_that_is_not_found_is_said(perfect, monkeypatch):
    monkeypatch.setattr(module.Explorer, "first_steps", lambda *_: [])
    assert words.describe_gaps(perfect(example("rigid-strut"))) == "Branch 1 could not be found."
