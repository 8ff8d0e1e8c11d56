"""The documentation's examples run, its links lead somewhere, and it names all that is released."""

import inspect
import json
import re
import shlex
from argparse import ArgumentParser
from math import pi
from pathlib import Path

import msgspec
import pytest
from sidesway import core
from sidesway.cli import main
from sidesway.cli.verbs import VERBS
from sidesway.core import buckle
from sidesway.core.io.project import loads

ROOT = Path(__file__).parents[1]


def read(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code_words(text):
    return set(re.findall(r"[\w+./-]+", " ".join(re.findall(r"`([^`]+)`", text))))


def words_on(verb):
    """Those in its own section of the command line's page, or in one that holds for all verbs."""
    sections = re.split(r"^## ", prose("command-line.md"), flags=re.MULTILINE)
    titles = f"`sidesway {verb}`", "Common", "What `-o`"
    return code_words("".join(section for section in sections if section.startswith(titles)))


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links(page):
    broken = []
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


@pytest.mark.parametrize("verb", VERBS)
def test_every_flag_is_named(verb):
    parser = ArgumentParser(add_help=False)
    VERBS[verb].load().add_arguments(parser)
    flags = {flag for action in parser._actions for flag in action.option_strings}
    assert f"sidesway-{verb}" in anchors("command-line.md")
    assert flags - words_on(verb) == set()


@pytest.mark.parametrize(
    "command",
    [
        "summary",
        "buckle --all-loads --sensitivity",
        "buckle --inelastic --no-search",
        "static --order 2 --first-yield --no-search",
        "path --no-search",
        "collapse --no-search",
        "lateral --no-search",
        "lateral --frame --brace --no-search",
        "check --code EN --member column",
        "check --code EN --lightest",
        "vibrate",
        "vibrate --critical",
        "vibrate --pulsating 1 --modes 1",
    ],
)
def test_every_json_key_is_named(command, tmp_path, capsys):
    sample = blocks("file-format.md", "json")[0].replace(
        '"fy": 355e3', '"fy": 355e3, "G": 81e6, "unit_weight": 77'
    )
    (tmp_path / "column.sway").write_text(sample)
    verb, *flags = command.split()
    assert main([verb, str(tmp_path / "column.sway"), "--json", *flags]) == 0
    keys = set()
    json.loads(capsys.readouterr().out, object_hook=keys.update)
    ids, of_restraints = {"A", "B", "column", "Loads"}, {"at", "height"}
    assert keys - ids - of_restraints - words_on(verb) == set()


def test_every_export_and_argument_is_named():
    functions = filter(inspect.isfunction, (getattr(core, name) for name in core.__all__))
    arguments = {name for function in functions for name in inspect.signature(function).parameters}
    words = code_words(prose("command-line.md").split("## Python")[1])
    assert {*core.__all__, *arguments} - words == set()


def test_every_key_and_choice_of_the_file_is_named():
    names = set()

    def collect(schema):
        names.update(schema.get("properties", ()), *(choice.split() for choice in schema.get("enum", ())))
        return schema

    json.loads(json.dumps(msgspec.json.schema(core.Frame)), object_hook=collect)
    assert {"follows", "settlement"} < names
    assert names - code_words(prose("file-format.md")) == {"form", "joint"}  # a tag that is never written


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
