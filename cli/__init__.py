"""The command line. Modules are imported on use, so that asking for help loads no solver and a verb no Qt."""

import argparse
import os
import sys
from collections.abc import Sequence

from .console import complain, prepare_streams
from .verbs import VERBS


def main(argv: Sequence[str] | None = None) -> int:
    """Exit code 0 is a result and 1 a refusal; Ctrl+C gives 130. Wrong usage raises SystemExit(2)."""
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:  # also while the solver is being imported
        return 130


def _run(words: list[str]) -> int:
    prepare_streams()
    if words and words[0] in VERBS:
        name = words.pop(0)
        verb = VERBS[name].load()
        parser = argparse.ArgumentParser(
            f"sidesway {name}", description=VERBS[name].summary, allow_abbrev=False
        )
    else:
        from . import window

        verb, parser = window, _main_parser()
        if words and _is_bare_word(words[0]):
            parser.error(
                f"'{words[0]}' is neither a file nor a command; the commands are: {', '.join(VERBS)}"
            )
    verb.add_arguments(parser)
    arguments = parser.parse_args(words)

    from ..core.errors import SideswayError

    try:
        return verb.run(arguments, parser)
    except SideswayError as error:
        complain(f"sidesway: {error}")
    except MemoryError:
        complain(
            "sidesway: This computer has too little memory for the model. Ask for fewer modes or elements."
        )
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would report the pipe again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return 1


def _is_bare_word(word: str) -> bool:
    return word.isalpha() and not os.path.exists(word)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"sidesway {version('sidesway')}")
        parser.exit()


def _main_parser() -> argparse.ArgumentParser:
    commands = "".join(f"\n  {name:<10}  {verb.summary}" for name, verb in VERBS.items())
    parser = argparse.ArgumentParser(
        "sidesway",
        usage="sidesway [FILE]\n       sidesway COMMAND FILE [options]",
        description="Buckling analysis of plane frames. Without a command, it opens the window.",
        epilog=f"commands:{commands}\n\n'sidesway COMMAND --help' lists a command's options.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    return parser
