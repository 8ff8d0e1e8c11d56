"""Names stay what they are in a spreadsheet, and on the way back."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sidesway.core.files.spreadsheet import csv_bytes, unescaped, written
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.reading import read_files

DATES = ["MAR1", "Sept2", "1-Mar", "2DEC", "March 3", "OKT4", "1/2", "1 1/2", "3:4", "1 pm", "1-PM", "2 A"]
NUMBERS = ["1E+3", "1e-3", "1E3", "1.", ".5", "5%", "(1)", "$5", "5 €", "1 000", "007", "123456789012"]
OTHERS = ["TRUE", "false", "#N/A", "=1+1", " =1", "'MAR1"]
CONTROLS = ["a\0b", "\x1b[2J", "a\tb", "a\r\nb", "\x85", "\t=1+1", r"a\x1b"]


@pytest.mark.parametrize("name", DATES + NUMBERS + OTHERS)
def test_a_name_that_would_be_converted_is_guarded(name):
    assert written(name, ".") == f"'{name}"


@pytest.mark.parametrize(
    "name", ["M1", "E1", "A1", "1A", "12", "0", "MAR", "Mast1", "IPE 300", "305x305x97", "1'", "#1", r"a\b"]
)
def test_an_ordinary_name_is_left_alone(name):
    assert written(name, ".") == unescaped(name) == name


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([*"\0\t\n\x1b\x7f\x9b\\' =1e+", "x1b", "x5c", "MAR"]), max_size=6).map("".join)
)
def test_no_control_character_is_written_and_every_name_comes_back(name):
    text = written(name, ".")
    assert "Cc" not in map(unicodedata.category, text)
    assert unescaped(text) == name


@pytest.mark.parametrize("decimal", ".,")
def test_exported_tables_are_imported_with_their_names(tmp_path, decimal):
    names = [name for name in DATES + NUMBERS + OTHERS + CONTROLS if not name.startswith(" ")]
    links = list(zip(names, names, names[1:], strict=False))
    tables = {
        "joints.csv": [("Joint", "x (m)", "y (m)"), *((name, n / 2, n % 2) for n, name in enumerate(names))],
        "members.csv": [("Member", "Start", "End"), *links],
    }
    for file, rows in tables.items():
        cells = [[written(cell, decimal) for cell in row] for row in rows]
        (tmp_path / file).write_bytes(csv_bytes(cells, decimal))
    frame = build(read_files([tmp_path / file for file in tables]), Choices()).frame
    assert [(member.id, *member.nodes) for member in frame.members] == links
