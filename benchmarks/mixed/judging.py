"""The checks by name. Each takes a frame and a source of chance, and returns whether it applied."""

import traceback
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random

from mixed_frames import mixed_frame  # pyright: ignore[reportMissingImports]
from sidesway.core import Frame, SideswayError
from sidesway.core.errors import Unresolved

from .invariance import MEASURES, invariant
from .references import REFERENCES
from .verbs import COMMANDS, runs

CHECKS: dict[str, Callable[[Frame, Random], object]] = {
    **{f"same {name}": partial(invariant, name) for name in MEASURES},
    **REFERENCES,
    **{f"verb {line}": partial(runs, line) for line in COMMANDS},
}


def judge(name: str, seed: int) -> tuple[str, str]:
    """Whether the check holds, is idle, meets a refusal or finds a fault; and in what words."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            return "holds" if CHECKS[name](mixed_frame(seed), Random(f"{name} {seed}")) else "idle", ""
    except SideswayError as error:
        # Nothing in these frames is extreme, so round-off is no excuse.
        return "fault" if str(Unresolved()) in str(error) else "refusal", str(error)[:200]
    except Exception as error:
        places = [f"{Path(at.filename).name}:{at.lineno}" for at in traceback.extract_tb(error.__traceback__)]
        return "fault", f"{error!r:.600} in {' > '.join(places[-4:])}"
