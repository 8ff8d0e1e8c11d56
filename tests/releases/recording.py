"""Runs the lines of a release's jobs.txt, which are scripts and command lines, and collects what they give.

To record a release, run this file with the Python that has that release installed: `recording.py FOLDER`.
"""

import contextlib
import io
import json
import runpy
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from sidesway.cli import main


def jobs(release):
    return [line for line in (release / "jobs.txt").read_text("utf-8").splitlines() if line[:1].isalpha()]


def run(job, release):
    """The exit code, the JSON or the text, and the files written."""
    program, *words = shlex.split(job)
    out = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(release, folder, dirs_exist_ok=True)
        before = set(Path().iterdir())
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
            try:
                code = main(words) if program == "sidesway" else runpy.run_path(words[0]) and 0
            except SystemExit as stop:
                code = stop.code or 0
        files = {path.name: content(path) for path in sorted(set(Path().iterdir()) - before)}
    text = out.getvalue()
    result = {"exit": code, "files": files}
    if text.startswith("{"):
        result["json"] = json.loads(text)
        if points := result["json"].get("points"):  # where the steps fall was never promised
            result["json"]["points"] = [points[0], points[-1]]
    elif program == "python":
        result["printed"] = text
    return result


def content(path):
    return json.loads(path.read_bytes()) if path.suffix == ".sway" else path.read_bytes()[:4].decode()


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    lines = []
    for job in jobs(release):
        rounded = json.loads(
            json.dumps(run(job, release)), parse_float=lambda text: float(f"{float(text):.9g}")
        )
        lines.append(f"{json.dumps(job)}: {json.dumps(rounded, separators=(',', ':'))}")
    (release / "record.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
