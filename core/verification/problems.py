"""The built-in problems with known answers, solved and compared."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan
from typing import Any

import msgspec

from ...resources import VERIFICATION
from ..errors import FileError, SideswayError
from ..files.text import read_bytes
from ..io.project import load
from ..model.frame import Frame
from ..progress import Progress, no_progress
from .analyses import ANALYSES

Value = float | str


class Problem(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """`args` starts with a key of ANALYSES. `expect` has dotted paths into its values; `*` spans a list."""

    file: str
    args: str
    source: str
    expect: dict[str, Value | list[Value] | bool | None] = {}
    tolerance: float = 0.0
    refusal: list[str] = []  # words that the refusal must hold

    @property
    def key(self) -> str:
        words = self.args.split()
        return two if (two := " ".join(words[:2])) in ANALYSES else "".join(words[:1])

    @property
    def analysis(self) -> str:
        return "Refusals" if self.refusal else ANALYSES[self.key].title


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
    if unknown := [problem.args for problem in found if problem.key not in ANALYSES]:
        raise FileError(f"{file} is damaged: there is no analysis '{unknown[0]}'. Install Sidesway again.")
    return found


def run_checks(progress: Progress = no_progress) -> list[Check]:
    listed = problems()
    checks: list[Check] = []
    for number, problem in enumerate(listed, 1):
        progress(f"Problem {number} of {len(listed)}: {problem.analysis}")
        checks += check(problem)
    return checks


def check(problem: Problem) -> list[Check]:
    file = VERIFICATION / problem.file
    wanted = f"refusal naming {', '.join(problem.refusal)}" if problem.refusal else "a result"
    try:
        result = _solve(load(file), problem)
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


def _compare(
    problem: Problem, keys: str, expected: Value | list[Value] | bool | None, computed: Any
) -> Iterator[Check]:
    if isinstance(expected, list):
        if not expected or len(expected) != len(computed):
            counts = len(expected), len(computed)
            yield Check(problem, f"number of {keys.split('.')[0]}", *counts, None, counts[0] == counts[1])
        for index, pair in enumerate(zip(expected, computed, strict=False)):
            place = keys.replace("*", str(index)) if "*" in keys else f"{keys}.{index}"
            yield from _compare(problem, place, *pair)
    elif expected is None or isinstance(expected, str | bool):
        yield Check(problem, _name(keys), str(expected), str(computed), None, expected == computed)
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
        case [("members" | "reactions") as kind, name, force, ("0" | "1") as end]:
            return f"{kind[:-1]} {name} {('least', 'greatest')[int(end)]} {force}"
        case ["loads", name, kind]:
            return f"{name} {_name(kind)}"
        case ["groups", _, "after", what, *_]:
            return f"offered {what}"
        case ["elements", count]:
            return f"factor with {count} per member"
        case ["members", member, *rest]:
            return f"member {member} {_name('.'.join(reversed(rest)))}"
        case [*words, index] if index.isdecimal():
            return f"{_name('.'.join(words))} {int(index) + 1}"
        case words:
            return " ".join(words).replace("_", " ")


def _solve(frame: Frame, problem: Problem) -> dict[str, Any]:
    words = problem.args.removeprefix(problem.key).split()
    given = [float(words.pop(0))] if len(words) % 2 else []  # the value of the flag in the key
    options = {flag.lstrip("-"): _typed(word) for flag, word in zip(words[::2], words[1::2], strict=True)}
    return ANALYSES[problem.key].solve(frame, *given, **options)


def _typed(word: str) -> Value:
    try:
        return int(word) if word.isdecimal() else float(word)
    except ValueError:
        return word
