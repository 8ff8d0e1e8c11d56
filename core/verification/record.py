"""The verification record: what was run, where and when, and how it came out."""

import platform
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from itertools import groupby
from math import isfinite
from typing import Any

import numpy
import scipy

from ..errors import listed
from ..progress import Progress, no_progress
from .problems import Check, Value, run_checks

HEADINGS = ("Quantity", "Expected", "Computed", "Error", "Tolerance", "Result")


@dataclass(frozen=True)
class Record:
    version: str
    platform: str
    date: str
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def by_problem(self) -> list[list[Check]]:
        return [list(checks) for _, checks in groupby(self.checks, lambda check: check.problem)]

    def verdict(self) -> str:
        problems = self.by_problem()
        failed = [checks[0].problem.file for checks in problems if not all(one.passed for one in checks)]
        if failed:
            names = listed(list(dict.fromkeys(failed)))
            return f"FAILED: {len(failed)} of {len(problems)} problems ({names}). Do not rely on this copy."
        return f"Passed: all {len(self.checks)} checks of {len(problems)} problems."

    def by_analysis(self) -> dict[str, list[list[Check]]]:
        groups: dict[str, list[list[Check]]] = {}
        for checks in self.by_problem():
            groups.setdefault(checks[0].problem.analysis, []).append(checks)
        return groups

    def as_text(self) -> list[str]:
        rows = [HEADINGS, *map(cells, self.checks)]
        # A failure's message may be long, and must not widen every row.
        widths = [max(len(cell) for cell in column if len(cell) <= 32) for column in zip(*rows, strict=True)]

        def line(row: tuple[str, ...]) -> str:
            return "  " + "  ".join(map(str.ljust, row, widths)).rstrip()

        lines = [
            f"Verification of Sidesway {self.version}",
            f"Platform: {self.platform}",
            f"Date: {self.date}",
        ]
        lines += ["Errors are relative. Values are in the units of each problem's file.", "", line(HEADINGS)]
        tally = []
        for title, problems in self.by_analysis().items():
            lines += ["", title, "=" * len(title)]
            for checks in problems:
                problem = checks[0].problem
                lines += ["", f"{problem.file}: {problem.args}", f"  Source: {problem.source}"]
                lines += [line(cells(check)) for check in checks]
            passed = sum(all(check.passed for check in checks) for checks in problems)
            tally.append(f"{title:<34}{passed:>3} of {len(problems)} passed")
        return [*lines, "", *tally, "", self.verdict()]

    def as_json(self) -> dict[str, Any]:
        checks = [
            {
                "file": check.problem.file,
                "command": check.problem.args,
                "quantity": check.quantity,
                "expected": check.expected,
                "computed": _finite(check.computed),
                "error": _finite(check.error),
                "tolerance": check.tolerance,
                "passed": check.passed,
                "source": check.problem.source,
                "analysis": check.problem.analysis,
            }
            for check in self.checks
        ]
        about = {"version": self.version, "platform": self.platform, "date": self.date}
        return {**about, "passed": self.passed, "checks": checks}


def verify(progress: Progress = no_progress) -> Record:
    libraries = f"Python {platform.python_version()}, NumPy {numpy.__version__}, SciPy {scipy.__version__}"
    date = datetime.now().astimezone().isoformat(timespec="seconds")
    return Record(
        version("sidesway"), f"{platform.platform()}; {libraries}", date, tuple(run_checks(progress))
    )


def cells(check: Check) -> tuple[str, ...]:
    """A check under HEADINGS."""
    values = (
        value if isinstance(value, str) else f"{value:.12g}" for value in (check.expected, check.computed)
    )
    accuracy = ("-", "exact") if check.error is None else (f"{check.error:.1e}", f"{check.tolerance:.0e}")
    return check.quantity, *values, *accuracy, "pass" if check.passed else "FAIL"


def _finite(value: Value | None) -> Value | None:
    return None if isinstance(value, float) and not isfinite(value) else value
