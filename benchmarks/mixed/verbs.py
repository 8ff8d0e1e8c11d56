"""Every verb gives strict JSON, clean text or a file; or a refusal."""

import contextlib
import io
import json
import re
import tempfile
from pathlib import Path
from random import Random

from sidesway.cli import main
from sidesway.core import Frame, SideswayError, load, save

COMMANDS = (
    *(f"buckle --no-search {flags}" for flags in ("--all-loads", "--sensitivity", "--inelastic --modes 2")),
    *(f"static --no-search {flags}" for flags in ("--order 2 --first-yield", "--envelope --order 2")),
    *(f"lateral --no-search{flags}" for flags in ("", " --frame --brace")),
    "path --no-search",
    "collapse",
    "check --code EN",
    "check --code AISC",
    *(f"vibrate{flags}" for flags in ("", " --critical", " --pulsating 1")),
    "export -o OUT.xlsx",
    "report -o OUT.pdf",
)
NOT_A_NUMBER = re.compile(r".*\b(?:nan|NaN|inf|Infinity)\b.*")


def runs(line: str, frame: Frame, chance: Random) -> bool:
    verb, *flags = line.split()
    as_json = verb != "report" and chance.random() < 0.5
    if verb not in ("export", "report", "check") and "--envelope" not in flags:
        flags += ["--load", chance.choice(frame.combinations).id]
    out, complaints = io.StringIO(), io.StringIO()
    with tempfile.TemporaryDirectory() as folder:
        save(frame, path := Path(folder, "frame.sway"))
        assert load(path) == frame, "the model does not survive saving"
        flags = [str(Path(folder, flag)) if flag.startswith("OUT") else flag for flag in flags]
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(complaints):
            code = main([verb, str(path), *flags, *["--json"] * as_json])
    text = out.getvalue() + complaints.getvalue()
    assert not (found := NOT_A_NUMBER.search(text)), found[0]
    assert not re.search(r"Traceback|\w+(Error|Warning)\b|search for a lower factor failed", text), text[
        -400:
    ]
    if code:
        raise SideswayError(complaints.getvalue().rpartition("sidesway: ")[2].strip())
    return not as_json or bool(json.loads(out.getvalue()))
