import numpy as np
from sidesway.core import Units
from sidesway.core.presentation.fields import Field, by_key, records, take_rows
from sidesway.core.presentation.output import text_table
from sidesway.core.presentation.spreadsheet import spreadsheet_rows
from sidesway.core.units.quantities import Quantity

SWAY = Field(
    "Sway", np.array, Quantity.DISPLACEMENT, key="sway", doubtful=lambda values: np.array(values) < 0
)
METRES = [0.125, -0.5, 1e-15, np.inf]
COLUMN = SWAY.column(METRES, Units("m", "kN"), {Quantity.DISPLACEMENT: 1e-12})


def test_json_keeps_the_files_units_and_every_digit():
    assert records(by_key([SWAY], METRES)) == [
        {"sway": 0.125},
        {"sway": -0.5},
        {"sway": 1e-15},
        {"sway": None},
    ]


def test_the_terminal_and_a_spreadsheet_have_the_shown_unit_without_round_off():
    assert text_table([COLUMN]) == [
        "Sway (mm)",
        "---------",
        "      125",
        "   (-500)",
        "        0",
        "        -",
    ]
    assert list(spreadsheet_rows([COLUMN], range(4), ",")) == [["Sway (mm)"], ["125"], ["-500"], ["0"], [""]]


def test_brackets_follow_their_rows():
    (column,) = take_rows([COLUMN], np.array([1, 0]))
    assert [column.text(0), column.text(1)] == ["(-500)", "125"]
