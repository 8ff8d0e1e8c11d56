"""What the cells mean in the grids of load cases and of combinations."""

import re
from collections.abc import Iterable
from functools import partial
from typing import TypeVar, get_args

from PySide6.QtCore import QLocale

from ....core.errors import enumerated
from ....core.files.spreadsheet import Cell
from ....core.model.actions.kinds import KINDS, with_guesses
from ....core.model.edits.loading import cases
from ....core.model.edits.loading.loads import set_self_weight
from ....core.model.frame import Frame
from ....core.model.loads import Action, Combination, LimitState, LoadCase, SelfWeight
from ....core.presentation.columns import Column
from ....core.presentation.combinations import describe_imperfection, read_imperfection
from ....core.units.parsing import EntryError, parse_quantity, plain_number
from ....core.units.quantities import Quantity, format_number
from .grid import Sheet

T = TypeVar("T")
_GUESSED = " (guessed)"
_ACTIONS: dict[str, Action] = {kind.label: action for action, kind in KINDS.items()}
_STATES: dict[str, LimitState] = {state.capitalize(): state for state in get_args(LimitState)}
_TICKS = {"Yes": True, "No": False}
_FIRST_CASE = 2
MASS_COLUMN = 4
_MASS = (
    "For vibration: the share of this case's downward loads that counts as mass,\n"
    "such as 1 for dead load and 0.3 for imposed load. The members' own weight always counts, once."
)
_factor = partial(format_number, digits=6)


class CaseSheet(Sheet):
    """A guessed kind of action is shown, but stored only once it is needed."""

    noun = "load case"

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        shown, kinds = with_guesses(frame.load_cases), []
        for row, (case, guess) in enumerate(zip(frame.load_cases, shown, strict=True)):
            kinds.append(
                KINDS[guess.action].label + _GUESSED * (not case.action) if guess.action else "Choose…"
            )
            if not case.action:
                self.tones[row, 1] = self.tones[row, 2] = "accent" if guess.action else "muted"
        self.columns = [
            Column(
                "Load case", [case.id for case in shown], "New loads go into the case that is chosen here"
            ),
            Column("Kind of action", kinds, "It decides the case's factors in generated combinations"),
            Column(
                "Exclusive group",
                [case.group or "" for case in shown],
                "Cases with the same word here never act together, such as wind from left and right",
            ),
            Column("Self weight", ["Yes" * (SelfWeight() in case.loads) for case in shown]),
            Column("Mass factor", [frame.mass.get(case.id) for case in shown], _MASS, _factor, numeric=True),
            Column("Loads", [str(len(case.loads)) for case in shown]),
        ]
        self.choices, self.derived = {1: list(_ACTIONS), 3: list(_TICKS)}, {5}

    def entered(self, frame: Frame, row: int, column: int, text: str) -> Frame:
        case = frame.load_cases[row]
        if column == 0:
            return cases.rename_case(frame, case.id, text)
        if column == 1:
            text = text.removesuffix(_GUESSED).removesuffix("Choose…")
            return cases.set_action(frame, case.id, _choice(text, _ACTIONS) if text else None)
        if column == 2:
            (guess,) = with_guesses([case])
            return cases.set_group(cases.set_action(frame, case.id, guess.action), case.id, text)
        if column == MASS_COLUMN:
            return cases.set_mass(frame, case.id, _read_factor(text, frame) if text else None)
        return set_self_weight(frame, case.id, bool(text) and _choice(text, _TICKS))

    def added(self, frame: Frame, like: int | None = None) -> Frame:
        return cases.add_case(frame, None if like is None else frame.load_cases[like])[0]

    def removed(self, frame: Frame, name: str) -> Frame:
        return cases.remove_case(frame, name)


class CombinationSheet(Sheet):
    noun = "combination"

    def __init__(self, frame: Frame) -> None:
        super().__init__(frame)
        items, tip = frame.combinations, "Its factor, or nothing. Type 1.35 h to hold it constant."
        self.columns = [
            Column("Combination", [item.id for item in items], "The one that is chosen here is analysed"),
            Column("Limit state", [item.limit_state.capitalize() for item in items]),
            *(
                Column(case.id, _factors(items, case), tip, _factor, numeric=True)
                for case in frame.load_cases
            ),
            Column("Imperfection", [describe_imperfection(item.imperfection, frame.units) for item in items]),
            Column(
                "Generated",
                [item.generated or "" for item in items],
                "Generating again replaces these. One whose name or factors you edit becomes your own.",
            ),
        ]
        self.choices, self.derived = {1: list(_STATES)}, {len(self.columns) - 1}
        self.tones = {
            (row, column): "held"
            for row, item in enumerate(items)
            for column, case in enumerate(frame.load_cases, _FIRST_CASE)
            if case.id in item.held
        }

    def entered(self, frame: Frame, row: int, column: int, text: str) -> Frame:
        item = frame.combinations[row]
        if column == 0:
            return cases.rename_combination(frame, item.id, text)
        if column == 1:
            return cases.set_limit_state(frame, item.id, _choice(text, _STATES) if text else "ultimate")
        if not (case := _case_at(frame, column)):
            if text == describe_imperfection(item.imperfection, frame.units):  # its digits may be rounded
                return frame
            return cases.set_imperfection(frame, item.id, read_imperfection(text, frame.units))[0]
        text, held = re.subn(r"(?i)\s*h(eld?|e)?$", "", text)
        factor = item.factors.get(case, 1.0) if held else None
        if text:
            factor = _read_factor(text, frame)
        return cases.set_held(cases.set_factor(frame, item.id, case, factor), item.id, case, bool(held))

    def added(self, frame: Frame, like: int | None = None) -> Frame:
        return cases.add_combination(frame, None if like is None else frame.combinations[like])[0]

    def removed(self, frame: Frame, name: str) -> Frame:
        return cases.remove_combination(frame, name)


def _read_factor(text: str, frame: Frame) -> float:
    factor = plain_number(text, ",") if QLocale().decimalPoint() == "," and "," in text else None
    return parse_quantity(text, Quantity.NUMBER, frame.units) if factor is None else factor


def factored_terms(frame: Frame, cells: Iterable[tuple[int, int]]) -> list[tuple[Combination, str]]:
    """The combination and the case of each of these cells that holds a factor."""
    terms = ((frame.combinations[row], _case_at(frame, column)) for row, column in cells)
    return [(item, case) for item, case in terms if case in item.factors]


def _case_at(frame: Frame, column: int) -> str:
    place = column - _FIRST_CASE
    return frame.load_cases[place].id if 0 <= place < len(frame.load_cases) else ""


def _factors(items: Iterable[Combination], case: LoadCase) -> list[Cell]:
    return [
        f"{_factor(item.factors[case.id])} held" if case.id in item.held else item.factors.get(case.id, "")
        for item in items
    ]


def _choice(text: str, choices: dict[str, T]) -> T:
    """The first whose label, or else a word of it, begins so."""
    for start in ("^", r"\b"):
        for label, value in choices.items():
            if re.search(start + re.escape(text), label, re.IGNORECASE):
                return value
    hint = f"Enter {enumerated(choices, 'or')}." if len(choices) < 4 else "Click the cell for a list."
    raise EntryError(f"'{text}' is not known. {hint}")
