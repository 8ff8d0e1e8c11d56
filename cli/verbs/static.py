"""`sidesway static`."""

from argparse import ArgumentParser, Namespace

from ..arguments import add_analysis_arguments
from ..console import say, say_json

SUMMARY = "Find the displacements, reactions and member forces, of first or second order."


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument(
        "--order",
        type=int,
        choices=(1, 2),
        default=1,
        help="2 lets the axial forces act on the deflected, imperfect frame (default: 1)",
    )
    parser.add_argument(
        "--first-yield", action="store_true", help="add the load factor at which |N|/A + |M|/W reaches fy"
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core.analyses.static.analysis import StaticAnalysis
    from ...core.analyses.static.first_yield import first_yield
    from ...core.analyses.static.response import Response
    from ..checking import checked_frame
    from ..static_output import StaticOutput

    with checked_frame(arguments.file) as (frame, warnings):
        analysis = StaticAnalysis(frame, arguments.load)
        result = analysis.at(1.0, arguments.order)
        amplification = result.amplification(Response(analysis.state(1.0, 1))) if result.order == 2 else None
        yielding = first_yield(analysis, arguments.order) if arguments.first_yield else None
    output = StaticOutput(result, [*warnings, *result.warnings], amplification, yielding)
    if arguments.json:
        say_json(output.as_json())
    else:
        say(output.as_text())
    return 0
