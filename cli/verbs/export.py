"""`sidesway export`."""

from argparse import ArgumentParser, Namespace

from ..arguments import count
from ..console import complain, progress_line, say, say_json


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a .sway project")
    add("-o", "--output", required=True, metavar="OUT.xlsx", help="the workbook to write")
    add("--modes", type=count, default=5, metavar="N", help="modes per combination (default: %(default)s)")
    add("--json", action="store_true", help="print JSON instead of text")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    output = arguments.output
    if not output.lower().endswith(".xlsx"):
        parser.error(
            f"the workbook's name must end in .xlsx, or no spreadsheet would open it; not '{output}'"
        )

    from ...core import load
    from ...core.files.overwrite_guard import check_output
    from ...core.files.text import write_atomically
    from ...core.presentation.output import common_keys
    from ...core.presentation.workbook.export import export_workbook

    frame = load(arguments.file)
    check_output(output, ".xlsx", {arguments.file: "the project itself"})
    with progress_line() as progress:
        exported = export_workbook(frame, progress, arguments.modes)
    write_atomically(output, exported.data)
    if arguments.json:
        say_json(
            {"output": output, **common_keys(frame, None, exported.warnings, ()), "refused": exported.refused}
        )
    else:
        for warning in exported.warnings:
            complain(f"Warning: {warning}")
        say([exported.verdict, *filter(None, [exported.design]), f"Wrote {output}."])
    return 0
