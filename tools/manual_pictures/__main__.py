"""Makes the manual's pictures from the real window: python tools/manual_pictures [NAME ...]"""

import argparse
import os
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path += [str(ROOT / "benchmarks"), str(ROOT / "tests" / "support")]
os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "1.5", "LC_ALL": "C.UTF-8"}


def main() -> None:
    import making  # noqa: F401
    import results  # noqa: F401
    import worked  # noqa: F401
    from driver import open_window
    from PySide6.QtCore import qInstallMessageHandler
    from studio import SCENES, Studio, save

    known = [name for names in SCENES for name in names]
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"Names: {' '.join(known)}")
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: all")
    parser.add_argument("-o", type=Path, default=ROOT / "docs" / "pictures", metavar="FOLDER")
    arguments = parser.parse_args()
    wanted = set(arguments.names or known)
    if unknown := wanted.difference(known):
        parser.error(f"no such picture: {', '.join(sorted(unknown))}")
    arguments.o.mkdir(parents=True, exist_ok=True)
    qInstallMessageHandler(lambda _kind, _where, text: "propagateSizeHints" in text or print(text))
    with open_window() as window:
        studio = Studio(window)
        for names, scene in SCENES.items():
            if wanted.intersection(names):
                studio.clear()
                for name, picture in zip(names, scene(studio), strict=True):
                    if name in wanted:
                        save(picture, path := arguments.o / f"{name}.png")
                        print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


main()
