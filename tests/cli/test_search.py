"""No verb hides a lower factor. Expected values are Euler's loads and the squash load."""

from math import pi

import pytest
from frames import (
    AREA,
    EULER,
    PUSH,
    E,
    case,
    column,
    columns,
    shapeless_example,
    two_bars,
    with_sections,
    with_yield_strength,
)
from msgspec.structs import replace
from sidesway.cli.search import MOST_WORK
from sidesway.core import Combination, save
from sidesway.core.analyses.summary import failures

CRITICAL, SQUASH = EULER / PUSH, 355e3 * AREA / PUSH
VERBS = ["buckle", "static", "lateral", "path"]


@pytest.fixture
def saved(tmp_path):
    def saved(frame, **factors):
        load = frame.load_cases[0].id
        combinations = tuple(Combination(name, {load: factor}) for name, factor in factors.items())
        save(replace(frame, combinations=combinations) if factors else frame, tmp_path / "a.sway")
        return tmp_path / "a.sway"

    return saved


@pytest.mark.parametrize("verb", VERBS)
def test_a_lower_combination_is_named_above_the_tables(printed, saved, verb):
    file = saved(column(), light=1.0, heavy=100.0)
    words = f"buckling in plane at {CRITICAL / 100:.4g}, in member 'c' under 'heavy'. It is below"
    assert words in printed(verb, file).split("\n\n")[1]
    result = printed(verb, file, "--json")
    assert sum(words in warning for warning in result["warnings"]) == 1
    [lower] = result["search"]["lower"]
    assert (lower["factor"], lower["load"]) == (pytest.approx(CRITICAL / 100), "heavy")


@pytest.mark.parametrize("words", [["buckle"], ["buckle", "--method", "fe"], ["static"], ["path"]])
def test_a_plain_column_gets_one_line_and_an_equal_combination_is_not_lower(printed, saved, words):
    file = saved(column(), one=1.0, same=1.0)
    result = printed(*words, file, "--json")
    assert result["search"] == {"complete": True, "lower": [], "open": ["out_of_plane", "first_yield"]}
    assert not [warning for warning in result["warnings"] if "lower" in warning or "check" in warning]
    [line] = [line for line in printed(*words, file).splitlines() if "check" in line]
    assert line == "Not fully checked for buckling out of plane or first yield: see 'sidesway summary'."


def test_a_coarse_mesh_is_told_of_the_exact_factor(printed, saved):
    text = printed("buckle", saved(column()), "--method", "fe", "--elements", 1)
    assert f"at {CRITICAL:.4g}, in member 'c' under 'loads'. That is by the exact method." in text


def test_a_case_outside_the_combinations_is_searched_too(printed, saved):
    file = saved(with_yield_strength(with_sections(column(), W=5.7e-4)), light=0.01)
    [lower] = printed("buckle", file, "--load", "loads", "--json")["search"]["lower"]
    assert (lower["factor"], lower["load"]) == (pytest.approx(SQUASH), "loads")


def test_yield_is_said_once(printed, saved):
    stocky = with_yield_strength(with_sections(column(), W=5.7e-4))
    for frame in (stocky, shapeless_example("eccentric-column")):
        _, top, *rest = printed("buckle", saved(replace(frame, title=""))).split("\n\n")
        assert top.count("Warning") == 1 and "yield" in top and "Warning" not in "".join(rest)
    assert "Warning" not in printed("static", saved(stocky), "--first-yield")


def test_yield_in_first_order_is_told_of_the_second(printed, saved):
    text = printed("static", saved(shapeless_example("eccentric-column")), "--first-yield")
    assert "A lower factor governs: first yield" in text and "That is in second order." in text


@pytest.mark.parametrize("verb", ["buckle", "static"])
def test_a_bar_that_buckles_first_is_warned_of_once_and_at_the_top(printed, saved, verb):
    text = printed(verb, saved(two_bars(pi**2 * E * 1e-6 / 5**2 / 1.25)))
    [warning] = [line for line in text.splitlines() if line.startswith("Warning") and "1.25" in line]
    assert "own Euler load" in warning and warning in text.split("\n\n")[1]


def test_a_snap_is_said_once_whether_or_not_the_path_reaches_it(printed, saved):
    file = saved(case("snap-through"))
    whole = printed("path", file, "--json")
    limit = whole["critical"][0]
    short = printed("path", file, "--watch", whole["watch"], "--until", limit["displacement"] / 2, "--json")
    assert not short["critical"]
    for result in (whole, short):
        assert sum(f"{limit['factor']:.4g}" in warning for warning in result["warnings"]) == 1


@pytest.mark.parametrize("options", [[], ["--all-loads"]])
def test_a_combination_that_cannot_stand_is_named_once(printed, saved, options):
    frame = case("bad-held-load")
    bad = frame.combinations[0]
    file = saved(replace(frame, combinations=(Combination("all grow", bad.factors), bad)))
    [warning] = [text for text in printed("buckle", file, *options, "--json")["warnings"] if bad.id in text]
    assert "held loads alone are past critical" in warning


@pytest.mark.parametrize("verb", VERBS)
def test_the_flag_skips_the_search_and_says_so(printed, saved, verb):
    result = printed(verb, saved(column(), light=1.0, heavy=100.0), "--no-search", "--json")
    assert result["search"] is None and "heavy" not in str(result)
    assert "not searched for a lower factor (--no-search)" in result["warnings"][0]


def test_a_large_model_skips_the_search_and_says_so(printed, saved):
    factors = {f"C{number}": 1.0 + number for number in range(MOST_WORK // 50 + 1)}
    text = printed("buckle", saved(columns(*range(1, 51)), **factors), "--modes", 1)
    assert "as the model is large. Run 'sidesway summary'." in text.split("\n\n")[1]


@pytest.mark.parametrize("error", [MemoryError(), ZeroDivisionError("a fault"), KeyboardInterrupt()])
def test_a_failed_search_keeps_the_result_and_what_it_had_found(printed, saved, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setitem(failures.KINDS, "snap_through", failures.KINDS["snap_through"]._replace(find=fail))
    result = printed("buckle", saved(column(), light=1.0, heavy=100.0), "--json")
    assert result["modes"][0]["factor"] == pytest.approx(CRITICAL)
    assert not result["search"]["complete"]
    found, trouble = result["warnings"]
    assert "'heavy'" in found and "did not finish" in trouble
