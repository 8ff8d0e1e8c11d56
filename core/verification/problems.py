"""The built-in problems with known answers, solved and compared."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import Any

import msgspec

from ...resources import VERIFICATION
from ..analyses.buckling.analysis import buckle
from ..analyses.lateral.analysis import lateral
from ..analyses.lateral.frame.analysis import lateral_frame
from ..analyses.motion.critical import dynamic_stability
from ..analyses.motion.frequencies import vibrate
from ..analyses.motion.pulsating.analysis import unstable_bands
from ..analyses.path.analysis import path
from ..analyses.static.analysis import static
from ..errors import FileError, SideswayError
from ..files.text import read_bytes
from ..io.project import load
from ..model.frame import Frame
from ..presentation.buckling.output import BucklingOutput
from ..presentation.lateral.frame_output import SpatialOutput
from ..presentation.lateral.output import LateralOutput
from ..presentation.motion.critical import CriticalOutput
from ..presentation.motion.output import VibrationOutput
from ..presentation.motion.pulsating import PulsatingOutput
from ..presentation.path.output import PathOutput
from ..presentation.static.output import StaticOutput
from ..progress import Progress, no_progress

Value = float | str
_NUMBERS = ("--until", "--factor", "--damping")
_VERBS = {
    "buckle": (buckle, BucklingOutput),
    "static": (static, StaticOutput),
    "path": (path, PathOutput),
    "lateral": (lateral, LateralOutput),
    "lateral --frame": (lateral_frame, SpatialOutput),
    "vibrate": (vibrate, VibrationOutput),
    "vibrate --pulsating": (unstable_bands, PulsatingOutput),
    "vibrate --critical": (dynamic_stability, CriticalOutput),
}


class Problem(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """`expect` maps dotted paths into the JSON of the command `args` to values; `*` maps over a list."""

    group: str
    file: str
    args: str
    source: str
    expect: dict[str, Value | list[Value]] = {}
    tolerance: float = 0.0
    refusal: list[str] = []  # words that the refusal must hold


@dataclass(frozen=True)
class Check:
    """One value of one problem. The error is relative; it is None for what must match exactly."""

    problem: Problem
    quantity: str
    expected: Value
    computed: Value
    error: float | None
    passed: bool

    @property
    def tolerance(self) -> float | None:
        return None if self.error is None else self.problem.tolerance


def problems() -> list[Problem]:
    file = VERIFICATION / "expected.json"
    try:
        found = msgspec.json.decode(read_bytes(file), type=list[Problem])
    except msgspec.MsgspecError as error:
        raise FileError(f"{file} is damaged: {error}. Install Sidesway again.") from None
    if not found or not all(problem.expect or problem.refusal for problem in found):
        raise FileError(f"{file} is damaged: it lacks expected values. Install Sidesway again.")
    return found


def run_checks(progress: Progress = no_progress) -> list[Check]:
    listed = problems()
    checks: list[Check] = []
    for number, problem in enumerate(listed, 1):
        progress(f"Problem {number} of {len(listed)}")
        checks += check(problem)
    return checks


def check(problem: Problem) -> list[Check]:
    file = VERIFICATION / problem.file
    wanted = f"refusal naming {', '.join(problem.refusal)}" if problem.refusal else "a result"
    try:
        result = _solve(load(file), problem.args)
        if problem.refusal:
            return [Check(problem, "outcome", wanted, "a result", None, False)]
        return [
            one
            for keys, expected in problem.expect.items()
            for one in _compare(problem, keys, expected, _pick(result, keys.split(".")))
        ]
    except SideswayError as error:
        cause = str(error).replace(str(file), "").lstrip(": ")
        named = all(word.lower() in cause.lower() for word in problem.refusal)
        passed = bool(problem.refusal) and named and file.is_file()
        shown = "refused" if passed else str(error)
        return [Check(problem, "outcome", wanted, shown, None, passed)]
    except Exception as error:  # a broken installation fails in any way, and the record must show it
        return [Check(problem, "outcome", wanted, f"{type(error).__name__}: {error}", None, False)]


def _compare(problem: Problem, keys: str, expected: Value | list[Value], computed: Any) -> Iterator[Check]:
    if isinstance(expected, list):
        if not expected or len(expected) != len(computed):
            counts = len(expected), len(computed)
            yield Check(problem, f"number of {keys.split('.')[0]}", *counts, None, counts[0] == counts[1])
        for index, pair in enumerate(zip(expected, computed, strict=False)):
            yield from _compare(problem, keys.replace("*", str(index)), *pair)
    elif isinstance(expected, str):
        yield Check(problem, _name(keys), expected, str(computed), None, expected == computed)
    else:
        number = nan if computed is None else float(computed)
        error = abs(number - expected) / (abs(expected) or 1)
        yield Check(problem, _name(keys), expected, number, error, error <= problem.tolerance)


def _pick(value: Any, keys: list[str]) -> Any:
    if not keys:
        return value
    if keys[0] == "*":
        return [_pick(item, keys[1:]) for item in value]
    return _pick(value[keys[0] if isinstance(value, dict) else int(keys[0])], keys[1:])


def _name(keys: str) -> str:
    """A dotted path in an engineer's words."""
    match keys.split("."):
        case ["modes", index, *rest]:
            return f"mode {int(index) + 1} {_name('.'.join(rest))}"
        case ["critical", index, what]:
            return f"critical point {int(index) + 1} {what}"
        case ["principal_band", *_]:
            return "edge of the principal band"
        case ["points", "-1", what]:
            return f"last point {_name(what)}"
        case ["nodes", node, axis]:
            return f"joint {node} {('ux', 'uy', 'rz')[int(axis)]}"
        case ["reactions", node, axis]:
            return f"reaction {node} {('Fx', 'Fy', 'Mz')[int(axis)]}"
        case ["members", member, *rest]:
            return f"member {member} {_name('.'.join(reversed(rest)))}"
        case words:
            return " ".join(words).replace("_", " ")


def _solve(frame: Frame, command: str) -> dict[str, Any]:
    """The JSON that the command prints."""
    verb, *words = command.split()
    if words and f"{verb} {words[0]}" in _VERBS:
        verb = f"{verb} {words.pop(0)}"
    given = [float(words.pop(0))] if len(words) % 2 else []  # the value of that flag
    options: dict[str, Any] = {
        flag.lstrip("-"): int(word) if word.isdecimal() else float(word) if flag in _NUMBERS else word
        for flag, word in zip(words[::2], words[1::2], strict=True)
    }
    analysis, output = _VERBS[verb]
    return output(analysis(frame, *given, **options)).as_json()
