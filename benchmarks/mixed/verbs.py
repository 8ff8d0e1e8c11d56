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
UNSOUND = re.compile(r".*\b(nan|NaN|inf|Infinity|Traceback|\w+Error|\w+Warning)\b.*")


def run_verb(path: Path, words: list[str]) -> str:
    """Raises SideswayError for a refusal."""
    verb, *flags = (str(path.with_name(word)) if word.startswith("OUT") else word for word in words)
    out, complaints = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(complaints):
        code = main([verb, str(path), *flags])
    assert not (found := UNSOUND.search(out.getvalue() + complaints.getvalue())), found[0]
    if code:
        raise SideswayError(complaints.getvalue().rpartition("sidesway: ")[2].strip())
    assert "--json" not in flags or json.loads(out.getvalue())
    return out.getvalue()


def runs(line: str, frame: Frame, chance: Random) -> bool:
    words = line.split()
    if not {"export", "report", "check", "--envelope"} & {*words}:
        words += ["--load", chance.choice(frame.combinations).id]
    with tempfile.TemporaryDirectory() as folder:
        save(frame, path := Path(folder, "frame.sway"))
        assert load(path) == frame, "the model does not survive saving"
        return bool(run_verb(path, words + ["--json"] * ("report" not in words and chance.random() < 0.5)))
