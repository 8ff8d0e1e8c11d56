"""The type check finds every place that a new load needs only if no code tests for loads open-endedly."""

import ast
from pathlib import Path
from typing import get_args

from sidesway import core
from sidesway.core.model.loads import Load


def open_ended_tests(source):
    """The lines at which a type of load is tested for in a way that lets a new type fall through."""
    loads = {kind.__name__ for kind in get_args(Load)} | {"MemberLoad"}

    def mentions(node, names):
        return any(getattr(each, "id", None) in names for each in ast.walk(node))

    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "isinstance":
            if mentions(node.args[1], loads - {"SelfWeight"}):  # asking for self weight alone omits nothing
                yield node.lineno
        elif (
            isinstance(node, ast.Match)
            and any(mentions(case.pattern, loads) for case in node.cases)
            and not mentions(node.cases[-1], {"assert_never"})
        ):
            yield node.lineno


def test_the_search_for_open_ended_tests_finds_them():
    source = "isinstance(q, PointLoad | LineLoad)\nmatch q:\n    case NodalLoad(): pass\n"
    assert sorted(open_ended_tests(source)) == [1, 2]


def test_no_code_lets_a_new_type_of_load_fall_through():
    root = Path(core.__file__).parents[1]
    files = [path for folder in ("core", "gui", "cli") for path in (root / folder).rglob("*.py")]
    assert files
    assert [f"{path}:{line}" for path in files for line in open_ended_tests(path.read_text("utf-8"))] == []
