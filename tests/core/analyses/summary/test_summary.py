from math import pi

import pytest
from frames import EI, LENGTH, column
from sidesway.core import ModelError, NodalLoad
from sidesway.core.analyses.summary.results import CombinationResults
from sidesway.core.presentation.summary.warnings import combination_warnings

EULER = pi**2 * EI / LENGTH**2


def test_the_refusal_of_one_analysis_leaves_the_others():
    results = CombinationResults(column(loads=[NodalLoad("B", fy=-2 * EULER)]), "loads")
    assert isinstance(results.second_order(), ModelError)
    assert results.critical_factor() == pytest.approx(0.5)
    assert not isinstance(results.lateral(), ModelError)
    assert combination_warnings(results)[0].startswith("Refused (second order): ")


def test_any_other_analysis_runs_once_and_its_refusal_is_a_warning():
    results, calls = CombinationResults(column(), "loads"), []

    def refuse():
        calls.append(1)
        raise ModelError("It has no mass.")

    assert results.attempt("vibration", refuse) is results.attempt("vibration", refuse)
    assert calls == [1]
    assert "Refused (vibration): It has no mass." in combination_warnings(results)
