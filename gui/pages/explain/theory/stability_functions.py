"""The selected member's stability functions and stiffness matrices."""

from math import isfinite, pi, sqrt

import numpy as np

from .....core.analyses.explain.theory.beam_column_functions import DEFINITIONS, function_curves
from .....core.analyses.explain.theory.condensation import CondensedStiffness
from .....core.analyses.explain.theory.member import MemberStiffness, member_stiffness
from .....core.presentation.columns import Column
from .....core.progress import Progress
from .....core.units.quantities import Quantity, format_quantity
from ....base.worker import Job
from ....widgets.basic import Text
from ....widgets.controls import Choice
from ....widgets.plots import Level, Plot, Series
from .table_choice import (
    MATRICES,
    CaptionedTable,
    MatrixTopic,
    at_factor,
    format_value,
    labelled,
    matrix_tables,
)

_LoadedMember = tuple[CondensedStiffness, str, MemberStiffness]
_STIFFNESS, _AMPLIFICATION = "sc", "χεξ"
_AMPLIFIED = {"χ": "deflection", "ε": "end slope", "ξ": "moment"}


class StabilityFunctions(MatrixTopic):
    title = "Stability functions of a member"
    about = "How its axial force changes the selected member's stiffness."

    def build(self) -> None:
        self.summary, self.notes = Text(wrap=True), Text(tone="warning", wrap=True)
        self._figures: MemberStiffness | None = None
        self.curves = Choice([(_STIFFNESS, "s and c"), (_AMPLIFICATION, "χ, ε and ξ")])
        self.curves.setAccessibleName("Curves")
        self.plot, self.meaning = Plot("Stability functions against P/Pe", 190), Text(wrap=True)
        items = labelled("Curves", self.curves), self.summary, self.notes, self.plot, self.meaning
        self.lay_out_tables(("Functions", *MATRICES), *items)
        self.curves.committed.connect(self._draw)

    def job(self) -> Job | str:
        frame, load, factor = self.document.frame, self.document.load, self.factor.value()
        chosen = self.document.selection.members if len(frame.members) > 1 else frame.member_index
        if len(chosen) != 1:
            return "Select one member."
        (name,) = chosen

        def work(progress: Progress) -> _LoadedMember:
            loaded = CondensedStiffness(frame, load, factor, progress)
            return loaded, name, member_stiffness(loaded, name)

        return work

    def clear(self) -> None:
        super().clear()
        self._figures = None
        self.plot.hide()

    def show_result(self, outcome: _LoadedMember) -> None:
        loaded, name, figures = outcome
        self.plot.setVisible(bool(figures.functions))
        self.summary.say(_summary(loaded, name, figures))
        self.notes.say(" ".join(figures.notes))
        whose = f"'{name}' (u along it, v across, 1 at its start)"
        self.tables.offer([_functions(name, figures), *matrix_tables(loaded, figures.matrices, whose)])
        self._figures = figures
        self._draw()

    def _draw(self) -> None:
        figures, keys = self._figures, self.curves.value()
        if not (figures and figures.functions):
            self.meaning.say("")
            return
        amplifies = keys == _AMPLIFICATION
        self.meaning.say(_amplified(figures) if amplifies else "")
        own = [value for key in keys if isfinite(value := figures.functions[key])]
        largest = max([8.0, *(1.2 * abs(value) for value in own)])
        ratios, curves = function_curves(figures.ratio, largest, 1.0 if amplifies else 4.0)
        series = [
            Series(ratios, curves[key], role, "solid" if key == keys[0] else "dashed", key)
            for key, role in zip(keys, ("shape", "support", "load"), strict=False)
        ]
        series.append(Series([figures.ratio] * len(own), own, "selection", "dots"))
        name = "this member" if figures.own_functions else "the uniform beam"
        self.plot.draw(f"P/Pe (dots: {name})", "", series, [Level(figures.ratio, "", vertical=True)])


def _amplified(figures: MemberStiffness) -> str:
    lines = [
        f"{key} = {format_value(figures.functions[key], 4)} multiplies its {what}"
        for key, what in _AMPLIFIED.items()
    ]
    if figures.ratio > 1 - 1e-8:
        lines.append("Such a span has buckled at P/Pe = 1. Type a lower load factor.")
    return "\n".join(["In a simple span with a central load:", *lines])


def _summary(loaded: CondensedStiffness, name: str, figures: MemberStiffness) -> str:
    units = loaded.frame.units
    force = format_quantity(abs(figures.axial), Quantity.FORCE, units)
    carries = (
        f"{force} of {'tension' if figures.axial > 0 else 'compression'}" if figures.axial else "no force"
    )
    mean = " on average" * bool(loaded.forces.varies[loaded.frame.member_index[name]])
    text = f"{at_factor(loaded)}, '{name}' carries {carries}{mean}."
    if figures.euler_load:
        euler = format_quantity(figures.euler_load, Quantity.FORCE, units)
        text += f"\nPe = π²EI/L² = {euler}\nP/Pe = {format_value(figures.ratio)}"
    return text


def _functions(name: str, figures: MemberStiffness) -> CaptionedTable:
    if not figures.functions:
        return CaptionedTable(
            f"'{name}' does not bend, so it has no stability functions. Choose one of its matrices."
        )
    whose = f"'{name}'" if figures.own_functions else f"a uniform beam in place of '{name}'"
    u = format_value(pi / 2 * sqrt(abs(figures.ratio)))
    caption = f"For {whose}, u = (L/2) √(P/EI) = {u}"
    caption += " i: in tension the functions are hyperbolic." if figures.ratio < 0 else "."
    caption += " χ to ψ are for a simply supported span"
    caption += ", which would have buckled by now." if figures.ratio > 1 + 1e-8 else "."
    formulas, meanings = zip(*(DEFINITIONS[key] for key in figures.functions), strict=True)
    return CaptionedTable(
        caption,
        [
            Column("Function", list(figures.functions)),
            Column("Value", np.array(list(figures.functions.values())), show=format_value),
            Column("Formula", formulas),
            Column("Meaning", meanings),
        ],
    )
