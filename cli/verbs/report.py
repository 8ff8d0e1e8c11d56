"""`sidesway report`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

from ...gui.report.options import PAPERS, Options, Source
from ...gui.report.parts import PARTS
from ..arguments import count
from ..console import complain, progress_line, say


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a .sway project")
    add("-o", "--output", required=True, metavar="OUT.pdf", help="the file to write")
    add("--paper", type=str.capitalize, choices=PAPERS, default=Options.paper, help="default: %(default)s")
    add(
        "--parts",
        type=lambda text: frozenset(filter(None, map(str.strip, text.split(",")))),
        metavar="LIST",
        help=f"comma-separated, any of {', '.join(PARTS)} (default: all but pulsating; vibration "
        "only for a model with mass cases or following loads)",
    )
    detail = parser.add_mutually_exclusive_group().add_argument
    detail("--load", metavar="NAME", help="detail only this combination or case (default: those that govern)")
    detail("--all-loads", action="store_true", help="detail every ultimate combination, else every case")
    add(
        "--modes",
        type=count,
        default=Options.modes,
        metavar="N",
        help="modes per combination (default: %(default)s)",
    )
    add(
        "--all-working",
        action="store_true",
        help="the design check's working for every member (default: the worst of each section)",
    )
    add = parser.add_argument_group("title block").add_argument
    add("--project", default="", metavar="TEXT", help="default: the model's title")
    add("--job", default="", metavar="TEXT", help="the job number")
    add("--author", default="", metavar="TEXT")
    add("--checker", default="", metavar="TEXT")
    add("--date", default=date.today().isoformat(), metavar="TEXT", help="default: today")
    add("--logo", default="", metavar="IMAGE", help="a PNG or JPEG file")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import FileError, load
    from ...core.files.overwrite_guard import check_output
    from ...gui.files.origin import digest_of

    if unknown := sorted((arguments.parts or set()) - PARTS.keys()):
        parser.error(f"there is no part '{unknown[0]}'; the parts are: {', '.join(PARTS)}")
    file, output = Path(arguments.file), Path(arguments.output)
    digest, frame = digest_of(file), load(file)
    if digest != digest_of(file):
        raise FileError(f"{file} changed while it was being read. Try again.")
    check_output(output, ".pdf", {arguments.file: "the project itself", arguments.logo: "the report's logo"})
    try:
        _start_qt()
        from ...gui.report.writing import write_report
    except ImportError as error:
        raise FileError(f"The report is drawn with Qt, which cannot be loaded: {error}") from None

    options = Options(**{k: v for k, v in vars(arguments).items() if k in Options.__dataclass_fields__})
    with progress_line() as progress:
        written = write_report(frame, Source(file.name, digest), options, output, progress)
    for warning in written.warnings:
        complain(f"Warning: {warning}")
    wrote = f"Wrote {output}: {written.pages} page{'s' * (written.pages > 1)}."
    say(filter(None, [written.verdict, written.design, wrote]))
    return 0


def _start_qt() -> None:
    """Without a display, except on Windows and macOS: they need none, and have the fonts only natively."""
    from PySide6.QtWidgets import QApplication

    from ...gui.shell.wine import allow_for_wine

    if QApplication.instance():
        return
    native = sys.platform in ("win32", "darwin")
    if not native:
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)  # GTK's would look for a display all the same
    allow_for_wine()
    QApplication(["sidesway"] if native else ["sidesway", "-platform", "offscreen"])
