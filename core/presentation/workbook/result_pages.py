"""The sheets of results. Each has the rows of every combination, or says why one has none."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ...analyses.check.result import CheckResult
from ...analyses.lateral.frame.analysis import needs_spatial_model
from ...analyses.lateral.frame.result import SpatialResult
from ...analyses.motion.result import VibrationResult
from ...analyses.static.result import StaticResult
from ...analyses.summary.failures import KINDS
from ...analyses.summary.result import Failure, SummaryResult
from ...analyses.summary.results import CombinationResults
from ...errors import ModelError
from ...files.spreadsheet import Cell
from ...files.workbook.writing import Page
from ...model.motion import concerns_motion
from ..buckling.tables import member_table, mode_table
from ..buckling.wording import describe_no_modes
from ..check import tables as check_tables
from ..columns import Column
from ..fields import load_heading
from ..lateral.frame_tables import mode_table as spatial_table
from ..lateral.frame_tables import segment_table
from ..lateral.frame_wording import describe_caveats, describe_lowest
from ..lateral.tables import member_table as lateral_table
from ..motion.tables import mode_table as frequency_table
from ..motion.wording import describe_count, describe_mass
from ..static import tables
from ..summary.ladder import describe_place

_NOTE = "Note"


@dataclass
class Stack:
    """The tables of all combinations, one under the other. `keys` head the columns that tell them apart."""

    title: str
    keys: Sequence[str]
    parts: list[tuple[Sequence[Cell], list[Column]]] = field(default_factory=list)

    def add(self, keys: Sequence[Cell], table: list[Column] | ModelError | str) -> None:
        """A table, or why there is none."""
        if not isinstance(table, list):
            table = [Column(_NOTE, [table if isinstance(table, str) else f"Refused: {table}"])]
        self.parts.append((keys, table))

    def page(self) -> Page:
        headings = max((_titles(table) for _, table in self.parts), key=len, default=[])
        if _NOTE not in headings and any(_NOTE in _titles(table) for _, table in self.parts):
            headings.append(_NOTE)
        return Page(self.title, [*self.keys, *headings], self._rows(headings), len(self.keys) + 1)

    def _rows(self, headings: list[str]) -> Iterator[Sequence[Cell]]:
        for keys, table in self.parts:
            values = dict(zip(_titles(table), (column.values for column in table), strict=True))
            empty: list[Cell] = [None] * len(table[0].values)
            if len(table) == 1:  # where it is seen without scrolling, as well as under its heading
                values[headings[0]] = values.get(headings[0], ["No result"])
            for row in zip(*(values.get(heading, empty) for heading in headings), strict=True):
                yield (*keys, *row)


def _titles(table: list[Column]) -> list[str]:
    """A place along a member is named after the value that lies there."""
    return [
        f"{table[number - 1].title.partition(' (')[0]} {column.title}"
        if column.title.startswith("at ")
        else column.title
        for number, column in enumerate(table)
    ]


class ResultPages:
    """Takes one combination at a time, and keeps only its tables."""

    def __init__(self, heading: str) -> None:
        self._modes = Stack("Buckling modes", [heading])
        self._lengths = Stack("Effective lengths", [heading])
        self._lateral = Stack("Out of plane", [heading])
        self._segments = Stack("Segments", [heading])
        self._frequencies = Stack("Natural frequencies", [heading])
        self._statics = [
            Stack(title, [heading, "Order"])
            for title in ("Displacements", "Reactions", "Member forces", "Greatest values")
        ]

    def add(self, results: CombinationResults) -> None:
        load, exact = results.load, results.buckling()
        if isinstance(exact, ModelError) or not exact.modes:
            for stack in (self._modes, self._lengths):
                stack.add([load], exact if isinstance(exact, ModelError) else describe_no_modes(exact))
        else:
            self._modes.add([load], mode_table(exact))
            self._lengths.add([load], member_table(exact.frame, exact.modes[0]))
        if needs_spatial_model(results.frame):
            self._add_spatial(load, results.spatial())
        else:
            lateral = results.lateral()
            self._lateral.add([load], lateral if isinstance(lateral, ModelError) else lateral_table(lateral))
        if concerns_motion(results.frame):
            self._add_frequencies(load, results.vibration())
        both = results.second_order()
        if isinstance(both, ModelError):
            self._add_static((load, "second"), both)
            self._add_static(
                (load, "first"), results.attempt("first order", lambda: results.statics.at(1.0, 1))
            )
        else:
            self._add_static((load, "second"), both.second, both.first)
            self._add_static((load, "first"), both.first)

    def _add_spatial(self, load: str, result: SpatialResult | ModelError) -> None:
        if isinstance(result, ModelError) or not result.modes:
            for stack in (self._lateral, self._segments):
                stack.add([load], result if isinstance(result, ModelError) else describe_lowest(result))
            return
        caveat = " ".join(describe_caveats(result))
        self._lateral.add([load], [*spatial_table(result), Column(_NOTE, [caveat] * len(result.modes))])
        self._segments.add([load], segment_table(result.frame, result.modes[0]))

    def _add_frequencies(self, load: str, result: VibrationResult | ModelError) -> None:
        if isinstance(result, ModelError):
            self._frequencies.add([load], result)
            return
        notes = [f"{describe_mass(result)} {describe_count(result)}", *[""] * (len(result.modes) - 1)]
        self._frequencies.add([load], [*frequency_table(result), Column(_NOTE, notes)])

    def _add_static(
        self, keys: Sequence[Cell], result: StaticResult | ModelError, first: StaticResult | None = None
    ) -> None:
        found = (
            [result] * len(self._statics)
            if isinstance(result, ModelError)
            else [
                tables.displacement_table(result),
                tables.reaction_table(result),
                tables.end_force_table(result),
                tables.located_peak_table(result, first),
            ]
        )
        for stack, table in zip(self._statics, found, strict=True):
            stack.add(keys, table)

    def pages(self) -> Iterable[Page]:
        stacks = self._modes, self._lengths, self._lateral, self._segments, *self._statics, self._frequencies
        return [stack.page() for stack in stacks if stack.parts]


def check_pages(result: CheckResult) -> list[Page]:
    """A row for each member, and then one for each of their checks."""
    members, checks = Stack("Design check", []), Stack("Checks by clause", ["Member"])
    members.add([], check_tables.member_table(result))
    for name, member in result.members.items():
        if member.checks:
            checks.add([name], check_tables.checks_table(result, name))
        if member.not_checked:
            checks.add([name], f"Not checked: {' '.join(member.not_checked)}")
    return [stack.page() for stack in (members, checks) if stack.parts]


def factor_page(summary: SummaryResult) -> Page:
    """Every kind of failure under every combination, the lowest first, and why some have no factor."""

    def row(load: str, kind: str) -> Sequence[Cell]:
        outcome = summary.outcomes[load][kind]
        place = describe_place(Failure(0, kind, load, outcome))
        doubts = (each.message for each in (outcome.caveat, *outcome.provisos) if each)
        note = " ".join([*doubts, outcome.note] if outcome.provisos else [outcome.note, *doubts]).strip()
        return load, KINDS[kind].title, outcome.factor, place, note

    found = [(each.load, each.kind) for each in summary.failures]
    kinds = summary.kinds
    every = (
        (load, kind) for load, outcomes in summary.outcomes.items() for kind in outcomes if kind in kinds
    )
    rows = [row(*pair) for pair in dict.fromkeys([*found, *every])]
    return Page("Load factors", [load_heading(summary.frame), "Failure", "Factor", "Place", _NOTE], rows, 2)
