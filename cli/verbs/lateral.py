"""`sidesway lateral`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis
from ..arguments import count

_MODES = 5


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument(
        "--frame",
        action="store_true",
        help="analyse the whole frame with its restraints and load heights (default: each member alone)",
    )
    parser.add_argument(
        "--modes", type=count, metavar="N", help=f"with --frame, how many (default: {_MODES})"
    )
    parser.add_argument(
        "--brace",
        action="store_true",
        help="with --frame, also find where a further restraint gains most, and how stiff it must be",
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.modes and not arguments.frame:
        parser.error("--modes needs --frame")
    if arguments.brace and not arguments.frame:
        parser.error("--brace needs --frame")

    from ...core import Frame, lateral, lateral_frame
    from ...core.analyses.lateral.frame.bracing import where_to_brace
    from ...core.presentation.lateral.bracing import BracingOutput
    from ...core.presentation.lateral.frame_output import SpatialOutput
    from ...core.presentation.lateral.output import LateralOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> SpatialOutput | LateralOutput:
        if arguments.brace:
            advice = where_to_brace(frame, arguments.modes or _MODES, load=arguments.load, progress=progress)
            return BracingOutput(advice.result, advice)
        if arguments.frame:
            return SpatialOutput(
                lateral_frame(frame, arguments.modes or _MODES, load=arguments.load, progress=progress)
            )
        return LateralOutput(lateral(frame, load=arguments.load, progress=progress))

    return run_analysis(arguments, analyse)
