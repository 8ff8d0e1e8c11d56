"""The documentation's examples run, and its links lead somewhere."""

import re
import shlex
from math import pi
from pathlib import Path

import pytest
from sidesway.cli import main
from sidesway.core import buckle
from sidesway.core.io.project import loads

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_sample_file_is_an_euler_column():
    inertia = pi / 64 * (0.1143**4 - 0.1043**4)
    frame = loads(blocks("file-format.md", "json")[0])
    assert buckle(frame, 1).factors == pytest.approx([pi**2 * 210e6 * inertia / 4**2 / 100], rel=1e-8)


@pytest.mark.parametrize("script", blocks("command-line.md", "python"), ids=lambda script: script.split()[1])
def test_python_examples_run(script, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(script, {})
    assert float(capsys.readouterr().out.split()[-1]) > 0


@pytest.mark.parametrize("sample", blocks("command-line.md", "console"), ids=lambda sample: sample.split()[2])
def test_the_sample_commands_print_what_is_shown(sample, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    command, *shown = sample.splitlines()
    assert main(shlex.split(command)[2:]) == 0
    printed = capsys.readouterr().out.splitlines()
    assert [line for line in shown if line not in printed and line != "..."] == []
