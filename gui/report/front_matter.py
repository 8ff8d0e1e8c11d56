"""What every report has: the title block, the summary, the warnings and the assumptions."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from math import inf, isfinite

from ...core.analyses.lateral.result import LateralResult, unheld_warning
from ...core.analyses.static.first_yield import FirstYield
from ...core.errors import ModelError, listed
from ...core.model.combinations import design_loads
from ...core.model.frame import Frame
from ...core.presentation.wording import format_factor
from .analyses import Summary
from .layout.blocks import Block, Heading, Paragraph, Table
from .options import PARTS, Options, Source

_ASSUMPTIONS = (
    "The frame is plane and linearly elastic. Loads keep their direction as it moves.",
    "x points right and y up. Rotations and moments are positive counter-clockwise, and tension is positive. "
    "A member's local x runs from its start to its end, and local y lies 90° counter-clockwise from it.",
    "Distributed loads act per length of member; projected ones per horizontal (qy) or vertical (qx) length.",
    "Buckling is linearised: the perfect frame, under the axial forces of a first-order analysis. "
    "The load factor multiplies every case but the held ones.",
    "Bars, ties and springs carry axial force only and do not bow. A tie carries no compression.",
    "Second order is the same theory of small displacements in equilibrium, at the design load, with the "
    "combination's imperfection if it has one. A sway imperfection leans the frame by sway × height.",
)
_NOT_CHECKED = (
    "No design code is applied. An elastic critical load is not a design resistance.",
    "Plasticity, residual stresses, and imperfections other than those in the input.",
    "Local buckling of plates, shear strength, connections and foundations.",
    "Buckling of the frame as a whole out of its plane, and snap-through at large displacements.",
)


def program() -> str:
    return f"Sidesway {version('sidesway')}"


def title_block(frame: Frame, source: Source, options: Options) -> Iterator[Block]:
    yield Heading("Calculation report", 0)
    rows = [
        ("Project", options.project or frame.title),
        ("Job number", options.job),
        ("Author", options.author),
        ("Checker", options.checker),
        ("Date", options.date),
        *([("Model", frame.title)] if frame.title and options.project not in ("", frame.title) else []),
        ("Program", program()),
        ("File", source.name),
        ("SHA-256", source.digest or "none: the model is not saved in a file"),
        ("Signed", f"Author {'_' * 34} Checker {'_' * 34}"),
    ]
    yield Table((), rows, "<<")
    if source.modified and source.digest:
        yield Paragraph(
            "The model has unsaved changes. This report shows the changed model; the checksum is that of "
            "the file as it was last opened or saved.",
            "error",
        )


def summary(frame: Frame, options: Options, outcomes: Sequence[Summary]) -> Iterator[Block]:
    yield Heading("Summary")
    yield _verdict(outcomes)
    yield from _sooner(outcomes)
    yield from _unheld(outcomes)
    header = ["Load", "In-plane factor"]
    rows = [[found.load, _in_plane(found)] for found in outcomes]
    for part, title, cell in (
        ("lateral", "Out-of-plane factor", _out_of_plane),
        ("second-order", "First-yield factor", _yielding),
        ("second-order", "Displacement", _movement),
    ):
        if part in options.parts:
            header.append(title)
            rows = [[*row, cell(found)] for row, found in zip(rows, outcomes, strict=True)]
    yield Table(header, rows, "<" * len(header))
    if "second-order" in options.parts and outcomes:
        yield Paragraph("The displacement is the greatest, of second order, at the design load.", "muted")
    reported = {found.load for found in outcomes}
    if others := [name for name in design_loads(frame) if name not in reported]:
        yield Paragraph(f"Not analysed here, and may govern: {listed(others, len(others))}.", "error")
    if omitted := [title.lower() for part, title in PARTS.items() if part not in options.parts]:
        yield Paragraph(f"Left out of this report: {'; '.join(omitted)}.")


def _verdict(outcomes: Sequence[Summary]) -> Paragraph:
    if not outcomes:
        return Paragraph("The model has no loads, so nothing was analysed.", "error")
    if refused := [found.load for found in outcomes if found.refused]:
        text = f"The buckling analysis of {listed(refused)} was refused, so the lowest factor is not known."
        return Paragraph(text, "error")
    if not (factors := [(found.factor, found.load) for found in outcomes if found.factor is not None]):
        return Paragraph("The frame does not buckle in its plane under these loads.")
    factor, load = min(factors, key=lambda pair: pair[0])
    text = f"The lowest in-plane critical load factor is {format_factor(factor)}, under '{load}'."
    if factor < 1:
        return Paragraph(f"{text} The frame buckles before it carries these loads.", "error")
    return Paragraph(text)


def _sooner(outcomes: Sequence[Summary]) -> Iterator[Block]:
    """What comes below the lowest in-plane factor, which a hasty reader would take for the strength."""
    lowest = min((found.factor for found in outcomes if found.factor is not None), default=inf)
    sideways = [
        (float(side.factors[row]), side.frame.members[row].id, found.load)
        for found in outcomes
        if isinstance(side := found.lateral, LateralResult)
        for row in side.ranking[:1]
    ]
    yields = [
        (first.factor, first.member, found.load)
        for found in outcomes
        if isinstance(first := found.first_yield, FirstYield) and first.member
    ]
    bars = [(bar.factor, bar.member, found.load) for found in outcomes if (bar := found.bar_buckling)]
    events = {"Out-of-plane buckling": sideways, "Buckling of a bar": bars, "First yield": yields}
    for event, places in events.items():
        if places and (first_place := min(places, key=lambda place: place[0]))[0] < lowest * (1 - 1e-6):
            factor, member, load = first_place
            when = "comes sooner, at" if isfinite(lowest) else "comes at"
            text = f"{event} {when} {format_factor(factor)}, in '{member}' under '{load}'."
            yield Paragraph(text, "error" if factor < 1 else "text")


def _unheld(outcomes: Sequence[Summary]) -> Iterator[Block]:
    results = (found.lateral for found in outcomes if isinstance(found.lateral, LateralResult))
    if joints := list(dict.fromkeys(name for result in results for name in result.unheld_joints)):
        yield Paragraph(unheld_warning(joints), "error")


def _in_plane(found: Summary) -> str:
    if found.refused:
        return "refused"
    if found.factor is None:
        return "does not buckle"
    return f"{format_factor(found.factor)} ({found.kind})"


def _out_of_plane(found: Summary) -> str:
    if (result := found.lateral) is None or isinstance(result, ModelError):
        return "refused"
    count = len(result.not_checked)
    if count == len(result.factors):
        return "not checked"
    text = "does not buckle"
    if len(result.ranking):
        row = int(result.ranking[0])
        text = f"{format_factor(result.factors[row])} in '{result.frame.members[row].id}'"
    if result.unheld_joints:
        text += f", only if braced at {listed(result.unheld_joints, 3)}"
    return text + f"; {count} not checked" * bool(count)


def _yielding(found: Summary) -> str:
    if not isinstance(first := found.first_yield, FirstYield):
        return "refused"
    if first.member:
        text = f"{format_factor(first.factor)} in '{first.member}'"
    elif isfinite(first.factor):
        text = "buckles first" if first.bar is None else f"bar '{first.bar}' buckles first"
    else:
        return "not checked" if first.unchecked else "none found"
    return text + f"; {len(first.unchecked)} not checked" * bool(first.unchecked)


def _movement(found: Summary) -> str:
    return found.displacement or "refused"


def all_warnings(of_model: Sequence[str], outcomes: Sequence[Summary]) -> list[str]:
    """Each once, with the loads that it arose under."""
    loads: dict[str, list[str]] = {}
    for found in outcomes:
        for warning in found.warnings:
            if not warning.endswith(tuple(of_model)):  # an analysis may repeat one
                loads.setdefault(warning, []).append(found.load)
    return [*of_model, *(f"Under {listed(names, len(names))}: {text}" for text, names in loads.items())]


def cautions(warnings: Sequence[str]) -> Iterator[Block]:
    yield Heading("Warnings")
    yield from [Paragraph(text, bullet=True) for text in warnings] or [Paragraph("None.")]


def assumptions(frame: Frame) -> Iterator[Block]:
    yield Heading("Assumptions")
    shear = "follows Engesser, in members whose section has As" if frame.shear_deformation else "is left out"
    yield from (Paragraph(text, bullet=True) for text in (*_ASSUMPTIONS, f"Shear deformation {shear}."))
    yield Heading("Not checked", 2)
    yield from (Paragraph(text, bullet=True) for text in _NOT_CHECKED)
