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
from ....widgets.plots import Level, Plot, Series
from .table_choice import MATRICES, CaptionedTable, MatrixTopic, at_factor, format_value, matrix_tables

_LoadedMember = tuple[CondensedStiffness, str, MemberStiffness]


class StabilityFunctions(MatrixTopic):
    title = "Stability functions of a member"
    about = "How its axial force changes the selected member's stiffness."

    def build(self) -> None:
        self.summary, self.notes = Text(wrap=True), Text(tone="warning", wrap=True)
        self.plot = Plot("s and c against P/Pe", 240)
        self.lay_out_tables(("Functions", *MATRICES), self.summary, self.notes, self.plot)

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
        self.plot.hide()

    def show_result(self, outcome: _LoadedMember) -> None:
        loaded, name, figures = outcome
        self.plot.setVisible(bool(figures.functions))
        self.summary.say(_summary(loaded, name, figures))
        self.notes.say(" ".join(figures.notes))
        whose = f"'{name}' (u along it, v across, 1 at its start)"
        self.tables.offer([_functions(name, figures), *matrix_tables(loaded, figures.matrices, whose)])
        if figures.functions:
            self._draw(figures)

    def _draw(self, figures: MemberStiffness) -> None:
        own = [value for key in "sc" if isfinite(value := figures.functions[key])]
        ratios, curves = function_curves(figures.ratio, max([8.0, *(1.2 * abs(value) for value in own)]))
        series = [
            Series(ratios, curves["s"], name="s"),
            Series(ratios, curves["c"], "support", "dashed", "c"),
            Series([figures.ratio] * len(own), own, "selection", "dots"),
        ]
        name = "this member" if figures.own_functions else "the uniform beam"
        self.plot.draw(f"P/Pe (dots: {name})", "", series, [Level(figures.ratio, "", vertical=True)])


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
