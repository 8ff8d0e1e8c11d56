"""The report's parts on buckling, for one load."""

from collections.abc import Callable, Iterator

import numpy as np

from ....core.analyses.buckling.result import BucklingResult
from ....core.analyses.buckling.survey import SwayFactor
from ....core.analyses.lateral.result import LateralResult
from ....core.errors import ModelError, listed
from ....core.model.combinations import describe_scaling, find_combination
from ....core.model.edits.properties import member_lengths
from ....core.presentation.buckling.wording import describe_count
from ....core.presentation.wording import format_difference, format_factor
from ....core.units.quantities import Quantity as Q
from ....core.units.quantities import format_number, shown_unit
from ..analyses import Outcome
from ..drawings import mode_drawing
from ..layout.blocks import Block, Paragraph, Table, in_rows


def refusal(error: ModelError) -> Paragraph:
    return Paragraph(f"Refused: {error}", "error")


def number(value: float) -> str:
    return format_number(value) if np.isfinite(value) else "–"


def slack_ties(names: tuple[str, ...]) -> Iterator[Block]:
    if names:
        yield Paragraph(f"Slack ties, left out: {listed(names, len(names))}.")


def _of_buckling(found: Outcome, part: Callable[[BucklingResult], Iterator[Block]]) -> Iterator[Block]:
    if isinstance(found.exact, ModelError):
        yield refusal(found.exact)
    elif found.exact.modes:
        yield from part(found.exact)
    else:
        yield Paragraph("The frame does not buckle in its plane under these loads.")


def factors(found: Outcome) -> Iterator[Block]:
    def part(exact: BucklingResult) -> Iterator[Block]:
        fe = found.fe if isinstance(found.fe, BucklingResult) else None
        meshed, rows = fe.factors.tolist() if fe else [], []
        for index, mode in enumerate(exact.modes):
            check = ("–", "–")
            if index < len(meshed):
                check = format_factor(meshed[index], 6), format_difference(meshed[index], mode.factor)
            drivers = listed(mode.drivers, 4)
            rows.append((str(index + 1), format_factor(mode.factor, 6), *check, mode.kind, drivers))
        header = ("Mode", "Exact factor", "FE factor", "Difference", "Kind", "Driven by")
        yield Table(header, rows, "<>>><<")
        yield Paragraph(f"{exact.scaling} {_sway(found.sway)}")
        yield from slack_ties(exact.slack)
        if count := describe_count(exact):
            yield Paragraph(f"Completeness (Wittrick–Williams). {count}")
        if fe:
            estimate = fe.error_estimate
            error = "" if estimate is None else f"; estimated relative error {estimate:.1e}"
            yield Paragraph(f"FE cross-check: cubic elements, {fe.elements} a member{error}.")
        elif found.fe:
            yield Paragraph(f"The FE cross-check was refused: {found.fe}", "error")

    return _of_buckling(found, part)


def _sway(sway: SwayFactor | ModelError | None) -> str:
    if not isinstance(sway, SwayFactor):
        return f"The lowest sway factor was not found: {sway}"
    if sway.factor is not None:
        return f"The lowest sway factor is {format_factor(sway.factor, 6)}."
    return f"There is no sway mode{'' if sway.above is None else f' below {format_factor(sway.above)}'}."


def modes(found: Outcome) -> Iterator[Block]:
    def part(exact: BucklingResult) -> Iterator[Block]:
        abreast = 2 if len(exact.modes) > 1 else 1
        drawn = [
            mode_drawing(
                exact.frame, mode, mode.slack, f"Mode {n}: factor {format_factor(mode.factor)}, {mode.kind}"
            )
            for n, mode in enumerate(exact.modes, 1)
        ]
        yield from in_rows(drawn, abreast)

    return _of_buckling(found, part)


def lengths(found: Outcome) -> Iterator[Block]:
    def part(exact: BucklingResult) -> Iterator[Block]:
        frame, mode = exact.frame, exact.modes[0]
        doubtful, spans = np.isfinite(mode.K) & ~mode.K_meaningful, member_lengths(frame)
        axial = np.where(abs(mode.axial) > 1e-10 * abs(mode.axial).max(), mode.axial, 0)
        rows = [
            (
                member.id,
                number(spans[row]),
                number(axial[row]),
                *(
                    f"({number(value)})" if doubtful[row] else number(value)
                    for value in (mode.effective_length[row], mode.K[row])
                ),
                f"{mode.energy_share[row]:.1%}",
                "leaning" if mode.leaning[row] else "not meaningful" if doubtful[row] else "",
            )
            for row, member in enumerate(frame.members)
        ]
        force, length = frame.units.force, frame.units.length
        header = ("Member", f"L ({length})", f"Ncr ({force})", f"Lcr ({length})", "K", "Energy", "Note")
        caption = f"Mode 1, at a factor of {format_factor(mode.factor, 6)}"
        yield Table(header, rows, "<>>>>><", caption).without_empty_columns()

    return _of_buckling(found, part)


def lateral(found: Outcome) -> Iterator[Block]:
    if isinstance(result := found.lateral, ModelError):
        yield refusal(result)
    elif result:
        frame, early = result.frame, set(result.before(found.factor).tolist() if found.factor else ())
        unit, scale = shown_unit(Q.MOMENT, frame.units)
        rows = [
            (
                frame.members[row].id,
                format_factor(result.factors[row]) if np.isfinite(result.factors[row]) else "–",
                number(result.critical_moments[row] * scale),
                *_lateral_words(result, row, early=row in early),
            )
            for row in map(int, np.argsort(result.factors, kind="stable"))
            if frame.members[row].id not in result.not_checked
        ]
        yield Table(
            ("Member", "Factor", f"Mcr ({unit})", "Buckling", "Note"), rows, "<>><<"
        ).without_empty_columns()
        if joints := result.unheld_joints:
            names = listed(joints, len(joints))
            yield Paragraph(f"Joints taken as held, which need bracing out of plane: {names}.")
        reasons: dict[str, list[str]] = {}
        for name, reason in result.not_checked.items():
            reasons.setdefault(reason, []).append(name)
        for reason, names in reasons.items():
            yield Paragraph(f"Not checked: {listed(names, len(names))}. {reason}")
        yield Paragraph(describe_scaling(find_combination(frame, found.load)))
        yield from slack_ties(result.slack)


def _lateral_words(result: LateralResult, row: int, *, early: bool) -> tuple[str, str]:
    name = result.frame.members[row].id
    kind = result.kinds[row] or ("under held loads" if result.factors[row] == 0 else "does not buckle")
    if result.unheld_ends(row):
        kind = f"unsafe unless braced ({kind})"
    return kind, ("Before the in-plane factor. " * early + result.notes.get(name, "")).strip()
