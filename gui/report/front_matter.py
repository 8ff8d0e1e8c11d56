"""What every report has: the title block, the summary, the warnings and the assumptions."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version

from ...core.analyses.summary.summary import Summary
from ...core.errors import listed
from ...core.model.combinations import design_loads
from ...core.model.frame import Frame
from ...core.presentation.summary.tables import summary_table
from ...core.presentation.summary.wording import describe_summaries
from .layout.blocks import Block, Heading, Paragraph, Table
from .options import Options, Source
from .parts import PARTS

_ASSUMPTIONS = (
    "The frame is plane and linearly elastic. Loads keep their direction as it moves.",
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


def summary(frame: Frame, options: Options, summaries: Sequence[Summary]) -> Iterator[Block]:
    yield Heading("Summary")
    for statement in describe_summaries(summaries):
        yield Paragraph(statement.headline, statement.tone or "text")
    yield Table.of(summary_table(frame, summaries))
    if "second-order" in options.parts and summaries:
        yield Paragraph("The displacement is the greatest, of second order, at the design load.", "muted")
    reported = {found.load for found in summaries}
    if others := [name for name in design_loads(frame) if name not in reported]:
        yield Paragraph(f"Not analysed here, and may govern: {listed(others, len(others))}.", "error")
    if omitted := [part.title.lower() for name, part in PARTS.items() if name not in options.parts]:
        yield Paragraph(f"Left out of this report: {'; '.join(omitted)}.")


def warning_list(warnings: Sequence[str]) -> Iterator[Block]:
    yield Heading("Warnings")
    yield from [Paragraph(text, bullet=True) for text in warnings] or [Paragraph("None.")]


def assumptions(frame: Frame) -> Iterator[Block]:
    yield Heading("Assumptions")
    shear = "follows Engesser, in members whose section has As" if frame.shear_deformation else "is left out"
    yield from (Paragraph(text, bullet=True) for text in (*_ASSUMPTIONS, f"Shear deformation {shear}."))
    yield Heading("Not checked", 2)
    yield from (Paragraph(text, bullet=True) for text in _NOT_CHECKED)
