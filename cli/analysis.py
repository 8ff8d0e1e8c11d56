"""What every analysis verb shares: its arguments, loading and checking the model, and printing."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .console import complain, progress_line, say, say_json
from .search import search_lower

if TYPE_CHECKING:
    from ..core.model.frame import Frame
    from ..core.presentation.output import Output
    from ..core.progress import Progress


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


def run_analysis(arguments: Namespace, analyse: "Callable[[Frame, Progress], Output[Any]]") -> int:
    from ..core import ModelError, load
    from ..core.model.checks import check_model

    checked: list[str] = []
    try:
        with progress_line("Reading the model") as progress:
            frame = load(arguments.file)
            checked = [finding.message for finding in check_model(frame, progress=progress)]
            output = analyse(frame, progress)
    except ModelError:
        for warning in checked:  # a missed connection is often why a frame is a mechanism
            complain(f"Warning: {warning}")
        raise
    search = search_lower(output, wanted=arguments.search) if "search" in arguments else None
    with progress_line("Tabulating the results"):
        result = output.as_json(checked, search) if arguments.json else list(output.as_text(checked, search))
    if isinstance(result, dict):
        say_json(result)
    else:
        say(result)
    return 0
