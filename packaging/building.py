"""What the builds for every platform share."""

import subprocess
import sys
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
CHECKOUT = PACKAGING.parent
ICON = CHECKOUT / "resources" / "icons" / "sidesway.svg"
NOTICES = "THIRD-PARTY-NOTICES.txt"
PUBLISHER = "The Sidesway developers"

Python = Callable[..., str]  # runs the Python that is frozen, in the work folder, with these arguments


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """A tool's output. Its chatter is shown only if it fails."""
    done = subprocess.run(
        command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise SystemExit(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, command))}")
    return done.stdout.strip()


def project_version() -> str:
    return tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]


def regular_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())


def build_wheel(work: Path, pins: Path) -> tuple[Path, Path]:
    """The Python of a new environment, and Sidesway's wheel."""
    run(sys.executable, "-m", "venv", work / "venv")
    python = work / "venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    run(python, "-m", "pip", "install", "--no-compile", "--constraint", pins, "build")
    # By way of the source archive, so that a stale build folder adds nothing.
    run(python, "-m", "build", "--outdir", work / "wheel", CHECKOUT, cwd=work)
    return python, next((work / "wheel").glob("*.whl"))


def require_pinned(python: Path, pins: Path, *where: str | Path) -> None:
    installed = run(python, "-m", "pip", "freeze", "--exclude", "sidesway", *where, cwd=python.parent)
    if loose := set(installed.lower().split()) - set(pins.read_text().lower().split()):
        raise SystemExit(f"Pin these in {pins}: {' '.join(sorted(loose))}")


def install_wheel(work: Path, pins: Path) -> Path:
    """The Python of a new environment that holds Sidesway's wheel and the pinned versions."""
    python, wheel = build_wheel(work, pins)
    run(python, "-m", "pip", "install", "--no-compile", "--constraint", pins, "pyinstaller", wheel)
    require_pinned(python, pins)
    return python


def freeze(python: Python, work: Path) -> Path:
    """The folder of the frozen program, with its notices."""
    python("-m", "PyInstaller", "--noconfirm", PACKAGING / "sidesway.spec")
    folder = work / "dist" / "sidesway"
    python(PACKAGING / "notices.py", folder / NOTICES)
    return folder


def announce(installer: Path) -> None:
    print(f"{installer}  {installer.stat().st_size / 1e6:.1f} MB", flush=True)
