"""`sidesway verify`."""

from argparse import ArgumentParser, Namespace

from ..console import complain, progress_line, say, say_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core.verification.record import verify

    with progress_line() as progress:
        record = verify(progress)
    try:
        if arguments.json:
            say_json(record.as_json())
        else:
            say(record.as_text())
    except BrokenPipeError:
        if record.passed:  # otherwise a reader that left early would turn a failure into exit code 0
            raise
    if not record.passed:
        complain(f"sidesway: {record.verdict()}")
    return 0 if record.passed else 1
