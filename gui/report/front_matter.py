"""What every report has beside its verdict: the title block, all factors, the warnings and the basis."""

from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import version

from ...core.analyses.summary.result import SummaryResult
from ...core.analyses.summary.results import COLLAPSE
from ...core.model.frame import Frame
from ...core.presentation.summary.ladder import factor_table, occurring_kinds
from ...core.presentation.summary.wording import describe_absent_kinds, out_of_plane_model
from ...core.presentation.wording import format_factor
from .attachment import Attachment
from .content import Content
from .layout.blocks import Block, Form, Heading, Paragraph, Table
from .options import Options, Source, usual_parts
from .parts import PARTS

_ASSUMPTIONS = (
    "The frame is plane, and linearly elastic except in the collapse analysis. Loads keep their "
    "direction as it moves, unless they are marked as following.",
    "x points right and y up. Rotations and moments are positive counter-clockwise, and tension is positive. "
    "A member's local x runs from its start to its end, and local y lies 90° counter-clockwise from it.",
    "Distributed loads act per length of member; projected ones per horizontal (qy) or vertical (qx) length.",
    "Buckling is linearised: the perfect frame, under the axial forces of a first-order analysis. "
    "The load factor multiplies every case but the held ones.",
    "Bars, ties and springs carry axial force only and do not bow. A tie carries no compression.",
    "Second order (P-Δ and P-δ) is the same theory of small displacements in equilibrium, at the design "
    "load, with the combination's imperfection if it has one. A sway imperfection moves each joint sideways "
    "by sway × height.",
)
_WHOLE_FRAME = (
    "Out of the plane, z points at the reader. An end that is pinned in the plane is a fork. Warping is "
    "continuous where two beams meet within 10° of straight, and else free."
)
_NO_FACTOR = (
    "A dash: no factor. That failure does not occur, was not sought above a lower one, or lacks data, in "
    "which case a warning says so."
)


def program() -> str:
    return f"Sidesway {version('sidesway')}"


def title_block(frame: Frame, source: Source, options: Options, project: Attachment) -> Iterator[Block]:
    yield Heading("Calculation report", 0)
    titled = frame.title and options.project not in ("", frame.title)
    changes = ", unsaved changes included" * source.modified
    yield Form(
        [
            [("Project", options.project or frame.title)],
            *([[("Model", frame.title)]] if titled else []),
            [("Job number", options.job), ("Date", options.date)],
            [("Author", options.author), ("Signed", "")],
            [("Checker", options.checker), ("Signed", "")],
            [("File", source.name), ("Program", program())],
            [("SHA-256", source.digest or "none: the model is not saved in a file")],
            [("Attached", f"{project.name}: the model that was analysed{changes}")],
        ]
    )
    if source.modified and source.digest:
        yield Paragraph("The model has unsaved changes. The checksum is that of the older file.", "error")


def overview(content: Content, options: Options) -> Iterator[Block]:
    if isinstance(summary := content.summary, SummaryResult):
        yield Heading("Load factors at failure")
        yield from _factors(summary)
    yield Heading("Warnings")
    yield from [Paragraph(text, bullet=True) for text in content.warnings] or [Paragraph("None.")]
    yield Heading("Scope")
    yield Paragraph(content.scope)
    left_out = usual_parts(content.frame) - options.parts_for(content.frame)
    offered = {name: part for name, part in PARTS.items() if content.design or not part.of_design}
    if omitted := [part.title.lower() for name, part in offered.items() if name in left_out]:
        yield Paragraph(f"Left out of this report: {'; '.join(omitted)}.")


def _factors(summary: SummaryResult) -> Iterator[Block]:
    if summary.lowest:
        columns = factor_table(summary)
        red = {
            (row, number)
            for number, column in enumerate(columns)
            for row, factor in enumerate(column.values)
            if isinstance(factor, float) and factor < 1
        }
        yield (table := replace(Table.of(columns), red=red))
        if any("–" in row[1:] for row in table.rows):
            yield Paragraph(_NO_FACTOR, "muted")
    bounds = [above for found in summary.outcomes.values() if (above := found[COLLAPSE].above)]
    if bounds and COLLAPSE in occurring_kinds(summary):
        text = (
            f"Collapse. In {len(bounds)} of these it was only ruled out below {format_factor(min(bounds))}."
        )
        yield Paragraph(text, bullet=True)
    yield from (Paragraph(text, bullet=True) for text in describe_absent_kinds(summary))


def basis(frame: Frame, content: Content, project: Attachment) -> Iterator[Block]:
    """`frame` is in the file's units."""
    text = f"The project is attached to this PDF as {project.name}, with SHA-256 {project.digest}."
    if (units := frame.units) != content.frame.units:
        text += f" It is in {units.length} and {units.force}, from which this report is converted."
    yield Paragraph(text)
    yield Heading("Theory and signs")
    shear = "follows Engesser, in members whose section has As" if frame.shear_deformation else "is left out"
    yield from (Paragraph(text, bullet=True) for text in (*_ASSUMPTIONS, f"Shear deformation {shear}."))
    if out_of_plane_model(frame) == "frame":
        yield Paragraph(_WHOLE_FRAME, bullet=True)
