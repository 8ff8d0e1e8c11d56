"""The wording and the terminal's side of `sidesway collapse`. Its numbers are in resources/verification."""

from dataclasses import replace

import pytest
from frames import example_file
from sidesway.core import collapse, load, save
from sidesway.core.model.findings import Finding
from sidesway.core.presentation.collapse.output import CollapseOutput
from sidesway.resources import VERIFICATION
from workbooks import records
from yielding import PLASTIC_LOAD, cantilever, strut

PORTAL = VERIFICATION / "collapse-vogel-portal.sway"


@pytest.fixture(scope="module")
def result():
    return collapse(load(PORTAL))


def test_text(result):
    text = "\n".join(CollapseOutput(result).as_text())
    assert "Collapse load factor: 1.02" in text  # Vogel (1985) gives 1.022
    assert all(words in text for words in ("Estimated error", "Imperfections: a lean", "yield begins"))


def test_a_lower_bound_never_reads_as_the_collapse_load(result):
    output = CollapseOutput(replace(result, ending="lost", error_estimate=None))
    text = "\n".join(output.as_text())
    assert "Collapse load factor" not in text
    assert "lower bound, not the collapse load" in text
    assert not output.as_json()["complete"]


def test_a_caveat_stands_beside_the_factor(result):
    caveat = Finding("It buckles out of plane at 0.5.", headline="Out of plane first")
    output = CollapseOutput(replace(result, caveats=(caveat,), findings=(*result.findings, caveat)))
    lines = list(output.as_text())
    top = next(row for row, line in enumerate(lines) if line.startswith("Collapse load factor"))
    assert lines[top + 2] == f"Warning: {caveat.message}"
    assert output.as_json()["caveats"] == ["Out of plane first"]


def test_a_frame_that_cannot_yield_is_refused(run):
    code, out, err = run("collapse", example_file("rigid-strut"))
    assert (code, out) == (1, "")
    assert "No member can yield" in err


def test_the_search_finds_collapse_below_first_yield_and_under_another_combination(printed, tmp_path):
    save(strut(light=500.0, heavy=2000.0), file := tmp_path / "a.sway")
    for verb in ("buckle", "collapse"):
        lowest = printed(verb, file, "--json")["search"]["lower"][0]
        assert (lowest["kind"], lowest["load"]) == ("collapse", "heavy")


def test_the_workbook_has_each_combination(printed, tmp_path):
    save(cantilever(light=20.0, heavy=40.0), file := tmp_path / "a.sway")
    printed("export", file, "-o", book := tmp_path / "a.xlsx")
    rows = records(book, "Collapse")
    assert [row["Combination"] for row in rows] == ["light", "heavy"]
    for row, size in zip(rows, (20, 40), strict=True):
        assert (row["Collapse factor"] or row["Lower bound"]) == pytest.approx(PLASTIC_LOAD / size, rel=0.06)
    assert [row["Place"] for row in records(book, "Hinges")] == ["at joint 'A'"] * 2
    assert records(book, "Collapse path")[0]["Load factor"] == 0
