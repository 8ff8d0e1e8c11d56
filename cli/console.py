"""Writing to a terminal, a pipe or a file."""

import codecs
import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from time import monotonic
from typing import Any

_PATIENCE, _TICK = 0.5, 0.2  # seconds before progress is first shown, and between its updates
_GREEK = "βγεζηθκλμπρστφχψωΦΩ"
_SPELT_OUT = {"α": "alpha_", "Δ": "Delta", "δ": "delta", "◀": "<"}
_SPELT_OUT |= {"−": "-", "×": "x", "·": "*", "√": "sqrt", "≤": "<=", "≥": ">=", "∞": "inf", "\u0304": "_bar"}
_SPELT_OUT |= {"²": "^2", "³": "^3", "⁴": "^4", "⁶": "^6"}


def prepare_streams() -> None:
    """Spell out or escape what the console's code page lacks, instead of failing on it."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    if character in _GREEK and character not in _SPELT_OUT:
        name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return name.capitalize() if character.isupper() else name.lower(), error.start + 1
    return _SPELT_OUT.get(character) or ascii(character)[1:-1], error.start + 1


def say(lines: Iterable[str]) -> None:
    from ..core.presentation.output import printable

    _write("\n".join(map(printable, lines)))


def say_json(result: dict[str, Any]) -> None:
    """Strict JSON in ASCII, which every code page and parser takes."""
    _write(json.dumps(result, allow_nan=False))


def _write(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # Windows reports a closed pipe as EINVAL
            raise BrokenPipeError from None
        from ..core.errors import FileError

        raise FileError(f"Cannot write the result: {error.strerror}.") from None


def complain(text: str) -> None:
    from ..core.presentation.output import printable

    print(printable(text), file=sys.stderr)


@contextmanager
def progress_line(first: str = "Starting") -> Iterator[Callable[[str], None]]:
    """Shows the latest step of long work and its time on a terminal, then wipes them. A pipe gets nothing."""
    step, start, done = first, monotonic(), Event()

    def note(latest: str) -> None:
        nonlocal step
        step = latest

    def keep_showing() -> None:  # on a thread of its own, so that the clock runs through a long step
        width = 0
        with suppress(OSError):  # the terminal has gone
            while not done.wait(_TICK if width else _PATIENCE):
                clock, room = f" ({monotonic() - start:.0f} s)", _columns() - 1
                line = (printable(step)[: max(room - len(clock), 0)] + clock)[:room]
                print(f"\r{line:<{min(width, room)}}\r", end="", file=sys.stderr, flush=True)
                width = len(line)
            if width:  # all of it: the terminal may have echoed ^C
                print(f"\r{'':<{_columns() - 1}}\r", end="", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield note
        return
    from ..core.presentation.output import printable

    (showing := Thread(target=keep_showing, daemon=True)).start()
    try:
        yield note
    finally:
        done.set()
        showing.join()


def _columns() -> int:
    """Of standard error, as standard output is often a file."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80
