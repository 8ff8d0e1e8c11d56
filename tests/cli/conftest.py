import json

import pytest
from sidesway.cli import main


@pytest.fixture
def run(capsys):
    """Runs a command, and returns its exit status, its output and its errors."""

    def run(*words):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def printed(run):
    """The output of a command that must succeed, parsed if it was given `--json`."""

    def printed(*words):
        code, out, err = run(*words)
        assert code == 0, err
        return json.loads(out) if "--json" in words else out

    return printed
