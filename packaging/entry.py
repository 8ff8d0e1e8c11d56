"""Where the frozen program starts."""

import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType


class OneIconFont:
    """Tells QtAwesome, once it is imported, that only one of its fonts was packed.

    Importing it here instead would load Qt for the verbs too.
    """

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == "qtawesome" else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_trim(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name:
                    fonts = vars(module)["_BUNDLED_FONTS"]
                    vars(module)["_BUNDLED_FONTS"] = tuple(font for font in fonts if font[0] == "mdi6")

            spec.loader.exec_module = execute_and_trim
        return spec


def start() -> int:
    # A windowed program on Windows has no streams.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if sys.platform == "linux":
        # The loader has read this already. A PDF viewer that we start must not get our libraries.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original
    sys.meta_path.insert(0, OneIconFont())
    if os.environ.get("SIDESWAY_TOUR"):
        import tour

        tour.arrange()

    from sidesway.cli import main

    return main()


if __name__ == "__main__":
    sys.exit(start())
