"""The second-order part of the report, for one load."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....core.analyses.static.first_yield import FirstYield
from ....core.errors import ModelError
from ....core.model.combinations import describe_scaling, find_combination
from ....core.presentation.static.wording import describe_balance
from ....core.presentation.wording import format_factor
from ....core.units.quantities import Quantity as Q
from ...drawing.results.response import VIEWS, Response, SampledResult
from ..analyses import Outcome
from ..drawings import is_upright, response_drawing
from ..layout.blocks import Block, Paragraph, Table, in_rows
from .buckling import number, refusal, slack_ties
from .inputs import describe_imperfection


def second_order(found: Outcome) -> Iterator[Block]:
    if isinstance(found.response, ModelError):
        yield refusal(found.response)
    elif found.response:
        shape = found.response[0]
        frame, worked = shape.frame, shape.governing
        combination = find_combination(frame, found.load)
        yield Paragraph(f"Imperfection: {describe_imperfection(frame, combination)}.")
        held = f" {describe_scaling(combination)}" * bool(combination.held)
        yield Paragraph(_first_yield(found.first_yield) + held)
        yield from slack_ties(worked.result.slack)
        yield from _drawings(found.response, found.load)
        yield _peaks(shape)
        yield _end_forces(worked)
        yield from _joints(worked)
        yield Paragraph(f"Equilibrium. {describe_balance(worked.result)}")


def _first_yield(found: FirstYield | ModelError | None) -> str:
    if not isinstance(found, FirstYield):
        return f"First yield was not found: {found}"
    return f"{found.outcome(format_factor)} {found.omissions()}".strip()


def _drawings(answers: Sequence[Response], load: str) -> Iterator[Block]:
    drawn, absent = [], []
    for answer in answers:
        view = answer.request.view
        name = "shape and reactions" if view == "shape" else VIEWS[view][0]
        if view == "shape" or answer.governing.trace.size:
            drawn.append(response_drawing(answer, f"{name.capitalize()} under '{load}'"))
        else:
            absent.append(name)
    abreast = 2 if is_upright(answers[0].frame) else 1
    yield from in_rows(drawn, abreast)
    if absent:
        yield Paragraph(f"There is no {' or '.join(absent)} anywhere.")


def _table(noun: str, names: Sequence[str], columns: dict[str, np.ndarray], caption: str) -> Table:
    rows = [(name, *(number(values[row]) for values in columns.values())) for row, name in enumerate(names)]
    return Table((noun, *columns), rows, "<" + ">" * len(columns), caption)


def _peaks(answer: Response) -> Table:
    result, numbers = answer.governing.result, answer.governing.numbers
    peaks = (
        ("N min", result.axial.lowest, Q.FORCE),
        ("N max", result.axial.highest, Q.FORCE),
        ("V", result.shear.peak, Q.FORCE),
        ("M", result.moment.peak, Q.MOMENT),
        ("δ", result.deflection.peak, Q.DISPLACEMENT),
        ("σ", result.stress.highest, Q.STRESS),
    )
    columns = {numbers.title(name, q): numbers.shown(peak.value, q) for name, peak, q in peaks}
    # A ratio just past 1 must not read as 1.
    used = result.utilisation
    columns["σ/fy"] = np.where(used > 1, np.maximum(used, 1.001), used).round(3)
    if answer.first:
        columns["M/M1"] = result.amplification(answer.first.result)
    return _table("Member", list(answer.frame.member_index), columns, "Greatest values in each member")


def _end_forces(worked: SampledResult) -> Table:
    result, numbers = worked.result, worked.numbers
    names = list(result.frame.member_index)
    forces = (("N", result.axial, Q.FORCE), ("V", result.shear, Q.FORCE), ("M", result.moment, Q.MOMENT))
    columns = {
        numbers.title(f"{name} {end}", q): numbers.shown(diagram.at(np.arange(len(names)), np.array(at)), q)
        for end, at in (("start", 0.0), ("end", 1.0))
        for name, diagram, q in forces
    }
    return _table("Member", names, columns, "Forces at the members' ends")


def _joints(worked: SampledResult) -> Iterator[Block]:
    result, numbers, frame = worked.result, worked.numbers, worked.result.frame
    moves = {"ux": Q.DISPLACEMENT, "uy": Q.DISPLACEMENT, "rz": Q.ROTATION}
    forces = {"Fx": Q.FORCE, "Fy": Q.FORCE, "Mz": Q.MOMENT}
    for caption, names, values, quantities in (
        ("Displacements", list(frame.node_index), result.nodes, moves),
        ("Reactions, in global axes", [support.node for support in frame.supports], result.reactions, forces),
    ):
        rows = [frame.node_index[name] for name in names]
        columns = {
            numbers.title(name, q): numbers.shown(values[rows, axis], q)
            for axis, (name, q) in enumerate(quantities.items())
        }
        yield _table("Joint", names, columns, caption)
