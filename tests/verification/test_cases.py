"""The problems of `sidesway verify`, each once. Each names its source in expected.json."""

import pytest
from sidesway.cli.verbs import VERBS
from sidesway.core.verification.analyses import ANALYSES
from sidesway.core.verification.problems import check, problems
from sidesway.resources import VERIFICATION

PROBLEMS = problems()


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: f"{problem.file} {problem.args}")
def test_problem(problem):
    checks = check(problem)
    assert [each for each in checks if not each.passed] == []
    values = problem.expect.values() or ["the refusal"]
    assert len(checks) == sum(len(value) or 1 if isinstance(value, list) else 1 for value in values)


def test_every_analysis_has_a_problem_and_every_file_is_used():
    assert list(dict.fromkeys(each.key for each in PROBLEMS if not each.refusal)) == list(ANALYSES)
    assert set(VERBS) - {key.split()[0] for key in ANALYSES} == {"import", "export", "report", "verify"}
    assert {each.file for each in PROBLEMS} == {path.name for path in VERIFICATION.glob("*.sway")}
    assert len({(each.file, each.args) for each in PROBLEMS}) == len(PROBLEMS)
