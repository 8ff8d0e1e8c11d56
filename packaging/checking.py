"""What the checks of every platform's installers share."""

import json
import math
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

PATIENCE = 300  # seconds for any one step
STARTS = 3
FEWEST_COLOURS = 100  # a window that is not drawn yet has one or two
PROJECT = "Halle Süd portal.sway"
TOUR = Path(__file__).with_name("tour.sway")  # small, with something for every page and part of a report
CHOICES = {"theme": "dark", "report/author": "A. Engineer"}  # settings of the older version's user


def require(condition: object, fault: str) -> None:
    if not condition:
        raise RuntimeError(fault)


def run(*command: str | Path, env: Mapping[str, str] | None = None) -> str:
    done = subprocess.run(
        command,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=PATIENCE,
    )
    require(not done.returncode, f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout.strip()


def answer(*command: str) -> str:
    """The output of a query that fails when it finds nothing."""
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE).stdout.strip()


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Screen(Protocol):
    def find(self, title: str) -> int | None: ...
    def is_drawn(self, window: int) -> bool: ...
    def close(self, window: int) -> None: ...


class XScreen:
    def find(self, title: str) -> int | None:
        return next(map(int, answer("xdotool", "search", "--onlyvisible", "--name", title).split()), None)

    def is_drawn(self, window: int) -> bool:
        colours = answer("import", "-silent", "-window", str(window), "-format", "%k", "info:")
        return int(colours or 0) > FEWEST_COLOURS

    def close(self, window: int) -> None:
        run("xdotool", "windowactivate", "--sync", str(window), "key", "ctrl+q")


def start_window(command: Sequence[str | Path], title: str, env: Mapping[str, str], screen: Screen) -> float:
    """Open a project and quit. Returns the seconds until the window showed it."""
    started = time.monotonic()
    # To a pipe, because Python under Wine cannot start with its output in a file.
    process = subprocess.Popen(
        command, env=env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )

    def wait_for(what: str, happened: Callable[[], object]) -> float:
        while True:
            elapsed = time.monotonic() - started
            if happened():
                return elapsed
            require(process.poll() is None and elapsed < PATIENCE, f"The window did not {what}.")
            time.sleep(0.05)

    fault = None
    try:
        wait_for("open the project", lambda: screen.find(title))
        window = screen.find(title) or 0
        seconds = wait_for("draw", lambda: screen.is_drawn(window))
        time.sleep(0.5)  # for the window to take keys
        screen.close(window)
        require(process.wait(PATIENCE) == 0, f"The window ended with status {process.returncode}.")
    except (RuntimeError, subprocess.TimeoutExpired) as error:
        fault = error
    finally:
        process.kill()
        output = process.communicate(timeout=PATIENCE)[0].decode(errors="replace")
    require(fault is None, f"{fault}\n{output}")
    return seconds


@dataclass(frozen=True)
class Program:
    """An installed Sidesway. Its log must come to be somewhere in `home`."""

    folder: Path
    home: Path
    verb: Callable[..., str]  # runs the command line
    show: Callable[..., float]  # as start_window: takes the title, then the arguments
    tour: Callable[[Path], object]  # runs the window on a project, with SIDESWAY_TOUR set
    settings: Callable[[], dict[str, str]]
    choose: Callable[[str, str], object]  # writes a setting

    def copy_example(self, name: str) -> Path:
        example = self.folder / "_internal/sidesway/resources/examples/portal.sway"
        return shutil.copyfile(example, self.home / name)

    def factor(self, project: Path) -> float:
        return json.loads(self.verb("buckle", project, "--json"))["modes"][0]["factor"]


def work_before_upgrade(old: Program) -> Callable[[Program], None]:
    """Leave a project and settings with the older version. Returns the check of the one that replaces it."""
    project = old.copy_example("Older job.sway")
    old.show(project.stem, project)
    for key, value in CHOICES.items():
        old.choose(key, value)
    version, factor = old.verb("--version"), old.factor(project)
    before = contents(old.home), old.settings()

    def require_kept(new: Program) -> None:
        require((contents(new.home), new.settings()) == before, "Upgrading changed the user's data.")
        require(new.verb("--version") != version, f"After the upgrade it is still {version}.")
        versions = list(new.folder.glob("_internal/sidesway-*.dist-info"))
        require(len(versions) == 1, "Upgrading left files of the older version.")
        new.show(project.stem)  # with no argument it must open the last project, which only the settings name
        require(CHOICES.items() <= new.settings().items(), "The new version dropped the user's settings.")
        require(
            math.isclose(new.factor(project), factor, rel_tol=1e-8), "The older project gives another factor."
        )

    return require_kept


def use(program: Program) -> list[float]:
    """Run every analysis, from the command line and in the window. Returns the window's start times."""
    home, verb = program.home, program.verb
    notices = (program.folder / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    require("GNU LESSER GENERAL PUBLIC LICENSE" in notices, "The notices lack Qt's licence.")
    project, toured = program.copy_example(PROJECT), shutil.copyfile(TOUR, home / TOUR.name)

    with ThreadPoolExecutor() as beside:
        touring = beside.submit(program.tour, toured)
        verb("verify")
        verb("report", project, "-o", project.with_suffix(".pdf"))
        verb("export", project, "-o", home / "results.xlsx")
        verb("import", home / "results.xlsx", "-o", home / "imported.sway")
        touring.result()
    steps = toured.with_suffix(".txt").read_text(encoding="utf-8")
    require(steps.endswith("finished\n"), f"The tour of the window stopped:\n{steps}")
    for each in (project, toured):
        pdf = each.with_suffix(".pdf").read_bytes()
        require(pdf.startswith(b"%PDF") and b"/FontFile" in pdf, "The report is not a PDF with text in it.")
    starts = [program.show(project.stem, project) for _ in range(STARTS)]
    logs = [path.read_text(encoding="utf-8") for path in home.rglob("sidesway.log")]
    require(logs and " ERROR " not in logs[0], f"The window's log is missing or has errors:\n{''.join(logs)}")
    return starts


def figures(installer: Path, starts: list[float]) -> dict[str, float]:
    return {
        "size_mb": round(installer.stat().st_size / 1e6, 1),
        "start_s": round(statistics.median(starts), 2),
    }
