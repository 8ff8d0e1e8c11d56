import pytest
from frames import columns
from msgspec.structs import replace
from sidesway.core import load, static
from sidesway.core.model.factored_loads import SummedLoads, factored_loads
from sidesway.core.model.loads import Combination, LineLoad, LoadCase, NodalLoad, PointLoad, SelfWeight
from sidesway.resources import EXAMPLES


def summed(factors, held=(), **cases):
    frame = replace(columns(1), load_cases=tuple(LoadCase(name, tuple(each)) for name, each in cases.items()))
    return factored_loads(frame, Combination("C", factors, held))


def test_like_loads_at_one_place_are_factored_and_summed():
    scaled, held = summed(
        {"G": 1.25, "Q": 1.5},
        G=[NodalLoad("A", 4, -8), PointLoad("M", 0.5, mz=4), LineLoad("M", qy=-4), SelfWeight()],
        Q=[NodalLoad("A", fy=-2, mz=2), PointLoad("M", 0.5, fy=-2), LineLoad("M", 2, (0, -2)), SelfWeight()],
        unused=[NodalLoad("A", 99)],
    )
    loads = NodalLoad("A", 5, -13, 3), PointLoad("M", 0.5, 0, -3, 5), LineLoad("M", 3, (-5, -8))
    assert (scaled, held) == (SummedLoads(loads, 2.75), SummedLoads())


def test_loads_in_other_places_or_axes_stay_apart():
    loads = (
        *(LineLoad("M", qy=-1, axes=axes) for axes in ("global", "local", "projected")),
        LineLoad("M", qy=-1, span=(0, 0.5)),
        PointLoad("M", 0.5, 1),
        PointLoad("M", 0.5, 1, axes="local"),
        PointLoad("M", 0.25, 1),
        NodalLoad("M", 1),
    )
    assert summed({"G": 1}, G=loads)[0].loads == loads


def test_held_loads_are_summed_apart():
    scaled, held = summed(
        {"G": 2, "W": -1}, ("G",), G=[NodalLoad("A", 1), SelfWeight()], W=[NodalLoad("A", 2)]
    )
    assert scaled == SummedLoads((NodalLoad("A", -2),))
    assert held == SummedLoads((NodalLoad("A", 2),), 2)


def test_loads_that_cancel_leave_no_round_off():
    assert summed({"G": 3, "W": 1}, G=[NodalLoad("A", 0.1)], W=[NodalLoad("A", -0.3)])[0] == SummedLoads()


def test_the_sums_load_the_supports_as_the_combination_does():
    frame = load(EXAMPLES / "pitched-portal.sway")
    assert frame.combinations
    for combination in frame.combinations:
        parts = factored_loads(frame, combination)
        cases = LoadCase("sums", parts[0].loads + parts[1].loads), LoadCase("weight", (SelfWeight(),))
        same = Combination("same", {"sums": 1, "weight": sum(part.self_weight for part in parts)})
        found = static(replace(frame, load_cases=cases, combinations=(same,)), order=1).reactions
        expected = static(frame, load=combination.id, order=1).reactions
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)
