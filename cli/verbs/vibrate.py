"""`sidesway vibrate`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_model_arguments, run_analysis
from ..arguments import count, distance
from ..console import progress_line


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser, "a combination or load case (default: the first combination, else case)")
    parser.add_argument("--modes", type=count, metavar="N", help="how many modes (default: 5)")
    parser.add_argument(
        "--factor", type=distance, metavar="F", help="the load factor; 0 leaves the held loads (default: 1)"
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import Frame, vibrate
    from ...core.presentation.motion.output import VibrationOutput

    def analyse(frame: Frame) -> VibrationOutput:
        with progress_line() as progress:
            factor = 1.0 if arguments.factor is None else arguments.factor
            return VibrationOutput(
                vibrate(frame, arguments.modes or 5, factor=factor, load=arguments.load, progress=progress)
            )

    return run_analysis(arguments, analyse)
