"""From a frame to a PDF file. It makes no widget, so any thread may call it once Qt has an application."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, Qt
from PySide6.QtGui import QFontDatabase, QImage, QPageSize, QPainter, QPdfWriter

from ...core.analyses.lateral.result import ASSUMPTIONS
from ...core.errors import FileError
from ...core.files.overwrite_guard import check_output
from ...core.files.text import StrPath, read_bytes, write_atomically
from ...core.model.checks import check_model
from ...core.model.frame import Frame
from ...core.progress import Progress, no_progress
from . import front_matter as front
from .analyses import Summary, analyse
from .layout.blocks import Block, Contents, Drawings, Heading, Paragraph, Table
from .layout.pages import DPI, Pages
from .options import PARTS, Options, Source
from .parts import buckling as results
from .parts import inputs
from .parts.second_order import second_order

_LOGO_PIXELS = 1200
_PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
# Each part's blocks for one load, and the note that opens it.
_RESULTS = {
    "factors": (results.factors, ""),
    "modes": (results.modes, "A buckled shape has no size, and its sign is arbitrary."),
    "lengths": (
        results.lengths,
        "Ncr is the least axial force at the factor, Lcr = π√(EI/|Ncr|) and K = Lcr/L; a taper's refers to "
        "the I of its smaller end. Energy is the share of the mode's strain energy. In brackets: not "
        "meaningful, as the member's compression hardly drives this mode, or it is a leaning column, which "
        "stays straight and is to be checked with K = 1. A dash: not a beam in compression.",
    ),
    "second-order": (
        second_order,
        "At the design load. M is positive where it stretches the right-hand side, looking from the member's "
        "start. V = dM/dx. The greatest V, M and δ keep their signs; δ is measured from the chord; "
        "σ = |N|/A + |M|/W, and first yield is where it reaches fy. M1 is the greatest first-order moment. "
        "A dash: no W, no fy or no first-order moment.",
    ),
    "lateral": (results.lateral, f"{ASSUMPTIONS} Mcr is the greatest moment at the factor."),
}


@dataclass(frozen=True)
class Written:
    pages: int
    warnings: list[str]  # refusals among them


def write_report(
    frame: Frame, source: Source, options: Options, path: StrPath, progress: Progress = no_progress
) -> Written:
    """An older file is replaced only by a whole report. Raises FileError, or ModelError for a wrong load."""
    check_output(path, ".pdf", {options.logo: "the report's logo"})
    if not QFontDatabase.families():
        raise FileError("No font is installed, so the report would have no text. Install DejaVu Sans.")
    logo = read_logo(options.logo) if options.logo else None
    findings = [finding.message for finding in check_model(frame, progress=progress)]
    summaries, parts = _gather(frame, options, progress)
    warnings = front.all_warnings(findings, summaries)

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(QPageSize(_PAPERS[options.paper]))
    writer.setPageMargins(QMarginsF())
    writer.setCreator(front.program())
    writer.setTitle(name := options.project or frame.title or source.name)
    pages = Pages(writer, logo)
    body = list(_blocks(frame, options, summaries, parts, warnings))
    contents = Contents(sum(isinstance(block, Heading) and block.level == 1 for block in body))
    for block in (*front.title_block(frame, source, options), contents, *body):
        progress("Laying out the pages")
        pages.add(block)
    head = name, " · ".join(filter(None, (options.job, options.date)))
    state = "with unsaved changes" if source.modified else source.digest and f"SHA-256 {source.digest[:12]}"
    foot = f"{front.program()} · {state or 'not saved'} · {source.name}"
    painter, count = QPainter(writer), len(pages.marks)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)  # or a Hebrew name turns its whole line round
    try:
        for number in range(count):
            progress(f"Drawing page {number + 1} of {count}")
            if number:
                writer.newPage()
            pages.paint(painter, number, head, foot)
    finally:
        painter.end()
    progress("Writing the file")
    write_atomically(path, bytes(buffer.data().data()))
    return Written(count, warnings)


def read_logo(path: str) -> QImage:
    image = QImage.fromData(read_bytes(path))
    if image.isNull():
        raise FileError(f"The logo {path} is not an image that can be read. Use a PNG or JPEG file.")
    if max(image.width(), image.height()) <= _LOGO_PIXELS:
        return image
    keep, smooth = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    return image.scaled(_LOGO_PIXELS, _LOGO_PIXELS, keep, smooth)


def _gather(
    frame: Frame, options: Options, progress: Progress
) -> tuple[list[Summary], dict[str, list[Block]]]:
    """Each load's summary, and each part's blocks. One load's results go before the next is analysed."""
    summaries: list[Summary] = []
    parts: dict[str, list[Block]] = {}
    for found in analyse(frame, options, progress):
        summaries.append(Summary.of(found))
        for part, (blocks, _) in _RESULTS.items():
            if part in options.parts:
                progress(f"{found.load}: {PARTS[part]}")
                parts.setdefault(part, []).extend((Heading(f"Under '{found.load}'", 2), *blocks(found)))
        del found
    return summaries, parts


def _blocks(
    frame: Frame,
    options: Options,
    summaries: Sequence[Summary],
    parts: dict[str, list[Block]],
    warnings: Sequence[str],
) -> Iterator[Block]:
    yield from front.summary(frame, options, summaries)
    yield from front.cautions(warnings)
    yield from front.assumptions(frame)
    for part, blocks in (("drawings", inputs.drawings), ("input", inputs.inputs)):
        if part in options.parts:
            yield Heading(PARTS[part])
            yield from blocks(frame)
    for part, body in parts.items():
        yield Heading(PARTS[part])
        if (note := _RESULTS[part][1]) and any(isinstance(block, Table | Drawings) for block in body):
            yield Paragraph(note, "muted")
        yield from body
