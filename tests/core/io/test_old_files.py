"""Files saved by a release must open, whole, in every later one. Never edit those in format-1."""

import json
from pathlib import Path

import pytest
from sidesway.core import load, save


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("format-1").glob("*.sway")), ids=lambda p: p.stem
)
def test_a_format_1_file_loses_nothing(path, tmp_path):
    save(load(path), tmp_path / "again.sway")
    assert json.loads((tmp_path / "again.sway").read_bytes()) == json.loads(path.read_bytes())
