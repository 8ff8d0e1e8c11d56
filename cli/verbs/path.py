"""`sidesway path`."""

import re
from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis
from ..arguments import number


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument(
        "--watch", metavar="NODE:x|y|rz", help="the monitored displacement (default: what moves most)"
    )
    parser.add_argument(
        "--until", type=number, metavar="VALUE", help="its end value, in the length unit or radians"
    )
    # Before Python 3.14, argparse takes -1e-3 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # pyright: ignore[reportPrivateUsage]


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import path
    from ...core.analyses.path.monitor import Monitor
    from ...core.presentation.path.output import PathOutput

    if arguments.watch is not None:
        try:
            Monitor.parse(arguments.watch)
        except ValueError as error:
            parser.error(f"argument --watch: {error}")
    watch, until, load = arguments.watch, arguments.until, arguments.load
    return run_analysis(
        arguments, lambda frame, progress: PathOutput(path(frame, watch, until, load=load, progress=progress))
    )
