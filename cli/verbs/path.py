"""`sidesway path`."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from math import isfinite

from ..arguments import add_analysis_arguments
from ..console import say, say_json

SUMMARY = "Follow the load against a displacement, through buckling and beyond."


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument("--watch", metavar="NODE:x|y|rz", help="the displacement (default: what moves most)")
    parser.add_argument(
        "--until", type=_finite, metavar="VALUE", help="where to stop, in the length unit or radians"
    )
    # Before Python 3.14, argparse takes -1e-3 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # pyright: ignore[reportPrivateUsage]


def _finite(text: str) -> float:
    try:
        if isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"must be a number, not '{text}'")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import path
    from ...core.analyses.path.monitor import Monitor
    from ..checking import checked_frame
    from ..path_output import as_json, as_text

    if arguments.watch is not None:
        try:
            Monitor.parse(arguments.watch)
        except ValueError as error:
            parser.error(f"argument --watch: {error}")
    with checked_frame(arguments.file) as (frame, warnings):
        result = path(frame, arguments.watch, arguments.until, load=arguments.load)
    warnings += result.warnings
    if arguments.json:
        say_json(as_json(result, warnings))
    else:
        say(as_text(result, warnings))
    return 0
