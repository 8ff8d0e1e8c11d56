"""Saving while Windows holds the file for another program."""

import os
import time

import pytest
from sidesway.core import FileError
from sidesway.core.io.text import write_atomically


def hold(monkeypatch, tries, code):
    replace, refusals = os.replace, iter(range(tries))

    def refuse_at_first(draft, target):
        if next(refusals, None) is None:
            return replace(draft, target)
        error = PermissionError(13, "Access is denied")
        error.winerror = code
        raise error

    monkeypatch.setattr(os, "replace", refuse_at_first)
    monkeypatch.setattr(time, "sleep", lambda _: None)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"old")
    return tmp_path / "report.pdf"


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_that_is_held_for_a_moment_is_saved(path, monkeypatch, code):
    hold(monkeypatch, 3, code)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


@pytest.mark.parametrize(
    ("tries", "code", "cause"), [(100, 5, "it is open in another program"), (1, None, "Access is denied")]
)
def test_a_lasting_refusal_is_explained_and_loses_nothing(path, monkeypatch, tries, code, cause):
    hold(monkeypatch, tries, code)
    with pytest.raises(FileError, match=f"report.pdf: {cause}"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(path.parent.iterdir()) == [path]
