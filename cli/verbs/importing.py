"""`sidesway import`."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from ..arguments import distance
from ..console import progress_line, say, say_json


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a DXF drawing, or tables in .xlsx workbooks or CSV")
    add("-o", "--output", required=True, metavar="OUT.sway", help="the project to write")
    add(
        "--length-unit",
        choices=("m", "cm", "mm", "ft", "in"),
        help="the unit of the coordinates, whatever the file says",
    )
    add(
        "--layer",
        action="append",
        metavar="NAME",
        help="take this layer; repeat for more (default: all shown)",
    )
    add(
        "--sheet",
        action="append",
        metavar="NAME",
        help="read this sheet of a workbook; repeat for more (default: find the tables)",
    )
    add(
        "--plane",
        type=str.lower,
        choices=("xy", "xz", "yz", "zy"),
        help="project on this plane, whose second axis points up (default: find it)",
    )
    add("--join", type=distance, metavar="DISTANCE", help="join ends this close, in the length unit")
    add(
        "--crossings",
        action=BooleanOptionalAction,
        help="whether lines that cross are joined (default: in a drawing, but not in a table)",
    )
    add("--to-origin", action="store_true", help="move the frame's lower left corner to 0, 0")
    add("--json", action="store_true", help="print JSON instead of text")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import Frame, save
    from ...core.files.cancellation import reporting_to
    from ...core.files.overwrite_guard import PROJECT, check_output, keep_backup
    from ...core.io.importing.adding import add_imported
    from ...core.io.importing.building import Choices, build, summary
    from ...core.io.importing.reading import read_files
    from ...core.model.loads import LoadCase
    from ...core.presentation.output import common_keys

    output = arguments.output
    check_output(output, PROJECT, dict.fromkeys(arguments.files, "being imported"))
    with progress_line("Importing") as progress, reporting_to(progress):
        source = read_files(arguments.files, arguments.sheet)
        choices = Choices(
            frozenset(arguments.layer) if arguments.layer else None,
            arguments.plane,
            arguments.length_unit,
            arguments.join,
            arguments.crossings,
            arguments.to_origin,
        )
        imported = build(source, choices)
        units = imported.frame.units
        added = add_imported(Frame(units=units, load_cases=(LoadCase("Loads", ()),)), imported)
    backup = keep_backup(output)
    save(added.frame, output)
    warnings = [*added.names.warnings, *imported.warnings, *added.warnings]
    if arguments.json:
        say_json(
            {
                "output": output,
                "backup": str(backup) if backup else None,
                **common_keys(added.frame, None, warnings, ()),
                "nodes": len(added.frame.nodes),
                "members": len(added.frame.members),
                "plane": imported.plane,
                "join": imported.tolerance,
                "crossings": imported.crossings,
                "layers": {layer.name: layer.lines for layer in source.layers},
                "sheets": source.sheets,
                "sections": added.names.matched,
                "unmatched_sections": list(added.names.unmatched),
            }
        )
    else:
        kept = [f"The project that it replaces is kept as {backup}."] if backup else []
        say([f"Wrote {output}: {summary(added.frame)}.", *kept, *(f"Warning: {text}" for text in warnings)])
    return 0
