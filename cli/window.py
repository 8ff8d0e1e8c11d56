"""`sidesway [FILE]`: the window, or the terminal where no window can open."""

import gc
from argparse import ArgumentParser, Namespace

from .console import complain
from .desktop import has_display, missing_libraries, offer_to_install
from .verbs import buckle


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="a .sway project to open")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if not has_display():
        return _solve_in_terminal(arguments.file)
    if (missing := missing_libraries()) and not (offer_to_install(missing) and not missing_libraries()):
        complain("The window cannot open without them. 'sidesway buckle FILE' works as it is.")
        return 1

    gc.disable()  # what is imported lives to the end, so looking for garbage in it only slows the start
    try:
        from ..gui.shell.app import run as open_window
    finally:
        gc.freeze()
        gc.enable()
    return open_window(arguments.file)


def _solve_in_terminal(path: str | None) -> int:
    from ..resources import examples

    complain(f"There is no display to open the window on, so {path or 'the example'} is solved here instead.")
    parser = ArgumentParser()
    buckle.add_arguments(parser)
    return buckle.run(parser.parse_args(["--", path or str(examples()[0])]), parser)
