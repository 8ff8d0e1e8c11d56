"""Arguments that the verbs share."""

from argparse import ArgumentParser, ArgumentTypeError


def add_analysis_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a .sway project")
    parser.add_argument(
        "--load",
        metavar="NAME",
        help="a combination or load case (default: the first combination, else case)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"must be a whole number, 1 or more, not '{text}'")
    return int(text)
