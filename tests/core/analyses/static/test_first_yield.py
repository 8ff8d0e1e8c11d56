from math import isnan, pi

import pytest
from frames import AREA, EULER, PUSH, E, column, two_bars, with_sections, with_yield_strength
from msgspec.structs import replace
from sidesway.core import Combination, load
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.equilibrium import Unstable
from sidesway.core.analyses.static.first_yield import first_yield
from sidesway.core.fem.prepared import PreparedModel
from sidesway.resources import EXAMPLES


def test_a_loss_of_stability_is_bracketed_in_few_trials(monkeypatch):
    analysis = StaticAnalysis(PreparedModel(load(EXAMPLES / "roof-truss.sway")))
    trials, state = [], analysis.state
    monkeypatch.setattr(analysis, "state", lambda *args: trials.append(args) or state(*args))
    found = first_yield(analysis, 2)
    assert found.member is None and len(trials) < 20
    state(found.factor, 2)
    with pytest.raises(Unstable):
        state(found.factor * 1.0002, 2)


def strut(squash):
    return with_yield_strength(with_sections(column(), W=5.7e-4), squash / AREA)


@pytest.mark.parametrize("order", [1, 2])
def test_yield_is_given_only_below_the_critical_load(order):
    found = first_yield(StaticAnalysis(PreparedModel(strut(0.99 * EULER))), order)
    assert (found.member, found.factor) == ("c", pytest.approx(0.99 * EULER / PUSH))
    found = first_yield(StaticAnalysis(PreparedModel(strut(1.01 * EULER))), order)
    assert (found.member, found.bar, found.factor) == (None, None, pytest.approx(EULER / PUSH))


@pytest.mark.parametrize("order", [1, 2])
def test_yield_is_given_only_below_a_bars_own_euler_load(order):
    found = first_yield(StaticAnalysis(PreparedModel(two_bars())), order)
    assert (found.member, found.factor) == (None, pytest.approx(pi**2 * E * 1e-6 / 25 / PUSH, rel=1e-3))
    assert found.bar in ("l", "r")
    found = first_yield(StaticAnalysis(PreparedModel(two_bars(inertia=1e-3))), order)
    assert found.member and found.factor == pytest.approx(355e3 * AREA / PUSH, rel=5e-3)


def test_no_yield_is_given_where_the_held_loads_buckle_the_frame():
    held = Combination("held", {"loads": 2 * EULER / PUSH}, ("loads",))
    found = first_yield(StaticAnalysis(PreparedModel(replace(strut(1.5 * EULER), combinations=(held,)))), 1)
    assert found.member is None and isnan(found.factor)
    assert "may not stand" in found.outcome(str)
