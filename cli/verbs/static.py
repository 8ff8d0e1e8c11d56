"""`sidesway static`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument(
        "--order",
        type=int,
        choices=(1, 2),
        default=1,
        help="2 includes the P-Δ and P-δ effects, and the imperfection (default: 1)",
    )
    parser.add_argument(
        "--first-yield", action="store_true", help="add the load factor at which |N|/A + |M|/W reaches fy"
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import Frame
    from ...core.analyses.static.analysis import StaticAnalysis
    from ...core.analyses.static.first_yield import first_yield
    from ...core.fem.prepared import PreparedModel
    from ...core.presentation.static.output import StaticOutput

    def analyse(frame: Frame) -> StaticOutput:
        analysis = StaticAnalysis(PreparedModel(frame, arguments.load))
        result = analysis.at(1.0, arguments.order)
        amplification = result.amplification(analysis.at(1.0, 1)) if result.order == 2 else None
        yielding = first_yield(analysis, arguments.order) if arguments.first_yield else None
        return StaticOutput(result, amplification, yielding)

    return run_analysis(arguments, analyse)
