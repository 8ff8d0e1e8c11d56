"""What every analysis verb shares: its arguments, loading and checking the model, and printing."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .console import complain, say, say_json
from .search import search_lower

if TYPE_CHECKING:
    from ..core.model.frame import Frame
    from ..core.presentation.output import Output


def add_model_arguments(parser: ArgumentParser, load_help: str) -> None:
    parser.add_argument("file", metavar="FILE", help="a .sway project")
    parser.add_argument("--load", metavar="NAME", help=load_help)
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def add_analysis_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser, "a combination or load case (default: the first combination, else case)")
    parser.add_argument(
        "--no-search",
        dest="search",
        action="store_false",
        help="do not search other combinations and kinds of failure for a lower factor",
    )


def run_analysis(arguments: Namespace, analyse: "Callable[[Frame], Output[Any]]") -> int:
    from ..core import ModelError, load
    from ..core.model.checks import check_model

    frame = load(arguments.file)
    checked = [finding.message for finding in check_model(frame)]
    try:
        output = analyse(frame)
    except ModelError:
        for warning in checked:  # a missed connection is often why a frame is a mechanism
            complain(f"Warning: {warning}")
        raise
    search = search_lower(output, wanted=arguments.search) if "search" in arguments else None
    if arguments.json:
        say_json(output.as_json(checked, search))
    else:
        say(output.as_text(checked, search))
    return 0
