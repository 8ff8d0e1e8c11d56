"""Writes the report. It makes no widget, so any thread may call it once Qt has an application."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, Qt
from PySide6.QtGui import QFontDatabase, QImage, QPageSize, QPainter, QPdfWriter

from ...core.analyses.summary.results import CombinationResults
from ...core.analyses.summary.summary import Summary
from ...core.errors import FileError, ModelError
from ...core.files.overwrite_guard import check_output
from ...core.files.text import StrPath, read_bytes, write_atomically
from ...core.model.checks import check_model
from ...core.model.combinations import design_loads, find_combination
from ...core.model.frame import MAX_MODES, Frame
from ...core.presentation.summary.warnings import all_warnings, combination_warnings
from ...core.progress import Progress, no_progress
from . import front_matter
from .layout.blocks import Block, Contents, Heading, Legend
from .layout.pages import DPI, Pages
from .options import Options, Source
from .parts import PARTS

_LOGO_PIXELS = 1200
_PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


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
    summaries, by_load, parts = _gather(frame, options, progress)
    warnings = all_warnings(findings, by_load)

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(QPageSize(_PAPERS[options.paper]))
    writer.setPageMargins(QMarginsF())
    writer.setCreator(front_matter.program())
    writer.setTitle(name := options.project or frame.title or source.name)
    pages = Pages(writer, logo)
    body = list(_blocks(frame, options, summaries, parts, warnings))
    contents = Contents(sum(isinstance(block, Heading) and block.level == 1 for block in body))
    for block in (*front_matter.title_block(frame, source, options), contents, *body):
        progress("Laying out the pages")
        pages.add(block)
    head = name, " · ".join(filter(None, (options.job, options.date)))
    state = "with unsaved changes" if source.modified else source.digest and f"SHA-256 {source.digest[:12]}"
    foot = f"{front_matter.program()} · {state or 'not saved'} · {source.name}"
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
) -> tuple[list[Summary], dict[str, list[str]], dict[str, list[Block]]]:
    """Each combination's summary and warnings, and each part's blocks."""
    if options.modes > MAX_MODES:
        raise ModelError(f"{options.modes} modes were asked for; the limit is {MAX_MODES}.")
    chosen = {name: part for name, part in PARTS.items() if name in options.parts}
    summaries, warnings = [], {}
    parts = {name: [] if part.per_combination else list(part.load()(frame)) for name, part in chosen.items()}
    for load in design_loads(frame) if options.load is None else [find_combination(frame, options.load).id]:
        results = CombinationResults(frame, load, options.modes, partial(_tell, progress, load))
        results.progress("Buckling")
        results.buckling()
        for name, part in chosen.items():
            if part.per_combination:
                results.progress(part.title)
                parts[name] += [Heading(f"Under '{load}'", 2), *part.load()(results)]
        summaries.append(Summary.of(results))
        warnings[load] = combination_warnings(results)
        del results  # before the next is analysed, so that memory does not grow with their number
    return summaries, warnings, parts


def _tell(progress: Progress, load: str, step: str) -> None:
    progress(f"{load}: {step}")


def _blocks(
    frame: Frame,
    options: Options,
    summaries: Sequence[Summary],
    parts: dict[str, list[Block]],
    warnings: Sequence[str],
) -> Iterator[Block]:
    yield from front_matter.summary(frame, options, summaries)
    yield from front_matter.warning_list(warnings)
    yield from front_matter.assumptions(frame)
    for name, body in parts.items():
        if body:
            yield Heading(PARTS[name].title)
            yield from dict.fromkeys(block for block in body if isinstance(block, Legend))
            yield from (block for block in body if not isinstance(block, Legend))
